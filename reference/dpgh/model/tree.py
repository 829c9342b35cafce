"""A weighted tree on named vertices, and the other things that can be released."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dpgh.errors import InputError
from dpgh.model.graph import Name, Named
from dpgh.model.numbers import Weight
from dpgh.model.rooted import Pair, Rooted, root_at

Privacy = Mapping[str, Any]
"""What a release says of itself: the `privacy` object of the saved formats."""


@dataclass(frozen=True)
class Tree(Named):
    """A spanning tree. Removing the lightest edge between two vertices gives their cut."""

    edges: tuple[tuple[Name, Name, Weight], ...]
    privacy: Privacy = field(default_factory=dict, hash=False)

    @cached_property
    def _pairs(self) -> list[Pair]:
        return [(self.index(a), self.index(b)) for a, b, _ in self.edges]

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.edges) != self.n - 1:
            raise InputError(
                f"a tree on {self.n} vertices has {self.n - 1} edges, not {len(self.edges)}"
            )
        reached = rooted(self, 0).span
        for number, name in enumerate(self.vertices):
            if number not in reached:
                raise InputError(f"not a tree: no path joins {self.vertices[0]!r} and {name!r}")


def pairs(tree: Tree) -> list[Pair]:
    """The ends of each edge, by number."""
    return tree._pairs


def rooted(tree: Tree, root: int) -> Rooted:
    return root_at(pairs(tree), root)


@dataclass(frozen=True)
class Cut:
    """One side of a cut and its value."""

    side: tuple[Name, ...]
    value: Weight


@dataclass(frozen=True)
class PrivateCut:
    """The sources' side. It comes without a value, which would cost more ε."""

    side: tuple[Name, ...]
    privacy: Privacy = field(hash=False)


@dataclass(frozen=True)
class PrivateIsolatingCuts:
    """Each terminal's side."""

    sides: Mapping[Name, tuple[Name, ...]]
    privacy: Privacy


class PrivateValues(list[tuple[Name, Name, Weight]]):
    """A list of `(a, b, value)` that also says how it was released."""

    privacy: Privacy


@dataclass(frozen=True)
class SteinerTree:
    """A tree on the terminals, and for every vertex the terminal that it goes with (f)."""

    tree: Tree
    owner: Mapping[Name, Name]
