"""`cuts`: `assert_answer` on `strategies.cases`, with processes, a memory and a report around them.

1. `cuts_job` checks the options, and makes a `Plan` of them.
2. `run_cuts` tries the saved witnesses, and then every example. `trial.assess` judges each call.
3. If the claim allows misses, `misses.py` tests their rate.
4. Each kind of failure is shrunk and confirmed by `witness.py`. Without a new kind, `summary.py`
   says what the calls are evidence of.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import log10
from random import Random

from dpgh.errors import InputError
from dpgh.model.numbers import DEFAULT_BETA
from dpgh.progress import track
from dpgh_check import examples, problems
from dpgh_check.cuts.claim import AccuracyClaim, as_factor
from dpgh_check.cuts.misses import TOO_MANY_MISSES, on_one_case, with_misses_settled
from dpgh_check.cuts.summary import summary
from dpgh_check.cuts.tester import TIMED_OUT, NoFreshProcess, Tester
from dpgh_check.cuts.trial import Call, Trial
from dpgh_check.cuts.witness import calls_of, calls_to_trust, shrunk, violation
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.families import LARGE
from dpgh_check.graphs.given import given_graphs, variants
from dpgh_check.graphs.palettes import WeightLimits
from dpgh_check.graphs.scope import Scope
from dpgh_check.memory import Memory
from dpgh_check.options import ALPHA, BETA, EXAMPLES, CutsOptions
from dpgh_check.records import Failure, Witness
from dpgh_check.report import Check
from dpgh_check.running import Job, probability, too_slow
from dpgh_check.scopes import claimed_epsilon, scope_of
from dpgh_check.targets.pool import PROBE_CALLS, Pool, Seeds
from dpgh_check.targets.resolve import built_in, problems_of, resolve, traits
from dpgh_check.targets.worker import Breakdown
from dpgh_check.words import counted, labelled

_MOST_VERTICES = 40
_THOROUGH_TIMES = 4
_LARGE_SIZES = (150, 2500)
_MOST_KINDS, _MOST_CRASHES, _MOST_HANGS = 10, 20, 3
"""A run that has failed stops after so many, since each costs a search, a process or a wait."""
_RUNS_TO_TRUST = 10
"""A run of calls that was saved has failed four times in a row, which may still have been luck."""


@dataclass(frozen=True)
class Plan:
    scope: Scope
    claim: AccuracyClaim
    count: int
    large_sizes: Sequence[int]
    alpha: float
    form_only: bool
    notes: Sequence[str]


def cuts_job(options: CutsOptions, problem: str, form_only: bool = False) -> Job:
    """With `form_only`, a private target that claims no bound passes on well-formed answers."""
    problems.require_judge(problem)
    target, claim = resolve(options.target, problem), _claim(options)
    scope, notes = _with_given_graphs(_scope(options, problem), options)
    claim.bound(replace(scope.blank, n=2).asking([0, 1]))  # a bad formula is bad input
    limits = [scope.ceiling, problems.named(problem).most_vertices, max(_LARGE_SIZES)]
    plan = Plan(
        scope,
        claim,
        options.examples or EXAMPLES * (_THOROUGH_TIMES if options.thorough else 1),
        [n for n in _LARGE_SIZES if options.thorough and n <= min(filter(None, limits))],
        probability(options.alpha, "alpha"),
        form_only,
        notes,
    )
    return Job(
        problem,
        target,
        partial(run_cuts, plan),
        other_names=[f"{problem} form"],
        by_counting=lambda check: check.failure == TOO_MANY_MISSES,
    )


def run_cuts(plan: Plan, pool: Pool, seeds: Seeds, memory: Memory) -> list[Check]:
    """One violation for each kind of failure and, if all are known, a verdict on the rest."""
    cases = _examples(plan, Random(seeds.getrandbits(64)))
    tester, name = Tester(pool, plan.claim, seeds), plan.scope.blank.problem
    calls = [Call(case, seed) for case, seed in zip(cases, seeds.fresh(len(cases)), strict=True)]
    saved = _recall(tester, plan.scope, memory)
    recalled = _try_each(tester, saved.calls, memory, "saved witnesses")

    if plan.claim.beta:
        _compare_copies(tester, cases)
    trials = _try_each(tester, calls, memory, f"{name} cuts")
    stopped = f"only {len(trials):,} of {len(calls):,} graphs were tried: a run stops after "
    stopped += f"{_MOST_KINDS} kinds of failure, {_MOST_CRASHES} crashes or {_MOST_HANGS} hangs"
    rest = Check(name, "inconclusive", stopped)
    if len(trials) == len(calls):
        rest = summary(trials, plan.claim, plan.form_only)
        if saved.suspects or any(trial.missed for trial in trials):
            try:
                rest = with_misses_settled(
                    tester, plan.scope, trials, saved.suspects, rest, plan.alpha
                )
            except Breakdown as breakdown:
                _note(tester, breakdown)
                rest = Check(name, "inconclusive", "a breakdown ended the count of misses")

    found = []
    for failure, trial in list(tester.failures.items())[:_MOST_KINDS]:
        history = [t.call for t in (*recalled, *trials) if not t.breakdown or t.failure == failure]
        check = shrunk(tester, plan.scope, trial, saved.runs.get(failure, history))
        is_large = (check.witness or {})["n"] > plan.scope.max_vertices
        if trial.breakdown and failure == TIMED_OUT and is_large:
            check = too_slow(name, trial.breakdown)
        found.append(check)

    notes = [*plan.notes, *saved.lines()]
    if rest.verdict == "violation" or all(map(memory.is_known, found)):
        return [*found, replace(rest, details=[*rest.details, *notes])]
    if len(trials) < len(calls):
        found[-1] = replace(found[-1], details=[*found[-1].details, labelled("note", rest.summary)])
    return found


def _try_each(tester: Tester, calls: Sequence[Call], memory: Memory, label: str) -> list[Trial]:
    """A failure does not end the run, since another kind may follow.

    After a breakdown it goes on from the other end, where the cases are least like that one.
    """
    trials: list[Trial] = []
    breakdowns: Counter[bool] = Counter()
    order = list(calls)
    running = tester.run(calls)
    for _ in track(calls, label):
        trials.append(trial := next(running))
        if len(tester.failures) > _MOST_KINDS:
            break
        if trial.breakdown:
            hung = trial.failure == TIMED_OUT
            breakdowns[hung] += not memory.is_known(violation([trial], tester.claim))
            if breakdowns[hung] == (_MOST_HANGS if hung else _MOST_CRASHES):
                break
            if hung:
                tester.pool.restart(tester.patience)
            order[len(trials) :] = reversed(order[len(trials) :])
            running = tester.run(order[len(trials) :])
    return trials


def _compare_copies(tester: Tester, cases: Sequence[Case]) -> None:
    """Misses will be counted, so the calls must be independent."""
    small = [case for case in cases if case.n <= 40] or [min(cases, key=lambda case: case.work)]
    varied = max(small, key=lambda case: case.n - len(case.edges))
    try:
        tester.pool.probe(varied.request(), tester.seeds.fresh(PROBE_CALLS))
    except Breakdown as breakdown:
        _note(tester, breakdown)


def _note(tester: Tester, breakdown: Breakdown) -> None:
    tester.broken(Call(Case.from_request(breakdown.request), breakdown.seed), breakdown)


# The examples


def _examples(plan: Plan, coins: Random) -> list[Case]:
    """The user's graphs, then generated ones, and a few huge ones.

    Half go from small to large, so that a slow target is judged before it times out. The rest come
    in any order, since what a large graph leaves behind may harm only a smaller one.
    """
    scope = plan.scope
    own = [case for graph in scope.given for case in variants(graph, scope, plan.count, coins)]
    drawn = examples.of_sizes(scope, [scope.max_vertices, 2][: plan.count], coins)
    drawn += examples.of_any_size(scope, plan.count - len(drawn), coins)
    half = (len(drawn) + 1) // 2
    drawn[:half] = sorted(drawn[:half], key=lambda case: case.n)
    plainer = replace(scope, weights="int" if scope.weights == "int" else "decimal")
    for n in plan.large_sizes:
        drawn += [examples.of_sizes(plainer, [n], coins, [family])[0] for family in LARGE]
    if "unweighted" not in scope.assume:
        drawn = [_heavy_enough(case, plan, coins) for case in drawn]
    return [*own, *drawn]


def _heavy_enough(case: Case, plan: Plan, coins: Random) -> Case:
    """Mostly scaled up until a typical edge weighs about as much as the bound, or more."""
    bound, weights = plan.claim.bound(case), sorted(filter(None, case.finite_weights))
    extra = coins.choice([1, 0, 2, 1, -1, None])
    if extra is None or not weights or not bound:
        return case
    power = round(log10(bound) - log10(weights[len(weights) // 2])) + extra
    return case.scaled(power, plan.scope.limits)


# Saved witnesses


@dataclass
class _Saved:
    count: int
    calls: list[Call]
    suspects: list[Case]
    """Cases on which the bound was missed too often."""
    runs: dict[Failure, list[Call]]
    """Runs of several calls that failed again."""

    def lines(self) -> list[str]:
        words = f"{counted(self.count, 'saved witness', 'saved witnesses')}, first"
        return [labelled("tried", words)] if self.count else []


def _recall(tester: Tester, scope: Scope, memory: Memory) -> _Saved:
    """The witnesses that this run's options admit. A run of calls is made here, afresh."""
    saved = _Saved(0, [], [], {})
    for _, witness in memory.recalled():
        if witness["kind"] not in ("cuts", "breakdown") or "n" not in witness:
            continue
        run = calls_of(witness)
        if not all(scope.admits(call.case) for call in run):
            continue
        run = [call._replace(case=scope.blank.on(call.case)) for call in run]
        case, rate = run[-1].case, witness.get("failed_again")
        saved.count += 1
        with suppress(NoFreshProcess):
            if len(run) > 1:
                if again := tester.afresh(run):
                    saved.runs.setdefault(again[-1].failure, run)
                continue
        saved.calls += run
        if rate and rate[0] < rate[1]:
            saved.calls += tester.calls(case, calls_to_trust(case, rate))
        if "missed" in witness and tester.claim.beta:
            saved.suspects.append(case)
    return saved


def recheck(name: str, witness: Witness, pool: Pool, seeds: Seeds) -> Check:
    """The saved run of calls, and then its last case often enough that a random failure shows.

    A breakdown of another check has no claim, so only an error or another breakdown fails it.
    """
    claim = AccuracyClaim(beta=BETA, unbounded=True)
    if "claim" in witness:
        claim = AccuracyClaim.from_saved(witness["claim"])
    tester, run, rate = Tester(pool, claim, seeds), calls_of(witness), witness.get("failed_again")
    case = run[-1].case
    count = calls_to_trust(case, rate)
    again: list[Trial] = []
    try:
        for _ in range(_RUNS_TO_TRUST if len(run) > 1 else 0):
            again = again or tester.afresh(run)
    except NoFreshProcess:
        again = list(tester.run(run))
    if again and again[-1].failure:
        return replace(violation(again, claim), name=name)

    if "missed" in witness:
        pool.probe(case.request(), seeds.fresh(PROBE_CALLS))
    trials = tester.repeat([case], 0, run[-1].seed)
    if trials[0].outcome.skipped:
        return Check(name, "inconclusive", f"the witness is now {trials[0].outcome}")
    settled = None
    if "missed" in witness and not tester.failures:
        settled = on_one_case(tester, case, ALPHA, count)
    while not (settled or tester.failures) and len(trials) < count:
        trials += tester.repeat([case], min(200, count - len(trials)))
    for trial in tester.failures.values():
        return replace(violation([trial], claim, rate), name=name)
    if settled:
        return settled
    if not witness.get("confirmed", True):
        words = "the witness passes, as it did in a fresh process then; run the whole check again"
        return Check(name, "inconclusive", words)
    words = f"the witness no longer fails, in {count:,} calls"
    return Check(name, "pass", words, figures={"calls": count})


# From the options


def _claim(options: CutsOptions) -> AccuracyClaim:
    method, factor = traits(options.target).method, options.factor
    private = options.epsilon is not None or method is not None
    if factor is None:
        factor = 2 if private or built_in(options.target) else 1
    beta = BETA if private else 0.0
    if options.beta is not None:
        beta = probability(options.beta, "beta")
    elif method and options.bound is None:
        beta = float(DEFAULT_BETA)
    unbounded = private and options.bound is None and not built_in(options.target)
    return AccuracyClaim(options.bound, method, beta, as_factor(factor), unbounded)


def _scope(options: CutsOptions, problem: str) -> Scope:
    known, asked = traits(options.target), problems.named(problem)
    problems.require_support(problem, options.allow)
    beyond = [each for each in options.allow if each not in known.allow]
    if problem in known.undirected and "directed" in options.allow:
        beyond.append(f"directed for {problem}")
    if beyond:
        who = f"the built-in {options.target}" if built_in(options.target) else options.target
        raise InputError(f"{who} cannot be held to --allow {beyond[0]}")
    private = options.epsilon is not None or known.method is not None
    scope = scope_of(
        options, problem, claimed_epsilon(options) if private else None, _MOST_VERTICES
    )
    return replace(
        scope,
        assume=(*options.assume, *known.assume.get(problem, ())),
        allow=options.allow,
        limits=WeightLimits.stated(options.max_weight, options.max_total),
        max_vertices=min(scope.max_vertices, asked.most_vertices or scope.max_vertices),
        ceiling=min(filter(None, [scope.ceiling, asked.most_judged]), default=None),
    )


def _with_given_graphs(scope: Scope, options: CutsOptions) -> tuple[Scope, list[str]]:
    """A graph that does not fit is an error, unless the target has other problems to try it on."""
    problem = scope.blank.problem
    limits = problems.named(problem).most_judged, traits(options.target).max_vertices
    most = min(filter(None, limits), default=None)
    only_problem = len(problems_of(options.target, options.problem)) == 1
    stated = replace(scope, weights=options.weights or "float", assume=options.assume)
    given, notes = [], []
    for graph in given_graphs(options.graph, "directed" in options.allow):
        if most and graph.n > most:
            reason = f"has {graph.n:,} vertices, and {problem} is checked on at most {most}"
        elif option := scope.unmet(graph):
            reason = f"does not meet {option}"
        else:
            given.append(graph)
            continue
        if only_problem or stated.unmet(graph):
            raise InputError(f"{graph.origin} {reason}")
        notes.append(labelled("not tried", f"{graph.origin} {reason}"))
    return replace(scope, given=given), notes
