"""What runs on a Dask worker."""

import pickle
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import cloudpickle

from dpgh.errors import InputError
from dpgh_check.targets.calls import Batch, Outcome
from dpgh_check.targets.resolve import Target
from dpgh_check.targets.worker import Breakdown, Workers

_by_run: dict[str, Workers | None] = {}
"""By run. One that is over keeps None, so that a late task starts nothing."""
_lock = threading.Lock()


@dataclass(frozen=True)
class Assignment:
    name: str
    target: bytes
    """Pickled by us: where Dask cannot unpickle a task, it does not say what is missing."""
    timeout: float


def packed(target: Target) -> bytes:
    try:
        return bytes(cloudpickle.dumps(target))
    except (TypeError, pickle.PicklingError) as error:
        raise InputError(f"cannot send {target.name} to the cluster: {error}") from None


def work(run: Assignment, batches: Sequence[Batch]) -> list[list[Outcome]] | Exception:
    """Errors that we expect are returned, since Dask would log them as failures of its own."""
    try:
        workers = _workers_of(run)
        return workers.run(batches) if workers else []
    except InputError as error:
        return InputError(f"on a Dask worker: {error}")
    except Breakdown as failure:
        return failure


def dismiss(run: Assignment) -> None:
    with _lock:
        workers, _by_run[run.name] = _by_run.get(run.name), None
    if workers:
        workers.close()


def _workers_of(run: Assignment) -> Workers | None:
    with _lock:
        if run.name not in _by_run:
            try:
                _by_run[run.name] = Workers(pickle.loads(run.target), run.timeout)
            except Exception as error:
                said = f"{type(error).__name__}: {error}"
                raise InputError(f"cannot import the target: {said}") from None
        return _by_run[run.name]
