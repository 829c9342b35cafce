"""What a file may hold. Past these limits a reader refuses at once."""

from dpgh.errors import InputError

MAX_BYTES = 256 * 2**20
"""After decompression."""
MAX_VERTICES = 100_000
MAX_NUMBER_LENGTH = 1000
MAX_NESTING = 64


def check_vertex_count(count: int) -> int:
    if count > MAX_VERTICES:
        raise InputError(f"{count:,} vertices are beyond the limit of {MAX_VERTICES:,}")
    return count


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"nested deeper than the limit of {MAX_NESTING} levels")
