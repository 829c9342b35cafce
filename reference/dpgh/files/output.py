"""Writing results: a file appears whole or not at all."""

import io
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from dpgh.errors import InputError
from dpgh.files.text import FilePath

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

WRITTEN = ("json", "csv", "tsv", "graphml", "dot")


def check_destination(path: FilePath | None, *inputs: FilePath | None) -> None:
    """Refuse a hopeless destination before any time or privacy is spent on the result."""
    if path is None or path == "-":
        return
    target = Path(os.path.realpath(path))
    if any(source and same_file(source, target) for source in inputs):
        raise InputError(f"cannot write {path}: it is also an input")
    try:
        if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
            raise InputError(f"cannot write {path}: it is a folder")
        if not target.parent.is_dir():
            raise InputError(f"cannot write {path}: its folder does not exist")
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise InputError(f"cannot write {path}: permission denied")
        if not _is_stream(path):  # only trying shows that a draft can be made there
            draft = _draft_of(target)
            draft.touch(exist_ok=False)
            draft.unlink()
    except OSError as error:
        raise InputError(f"cannot write {path}: {str(error.strerror).lower()}") from None


def same_file(source: FilePath, path: FilePath) -> bool:
    """Under any name or link. The source "-" is whichever file standard input comes from."""
    try:
        seen = os.fstat(0) if source == "-" else os.stat(source)
        return stat.S_ISREG(seen.st_mode) and os.path.samestat(seen, os.stat(path))
    except (OSError, ValueError):
        return os.path.realpath(source) == os.path.realpath(path)


class Pipe(io.FileIO):
    """Once its reader has left, as `head` does, the rest is dropped. The command goes on, so its
    files are saved and its status is still its verdict."""

    reader_left = False

    def write(self, data: "ReadableBuffer", /) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            self.reader_left = True
            return memoryview(data).nbytes


def write_whole(path: FilePath | None, content: str | bytes | Iterable[str]) -> None:
    """Write to the file, or to standard output for None or "-". Pieces are written as they come."""
    pieces = [content] if isinstance(content, str | bytes) else content
    try:
        if path is None or path == "-":
            sys.stdout.flush()
            _pour(pieces, sys.stdout.buffer)
        elif _is_stream(path):
            with open(path, "wb") as stream:
                _pour(pieces, stream)
        else:
            _replace(Path(path).resolve(), pieces)
    except BrokenPipeError:
        pass  # the reader has all that it wants
    except OSError as error:
        raise InputError(f"cannot write {path or 'the output'}: {error.strerror}") from None


def _pour(pieces: Iterable[str | bytes], file: BinaryIO) -> None:
    raw = getattr(file, "raw", None)
    for piece in pieces:
        file.write(piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece)
        file.flush()
        if isinstance(raw, Pipe) and raw.reader_left:
            return


def _is_stream(path: FilePath) -> bool:
    """A device or a pipe."""
    return os.path.exists(path) and not os.path.isfile(path)


def _draft_of(target: Path) -> Path:
    return target.with_name(f".dpgh-{secrets.token_hex(8)}")


def _replace(target: Path, pieces: Iterable[str | bytes]) -> None:
    draft = _draft_of(target)
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            _pour(pieces, file)
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
