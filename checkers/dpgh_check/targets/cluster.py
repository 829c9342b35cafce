"""Running batches on a Dask cluster. A batch carries its seeds, so running it twice is harmless."""

import threading
import uuid
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dpgh.errors import InputError
from dpgh_check.targets.calls import Batch, Outcome
from dpgh_check.targets.crew import Crew
from dpgh_check.targets.target import Target
from dpgh_check.targets.worker import TargetFailure

_crews: dict[str, Crew] = {}  # on each Dask worker, by run
_lock = threading.Lock()


def _run(run: str, target: Target, timeout: float, batches: Sequence[Batch]) -> Any:
    with _lock:
        crew = _crews.setdefault(run, Crew(target, timeout))
    try:
        return crew.run(batches)
    except (TargetFailure, InputError) as expected:  # Dask would log these as its own failures
        return expected


def _dismiss(run: str) -> None:
    if crew := _crews.pop(run, None):
        crew.close()


class Task:
    def __init__(self, future: Any) -> None:
        self._future = future

    def result(self) -> list[list[Outcome]]:
        from concurrent.futures import CancelledError

        from distributed.scheduler import KilledWorker

        try:
            results: list[list[Outcome]] | Exception = self._future.result()
        except (CancelledError, KilledWorker, OSError) as error:
            raise InputError(f"the Dask cluster failed: {error}") from None
        if isinstance(results, Exception):
            raise results
        return results

    def cancel(self) -> None:
        self._future.cancel()


class Cluster:
    def __init__(self, address: str, target: Target, timeout: float) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs the dask extra: pip install '.[dask]'") from None
        connect: Any = distributed.Client
        try:
            self._client = connect(address, timeout=min(timeout, 10), set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler {address}: {error}") from None
        self._run = uuid.uuid4().hex, target, timeout
        try:
            self._client.wait_for_workers(1, timeout=timeout)
        except TimeoutError:
            self._client.close()
            raise InputError(f"the scheduler {address} has no worker") from None
        self.width = max(2, sum(self._client.nthreads().values()))

    def submit(self, batches: Sequence[Batch]) -> Task:
        return Task(self._client.submit(_run, *self._run, _Opaque(batches), pure=False))

    def close(self) -> None:
        with suppress(OSError):
            self._client.run(_dismiss, self._run[0], on_error="ignore")
        self._client.close()


class _Opaque(Sequence[Batch]):
    """Keeps Dask from searching the batches for tasks of its own."""

    def __init__(self, batches: Sequence[Batch]) -> None:
        self._batches = batches

    def __getitem__(self, index: Any) -> Any:
        return self._batches[index]

    def __len__(self) -> int:
        return len(self._batches)
