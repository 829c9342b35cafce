"""Adjacency matrices as tables. An empty cell or a dash is no edge."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dpgh.errors import InputError
from dpgh.files.cells import WHITESPACE, Line
from dpgh.files.listing import Listing, Row, numbers
from dpgh.files.numerals import is_number, parse_weight

NOTHING = frozenset(["", "-", "--", "–", "—", "."])


@dataclass(frozen=True)
class MatrixLayout:
    body: Sequence[Line]
    """The weights, without the margins."""
    names: Sequence[str] | None
    delimiter: str
    decimal: str | None = None


def parse_matrix(layout: MatrixLayout) -> Listing:
    names = layout.names or numbers(len(layout.body), first=0)
    return Listing(_rows(layout, names), names, numbered=not layout.names, mirrored=True)


def _rows(layout: MatrixLayout, names: Sequence[str]) -> Iterator[Row]:
    for i, line in enumerate(layout.body):
        short = layout.delimiter == WHITESPACE and len(line.cells) < len(names)
        if short or len(line.cells) > len(names):
            raise InputError(f"{line.place} has {len(line.cells)} weights, not {len(names)}")
        for j, text in enumerate(line.cells):
            if text != "0" and text not in NOTHING and (i != j or is_number(text)):
                place = f"{line.place}, column {names[j]!r}"
                if weight := parse_weight(text, place, layout.decimal):
                    yield names[i], names[j], weight, line.number
