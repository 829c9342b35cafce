"""Hypothesis strategies for the graphs on which cut algorithms go wrong.

`cases` is the one source of generated graphs. The other strategies are views of it, and every check
draws from it through `examples.py`.
"""

from collections.abc import Sequence
from random import Random

from hypothesis import strategies as st

from dpgh.errors import InputError
from dpgh.model.numbers import as_count, as_epsilon
from dpgh_check import options, problems
from dpgh_check.flags import chosen
from dpgh_check.graphs import families as table
from dpgh_check.graphs.build import build, size_at
from dpgh_check.graphs.case import Case, Graph, Neighbours
from dpgh_check.graphs.neighbours import any_change, changed, first_changes
from dpgh_check.graphs.palettes import ONES, WeightLimits, at_the_brim, palettes
from dpgh_check.graphs.scope import Scope

__all__ = [
    "FAMILIES",
    "Case",
    "Graph",
    "Neighbours",
    "cases",
    "graphs",
    "neighbours",
    "terminal_sets",
]

FAMILIES = tuple(table.FOR_CUTS)
_AROUND_A_CHANGE = (*table.FOR_PRIVACY, "clique", "path", "cycle", "sparse", "random")

# Hypothesis mixes the literals of loaded modules into what it draws, which would give one seed
# other examples in another process. It takes no integer below 100 and no bytes this long. And it
# copies values between draws of the same type, which would favour the first family and palette.
_PERCENT = st.integers(0, 99)
_SEED = st.binary(min_size=64, max_size=64)


def cases(
    problem: str,
    max_vertices: int = 40,
    weights: str = "float",
    assume: str | Sequence[str] = (),
    allow: str | Sequence[str] = (),
    *,
    min_vertices: int = 2,
    families: Sequence[str] = FAMILIES,
    max_weight: options.Real | None = None,
    max_total: options.Real | None = None,
) -> st.SearchStrategy[Case]:
    """The inputs of `dpgh-check cuts`, whose options these are: mostly small, and mostly hard.

    Hypothesis draws a size, a family, a palette of weights and a seed, and the family builds the
    graph from those. Graphs drawn edge by edge are seldom hard.
    """
    asked = problems.named(problem)
    scope = Scope(
        problems.blank(problem),
        chosen("weights", [weights], options.WEIGHTS)[0],
        chosen("assume", assume, options.ASSUMPTIONS),
        chosen("allow", allow, options.ALLOWANCES),
        WeightLimits.stated(max_weight, max_total),
    )
    problems.require_support(problem, scope.allow)
    least = as_count(min_vertices, "min_vertices", 2 if asked.keywords else 0)
    most = as_count(max_vertices, "max_vertices", least)
    most = max(least, min(most, asked.most_vertices or most))
    names = chosen("families", families, tuple(table.FAMILIES))
    if not names:
        raise InputError("families must name at least one")
    makers = palettes(weights, scope.limits)

    def case(percent: int, name: str, seed: bytes) -> Case:
        coins, family = Random(f"{percent} {name} {seed[:6].hex()}"), table.FAMILIES[name]
        smallest = max(least, min(most, family.least_vertices))
        n = size_at((percent + coins.random()) / 100, smallest, most)
        palette = makers[seed[0] * len(makers) // 256](coins)
        if coins.random() < family.brimming:
            palette = at_the_brim(scope.limits, coins)
        if "unweighted" in scope.assume:
            palette = ONES
        return build(scope, family, n, palette, coins)

    by_share = [name for name in names for _ in range(table.FAMILIES[name].share)]
    return st.builds(case, _PERCENT, st.sampled_from(by_share), _SEED)


def graphs(
    min_vertices: int = 2,
    max_vertices: int = 40,
    weights: str = "float",
    families: Sequence[str] = FAMILIES,
) -> st.SearchStrategy[Graph]:
    """The graphs of `cases`, without a question."""
    drawn = cases("values", max_vertices, weights, min_vertices=min_vertices, families=families)
    return drawn.map(lambda case: Graph(case.n, case.edges))


def shapes(min_vertices: int, max_vertices: int) -> st.SearchStrategy[Case]:
    """The graphs in which an audit changes a pair. The change gives them their weights.

    Most are tiny, since one pair shows less in the output of a larger graph.
    """
    sizes = (min(max(n, min_vertices), max_vertices) for n in (4, 6, max_vertices))
    return st.one_of(
        [
            cases("values", n, "int", min_vertices=min_vertices, families=_AROUND_A_CHANGE)
            for n in sizes
        ]
    )


def neighbours(
    epsilon: float = 1.0, max_vertices: int = 6, weights: str = "float"
) -> st.SearchStrategy[Neighbours]:
    """The pairs of `dpgh-check privacy`, with weights on the scale of noise for this ε."""
    blank = problems.blank("values", float(as_epsilon(epsilon)))
    scope = Scope(
        blank, chosen("weights", [weights], options.WEIGHTS)[0], max_vertices=max_vertices
    )

    def pair(graph: Case, explicit: bool, seed: bytes) -> Neighbours:
        coins = Random(seed[:6])
        change = any_change(weights, coins)
        if explicit:
            graph, change = coins.choice(list(first_changes(scope, coins)))
        found = changed(graph, change._replace(step=1), scope, 0, coins)
        return Neighbours(graph.n, found.first.edges, found.second.edges, found.changed)

    return st.builds(pair, shapes(2, max_vertices), st.booleans(), _SEED)


def terminal_sets(n: int, max_size: int | None = None) -> st.SearchStrategy[list[int]]:
    """Two or more different vertices, in any order."""
    return st.lists(st.integers(0, n - 1), min_size=2, max_size=min(max_size or n, n), unique=True)
