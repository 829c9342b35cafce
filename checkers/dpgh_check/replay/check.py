"""`replay`: does an algorithm on the noise source keep to its own accounting?

1. `replay_job` checks the options, and `experiments.planned` picks graphs, each with neighbours
   and with distant graphs. Saved witnesses go first.
2. `compare.replay_once` records a run on the graph (`tape.py`), and feeds the same noisy answers to
   runs on the others. They must look alike, and `losses.py` adds up what each neighbour costs.
3. Each kind of fault is shrunk, and then held against the target's having coins of its own.
4. Without a new kind of fault, `_summary` says what was tried, and claims no more.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dpgh.errors import InputError
from dpgh.progress import track
from dpgh_check import problems
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.relations import relation_line
from dpgh_check.graphs.scope import Scope
from dpgh_check.graphs.shrink import shrink
from dpgh_check.memory import Memory
from dpgh_check.options import REPLAY_EXAMPLES, ReplayOptions
from dpgh_check.records import Figures, Witness, witness_on
from dpgh_check.replay.compare import Comparison, Fault, FaultKind, replay_once
from dpgh_check.replay.experiments import SMALL, Experiment, planned
from dpgh_check.report import Check
from dpgh_check.running import Job, broken_down, too_slow
from dpgh_check.scopes import claimed_epsilon, scope_of, with_graphs_to_change
from dpgh_check.targets.calls import Batch, Outcome, has_noise_keyword
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.targets.resolve import Program, resolve, traits
from dpgh_check.targets.worker import Breakdown
from dpgh_check.words import labelled, show_edges

_VERTICES, _THOROUGH_VERTICES = 40, 100
_THOROUGH_TIMES = 4
_TRIES = 60
_CONTROLS = 15
"""A coin that ignores the graph passes them with probability 4⁻¹⁵ at most."""

Done = Sequence[tuple[Experiment, Comparison]]


def replay_job(options: ReplayOptions, problem: str, optional: bool = False) -> Job:
    """With `optional`, a target that is not written on the noise source is passed over."""
    if not traits(options.target).adds_up:
        raise InputError(
            f"replay adds up ε, and {options.target} claims a δ instead; use `privacy`"
        )
    target, asked = resolve(options.target, problem), problems.named(problem)
    count = options.examples or REPLAY_EXAMPLES * (_THOROUGH_TIMES if options.thorough else 1)
    usual = _THOROUGH_VERTICES if options.thorough else _VERTICES
    if asked.has_factor:  # a target for an NP-hard problem may well try every answer
        usual = asked.most_vertices or usual
    scope = scope_of(options, problem, claimed_epsilon(options), usual)
    scope = with_graphs_to_change(replace(scope, neighbours=options.neighbours or "edge"), options)

    def body(pool: Pool, seeds: Seeds, memory: Memory) -> list[Check]:
        question = [Batch({"problem": problem}, [0], has_noise_keyword)]
        if not isinstance(target.code, Program) and next(pool.map(question))[0].value:
            return run_replay(scope, count, pool, seeds, memory)
        if optional:
            return []
        raise InputError("replay needs a Python function with a `noise` keyword")

    return Job(f"{problem} replay", target, body)


def run_replay(scope: Scope, count: int, pool: Pool, seeds: Seeds, memory: Memory) -> list[Check]:
    """One violation for each kind of fault and, if all are known, a verdict on the rest."""
    name, experiments = f"{scope.blank.problem} replay", planned(scope, count, seeds)
    runs = [*_recall(scope, memory), *zip(experiments, seeds.fresh(len(experiments)), strict=True)]
    outcomes = pool.map(_batch(experiment, seed) for experiment, seed in runs)
    found: dict[FaultKind, Check] = {}
    done = []
    try:
        for (experiment, seed), (outcome,) in zip(track(runs, name), outcomes, strict=True):
            comparison = _comparison(outcome)
            for fault in comparison.faults:
                if fault.kind not in found and comparison.repeatable:
                    if check := _confirmed(
                        pool, _shrunk(pool, experiment, seed, fault), seed, fault
                    ):
                        found[fault.kind] = check
                    else:
                        comparison = comparison._replace(repeatable=False)
            done.append((experiment, comparison))
            if not comparison.repeatable:
                break
        rest = [_summary(done)]
    except Breakdown as breakdown:
        if breakdown.kind == "timeout" and breakdown.request["n"] > SMALL:
            rest = [too_slow(name, breakdown)]
        elif not found:
            raise
        else:
            ended = Check(name, "inconclusive", "the check ends at that breakdown")
            rest = [broken_down(name, breakdown), ended]
    if not all(map(memory.is_known, found.values())):
        rest = [check for check in rest if check.verdict == "violation"]
    return [*found.values(), *rest]


def recheck(name: str, witness: Witness, pool: Pool, seeds: Seeds) -> Check:
    experiment, seed = Experiment.from_witness(witness), witness["seed"]
    comparison = _compare(pool, experiment, seed)
    for fault in comparison.faults:
        if check := _confirmed(pool, experiment, seed, fault):
            return check
        comparison = comparison._replace(repeatable=False)
    if comparison.error or comparison.unseen or not comparison.replays:
        return _summary([(experiment, comparison)])
    return Check(name, "pass", "the witness no longer fails")


def _recall(scope: Scope, memory: Memory) -> list[tuple[Experiment, int]]:
    """The saved witnesses that this run's options admit, at its ε."""
    runs = []
    for _, witness in memory.recalled():
        if witness["kind"] in ("replay", "breakdown") and "n" in witness:
            saved = Experiment.from_witness({**witness, "epsilon": scope.blank.epsilon or 1})
            if witness["kind"] == "breakdown":
                saved = Experiment(saved.case, [], [], scope.neighbours)
            if saved.fits(scope):
                runs.append((saved, witness["seed"]))
    return runs


def _batch(
    experiment: Experiment, seed: int, wanted: FaultKind | None = None, controls: int = 0
) -> Batch:
    runner = partial(replay_once, others=experiment.others(), wanted=wanted, controls=controls)
    return Batch(experiment.case.request(), [seed], runner)


def _compare(
    pool: Pool,
    experiment: Experiment,
    seed: int,
    wanted: FaultKind | None = None,
    controls: int = 0,
) -> Comparison:
    [[outcome]] = pool.map([_batch(experiment, seed, wanted, controls)])
    return _comparison(outcome)


def _comparison(outcome: Outcome) -> Comparison:
    assert isinstance(outcome.value, Comparison)
    return outcome.value


# A fault


def _shrunk(pool: Pool, experiment: Experiment, seed: int, fault: Fault) -> Experiment:
    if fault.other < len(experiment.near):
        experiment = replace(experiment, near=[experiment.near[fault.other]], distant=[])

    def fails(case: Case) -> bool:
        return bool(_compare(pool, experiment.on(case), seed, fault.kind).faults)

    case = shrink(experiment.case, fails, most_tries=_TRIES)
    return experiment if case == experiment.case else experiment.on(case)


def _confirmed(pool: Pool, experiment: Experiment, seed: int, seen: Fault) -> Check | None:
    """None if the controls do not bear the fault out: then it was chance."""
    faults = _compare(pool, experiment, seed, seen.kind, _CONTROLS).faults
    if not faults:
        return None
    case, fault, neighbours = experiment.case, faults[0], experiment.neighbours
    edges, is_near = experiment.others()[fault.other]
    witness = witness_on(case.request(), Witness(kind="replay", seed=seed, neighbours=neighbours))
    if is_near:
        pair = experiment.near[fault.other]
        other = labelled("neighbour", f"the same, but {pair.difference()}")
        witness["neighbour_edges"], witness["changed"] = edges, pair.changed
    else:
        other = labelled("other", f"edges {show_edges(edges)}" if edges else "no edges")
        witness["other_edges"] = edges
    return Check(
        f"{case.problem} replay",
        "violation",
        fault.summary,
        [labelled("graph", case), other, *fault.details, relation_line(neighbours)],
        {"neighbours": neighbours},
        witness,
        failure=("replay", fault.kind),
    )


# No new fault


def _summary(done: Done) -> Check:
    first, comparisons = done[0][0], [comparison for _, comparison in done]
    answered = [(experiment, each) for experiment, each in done if not each.error]
    spent, depth = max(each.spent for each in comparisons), max(each.depth for each in comparisons)
    figures: Figures = {
        "examples": len(done),
        "max_charge": spent,
        "max_depth": depth,
        "max_vertices": max((experiment.case.n for experiment, _ in answered), default=0),
        "neighbours": first.neighbours,
    }
    details = [relation_line(first.neighbours)]
    if failed := [(experiment.case, each.error) for experiment, each in done if each.error]:
        where = f"on {len(failed)} of {len(done)} graphs, such as {failed[0][0]}"
        details.insert(0, labelled("no answer", f"{where}\n{failed[0][1]}"))
    check = Check(f"{first.case.problem} replay", "inconclusive", "", details, figures)
    if cause := _why_no_pass(comparisons):
        return replace(check, summary=cause)
    if faulty := sum(bool(each.faults) for each in comparisons):
        words = f"no new kind of fault in {len(answered)} runs ({faulty} failed in known ways)"
        return replace(check, verdict="pass", summary=words)
    if not spent:
        return replace(check, summary="no changed edge ever reached the noise source")
    epsilon = first.case.epsilon or 0
    words = f"{len(answered)} runs replay alike and spend at most {spent:.4g} of {epsilon:g}"
    if first.case.delta:
        words += f", within δ = {first.case.delta:g}"
    if depth:
        words += f"; the recursion reached depth {depth}"
    details = [*_tried(answered, epsilon / spent), *details]
    brief = f"{len(answered)} replays"
    return replace(check, verdict="pass", summary=words, details=details, brief=brief)


def _why_no_pass(comparisons: Sequence[Comparison]) -> str | None:
    answered = [each for each in comparisons if not each.error]
    if not all(each.repeatable for each in comparisons):
        return "the target draws randomness outside the noise source"
    if 2 * len(answered) <= len(comparisons):
        return "the target raised an error on most graphs, or skipped them"
    if unseen := next((each.unseen for each in answered if each.unseen), None):
        return f"the result holds {unseen}, which cannot be compared; return plain data"
    if 2 * sum(each.only_nan for each in answered) > len(answered):
        return "on most graphs the result is only NaN"
    return None


def _tried(answered: Done, headroom: float) -> list[str]:
    sizes = [experiment.case.n for experiment, _ in answered]
    near = sum(each.neighbours for _, each in answered)
    far = sum(each.replays for _, each in answered) - near
    graphs = f"graphs of {min(sizes)} to {max(sizes)} vertices"
    less = "any less noise" if headroom < 1.005 else f"over {headroom:.3g} times less noise"
    lines = [
        labelled("tried", f"{graphs}, with {near:,} neighbours and {far:,} distant graphs"),
        labelled("power", f"{less} in all calls would likely have been refuted"),
    ]
    if billed := sum(each.billed for _, each in answered):
        words = f"on {billed:,} neighbours, no measurement moved by more than the kernel charged"
        lines.append(labelled("ledger", words))
    return lines
