"""Signs that a table which parses as an edge list is something else. None changes a layout."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from dpgh.errors import InputError
from dpgh.files.cells import Line, Table, split_line
from dpgh.files.formats.edge_list import EdgeLayout, parse_edge_list
from dpgh.files.layout.delimiter import given_ends
from dpgh.files.layout.header import is_plain_header
from dpgh.files.numerals import is_count, is_number
from dpgh.files.reading import Reading
from dpgh.model.vocabulary import TOTALS, are_times, count_up, names_ends_exactly


def warn_of_counts(table: Table, reading: Reading) -> None:
    """A first line with the numbers of vertices and of edges."""
    first, *rest = table.sample or [Line(0, [])]
    if not rest or not all(map(is_count, first.cells)) or not _counts_the_rest(first, table):
        return
    message = (
        f"{first.place} looks like the counts of vertices and edges; "
        f"pass --skip-rows {first.number}, or --no-header if it is an edge"
    )
    chosen = reading.options.unweighted or reading.options.columns
    whole = chosen or len(first.cells) >= len(rest[0].cells)
    if not (whole and reading.lists(map(first.cell, given_ends(reading)))):
        raise InputError(message)
    reading.ambiguous(message)


def _counts_the_rest(first: Line, table: Table) -> bool:
    """As "n", "n m", "m n", "n m" with more, or a sparse matrix's "n n m".

    An edge may be listed from both ends, and a last line may name the terminals.
    """
    sizes = [int(cell) for cell in first.cells]
    n, m = sizes[0], sizes[-1]
    if len(sizes) == 1 or table.text.count("\n") > 4 * max(sizes) + 100:
        return len(sizes) == 1 < len(table.sample[1].cells)
    rows = [cells[:2] for _, cells in table.rows()][1:]
    names = {name for row in rows for name in row}
    stranger = first.cells[1] not in names  # as an edge, it would bring a vertex of its own
    if stranger and len(names) == n < sizes[1] and len(rows) - sizes[1] in (0, 1):
        return True
    if sizes not in ([n, m], [n, n, m]):
        return False
    numbers = {int(name) for name in names if is_count(name)}
    within = max(numbers, default=0) <= n - (0 in numbers)
    other_ways = (len(names), len(rows)) in ((n, 2 * m), (m, n)) and len(rows) > len(names)
    alike = len(table.sample[1].cells) == len(sizes)  # else the line is refused as it is
    return (len(rows) == m and len(names) <= n and within) or (alike and other_ways)


def warn_of_header(table: Table, reading: Reading) -> None:
    for line in table.sample:
        named = names_ends_exactly(line.cells)
        if is_plain_header(line.cells) or (named and (line is table.sample[0] or not line.cell(2))):
            reading.warnings.append(
                f"{line.place} was read as an edge, but looks like a header; keep one header at "
                "the top, and pass --header or --no-header"
            )
            return


def warn_of_comment(line: Line, width: int) -> bool:
    """Without a vertex list, "#tag,b,2" could be an edge. A clear comment is no row."""
    fits = len(line.cells) == width and (width == 2 or any(map(is_number, line.cells)))
    if fits and (mark := re.match(r"(#|%|//)[^\s#%/]", line.cell(0))):
        raise InputError(
            f"{line.place} could be a comment or an edge of {line.cells[0]!r}; "
            f"pass --comment '{mark[1]}' or --comment none"
        )
    return False


def warn_of_titles(layout: EdgeLayout, reading: Reading) -> None:
    """A line above the header that is no wider than an edge, and names a vertex."""
    table, ends = layout.table, layout.columns[:2]
    names = {row.cell(end) for row in table.sample for end in ends}
    for line in replace(table, header=0).sample:
        fits = line.number < table.header and 1 < len(line.cells) <= (layout.width or 0)
        if fits and not names.isdisjoint(map(line.cell, ends)):
            reading.warnings.append(
                f"{line.place} was left out as a title, but looks like an edge; "
                "move the header to the top, or pass --skip-rows"
            )
            return


def warn_of_split_weights(layout: EdgeLayout, reading: Reading) -> None:
    """An unquoted 1,234 makes its row wider than the others, if only by an empty cell."""
    table, column, mark = layout.table, layout.columns.weight, layout.table.delimiter.strip(" ")
    if column is None or layout.width == column + 1:
        return
    if layout.width and not (mark and f"{mark}\n" in f"{table.text}\n"):
        return  # a wider row is then refused
    lines = table.text.split("\n")
    widths: set[int] = set()
    suspects: dict[int, str] = {}
    for row in table.lines():
        text = lines[row.number - 1]
        width = len(row.cells) + (len(text) - len(text.rstrip(mark)))
        widths.add(width)
        if is_count(row.cell(column + 1)):
            suspects.setdefault(width, row.place)
    if suspects and max(suspects) > max(layout.width or 0, min(widths)):
        reading.warnings.append(
            f"{suspects[max(suspects)]} has more cells than other rows; "
            "if its weight holds the delimiter, quote it"
        )


def warn_of_weights(layout: EdgeLayout, reading: Reading) -> None:
    """For a table without a header, where no name says what the weight's column holds."""
    table, (a, b, column) = layout.table, layout.columns
    if column is None or reading.options.columns:
        return
    ids, ends, cells = ([row.cell(i) for row in table.sample] for i in (a, b, column))
    kind = "times" if are_times(cells) else "ids" if count_up(cells) else None
    if count_up(ids) and len({*ends} & {*cells}) > len({*ends} & {*ids}):
        kind = f"vertices, and column {a + 1} like ids"
    if kind:
        reading.warnings.append(
            f"column {column + 1} was read as the weight, but looks like {kind}; "
            "pass --unweighted, or name the columns with --columns"
        )


def warn_of_totals(layout: EdgeLayout, reading: Reading) -> None:
    """A last row that is called "Total", and holds the sum of the rows above it."""
    table, columns = layout.table, layout.columns
    last = Line(0, split_line(table.text[-1000:].rstrip().rpartition("\n")[2], table.delimiter))
    called = [name for name in map(last.cell, columns[:2]) if TOTALS.fullmatch(name)]
    if called and columns.weight is not None and reading.listed is None:
        rows = list(parse_edge_list(layout).rows)
        if len(rows) > 2 and rows[-1][2] == sum(row[2] for row in rows[:-1]):
            raise InputError(
                f"line {rows[-1][3]} is the total of the rows above it; "
                f"remove it, or list {called[0]!r} in --vertices"
            )


def warn_of_names(names: Sequence[str], reading: Reading) -> None:
    """For names that were read off the edges."""
    seen: dict[object, str] = {}
    for name in names:
        numeral = re.fullmatch(r"[0-9]{1,30}(\.0+)?", name)
        key = Decimal(name) if numeral else name.casefold() if len(name) > 2 else name
        if (other := seen.setdefault(key, name)) != name:
            reading.warnings.append(
                f"{other!r} and {name!r} were read as two vertices, but may be one"
            )
            break
    for name in list(filter(TOTALS.fullmatch, names))[:1]:
        reading.warnings.append(
            f"{name!r} was read as a vertex; if its rows are totals, remove them"
        )
