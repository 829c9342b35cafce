"""What `dpgh query` prints: an answer, and how far the tree says that it may be off."""

import dpgh
from dpgh.cli.running import say


def one_cut(tree: "dpgh.Tree", cut: "dpgh.Cut") -> dict[str, object]:
    error = dpgh.stated_error(tree)
    if error is None:
        return vars(cut)
    low, high = error.range(cut.value)
    if low == 0 < high:
        say("note", "the range reaches 0: the true minimum cut could weigh nothing")
    return {**vars(cut), "true_minimum": [low, high], "reaches_zero": low == 0, **_bound(error)}


def all_pairs(tree: "dpgh.Tree") -> dict[str, object]:
    """The ranges are a list of their own, since programs read `pairs` as triples."""
    error, pairs = dpgh.stated_error(tree), list(dpgh.all_pairs(tree))
    if error is None:
        return {"pairs": pairs}
    ranges = [(a, b, *error.range(value)) for a, b, value in pairs]
    if count := sum(low == 0 < high for _, _, low, high in ranges):
        say("note", f"the range reaches 0 for {count:,} of {len(pairs):,} pairs")
    return {"pairs": pairs, "true_minima": ranges, **_bound(error)}


def _bound(error: "dpgh.StatedError") -> dict[str, object]:
    return {"side_excess_at_most": error.max_cut_error, "beta": error.beta, "bound": error.source}
