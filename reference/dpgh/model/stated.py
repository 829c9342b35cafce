"""What a tree's `privacy` record says of its error."""

from collections.abc import Mapping
from dataclasses import dataclass

from dpgh.errors import InputError
from dpgh.model.numbers import Weight, as_weight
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
    bounds = [stated_under(tree.privacy, key) for key in _FIELDS if tree.privacy.get(key)]
    return min(bounds, key=lambda b: max(b.max_cut_error, b.max_value_error), default=None)


def stated_under(privacy: Privacy, key: str) -> StatedError:
    stated = privacy.get(key)
    figures = []
    for field in _FIELDS[key]:
        if not isinstance(stated, Mapping) or field not in stated:
            raise InputError(f"the tree states no privacy.{key}.{field}")
        figures.append(as_weight(stated[field], f"privacy.{key}.{field}"))
    cut, value, beta = figures
    return StatedError(cut, value, beta, key)
