"""The lower-bound test: is the target too accurate to be private?

Each vertex hangs by a unit edge from s or from t, so the minimum cut is 0 and the error is the
number of misplaced vertices. Removing a vertex's edge gives a neighbour of both its placements.
There it lands on each side with probabilities that sum to 1, so averaged over its two placements
an (ε, δ)-DP cut misplaces it with probability at least (1 − 2δ)·e^(−ε)/2.
"""

from collections import Counter
from dataclasses import replace
from math import exp, log

from dpgh_check import problems, stats
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.scope import Scope
from dpgh_check.privacy.claims import REFUTED, PrivacyClaim
from dpgh_check.problems.answers import Malformed
from dpgh_check.records import Figures, Witness
from dpgh_check.report import Check
from dpgh_check.targets.calls import Outcome
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.words import labelled

_N = 6


def _loss(misplaced: int, calls: int, claim: PrivacyClaim, alpha: float) -> float:
    return log(max(1, (1 - 2 * claim.delta) / (2 * stats.upper_limit(misplaced, calls, alpha))))


def applies(scope: Scope, calls: int, claim: PrivacyClaim, alpha: float) -> bool:
    """Public edges may give the placements away, and too few calls could not refute the claim."""
    if (
        scope.neighbours not in ("edge", "vertex")
        or not scope.min_vertices <= _N <= scope.max_vertices
    ):
        return False
    if claim.unit != "epsilon" or "connected" in scope.assume:
        return False
    has_side = problems.named(scope.blank.problem).source_side is not None
    return has_side and _loss(0, calls, claim, alpha) > claim.level


def test(pool: Pool, blank: Case, calls: int, alpha: float, seeds: Seeds) -> Check:
    """Each call has its own random graph and is asked about one random vertex: a binomial count."""
    problem, claim, misplaced, answered = blank.problem, PrivacyClaim.of(blank), 0, 0
    graphs = Counter(tuple(seeds.getrandbits(1) for _ in range(_N - 2)) for _ in range(calls))
    for anchors, count in sorted(graphs.items()):
        edges = tuple(sorted((anchor, v, 1) for v, anchor in enumerate(anchors, start=2)))
        case = replace(blank, n=_N).asking([0, 1]).with_edges(edges)
        for outcome in pool.sample(case.request(), seeds.fresh(count)):
            side, vertex = _source_side(case, outcome), seeds.randrange(2, _N)
            answered += side is not None
            misplaced += side is None or (vertex in side) != (anchors[vertex - 2] == 0)

    name, loss = f"{problem} lower bound", _loss(misplaced, calls, claim, alpha)
    least = (_N - 2) * max(0, 1 - 2 * claim.delta) * exp(-claim.level) / 2
    seen = (_N - 2) * misplaced / calls
    words = f"its mean error is {seen:.2f}, and {claim} forces at least {least:.2f}"
    figures: Figures = {
        "epsilon_lower_bound": int(loss * 1000) / 1000,
        "samples": calls,
        "neighbours": "edge",
    }
    if loss > claim.level:
        details = [
            labelled(
                "graphs", f"n={_N}; each of 2..{_N - 1} hangs by a unit edge from 0 or from 1"
            ),
            labelled(
                "counts", f"a random vertex was misplaced in {misplaced:,} of {calls:,} calls"
            ),
        ]
        witness: Witness = {
            "kind": "lower-bound",
            "problem": problem,
            "epsilon": claim.level,
            "delta": claim.delta,
            "alpha": alpha,
            "calls": calls,
            "misplaced": misplaced,
        }
        summary = f"too accurate: {words}"
        return Check(name, "violation", summary, details, figures, witness, failure=REFUTED)
    if 2 * answered <= calls:
        return Check(name, "inconclusive", "most calls gave no cut", figures=figures)
    chance = "; the gap is within chance" if seen < least else ""
    return Check(name, "pass", words + chance, figures=figures)


def _source_side(case: Case, outcome: Outcome) -> set[int] | None:
    read = problems.named(case.problem).source_side
    try:
        side = read(case, outcome.value) if read else None
        return None if side is None else set(side)
    except Malformed:
        return None
