"""Adjacency matrices as tables, with names along the top, the side, both or neither."""

from collections.abc import Sequence

from dpgh.errors import InputError
from dpgh.files.cells import Line, Table
from dpgh.files.listing import Listing, Row
from dpgh.files.numerals import decimal_mark, is_number, parse_weight
from dpgh.files.options import ReadOptions


def _layout(lines: Sequence[Line]) -> tuple[list[str], list[Line], bool] | None:
    """The names, the rows of numbers, and whether both margins carry the names."""
    while len(lines) > 2 and len(lines[0].cells) == 1 and not is_number(lines[0].cells[0]):
        lines = lines[1:]  # a title
    if not lines:
        return None
    top, rest = lines[0].cells, lines[1:]
    side = [line.cells[0] for line in rest]
    square = len(rest) > 1 and len(rest[0].cells) == len(rest) + 1
    if square and side in (top, top[1:]) and not (len(top) == 3 and is_number(top[0])):
        return side, [Line(line.number, line.cells[1:]) for line in rest], True
    if all(len(line.cells) == len(lines) for line in lines) and all(map(is_number, top)):
        return [str(i) for i in range(len(lines))], list(lines), False
    if all(len(line.cells) == len(rest) for line in lines) and all(map(is_number, side)):
        return top, list(rest), False
    if all(len(line.cells) == len(lines) + 1 for line in lines):
        return [top[0], *side], [Line(line.number, line.cells[1:]) for line in lines], False
    return None


def looks_like_matrix(table: Table) -> bool:
    layout = _layout(table.lines)
    if layout is None:
        return False
    names, body, labelled = layout
    numbers = all(is_number(cell) for line in body for cell in line.cells if cell)
    hollow = all(not line.cell(i).strip("0.,") for i, line in enumerate(body))
    if labelled and numbers:
        return True
    if numbers and hollow and len(table.lines[-1].cells) <= 3:
        raise InputError(
            f"this could be an edge list or a matrix of {len(names)} vertices; "
            "pass --format edges or --format matrix"
        )
    return numbers and hollow


def parse_matrix(table: Table, options: ReadOptions) -> Listing:
    layout = _layout(table.lines)
    if layout is None:
        raise InputError("not a square matrix with the same names along the top and the side")
    names, body, _ = layout
    cells = {}
    for i, line in enumerate(body):
        if len(line.cells) > len(names):
            raise InputError(f"{line.place} has more than {len(names)} weights")
        for j in range(len(names)):
            if line.cell(j) != "0" and (line.cell(j) or i != j):
                cells[i, j] = line.cell(j), f"{line.place}, column {names[j]!r}"
    mark = options.decimal or decimal_mark(list(cells.values()), table.delimiter)
    rows = [
        Row(names[i], names[j], parse_weight(text, place, mark), place)
        for (i, j), (text, place) in cells.items()
    ]
    return Listing([row for row in rows if row.weight], names, mirrored=True)
