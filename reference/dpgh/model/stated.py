"""What a tree's `privacy` record says of its error."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from dpgh.errors import InputError
from dpgh.model.numbers import Weight, as_weight, decimal_text
from dpgh.model.tree import Privacy, Tree

_FIELDS = {
    "measured_error": ("at_most", "at_most", "beta"),
    "guarantee": ("max_cut_error", "max_value_error", "beta"),
}


@dataclass(frozen=True)
class StatedError:
    """Except with chance β, no pair's cut or value is farther from its minimum cut than this."""

    max_cut_error: Weight
    max_value_error: Weight
    beta: Weight
    source: str
    """Its key in the record, or "exact"."""

    def range(self, value: Weight) -> tuple[Weight, Weight]:
        """Where the true minimum lies, for a pair that has this value in the tree."""
        return max(0, value - self.max_value_error), value + self.max_value_error


def stated_error(tree: Tree) -> StatedError | None:
    """The best bound that the tree has, if it has one."""
    if tree.privacy.get("method") == "exact":
        return StatedError(0, 0, 0, "exact")
    measured = "measured_error" in tree.privacy
    bounds = [stated_under(tree.privacy, "measured_error")] if measured else []
    with suppress(InputError):  # a saved tree may hold a guarantee in its author's own words
        bounds.append(stated_under(tree.privacy, "guarantee"))
    return min(bounds, key=lambda b: max(b.max_cut_error, b.max_value_error), default=None)


def stated_under(privacy: Privacy, key: str) -> StatedError:
    """The bound under one key of the record."""

    def figure(field: str) -> Weight:
        stated, name = privacy.get(key), f"privacy.{key}.{field}"
        if not isinstance(stated, Mapping) or isinstance(stated.get(field), bool | None):
            raise InputError(f"the tree states no number as {name}")
        return as_weight(stated[field], name)

    cut, value, beta = map(figure, _FIELDS[key])
    if beta >= 1:
        raise InputError(f"privacy.{key}.beta must be below 1, not {decimal_text(beta)}")
    return StatedError(cut, value, beta, key)
