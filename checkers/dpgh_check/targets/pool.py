"""Calls of a target, spread over processes. Results keep their order however many there are."""

import os
import pickle
import random
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import chain
from math import inf
from typing import Protocol

from dpgh.errors import InputError
from dpgh.model.numbers import as_count
from dpgh_check.options import TIMEOUT
from dpgh_check.records import Edge, Request
from dpgh_check.targets.calls import Batch, Outcome
from dpgh_check.targets.cluster import Cluster
from dpgh_check.targets.resolve import Target
from dpgh_check.targets.worker import Workers

PROBE_CALLS = 32
_MOST_CALLS_IN_A_BATCH = 250


@dataclass(frozen=True)
class Execution:
    """Where and how a target runs. No verdict or figure depends on `jobs` or `scheduler`."""

    jobs: int | None = None
    timeout: float = TIMEOUT
    scheduler: str | None = None

    def __post_init__(self) -> None:
        as_count(1 if self.jobs is None else self.jobs, "jobs")
        if not 0 < self.timeout < inf:
            raise InputError(f"the timeout must be positive and finite, not {self.timeout}")


class Seeds(random.Random):
    """All the randomness of one check. Each call gets its seed before it is dispatched."""

    def __init__(self, seed: object) -> None:
        super().__init__(str(seed))
        self._used: set[int] = set()

    def fresh(self, count: int) -> list[int]:
        """Seeds that fit a signed 32-bit integer, none of them given out before."""
        seeds: list[int] = []
        while len(seeds) < count:
            if (seed := self.getrandbits(31)) not in self._used:
                self._used.add(seed)
                seeds.append(seed)
        return seeds


class _Pending(Protocol):
    def result(self) -> list[list[Outcome]]: ...
    def cancel(self) -> object: ...


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Machine:
    """Like a `Cluster`, on this machine."""

    def __init__(self, target: Target, execution: Execution, one_copy: bool) -> None:
        alone = one_copy or callable(target.code)
        self.width = 1 if alone else execution.jobs or _cores()
        self._workers = Workers(target, execution.timeout)
        self._threads = ThreadPoolExecutor(self.width)

    def submit(self, batches: Sequence[Batch]) -> _Pending:
        if self.width > 1:
            return self._threads.submit(self._workers.run, batches)
        done: Future[list[list[Outcome]]] = Future()
        done.set_result(self._workers.run(batches))
        return done

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._workers.close()


class Pool:
    def __init__(self, target: Target, execution: Execution, one_copy: bool = False) -> None:
        self.target, self.execution, self._one_copy = target, execution, one_copy
        self._streams: Streams | None = None
        self._open(execution)

    def _open(self, execution: Execution) -> None:
        self._place: Cluster | _Machine = (
            Cluster(execution.scheduler, self.target, execution.timeout, self._one_copy)
            if execution.scheduler
            else _Machine(self.target, execution, self._one_copy)
        )
        self._width = self._place.width

    def restart(self, timeout: float) -> None:
        """Give up on the calls that are under way, and allow the next ones this long."""
        self._place.close()
        self._open(replace(self.execution, timeout=timeout))

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *_: object) -> None:
        self._place.close()

    def map(self, batches: Iterable[Batch]) -> Iterator[list[Outcome]]:
        """Each batch's outcomes. Raises `Breakdown` at the first batch that has none."""
        ahead = 2 * self._width if self._width > 1 else 0
        pending: deque[tuple[Batch, _Pending]] = deque()
        try:
            for batch in batches:
                pending.append((batch, self._place.submit([batch])))
                if len(pending) > ahead:
                    yield self._collect(*pending.popleft())
            while pending:
                yield self._collect(*pending.popleft())
        finally:
            for _, abandoned in pending:
                abandoned.cancel()

    def batches(
        self, request: Request, seeds: Sequence[int], graphs: Sequence[Sequence[Edge]] = ()
    ) -> list[Batch]:
        size = max(1, min(_MOST_CALLS_IN_A_BATCH, -(-len(seeds) // self._width)))
        parts = (slice(start, start + size) for start in range(0, len(seeds), size))
        return [Batch(request, seeds[part], graphs=graphs[part]) for part in parts]

    def sample(self, request: Request, seeds: Sequence[int]) -> list[Outcome]:
        return list(chain.from_iterable(self.map(self.batches(request, seeds))))

    def probe(self, request: Request, seeds: Sequence[int]) -> None:
        """Call this before counting calls as independent samples.

        From here on the pool raises `SharedStream` if its copies turn out to repeat each other.
        """
        halves = [Batch(request, seeds[0::2]), Batch(request, seeds[1::2])]
        if self._width == 1 or self._streams:
            list(self.map(halves))
            return
        self._streams = Streams(lambda batches: self._place.submit(batches).result())
        self._streams.compare(halves)

    def require_independence(self) -> None:
        """Raise `SharedStream` unless one copy would have given the same samples."""
        streams, self._streams = self._streams, None
        if streams:
            streams.confirm(self.map)

    def _collect(self, batch: Batch, pending: _Pending) -> list[Outcome]:
        [outcomes] = pending.result()
        if self._streams:
            self._streams.note(batch, outcomes)
        return outcomes


# Whether the calls of a target's copies can count as independent samples

_TELLING = 8
"""So many answers other than the commonest rarely fall at the same places by chance."""


class SharedStream(Exception):
    """The copies may share a random stream, so the check must start again with one copy.

    A target that seeds a generator of its own at start-up gives every copy the same stream. Its
    calls are then independent only within one copy, and counting them all raises false alarms.
    """


class Streams:
    """Watches the samples of one check. `in_new_copies` runs each batch in a copy of its own."""

    def __init__(self, in_new_copies: Callable[[Sequence[Batch]], list[list[Outcome]]]) -> None:
        self._in_new_copies = in_new_copies
        self._undecided = False
        self._seen: list[tuple[Batch, int]] = []

    def compare(self, batches: Sequence[Batch]) -> None:
        """Two new copies must not give the same run of varied answers to different seeds."""
        first, second = self._in_new_copies(batches)
        self._undecided = _digest(first) == _digest(second)
        if self._undecided and _variety(first):
            raise SharedStream

    def note(self, batch: Batch, outcomes: Sequence[Outcome]) -> None:
        """If the answers were all alike when compared, compare again where they first vary."""
        self._seen.append((batch, _digest(outcomes)))
        if self._undecided and _variety(outcomes) >= _TELLING:
            self.compare([batch, batch._replace(seeds=[*batch.seeds[1:], batch.seeds[0]])])
            self._undecided = False

    def confirm(self, run: Callable[[Iterable[Batch]], Iterator[list[Outcome]]]) -> None:
        """No comparison rules out a stream that is shared in part, or by only some copies.

        But if every call gives the same answer again, at another point in the life of a copy, the
        answers follow the seeds, and one copy would have given them too.
        """
        backwards = self._seen[::-1]
        again = run(b._replace(seeds=b.seeds[::-1], graphs=b.graphs[::-1]) for b, _ in backwards)
        for (_, digest), outcomes in zip(backwards, again, strict=True):
            if _digest(outcomes[::-1]) != digest:
                raise SharedStream


def _digest(outcomes: Sequence[Outcome]) -> int:
    """By pickles, since NaN is not equal to itself."""
    return hash(pickle.dumps([(outcome.value, outcome.error) for outcome in outcomes]))


def _pickled(outcome: Outcome) -> bytes:
    return pickle.dumps((outcome.value, outcome.error))


def _variety(outcomes: Sequence[Outcome]) -> int:
    return len(outcomes) - max(Counter(map(_pickled, outcomes)).values(), default=0)
