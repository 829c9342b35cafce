"""Judging a cut's side and its value, whichever are given, against a minimum cut."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from dpgh.model.numbers import Weight
from dpgh_check.graphs.case import Case
from dpgh_check.oracle.flow import Oracle
from dpgh_check.problems.answers import GivenCut, Side
from dpgh_check.problems.judgement import Flaw, Judgement, Tolerance
from dpgh_check.records import Edge
from dpgh_check.words import show_number, show_side

Optimum = tuple[Weight, Side]
_WRONG_VALUE = "the value is not the minimum"


@lru_cache(maxsize=4)
def _oracle(n: int, edges: tuple[Edge, ...], floats: bool) -> Oracle:
    return Oracle(n, edges)


def oracle_of(case: Case) -> Oracle:
    """Weights of 1 and of 1.0 are equal as keys, but only the second allows for rounding."""
    return _oracle(case.n, case.edge_tuple, any(isinstance(w, float) for _, _, w in case.edges))


def judge_cuts(
    oracle: Oracle,
    cuts: Sequence[GivenCut],
    optima: Sequence[Optimum],
    weigh: Callable[[Side], Weight] | None = None,
) -> Judgement:
    """`weigh` gives the cost of a side, where that is not the weight of the edges across it."""
    cut_errors, value_errors, flaws = [], [], []
    for cut, (minimum, best) in zip(cuts, optima, strict=True):
        costs = [weigh(side) if weigh else oracle.weight(oracle.mask(side)) for side in cut.sides]
        said = [f"the value is {show_number(cut.value)}"] if cut.value is not None else []
        said += [
            f"{show_side(side)} costs {show_number(cost)}"
            for side, cost in zip(cut.sides, costs, strict=True)
        ]
        said.append(f"the minimum cut is {show_side(best)}, which costs {show_number(minimum)}")
        shown = Flaw("side", 0, "a side is not a minimum cut", ["; ".join(said)], cut.sides, [best])
        shown, of_value = replace(shown, value=cut.value), []
        if cut.value is not None:
            value_errors.append(error := distance(cut.value, minimum))
            excess = Tolerance.of(oracle, cut.rounded).excess(error, minimum)
            of_value = [replace(shown, kind="value", excess=excess, summary=_WRONG_VALUE)]
            if excess <= 0:
                shown = replace(shown, kind="mismatch", summary="the value does not match its side")
        for cost in costs:
            cut_errors.append(cost - minimum)
            excess = Tolerance.of(oracle).excess(cost - minimum, minimum)
            flaws.append(replace(shown, excess=excess))
        flaws += of_value
    worst = max(cut_errors, default=None), max(value_errors, default=None)
    return Judgement(*worst, flaws, notes(cuts))


def distance(a: Weight, b: Weight) -> Weight:
    return max(a - b, b - a)


def notes(cuts: Sequence[GivenCut]) -> list[str]:
    found = {
        "a side lists a vertex twice, and the repeat was ignored": any(c.repeats for c in cuts),
        "a value came without a side, so only the value was judged": not all(c.sides for c in cuts),
    }
    return [note for note, holds in found.items() if holds]
