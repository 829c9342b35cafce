"""The words and numbers of a picture."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context

from dpgh.files.exports import NOT_XML
from dpgh.model.graph import Name
from dpgh.model.numbers import Weight
from dpgh.model.stated import StatedError
from dpgh.model.tree import Tree


def name_text(name: Name) -> str:
    """The name on one line, without control characters."""
    return re.sub("[\x7f-\x9f]", "?", NOT_XML.sub("?", " ".join(str(name).split())))


def number_text(number: Weight, rounding: str = ROUND_HALF_EVEN) -> str:
    """To four significant digits, but with every digit before the point up to a billion."""
    in_full = number < 10**9
    digits = max(4, len(str(int(number)))) if in_full else 4
    context = Context(digits, rounding)
    rounded = context.normalize(context.divide(number.numerator, number.denominator))
    return f"{rounded:,f}" if in_full and rounded.adjusted() >= -4 else f"{rounded:e}"


def title(tree: Tree) -> str:
    parts = [f"Gomory-Hu tree of {tree.n:,} {'vertex' if tree.n == 1 else 'vertices'}"]
    if isinstance(epsilon := tree.privacy.get("epsilon"), Weight):
        parts.append(f"ε = {number_text(epsilon, ROUND_CEILING)}")
    if tree.privacy and tree.privacy.get("private") is not True:
        parts.append("not private")
    return ", ".join(parts)


def folding_sentence(tree: Tree, hubs: int) -> str:
    if tree.n == 1:
        return "A single vertex has no cut."
    if hubs == tree.n:
        return "Each edge is a cut. Every vertex is shown."
    return (
        f"Each edge is a cut. Shown are the lightest one, then {hubs - 2} that in turn cut off "
        "the most vertices. "
        f"Vertices: {hubs} shown + {tree.n - hubs:,} folded in = {tree.n:,}."
    )


def error_sentence(tree: Tree, error: StatedError | None) -> str:
    if error is None:
        return "The tree states no error, so none is shown."
    if error.source == "exact":
        return "The tree is exact: its weights have no error."
    percent = number_text(100 * (1 - error.beta), ROUND_FLOOR)
    at_most = number_text(error.max_value_error, ROUND_CEILING)
    could_be_zero = sum(weight <= error.max_value_error for _, _, weight in tree.edges)
    how_many = f"{could_be_zero:,} of {tree.n - 1:,} cuts" if could_be_zero else "No cut"
    return (
        f"Error: with probability at least {percent}%, every weight is within {at_most} of the "
        f"true minimum cut between its edge's ends. {how_many} could be 0."
    )
