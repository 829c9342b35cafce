"""Whether a table is a matrix, and which of its margins hold names or totals."""

from collections.abc import Sequence
from itertools import islice

from dpgh.errors import InputError
from dpgh.files.cells import Line, Table
from dpgh.files.formats.matrix import NOTHING, MatrixLayout
from dpgh.files.layout.header import is_plain_header
from dpgh.files.names import folded
from dpgh.files.numerals import is_count, is_number, is_wordy, to_weight
from dpgh.files.reading import Reading
from dpgh.model.numbers import Weight
from dpgh.model.vocabulary import TOTALS, known_ends, paired_ends

_NO_LOOP = NOTHING | {"NA", "N/A", "NaN", "nan", "x", "X", "*", "inf", "Inf", "\\"}


def find_margins(table: Table, reading: Reading) -> MatrixLayout | None:
    """The table as a square of weights, if its shape allows that."""
    lines = _without_totals(_lines(table), reading)
    if not lines:
        return None
    header, top, rest = reading.options.header, lines[0].cells, lines[1:]
    side = [line.cells[0] for line in rest]
    widths = {len(line.cells) for line in lines}

    def layout(body: Sequence[Line], names: Sequence[str] | None, cut: int = 0) -> MatrixLayout:
        rows = [Line(line.number, line.cells[cut:]) for line in body]
        return MatrixLayout(rows, names, table.delimiter)

    square = len(top) == len(lines) == max(widths) and all(map(_is_weight, top))
    along, down = list(map(folded, top[-len(side) :])), list(map(folded, side))
    shuffled = along != down and sorted(along) == sorted({*down}) == sorted(down)
    if shuffled and not square and max(widths) <= len(lines):
        order = [0, *(along.index(name) + 1 for name in down)]  # the columns, as the rows run
        rest, along = [Line(row.number, [*map(row.cell, order)]) for row in rest], down
    both = len(rest) > 1 and along == down
    both = both and len(top) <= len(lines) and header is not False
    if both and (header or not square or _has_numbers_for_names(lines, reading)):
        return layout(rest, side, cut=1)
    if square and not header:
        return layout(lines, None)
    if header is not False and len(top) == len(rest) == max(widths) and all(map(_is_weight, side)):
        return layout(rest, top)
    if not header and widths == {len(lines) + 1}:
        return layout(lines, [top[0], *side], cut=1)
    return None


def has_names_above(table: Table) -> bool:
    """Whether the first full row has the names that the next ones start with, or one for each."""
    top, *rest = [line for line in table.sample if len(line.cells) > 1] or [Line(0, [])]
    side = [line.cells[0] for line in rest]
    on_side = side in (top.cells[: len(side)], top.cells[1 : len(side) + 1])
    return len(side) > 1 and (on_side or (len(top.cells) == len(side) and is_wordy(top.cells)))


def is_hollow(layout: MatrixLayout) -> bool:
    return all(_is_no_loop(line.cell(i)) for i, line in enumerate(layout.body))


def _is_no_loop(cell: str) -> bool:
    return cell in _NO_LOOP or not cell.strip("0.,e+")


def is_symmetric(layout: MatrixLayout) -> bool:
    """Beyond chance: three edges can be symmetric too, but hardly with a constant diagonal."""
    body = layout.body
    large = len(body) > 3 or (len(body) == 3 and len({body[i].cell(i) for i in range(3)}) == 1)
    return large and all(
        line.cell(j) == body[j].cell(i) for i, line in enumerate(body) for j in range(i)
    )


def is_numeric(layout: MatrixLayout) -> bool:
    """Nearly all through, so that one bad cell is refused as such."""
    cells = [cell for line in layout.body for cell in line.cells]
    return 8 * sum(not _is_weight(cell) for cell in cells) < len(cells)


def mismatch(table: Table) -> InputError | None:
    """Why a table with names on two margins and numbers between them is no adjacency matrix."""
    top, *rest = _lines(table) or [Line(0, [])]
    widths = [len(line.cells) for line in (top, *rest) if all(map(_is_weight, line.cells))]
    if len(rest) > 2 and widths == list(range(1, len(rest) + 2)):
        return InputError("this looks like half of a matrix; fill in the other half")
    cells = [cell for line in rest for cell in line.cells[1:]]
    side, width = [line.cells[0] for line in rest], max((len(r.cells) for r in rest), default=0)
    names = top.cells[-(width - 1) :]
    if width < 4 or not all(map(_is_weight, cells)) or (top.cells[0] and not is_wordy(side)):
        return None
    indexed = len(side) != len(names) and side == [str(i) for i in range(len(side))]
    header = known_ends(top.cells) or paired_ends(top.cells) or is_plain_header(top.cells)
    if (indexed or header) and {*names}.isdisjoint(side):
        return None  # an edge list whose rows are numbered
    if len(side) != len(names):
        reason = f"it has {len(side)} rows and {len(names)} columns"
    else:
        differing = [(a, b) for a, b in zip(names, side, strict=True) if folded(a) != folded(b)]
        if not differing:
            return None
        reason = "its names differ: {!r} along the top and {!r} down the side".format(*differing[0])
    return InputError(
        f"{top.place}: this looks like a matrix, but {reason} (for an edge list, see --columns)"
    )


def _is_weight(cell: str) -> bool:
    return cell in _NO_LOOP or is_number(cell)


def _lines(table: Table) -> list[Line]:
    """The rows below any titles, or none if there are far more rows than columns."""
    most = max((len(line.cells) for line in table.sample), default=0) + 25
    lines = list(islice(table.lines(), most + 1)) if len(table.sample) <= most else []
    while len(lines) > 2 and _is_title(lines[0].cells, lines[1].cells):
        lines = lines[1:]
    return lines if len(lines) <= most else []


def _is_title(cells: Sequence[str], below: Sequence[str]) -> bool:
    """One cell of words, or the two that a spreadsheet puts above a pivot table."""
    return is_wordy(cells) and (len(cells) == 1 or (len(cells) == 2 and len(below) > 3))


def _has_numbers_for_names(lines: Sequence[Line], reading: Reading) -> bool:
    """The first row of a symmetric matrix equals its first column, just as margins of names do."""
    corner, *names = lines[0].cells
    if reading.listed is not None and not reading.lists(map(str, range(len(lines)))):
        return reading.lists(names)
    if is_number(corner) or len({*names}) < len(names):
        return False
    if any(line.cell(i) != corner for i, line in enumerate(lines)):
        return True  # the corner is not a cell of the diagonal
    counted = names in ([str(i + first) for i in range(len(names))] for first in (0, 1))
    if counted and not corner:
        reading.guess("--header")
        return True
    if counted or (not corner and all(map(is_count, names))):
        raise InputError(
            f"{lines[0].place} could be the names or the weights of a matrix; "
            "pass --header or --no-header"
        )
    return False


def _without_totals(lines: list[Line], reading: Reading) -> list[Line]:
    """Without a row and a column called "Total", unless that is a vertex."""

    def is_totals(name: str) -> bool:
        return bool(TOTALS.fullmatch(name)) and not reading.lists([name])

    if len(lines) < 3:
        return lines
    shift = int(max(len(line.cells) for line in lines) > len(lines[0].cells))  # no corner cell
    columns = [i + shift for i, name in enumerate(lines[0].cells) if i + shift and is_totals(name)]
    rows = [line for line in lines[1:] if is_totals(line.cells[0])]
    if len(rows) > 1 or len(columns) > 1:
        return lines
    if rows and columns and reading.listed is None and rows[0].cell(columns[0]) == "0":
        return lines  # a grand total is not 0, but a vertex's own cell is
    kept = []
    for line in lines:
        gone = [i - shift for i in columns] if line is lines[0] else columns
        if line not in rows:
            kept.append(line._replace(cells=[c for i, c in enumerate(line.cells) if i not in gone]))
    if rows or columns:
        reading.notes.append("the totals in the margins were left out")
    return kept


def ends_in_totals(layout: MatrixLayout) -> bool:
    """Whether the last row, whatever it is called, is the sum of the others."""
    *others, last = layout.body
    if len(others) < 3 or _is_no_loop(last.cell(len(others))):
        return False

    def value(line: Line, column: int) -> Weight:
        cell = line.cell(column)
        return to_weight(cell, layout.decimal) if is_number(cell) else 0

    return all(
        value(last, column) == sum(value(line, column) for line in others)
        for column in range(len(layout.body))
    )
