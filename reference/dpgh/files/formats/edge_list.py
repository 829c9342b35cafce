"""Edge lists: which columns are the ends and the weight."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from dpgh.errors import InputError
from dpgh.files.cells import SAMPLE, Line, Table, usual_width
from dpgh.files.header import known_ends, split_header
from dpgh.files.listing import Listing, Row
from dpgh.files.numerals import decimal_mark, is_number, parse_weight
from dpgh.files.options import ReadOptions
from dpgh.files.vocabulary import is_weight_name, pick_weight


class Columns(NamedTuple):
    a: int
    b: int
    weight: int | None


def parse_edge_list(table: Table, options: ReadOptions) -> Listing:
    header, body = split_header(table, options)
    if not body:
        return Listing([])
    columns = _find_columns(header, body, options)
    width = len(header.cells) if header else max(usual_width(body), 2)
    for line in body:
        if len(line.cells) > width and not options.columns:
            raise InputError(
                f"{line.place} has {len(line.cells)} cells where {width} are expected; "
                "fix the row, or see --delimiter and --columns"
            )
        if not (line.cell(columns.a) and line.cell(columns.b)):
            raise InputError(f"{line.place}: an edge needs two vertices (see --skip-rows)")
    cells = [
        ("1" if columns.weight is None else line.cell(columns.weight), line.place) for line in body
    ]
    mark = options.decimal or decimal_mark(cells, table.delimiter)
    return Listing(
        [
            Row(
                line.cells[columns.a], line.cells[columns.b], parse_weight(text, place, mark), place
            )
            for line, (text, place) in zip(body, cells, strict=True)
        ]
    )


def _find_columns(header: Line | None, body: Sequence[Line], options: ReadOptions) -> Columns:
    if options.columns:
        return _given_columns(header, options.columns)
    if header is None:
        width = usual_width(body)
        if options.weight or (width > 3 and not options.unweighted):
            raise InputError(
                f"{body[0].place}: {width} columns and no header; "
                "pick them with --columns, such as --columns 1,2,3"
            )
        return Columns(0, 1, 2 if width == 3 and not options.unweighted else None)
    samples = [[line.cell(i) for line in body[:SAMPLE]] for i in range(len(header.cells))]
    ends = known_ends(header) or _other_ends(header, samples, options)
    others = {name: i for i, name in enumerate(header.cells) if i not in ends}
    if len(others) < sum(map(bool, header.cells)) - 2:
        raise InputError(f"{header.place}: two columns have one name; number them with --columns")
    weight = pick_weight({name: samples[i] for name, i in others.items()}, options)
    return Columns(*ends, None if weight is None else others[weight])


def _other_ends(
    header: Line, samples: Sequence[Sequence[str]], options: ReadOptions
) -> tuple[int, int]:
    """The two columns that are left once those that could be a weight are set aside."""
    named = [i for i, name in enumerate(header.cells) if name]
    given = (options.weight or "").casefold()
    for ends in (
        named,
        [i for i in named if header.cells[i].casefold() != given],
        [i for i in named if not is_weight_name(header.cells[i])],
        [i for i in named if not all(is_number(value) for value in samples[i] if value)],
    ):
        if len(ends) == 2:
            return ends[0], ends[1]
    raise InputError(
        f"{header.place}: cannot tell which of {header.cells} are an edge's ends; "
        "name them with --columns SOURCE,TARGET,WEIGHT"
    )


def _given_columns(header: Line | None, text: str) -> Columns:
    names = [cell.casefold() for cell in header.cells] if header else []
    parts = [part.strip() for part in text.split(",")]
    found = []
    for wanted in parts:
        if wanted.casefold() in names and not all(map(str.isdigit, parts)):
            found.append(names.index(wanted.casefold()))
        elif re.fullmatch(r"[1-9][0-9]{0,5}", wanted):
            found.append(int(wanted) - 1)
        else:
            raise InputError(f"--columns: there is no column {wanted!r}, only {names or 'numbers'}")
    if len(found) not in (2, 3) or len(set(found)) < len(found):
        raise InputError("--columns takes two or three different columns: SOURCE,TARGET[,WEIGHT]")
    return Columns(found[0], found[1], found[2] if len(found) == 3 else None)
