"""From a failing call to a small witness that also fails in a fresh process."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil, log

from dpgh_check import stats
from dpgh_check.cuts.claim import AccuracyClaim
from dpgh_check.cuts.tester import TIMED_OUT, NoFreshProcess, Tester
from dpgh_check.cuts.trial import Call, Trial
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.scope import Scope
from dpgh_check.graphs.shrink import Enough, shrink
from dpgh_check.records import Figures, Witness, witness_on
from dpgh_check.report import Check
from dpgh_check.running import broken_down
from dpgh_check.targets.worker import Breakdown
from dpgh_check.words import counted, labelled

_SECONDS = 30
_MOST_WORK = 500_000
"""Vertices and edges, over all the smaller cases tried."""
_SHORT_TIMEOUTS = (0.25, 2, 10)
_TRIES_IN_FRESH_PROCESSES = 40
_MOST_SHOWN = 5

Rate = Sequence[int]
"""How many of how many further calls failed."""


def shrunk(tester: Tester, scope: Scope, trial: Trial, history: Sequence[Call]) -> Check:
    """The violation of this trial's kind. `history` has the calls of the check, in order.

    The search runs in processes that have seen other calls, so what it finds is tried in a fresh
    one. If it passes there, the calls before it matter, and the witness is a run of calls.
    """
    small, rate = (
        _smaller_breakdown(tester, scope, trial)
        if trial.breakdown
        else _smaller_failure(tester, scope, trial)
    )
    again = [small.call]
    if trial.failure != TIMED_OUT:
        again += tester.calls(small.case, calls_to_trust(small.case, rate))
    try:
        if run := tester.afresh(again, trial.failure, seconds=_SECONDS):
            if len(run) == 1:
                return violation(run, tester.claim, rate)
            if _needs_its_earlier_calls(tester, run):
                return violation(_shortest(tester, scope, run, history), tester.claim)
            return violation(run[-1:], tester.claim, rate if is_random(rate) else [1, len(run)])
        if small.call != trial.call:
            run = tester.afresh([trial.call], trial.failure)
        run = run or tester.afresh(history, trial.failure)
        if len(run) == 1 or (run and _needs_its_earlier_calls(tester, run)):
            return violation(_shortest(tester, scope, run, history), tester.claim)
        seen = trial if trial.breakdown else small  # the search for a hang waits less
        note = "in a fresh process it failed only at random, and after other calls"
        check = violation([seen], tester.claim, rate, note if run else "no fresh process failed")
        return replace(check, witness={**(check.witness or {}), "confirmed": False})
    except NoFreshProcess:
        hint = "not tried in a fresh process; name the target as 'module:function' for that"
        return violation([small], tester.claim, rate, hint)


def violation(
    run: Sequence[Trial], claim: AccuracyClaim, rate: Rate | None = None, note: str = ""
) -> Check:
    """The last trial failed, and needed those before it."""
    *earlier, trial = run
    name, figures = trial.case.problem, trial.judgement.figures() if trial.judgement else Figures()
    if trial.breakdown:
        broken = broken_down(name, trial.breakdown)
        summary, details = broken.summary, [*broken.details, *trial.case.provenance()]
        witness: Witness = {**(broken.witness or {})}
    else:
        summary, details = trial.summary, trial.details()
        witness = witness_on(trial.case.request(), Witness(kind="cuts", seed=trial.call.seed))
        witness["returned"] = str(trial.outcome)
        if trial.flaw:
            witness.update(trial.flaw.shown())
    witness["claim"] = claim.saved()
    if earlier:
        witness["earlier"] = [{**each.case.request(), "seed": each.call.seed} for each in earlier]
        calls = counted(len(earlier), "earlier call")
        summary += f", after {calls}: the target keeps state"
        lines = [labelled("earlier", each.case) for each in earlier[:_MOST_SHOWN]]
        if more := len(earlier[_MOST_SHOWN:]):
            lines.append(labelled("earlier", f"{more:,} more, which --json lists"))
        details = [*lines, *details, "in a fresh process, the last call alone passes"]
    if rate:
        witness["failed_again"] = rate
    if rate and is_random(rate):
        details.append(labelled("random", f"it failed again on {rate[0]} of {rate[1]} calls"))
    if note:
        details.append(labelled("note", note))
    return Check(name, "violation", summary, details, figures, witness, failure=trial.failure)


def calls_of(witness: Witness) -> list[Call]:
    """The run that it saved, with the failing call last."""
    requests = [*witness.get("earlier", ()), witness]
    return [Call(Case.from_request(request), request["seed"]) for request in requests]


def calls_to_trust(case: Case, rate: Rate | None) -> int:
    """Enough to miss a failure as frequent as the recorded one with a chance of 10⁻⁶."""
    usual = min(200, max(5, 100_000 // case.work))
    if not rate:
        return 5 * usual
    least = stats.lower_limit(rate[0], rate[1], 0.01)
    needed = ceil(log(1e-6) / log(1 - least)) if 0 < least < 1 else 25 * usual
    return min(25 * usual, max(usual, needed))


def is_random(rate: Rate | None) -> bool:
    return rate is not None and rate[0] < rate[1]


# Shrinking one call


def within_budget(
    case: Case, scope: Scope, fails: Callable[[Case], bool], most_tries: int = 1500
) -> Case:
    """Shrink, to inputs that the target is held to."""
    end, work = time.monotonic() + _SECONDS, 0

    def admitted_and_fails(smaller: Case) -> bool:
        nonlocal work
        work += smaller.work
        if work > _MOST_WORK or time.monotonic() > end:
            raise Enough
        try:
            return not scope.unmet(smaller) and fails(smaller)
        except Breakdown as breakdown:
            if breakdown.kind == "timeout":  # each costs a whole wait: keep what is known
                raise Enough from None
            return False

    return shrink(case, admitted_and_fails, most_tries)


def _smaller_failure(tester: Tester, scope: Scope, trial: Trial) -> tuple[Trial, Rate | None]:
    """The smallest case found that fails in the same way, and how often it does."""
    smallest = trial

    def alike(case: Case, calls: int, *seeds: int) -> list[Trial]:
        return [t for t in tester.repeat([case], calls, *seeds) if t.failure == trial.failure]

    def rate(case: Case) -> Rate:
        calls = max(2, min(30, 5000 // case.work))
        return [len(alike(case, calls)), calls]

    def fails(case: Case) -> bool:
        nonlocal smallest
        found = alike(case, more, trial.call.seed)
        smallest = found[0] if found else smallest
        return bool(found)

    try:
        failed, calls = rate(trial.case)
        more = 0 if failed == calls else min(calls, 3 * calls // max(1, failed))
        within_budget(trial.case, scope, fails)
        return smallest, rate(smallest.case)
    except Breakdown:
        return smallest, None


def _smaller_breakdown(tester: Tester, scope: Scope, trial: Trial) -> tuple[Trial, None]:
    """The search waits only a little longer than a case that was answered needs."""
    smallest, timeout = trial, tester.pool.execution.timeout

    def attempt(case: Case) -> Trial:
        [again] = tester.run([Call(case, trial.call.seed)])
        return again

    def fails(case: Case) -> bool:
        nonlocal smallest
        again = attempt(case)
        smallest = again if again.failure == trial.failure else smallest
        return smallest is again

    answered = tester.answered
    for seconds in (*(_SHORT_TIMEOUTS if trial.failure == TIMED_OUT else [10]), timeout):
        tester.pool.restart(min(seconds, timeout))
        if seconds >= timeout or answered is None or not attempt(answered).breakdown:
            break
    within_budget(trial.case, scope, fails)
    tester.pool.restart(tester.patience)
    tester.answered = answered
    return smallest, None


# Shrinking a run of calls


def _needs_its_earlier_calls(tester: Tester, run: Sequence[Trial]) -> bool:
    """A target that fails at random seldom fails at the same call three more times."""
    calls, failure = [trial.call for trial in run], run[-1].failure
    return all(
        len(tester.afresh(calls, failure, _wait(tester, run))) == len(calls)
        and not tester.afresh(calls[-1:], failure, _wait(tester, run))
        for _ in range(3)
    )


def _wait(tester: Tester, run: Sequence[Trial]) -> float | None:
    return tester.patience if run[-1].failure == TIMED_OUT else None


def _shortest(
    tester: Tester, scope: Scope, found: list[Trial], history: Sequence[Call]
) -> list[Trial]:
    """Fewer calls, and then a smaller case for each. Every try takes a new process."""
    run, failure, wait = found, found[-1].failure, _wait(tester, found)
    if wait and len(run) == 1:
        return run
    tried: set[tuple[Case, ...]] = set()

    def adopt(calls: Sequence[Call], exactly: bool = False) -> bool:
        nonlocal run
        if (cases := tuple(call.case for call in calls)) in tried:
            return False
        tried.add(cases)
        again = tester.afresh(calls, failure, wait)
        if again and (len(again) == len(calls) or not exactly):
            run = again
        return run is again

    def calls() -> list[Call]:
        return [trial.call for trial in run]

    def drop_calls() -> None:
        size, end = len(run) - 1, time.monotonic() + _SECONDS
        while size:
            start = 0
            while start < len(run) - 1 and time.monotonic() < end:
                if not adopt(calls()[:start] + calls()[min(start + size, len(run) - 1) :]):
                    start += size
            size //= 2

    def shrink_call(index: int) -> None:
        def fails(case: Case) -> bool:
            changed = calls()
            changed[index] = changed[index]._replace(case=case)
            return adopt(changed, exactly=True)

        within_budget(run[index].case, scope, fails, _TRIES_IN_FRESH_PROCESSES)

    drop_calls()
    for largest in sorted(history, key=lambda call: -call.case.work)[:3]:
        if len(run) > 2:  # one large call may leave as much behind as several small ones
            adopt([largest, run[-1].call])
    if len(run) <= 3:
        for index in reversed(range(len(run))):
            shrink_call(index)
        drop_calls()
    return (tester.afresh(calls(), failure) or found) if wait else run
