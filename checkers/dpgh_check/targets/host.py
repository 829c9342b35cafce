"""The process in which a Python target runs, so that it can hang, die or print harmlessly.

It reads pickled batches from standard input and writes one pickled outcome for each call.
"""

import importlib
import importlib.util
import os
import pickle
import sys
import threading
import time
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

import psutil

from dpgh.errors import InputError
from dpgh_check.targets import calls
from dpgh_check.targets.calls import Function


def load(reference: str | bytes) -> Function:
    """The function that a pickle, `file.py:name` or `package.module:name` stands for."""
    if isinstance(reference, bytes):
        try:
            copied: Function = pickle.loads(reference)
        except BaseException as error:
            raise InputError(f"cannot copy the target: {type(error).__name__}: {error}") from None
        return copied
    place, _, name = reference.rpartition(":")
    try:
        module = (
            _load_file(Path(place)) if place.endswith(".py") else importlib.import_module(place)
        )
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot import {place}: {type(error).__name__}: {error}") from None
    function: object = module
    for part in name.split("."):
        function = getattr(function, part, None)
    if not callable(function):
        raise InputError(f"{place} has no function {name!r}")
    return function


def _load_file(path: Path) -> ModuleType:
    sys.path.insert(0, str(path.parent))
    name = path.stem if path.stem not in sys.modules else f"_target_{path.stem}"
    loader = SourceFileLoader(name, str(path))
    spec = importlib.util.spec_from_file_location(name, path, loader=loader)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    loader.exec_module(module)
    return module


def _leave_with(checker: int, parent: int) -> None:
    """An orphan gets a new parent on POSIX. On Windows it keeps the number of the dead one."""
    while os.getppid() == parent and psutil.pid_exists(checker):
        time.sleep(0.5)
    os._exit(1)


def _send(channel: BinaryIO, message: object) -> None:
    channel.write(pickle.dumps(message))
    channel.flush()


def serve() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the target prints, even from C, joins its error output
    threading.Thread(target=_leave_with, args=[int(sys.argv[1]), os.getppid()], daemon=True).start()
    try:
        reference, paths = pickle.load(requests)
        sys.path += [path for path in paths if path not in sys.path]
        function = load(reference)
        _send(replies, ())
        calls.pulse = lambda: _send(replies, None)
        while True:
            for outcome in pickle.load(requests).run(function):
                _send(replies, tuple(outcome))
    except InputError as error:
        _send(replies, str(error))
    except EOFError:
        pass


if __name__ == "__main__":
    serve()
