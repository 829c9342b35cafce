"""What `dpgh query` prints: an answer, and how far the tree says that it may be off."""

from collections.abc import Iterator, Sequence
from math import comb

import dpgh
from dpgh.cli.running import say
from dpgh.files.json_text import json_text
from dpgh.model.numbers import Weight
from dpgh.queries import edges_by_source


def one_cut(tree: "dpgh.Tree", cut: "dpgh.Cut") -> dict[str, object]:
    error = dpgh.stated_error(tree)
    if error is None:
        return vars(cut)
    low, high = error.range(cut.value)
    if low == 0 < high:
        say("note", "the range reaches 0: the true minimum cut could weigh nothing")
    return {**vars(cut), "true_minimum": [low, high], "reaches_zero": low == 0, **_bound(error)}


def all_pairs(tree: "dpgh.Tree") -> Iterator[str]:
    """JSON, a vertex at a time. The ranges are a list of their own, since programs read `pairs` as
    triples."""
    error, values = dpgh.stated_error(tree), [value for _, _, value in tree.edges]
    yield '{\n  "pairs": '
    yield from _rows(tree, [[value] for value in values])
    if error is None:
        yield "\n}\n"
        return
    ranges = [error.range(value) for value in values]
    yield ',\n  "true_minima": '
    yield from _rows(tree, ranges)
    yield "," + json_text(_bound(error)).removeprefix("{") + "\n"
    doubtful = [low == 0 < high for low, high in ranges]
    if any(doubtful):
        count = sum(doubtful[edge] for edges in edges_by_source(tree) for edge in edges)
        say("note", f"the range reaches 0 for {count:,} of {comb(tree.n, 2):,} pairs")


def _rows(tree: "dpgh.Tree", by_edge: Sequence[Sequence[Weight]]) -> Iterator[str]:
    """A list with two names in each row, and then the numbers of their lightest edge."""
    names = [json_text(name) for name in tree.vertices]
    numbers = [", ".join(map(json_text, each)) for each in by_edge]
    for source, edges in enumerate(edges_by_source(tree)):
        later = zip(names[source + 1 :], edges, strict=True)
        rows = (f"\n    [{names[source]}, {name}, {numbers[edge]}]" for name, edge in later)
        yield ("," if source else "[") + ",".join(rows)
    yield "\n  ]" if tree.edges else "[]"


def _bound(error: "dpgh.StatedError") -> dict[str, object]:
    return {"side_excess_at_most": error.max_cut_error, "beta": error.beta, "bound": error.source}
