"""Running batches on a Dask cluster. A batch carries its seeds, so running it twice is harmless.

Dask itself waits for ever for a worker, so every wait here has a limit.
"""

import logging
import time
import uuid
from asyncio import CancelledError
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pkgutil import resolve_name
from typing import Any, TypedDict

from dpgh.errors import InputError
from dpgh_check.targets import remote
from dpgh_check.targets.calls import Batch, Outcome
from dpgh_check.targets.resolve import Target

_POLL = 0.5
_TO_CONNECT = 10
_TO_ANSWER = 30
_TO_LEAVE = 3
_LEAST_SILENCE = 10
"""Workers report to their scheduler at least every 5 s."""


Dask = Any
"""A client or a future. Dask is optional, and only partly typed."""


class _WorkerReport(TypedDict):
    status: str
    nthreads: int
    last_seen: float


class Cluster:
    def __init__(self, address: str, target: Target, timeout: float, one_copy: bool) -> None:
        self._address, self._patience = address, max(timeout, _LEAST_SILENCE)
        self._client = _connect(address)
        self._only: str | None = None
        self._reports: set[object] = set()
        self._heard = time.monotonic()
        try:
            self._run = remote.Assignment(uuid.uuid4().hex, remote.packed(target), timeout)
            while not (workers := self._workers()):
                time.sleep(_POLL)
            self._require_dpgh()
        except BaseException:
            self._disconnect()
            raise
        self._only = min(workers) if one_copy else None
        self.width = 1 if one_copy else max(2, sum(each["nthreads"] for each in workers.values()))

    def submit(self, batches: Sequence[Batch]) -> "Task":
        work = partial(remote.work, self._run, batches)  # Dask searches arguments for tasks
        key = f"dpgh-check-{uuid.uuid4().hex}"
        try:
            return Task(self, self._client.submit(work, key=key, workers=self._only))
        except Exception as error:
            raise self._failure(error) from None

    def wait(self, future: Dask) -> list[list[Outcome]]:
        self._heard = time.monotonic()
        results: list[list[Outcome]] | Exception | None = None
        while results is None:
            try:  # fetching a result can take longer than one poll
                results = future.result(_TO_ANSWER if future.done() else _POLL)
            except TimeoutError as error:
                if future.status == "error":
                    raise self._failure(error) from None
                self._workers()
            except (Exception, CancelledError) as error:
                raise self._failure(error) from None
        if isinstance(results, Exception):
            raise results
        return results

    def close(self) -> None:
        with suppress(Exception):
            dismiss = partial(self._client.run, remote.dismiss, self._run, on_error="ignore")
            dismiss(callback_timeout=_TO_LEAVE)
        self._disconnect()

    def _require_dpgh(self) -> None:
        """A worker that cannot unpickle our tasks would only drop out, without saying why."""
        replies = {}
        with suppress(OSError):  # a silent worker shows later
            name, ask = f"{remote.__name__}:__name__", self._client.run
            replies = ask(resolve_name, name, on_error="return", callback_timeout=_TO_ANSWER)
        for worker, reply in replies.items():
            if isinstance(reply, ImportError):
                raise InputError(f"the Dask worker {worker} cannot import this dpgh: {reply}")

    def _workers(self) -> dict[str, _WorkerReport]:
        """Those that could take our work. It is an error if none has reported for too long."""
        try:
            listed = self._client.sync(self._list, callback_timeout=_TO_ANSWER)
        except TimeoutError:
            raise InputError(f"the scheduler {self._address} has stopped answering") from None
        except Exception as error:
            raise self._failure(error) from None
        if self._only and self._only not in listed:
            raise InputError(
                f"the Dask cluster lost {self._only}, which ran the only copy of the target; "
                "a target that follows `seed` can be run again on another"
            )
        workers = {
            address: each
            for address, each in listed.items()
            if each["status"] == "running" and self._only in (None, address)
        }
        reports: set[object] = {each["last_seen"] for each in workers.values()}
        if reports - self._reports:
            self._heard, self._reports = time.monotonic(), reports
        if time.monotonic() - self._heard > self._patience:
            raise InputError(
                f"the scheduler {self._address} has no worker that responds, "
                f"after {self._patience:g} s (see --timeout)"
            )
        return workers

    async def _list(self) -> object:
        if self._client.scheduler is None:
            raise OSError("the scheduler is gone")
        return (await self._client.scheduler.identity())["workers"]

    def _failure(self, error: BaseException) -> InputError:
        while cause := error.__cause__:
            error = cause
        said = f"{type(error).__name__}: {error}"[:300].rstrip(": ")
        if isinstance(error, ImportError | AttributeError):
            said += "; the scheduler and every worker need this release of dpgh"
        return InputError(f"the Dask cluster at {self._address} failed: {said}")

    def _disconnect(self) -> None:
        """Dask logs a traceback if it was trying to reconnect, and our error says it all."""
        log = logging.getLogger("distributed.client")
        before, log.disabled = log.disabled, True
        with suppress(Exception):
            self._client.close(timeout=_TO_LEAVE)
        log.disabled = before


class Task:
    def __init__(self, cluster: Cluster, future: Dask) -> None:
        self._cluster, self._future = cluster, future

    def result(self) -> list[list[Outcome]]:
        return self._cluster.wait(self._future)

    def cancel(self) -> None:
        self._future.release()  # unlike `cancel`, it does not wait for the scheduler


def _connect(address: str) -> Dask:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs the dask extra: pip install '.[dask]'") from None
    connect: Dask = distributed.Client
    try:
        return connect(address, timeout=_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, ImportError) as error:
        raise InputError(f"cannot reach the scheduler {address}: {error}") from None
