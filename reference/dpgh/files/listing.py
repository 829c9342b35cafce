"""What a file lists, before repeated rows and loops are dealt with."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dpgh.model.numbers import Weight


class Row(NamedTuple):
    a: str
    b: str
    weight: Weight
    place: str


@dataclass(frozen=True)
class Listing:
    rows: Sequence[Row]
    vertices: Sequence[str] | None = None
    """None if the format names no vertex without an edge."""
    mirrored: bool = False
    """Whether the format lists each edge once from each end, as a matrix does."""

    def names(self) -> set[str]:
        return {*(self.vertices or ()), *(end for row in self.rows for end in (row.a, row.b))}
