"""Known-answer vectors, for test suites that cannot run the checkers."""

from dataclasses import replace
from itertools import product

from dpgh_check import problems
from dpgh_check.records import Edge

FORMAT = "dpgh.vectors/1"

# Ids are never reused: a graph may be added, but not changed.
_GRAPHS: dict[str, tuple[str, int, list[Edge]]] = {
    "flow-equivalent": (
        "Returning a tree whose values are right but whose sides are not minimum cuts.",
        3,
        [(0, 2, 1), (1, 2, 3)],
    ),
    "reparenting": (
        "Leaving out the step of Gusfield's algorithm that moves earlier vertices.",
        4,
        [(0, 3, 1), (1, 2, 5), (2, 3, 3)],
    ),
    "decimals": (
        "Testing for a saturated edge by comparing floats for equality.",
        4,
        [(0, 2, 0.9), (1, 2, 0.3), (1, 3, 0.7), (2, 3, 44.0)],
    ),
    "below-one": ("Truncating weights to integers.", 3, [(0, 1, 0.75), (1, 2, 0.25)]),
    "above-32-bits": (
        "Keeping capacities in 32 bits.",
        3,
        [(0, 1, 2**32 + 1), (0, 2, 1), (1, 2, 2**31)],
    ),
    "above-53-bits": (
        "Keeping capacities in doubles.",
        3,
        [(0, 1, 2**53 + 1), (1, 2, 2**53)],
    ),
    "above-64-bits": (
        "Keeping capacities in 64 bits.",
        3,
        [(0, 1, 2**64 + 5), (1, 2, 7)],
    ),
    "ties": (
        "Combining tied cuts that cross each other.",
        4,
        [(0, 1, 1), (0, 3, 1), (1, 2, 1), (2, 3, 1)],
    ),
    "isolated-last": ("Counting the vertices from the edges.", 3, [(0, 1, 5)]),
    "no-edges": ("Assuming that there is an edge.", 3, []),
    "disconnected": ("Assuming a connected graph.", 4, [(0, 2, 3), (1, 3, 4)]),
    "zero-weight": ("Taking a weight of 0 as missing, so as 1.", 3, [(0, 1, 0), (1, 2, 2)]),
    "direction": (
        "Letting flow run only from u to v.",
        4,
        [(0, 2, 4), (1, 2, 3), (1, 3, 2)],
    ),
    "bridge": (
        "Trying only the cuts around single vertices.",
        6,
        [(0, 1, 3), (0, 2, 3), (1, 2, 3), (2, 3, 1), (3, 4, 3), (3, 5, 3), (4, 5, 3)],
    ),
}


def vectors() -> dict[str, object]:
    """Every graph for every problem, with the oracle's answers."""
    known = {name: each for name in problems.NAMES if (each := problems.named(name).known_answers)}
    entries = []
    for (name, (mistake, n, edges)), problem in product(_GRAPHS.items(), known):
        several = "source" not in problems.named(problem).keywords
        case = replace(problems.blank(problem), n=n).with_edges(edges)
        case = case.asking((0, n // 2, n - 1) if several else (0, n - 1))
        entry = {"id": f"{problem}/{name}", "mistake": mistake, **case.request()}
        entries.append(entry | {"expect": known[problem].expected(case)})
    rules = {name: each.rule for name, each in known.items()}
    return {"format": FORMAT, "rules": rules, "vectors": entries}
