"""Calling a target and judging each call: in the check's pool, or in a fresh process."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

from dpgh.errors import InputError
from dpgh.progress import track
from dpgh_check.cuts.claim import AccuracyClaim
from dpgh_check.cuts.trial import Call, Trial, assess
from dpgh_check.graphs.case import Case
from dpgh_check.records import Failure
from dpgh_check.targets.calls import Batch, Outcome
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.targets.worker import Breakdown

TIMED_OUT = ("breakdown", "timeout")


class NoFreshProcess(Exception):
    """The target is a function object that cannot be copied to another process."""


class Tester:
    def __init__(self, pool: Pool, claim: AccuracyClaim, seeds: Seeds) -> None:
        self.pool, self.claim, self.seeds = pool, claim, seeds
        self.failures: dict[Failure, Trial] = {}
        """The first of each kind."""
        self.answered: Case | None = None
        """The last case of `run` on which the target did not break down."""
        self._isolated = pool.target.isolated()

    @property
    def patience(self) -> float:
        """How long to wait for a call once one has hung. No verdict rests on such a wait."""
        timeout = self.pool.execution.timeout
        return min(timeout, max(2, timeout / 10))

    def calls(self, case: Case, count: int) -> list[Call]:
        return [Call(case, seed) for seed in self.seeds.fresh(count)]

    def run(self, calls: Sequence[Call], pool: Pool | None = None) -> Iterator[Trial]:
        """In order, up to the first that breaks down."""
        batches = (Batch(call.case.request(), [call.seed]) for call in calls)
        outcomes = (pool or self.pool).map(batches)
        for call in calls:
            try:
                [outcome] = next(outcomes)
            except Breakdown as breakdown:
                yield self.broken(call, breakdown)
                return
            if pool is None:
                self.answered = call.case
            yield self._noted(assess(call, outcome, self.claim))

    def broken(self, call: Call, breakdown: Breakdown) -> Trial:
        return self._noted(Trial(call, Outcome(), failure=breakdown.failure, breakdown=breakdown))

    def repeat(self, cases: Sequence[Case], count: int, *seeds: int) -> list[Trial]:
        """On each case a call for each of the seeds, and `count` more. It may raise `Breakdown`."""
        planned = [
            (case, batch)
            for case in cases
            for batch in self.pool.batches(case.request(), [*seeds, *self.seeds.fresh(count)])
        ]
        results = self.pool.map(batch for _, batch in planned)
        shown = track(planned, "more calls") if len(cases) > 1 else planned
        trials = []
        for (case, batch), outcomes in zip(shown, results, strict=True):
            judged: dict[str, Trial] = {}  # an outcome that comes again is judged once
            for seed, outcome in zip(batch.seeds, outcomes, strict=True):
                if (text := repr(outcome)) not in judged:
                    judged[text] = self._noted(assess(Call(case, seed), outcome, self.claim))
                trials.append(replace(judged[text], call=Call(case, seed)))
        return trials

    def process(self, timeout: float | None = None) -> Pool:
        """One new process, which has seen no call."""
        if self._isolated is None:
            raise NoFreshProcess
        execution = replace(self.pool.execution, timeout=timeout or self.pool.execution.timeout)
        return Pool(self._isolated, execution, one_copy=True)

    def afresh(
        self,
        calls: Sequence[Call],
        failure: Failure | None = None,
        timeout: float | None = None,
        seconds: float = inf,
    ) -> list[Trial]:
        """The calls in a new process, up to the first that fails in this way, or in any way.

        It is empty if none does, or none that starts within the seconds.
        """
        trials, end = [], time.monotonic() + seconds
        try:
            with self.process(timeout) as pool:
                for trial in self.run(calls, pool):
                    trials.append(trial)
                    if trial.failure and failure in (None, trial.failure):
                        return trials
                    if time.monotonic() > end:
                        break
        except InputError:
            if callable(self.pool.target.code):
                raise NoFreshProcess from None
            raise
        return []

    def _noted(self, trial: Trial) -> Trial:
        if trial.failure:
            self.failures.setdefault(trial.failure, trial)
        return trial
