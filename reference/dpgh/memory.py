"""How much memory a method needs, as far as the number of vertices tells, and how much is free."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from dpgh.errors import InputError
from dpgh.methods.spectral.bounds import MOST_VERTICES, check_size

BYTES_PER_CELL = {"auto": 25, "spectral": 28, "synthetic": 100, "advanced": 125}
"""For each of the n² cells of a matrix, at the peak, as `benchmarks.speed memory` measures it."""
_BUFFERS = 100 * 10**6
"""What does not grow with n², mostly for BLAS."""
_WORTH_A_CHECK, _WORTH_A_NOTE = 10**7, 10**9
_MEMBERSHIPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def needed(method: str, n: int) -> int:
    """In bytes, beyond what the process and the graph take. 0 if it is small, or not known."""
    cells = 0 if method == "auto" and n > MOST_VERTICES else n * n
    size = BYTES_PER_CELL.get(method, 0) * cells
    return size + _BUFFERS if size >= _WORTH_A_CHECK else 0


def check_memory(method: str, n: int) -> None:
    """Refuse a run that would not fit, and announce a large one."""
    if method == "spectral":
        check_size(n)
    if not (need := needed(method, n)):
        return
    import scipy.linalg  # noqa: F401 - its BLAS takes address space for each core

    words = f"the {method} method needs about {_size(need)} of memory for {n:,} vertices"
    with warnings.catch_warnings(action="ignore"):  # of statistics that a sandbox lacks
        free, bound_by = min(_room())
    if need > free:
        raise InputError(
            f"{words}, but {bound_by} leaves {_size(max(0, free))}, so no ε was spent; "
            "for a tree, --method filter needs far less"
        )
    if need >= _WORTH_A_NOTE:
        logging.getLogger("dpgh").warning(words)


def _size(count: int) -> str:
    return f"{count // 10**6:,} MB"


def _room() -> Iterator[tuple[int, str]]:
    """The bytes that each limit leaves to this process."""
    import psutil

    process, swap = psutil.Process(), psutil.swap_memory().free
    used = process.memory_info()
    yield psutil.virtual_memory().available + swap, "this machine"
    for limit in _group_limits():
        yield limit + swap - used.rss, "the container's limit"
    for name, flag, taken in (("RLIMIT_AS", "-v", "vms"), ("RLIMIT_DATA", "-d", "data")):
        if hasattr(psutil, name) and (limit := process.rlimit(getattr(psutil, name))[0]) >= 0:
            yield limit - getattr(used, taken), f"the process's limit (ulimit {flag})"


def _group_limits() -> Iterator[int]:
    """Those of Linux's control groups, in both versions: the process's own, and all above it."""
    with suppress(OSError):
        for line in _MEMBERSHIPS.read_text().splitlines():
            _, controller, path = line.split(":", 2)
            name = "memory.limit_in_bytes" if controller else "memory.max"
            group = PurePosixPath(path)
            for folder in (group, *group.parents):
                with suppress(OSError, ValueError):
                    yield int((_GROUPS / controller / folder.relative_to("/") / name).read_text())
