"""Where a table starts, what its comments look like, and what stands between its cells."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dpgh.errors import InputError
from dpgh.files.cells import WHITESPACE, Line, Table
from dpgh.files.numerals import is_number, is_wordy
from dpgh.files.reading import Reading
from dpgh.model.vocabulary import is_weight_name, names_ends_exactly

DELIMITERS = ("\t", ";", ",", "|", WHITESPACE)
_NAMES = {"\\t": "\t", "tab": "\t", "space": WHITESPACE}
_BY_SUFFIX = {"csv": ",", "tsv": "\t", "tab": "\t", "edgelist": WHITESPACE, "ncol": WHITESPACE}
_COMMENT_MARKS = ("#", "%", "//")


def candidates(text: str, reading: Reading) -> list[Table]:
    """The table as each delimiter would split it: only one, if it is named."""
    options = reading.options
    delimiter, skipped = _NAMES.get(options.delimiter or "", options.delimiter), options.skip_rows
    if not skipped and (hint := re.match(r'"?sep=(.)"?(\n|$)', text)):  # Excel's
        delimiter, skipped = delimiter or hint[1], 1
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"--delimiter must be one character, 'tab' or 'space', not {delimiter!r}")
    marks = {None: _COMMENT_MARKS, "none": ()}.get(options.comment, (options.comment or "#",))
    tables = (Table(text, d, skipped, marks=marks) for d in delimiter or DELIMITERS)
    return [keep_edges(table, given_ends(reading), reading) for table in tables]


def given_ends(reading: Reading) -> tuple[int, int]:
    """Where the ends are, as far as that is known before the header."""
    given = re.match(r"([1-9]\d{0,5}), *([1-9]\d{0,5})\b", reading.options.columns or "")
    return (int(given[1]) - 1, int(given[2]) - 1) if given else (0, 1)


def keep_edges(table: Table, ends: Sequence[int], reading: Reading) -> Table:
    """A line whose ends are listed vertices is no comment, unless --comment says so."""

    def is_row(line: Line) -> bool:
        remark = 0 not in ends and re.fullmatch(r"(#|%|//)+(\s.*)?", line.cell(0))
        listed = reading.lists(map(line.cell, ends))
        return listed and not remark and not heads_weights(line, reading)

    return replace(table, is_row=is_row) if reading.options.comment is None else table


def heads_weights(line: Line, reading: Reading) -> bool:
    """The row "a,b,weight" has no number, so even between listed vertices it is no edge."""
    weighted = not (reading.options.unweighted or reading.options.columns)
    return weighted and is_wordy(line.cells) and any(map(is_weight_name, line.cells[2:]))


def by_header(tables: Sequence[Table], number: int) -> Table:
    """The delimiter that gives a header the most cells. Spaces come last: names have them too."""
    widths = {
        table.delimiter: len(line.cells)
        for table in tables
        for line in table.sample
        if line.number == number and len(line.cells) > 1 and table.delimiter != WHITESPACE
    }
    best = max(widths, key=lambda delimiter: widths[delimiter], default=WHITESPACE)
    return next((table for table in tables if table.delimiter == best), tables[0])


def by_rows(tables: Sequence[Table], reading: Reading) -> Table:
    """The delimiter that suits the first rows. See `record` for whether that was a guess."""
    if len(tables) == 1:
        return tables[0]
    ends = given_ends(reading)
    edges = [sum(reading.lists(map(line.cell, ends)) for line in t.sample) for t in tables]
    for table, count in zip(tables, edges, strict=True):
        if table.delimiter == _BY_SUFFIX.get(reading.suffix) and count == len(table.sample):
            return table
    usual = _most_cells(tables)
    return (
        usual if 2 * edges[tables.index(usual)] >= max(edges) else tables[edges.index(max(edges))]
    )


def record(table: Table, tables: Sequence[Table], reading: Reading) -> None:
    """For a table without a header to show its delimiter."""
    if len(tables) > 1 and table.delimiter != _BY_SUFFIX.get(reading.suffix):
        names = {delimiter: name for name, delimiter in _NAMES.items()}
        reading.guess("--delimiter", names.get(table.delimiter, table.delimiter))


def _most_cells(tables: Sequence[Table]) -> Table:
    """The first that splits most lines into three cells or more, or failing that into two.

    One that makes the first line a header is tried before the others.
    """
    *delimited, spaced = tables
    delimited.sort(key=lambda t: not any(names_ends_exactly(line.cells) for line in t.sample[:1]))
    # "a b 1,5" and "a b<tab>1" have two cells by comma or by tab, but are three words.
    words = spaced.sample
    weighted = sum(len(line.cells) == 3 and is_number(line.cells[2]) for line in words)
    cells = [cell for line in words[-5:] for cell in line.cells]
    bare = all(is_number(cell) or not {*cell} & {*",;|"} for cell in cells)
    for least in (3, 2):
        for table in delimited:
            if 2 * sum(len(line.cells) >= least for line in table.sample) >= len(table.sample) > 0:
                return table
        if bare and 2 * weighted >= len(words):
            break
    return spaced
