"""Edge lists. Given the layout, each row becomes an edge without a look at any other row."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from dpgh.errors import InputError
from dpgh.files.cells import Table
from dpgh.files.listing import Listing, Row
from dpgh.files.numerals import to_weight
from dpgh.model.numbers import Weight


class Columns(NamedTuple):
    a: int
    b: int
    weight: int | None


@dataclass(frozen=True)
class EdgeLayout:
    table: Table
    columns: Columns
    width: int | None
    """The most cells that a row may have."""
    decimal: str | None
    """None if each number has its own mark."""


def parse_edge_list(layout: EdgeLayout) -> Listing:
    ours = ('source,target,weight\n"', 'source\ttarget\tweight\n"')
    return Listing(_rows(layout), guarded=layout.table.text.startswith(ours))


def _rows(layout: EdgeLayout) -> Iterator[Row]:
    (a, b, w), width, mark = layout.columns, layout.width, layout.decimal
    needed = max(a, b, w or 0) + 1
    for number, cells in layout.table.rows():
        if width and len(cells) > width:
            raise InputError(
                f"line {number} has {len(cells)} cells where {width} are expected; "
                "quote any cell that holds the delimiter, or give each column a title"
            )
        if len(cells) < needed:
            cells += [""] * (needed - len(cells))
        if not (cells[a] and cells[b]):
            raise InputError(
                f"line {number}: an edge needs two vertices; remove a title or a row of totals, "
                "or see --header, --skip-rows and --delimiter"
            )
        try:
            weight: Weight = 1 if w is None else to_weight(cells[w], mark)
        except InputError as error:
            first = number == layout.table.sample[0].number
            hint = " (see --header, --skip-rows, --columns and --unweighted)" if first else ""
            raise InputError(f"line {number}: {error}{hint}") from None
        yield cells[a], cells[b], weight, number
