"""A tree's worst errors over all pairs, without visiting all pairs.

Both λ and a tree's values obey f(p, r) ≥ min(f(p, q), f(q, r)). So the least λ among a connected
set of tree vertices is found at one of its edges, and the pair whose value the tree understates
most is an edge of the oracle's own tree.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import groupby

from dpgh.model.numbers import Weight
from dpgh_check.oracle.all_pairs import PathMinima, TreeEdge, pair_values
from dpgh_check.oracle.flow import Oracle, OracleError, members
from dpgh_check.oracle.sides import TreeSides
from dpgh_check.problems.answers import Pair, Side
from dpgh_check.problems.judgement import Flaw, Judgement, Tolerance
from dpgh_check.words import show_number, show_side


def judge_tree(
    oracle: Oracle, edges: Sequence[TreeEdge], names: Sequence[object], rounded: bool = True
) -> Judgement:
    """Where several edges of a path are lightest, any may be used, so the worst of them counts.

    With `rounded`, a weight that is a fraction may have been a float.
    """
    true, sides = pair_values(oracle), TreeSides(oracle.n, edges)
    costs = sides.weights(oracle)
    if all(w == cost == true.value(a, b) for (a, b, w), cost in zip(edges, costs, strict=True)):
        return Judgement(0, 0, [])  # that is the definition of a Gomory-Hu tree
    tolerance = Tolerance.of(oracle, rounded and any(isinstance(w, Fraction) for _, _, w in edges))
    positive = oracle.w[oracle.w > 0]
    lightest = Fraction(int(positive.min()) if len(positive) else 1, oracle.denominator)

    def conspicuous(found: Iterable[tuple[Weight, Pair]]) -> Weight:
        beyond = (e - Fraction(max(least[pair], lightest), 1000) for e, pair in found if e)
        return max(beyond, default=0)

    claimed = PathMinima(oracle.n, edges)
    served = _weakest_pairs(true, claimed, sides)
    least = {pair: true.value(*pair) for pair in (*served.values(), *(e[:2] for e in true.edges))}

    gaps = {pair: max(d := claimed.value(*pair) - value, -d) for pair, value in least.items()}
    p, q = max(gaps, key=lambda pair: tolerance.excess(gaps[pair], least[pair]))
    best, words = _minimum(oracle, p, q, least[p, q], names)
    value = Flaw(
        "value",
        tolerance.excess(gaps[p, q], least[p, q]),
        "the tree's value for a pair is not its minimum cut",
        [f"the tree gives {show_number(claimed.value(p, q))}; {words}"],
        best=[best],
        value=claimed.value(p, q),
        edges=edges,
        pair=(p, q),
        conspicuous=conspicuous((gap, pair) for pair, gap in gaps.items()),
    )

    errors = [cost - least[served[e]] for e, cost in enumerate(costs)]
    edge = max(served, key=lambda e: tolerance.excess(errors[e], least[served[e]]))
    (p, q), (a, b, _), inside = served[edge], edges[edge], sides.mask(edge)
    side = members(inside == inside[p])
    best, words = _minimum(oracle, p, q, least[p, q], names)
    details = [
        f"removing {names[a]}-{names[b]} leaves {show_side(side, names)}, which costs "
        f"{show_number(oracle.weight(inside))}; {words}"
    ]
    if value.excess <= 0:
        details.append("every value is right, so this is a flow-equivalent tree, not a cut tree")
    excess = tolerance.excess(errors[edge], least[p, q])
    summary = "a tree edge's side is not a minimum cut"
    worst = conspicuous((errors[e], pair) for e, pair in served.items())
    cut = Flaw("side", excess, summary, details, [side], [best], None, edges, (p, q), worst)
    return Judgement(max(errors), max(gaps.values()), [value, cut])


def _minimum(
    oracle: Oracle, p: int, q: int, expected: Weight, names: Sequence[object]
) -> tuple[Side, str]:
    """A tree is blamed only by a flow in the graph itself, with nothing merged."""
    value, inside = oracle.min_cut(p, q)
    if value != expected:
        raise OracleError(f"two flows between {p} and {q} disagree")
    side = members(inside)
    cut = f"the minimum {names[p]}-{names[q]} cut is {show_side(side, names)}"
    return side, f"{cut}, which costs {show_number(value)}"


def _weakest_pairs(true: PathMinima, claimed: PathMinima, sides: TreeSides) -> dict[int, Pair]:
    """For each edge, the pair of least λ among those whose path has it as a lightest edge."""
    edges, time = claimed.edges, 0
    weakest: dict[int, Pair] = {}  # by component of the edges joined so far
    served = {}

    value = cache(true.value)

    def least(pairs: Sequence[Pair | None]) -> Pair:
        return min(filter(None, pairs), key=lambda pair: value(*pair))

    for _, group in groupby(claimed.heaviest_first, key=lambda edge: edges[edge][2]):
        tied = list(group)
        for edge in tied:
            a, b, _ = edges[edge]
            known = [weakest.get(claimed.top(end, time)) for end in (a, b)]
            time += 1
            weakest[claimed.top(a, time)] = least([(a, b), *known])
        for edge in tied:
            a, b = served[edge] = edges[edge][:2]
            x, y = weakest[claimed.top(a, time)]
            if value(x, y) < value(a, b):
                near = [(x, y), (x, a), (x, b), (y, a), (y, b)]
                parted = [(p, q) for p, q in near if sides.holds(edge, p) != sides.holds(edge, q)]
                served[edge] = least(parted)
    return served
