"""Writing results: a file appears whole or not at all."""

import os
import secrets
import shutil
import sys
from pathlib import Path

from dpgh.errors import InputError
from dpgh.files.text import FilePath


def check_destination(path: FilePath | None, *inputs: FilePath | None) -> None:
    """Refuse a hopeless destination before any time or privacy is spent on the result."""
    if path is None or path == "-":
        return
    target = Path(path)
    if target.is_dir() or not target.parent.is_dir():
        reason = "it is a folder" if target.is_dir() else "its folder does not exist"
        raise InputError(f"cannot write {path}: {reason}")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
    if any(source and Path(source).resolve() == target.resolve() for source in inputs):
        raise InputError(f"cannot write {path}: it is also an input")


def write_whole(path: FilePath | None, content: str | bytes) -> None:
    """Write to the file, or to standard output for None or "-"."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    try:
        if path is None or path == "-":
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
            Path(path).write_bytes(data)
        else:
            _replace(Path(path).resolve(), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path or 'the output'}: {error.strerror}") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".dpgh-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
