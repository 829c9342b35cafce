"""Which row of a table, if any, is its header. Titles may stand above it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, takewhile

from dpgh.errors import InputError
from dpgh.files.cells import Line, Table, split_line
from dpgh.files.layout import delimiter
from dpgh.files.numerals import is_count, is_number, is_wordy
from dpgh.files.reading import Reading
from dpgh.files.text import numbered_lines
from dpgh.model.vocabulary import is_weight_name, known_ends, names_ends_exactly

_MOST_TITLES = 20
_NUMBERED = re.compile(r"(?i)u v|i j|(\w{2,}?)[ _]?[1a] \1[ _]?[2b]")
_NO_VALUE = re.compile(r"(?i)n\W?a|nan|null|none|nil|inf(inity)?|missing|true|false|\W.*|\d.*")


def find_header(tables: Sequence[Table], reading: Reading) -> tuple[Table, Line | None]:
    """The rows below the header, split by the right one of the delimiters, and the header."""
    options, table, header = reading.options, delimiter.by_rows(tables, reading), None
    if options.header and table.sample:
        table = delimiter.by_header(tables, table.sample[0].number)
        header = table.sample[0]
    elif options.header is None and reading.listed is not None:
        table, header = _above_first_edge(tables, reading) or (table, None)
    elif options.header is None:
        header = _guess(table, reading)
    if header:
        return replace(table, header=header.number), header
    delimiter.record(table, tables, reading)
    return table, None


def is_plain_header(cells: Sequence[str]) -> bool:
    """Three words or more, which name the ends or a weight."""
    named = known_ends(cells) or any(map(is_weight_name, cells))
    return sum(map(bool, cells)) > 2 and is_wordy(cells) and bool(named)


def has_row_names(header: Line, table: Table) -> bool:
    """R starts each row with its number, in quotes unless told not to, and gives that no title."""
    rows = [row for row in table.sample if row.number > header.number]
    if {len(row.cells) for row in rows} != {len(header.cells) + 1}:
        return False
    numbers = [row.cells[0] for row in rows]
    quoted = bool(re.search(rf'(?m)^"{re.escape(numbers[0])}"', table.text))
    counted = numbers == [str(i + 1) for i in range(len(rows))]
    if table.delimiter == ",":  # an unquoted 12,400 makes a row wider too
        return quoted and counted
    return counted or (quoted and all(map(is_count, numbers)) and len({*numbers}) == len(rows))


def usual_width(lines: Sequence[Line]) -> int:
    counts = Counter(len(line.cells) for line in lines)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def commented_header(table: Table) -> Line | None:
    """The comment just above the first row, if it names the ends."""
    end = table.sample[0].number - 1 if table.sample else table.skipped
    for number, text in reversed(list(islice(numbered_lines(table.text), table.skipped, end))):
        if text.lstrip().startswith(table.marks):
            cells = split_line(text.strip().lstrip("#%/ "), table.delimiter)
            return Line(number, cells) if known_ends(cells) else None
    return None


def _above_first_edge(tables: Sequence[Table], reading: Reading) -> tuple[Table, Line] | None:
    """With a vertex list the first edge is plain to see, and nothing from there on is used."""
    edge = min(_first_edge(table, reading) for table in tables)
    above = sorted({line.number for table in tables for line in table.sample if line.number < edge})
    top = []
    for number in above[: _MOST_TITLES + 1]:
        table = delimiter.by_header(tables, number)
        top += [(table, line) for line in table.sample if line.number == number]
    named = [
        (table, line)
        for table, line in top
        if (ends := known_ends(line.cells))
        and not reading.lists(map(line.cell, ends))
        and (is_wordy(line.cells) or names_ends_exactly(line.cells))
    ]
    if named:
        return max(named, key=lambda found: _rank(*found))
    # Unfamiliar words. A row that has a vertex or a number is rather an edge with a misspelt end.
    if top and delimiter.heads_weights(top[-1][1], reading):
        return top[-1]
    top = list(takewhile(lambda found: not _has_vertices(found[1], 2, reading), top))
    if not top:
        return None
    *titles, (table, line) = top
    if is_plain_header(line.cells):
        return table, line
    widths = [len(title.cells) for other, title in titles if other is table]
    lone = len(line.cells) > 1 and len(line.cells) not in widths
    return (
        top[-1] if lone and is_wordy(line.cells) and not _has_vertices(line, 1, reading) else None
    )


def _rank(table: Table, line: Line) -> tuple[bool, ...]:
    """A title such as "Trips from home to work" names the ends too."""
    cells = line.cells
    source, target = known_ends(cells) or (0, 0)
    exact = names_ends_exactly(cells)
    return abs(source - target) == 1, is_plain_header(cells) and exact, exact, len(cells) > 2


def _has_vertices(line: Line, least: int, reading: Reading) -> bool:
    return sum(reading.lists([cell]) for cell in line.cells) >= least


def _first_edge(table: Table, reading: Reading) -> float:
    """The first line with listed vertices in the first two columns, or where a header puts them."""
    ends = {(0, 1)}
    for line in table.sample:
        listed = table.is_row(line) or any(reading.lists(map(line.cell, pair)) for pair in ends)
        if listed and not delimiter.heads_weights(line, reading):
            return line.number
        ends.add(known_ends(line.cells) or (0, 1))
    return float("inf")


def _guess(table: Table, reading: Reading) -> Line | None:
    """Without a vertex list, a header is known by its words or by being unlike the rows below."""
    lines, width = table.sample, usual_width(table.sample)
    if lines and is_wordy(lines[0].cells) and has_row_names(lines[0], table):
        reading.guess("--header")
        return lines[0]
    full = [i for i, line in enumerate(lines[:_MOST_TITLES]) if len(line.cells) >= width]
    top = list(takewhile(lambda i: len(lines[i].cells) > width or is_wordy(lines[i].cells), full))
    # A title as wide as the rows could be an edge, unless the rows have numbers.
    weighted = width > 2 and not is_wordy(lines[-1].cells)
    first = [i for i in full if len(lines[i].cells) == width][:1]
    named = [i for i in top if known_ends(lines[i].cells) and (weighted or [i] <= first)]
    named.sort(key=lambda i: len(lines[i].cells) != width)
    for index in named[:1] or first:
        if _is_header(lines[index], replace(table, header=lines[index].number)):
            cells = lines[index].cells
            if not (is_plain_header(cells) or names_ends_exactly(cells)):
                if index:
                    reading.guess("--skip-rows", str(lines[index].number - 1))
                reading.guess("--header")
            return lines[index]
    reading.guess("--no-header")
    return None


def _is_header(line: Line, below: Table) -> bool:
    """Raises where the row is unlike those below it and yet could be an edge."""
    names, rows = [cell for cell in line.cells if cell], below.sample
    if is_plain_header(line.cells):
        return True
    words = {name for name in names if not is_number(name) and below.text.count(name) > 1}
    if len(names) < 2 or (words and any(not words.isdisjoint(row) for _, row in below.rows())):
        return False  # it names a vertex
    wordy, known, wide = is_wordy(names), known_ends(line.cells), len(names) > 2
    columns = ([row.cell(i) for row in rows] for i in range(len(line.cells)))
    numeric = [2 * sum(map(is_number, column)) > len(column) for column in columns]
    if wordy and wide and rows and _NO_VALUE.fullmatch(names[-1]):
        return False
    if wordy and (known or (wide and any(numeric))):
        return True
    positions = names == [str(i) for i in range(len(names))] and not any(numeric[:2])
    unlike = wide or all(numeric) or _NUMBERED.fullmatch(" ".join(names))
    weighted = len(names[-1]) > 1 and is_weight_name(names[-1])
    if rows and (known or positions or (wordy and (unlike or weighted))):
        raise InputError(f"{line.place} could be a header or an edge; pass --header or --no-header")
    return False
