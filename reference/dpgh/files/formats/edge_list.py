"""Edge lists: which row is the header, and which columns are the ends and the weight."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from dpgh.errors import InputError
from dpgh.files.cells import SAMPLE, Line, Table, usual_width
from dpgh.files.listing import Listing, Row
from dpgh.files.numerals import decimal_mark, is_number, parse_weight
from dpgh.files.options import ReadOptions
from dpgh.files.vocabulary import SOURCES, TARGETS, is_called, is_weight_name, pick_weight

_MOST_TITLES = 20
_TIMES = re.compile("start|time|date")
"""After two other columns, "start" and "end" are likelier to be times than vertices."""
_NO_VALUE = re.compile(r"(?i)n\W?a|nan|null|none|nil|inf(inity)?|missing|true|false|\W.*|\d.*")
_NUMBERED = re.compile(r"(?i)u v|i j|(\w{2,}?)[ _]?[1a] \1[ _]?[2b]")


class Columns(NamedTuple):
    a: int
    b: int
    weight: int | None


def parse_edge_list(table: Table, options: ReadOptions) -> Listing:
    header, body = _split_header(table, options)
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


def _known_ends(line: Line) -> tuple[int, int] | None:
    ends = []
    for pattern in (SOURCES, TARGETS):
        exact = [i for i, cell in enumerate(line.cells) if pattern.fullmatch(cell.lower())]
        ends.append(exact or [i for i, cell in enumerate(line.cells) if is_called(pattern, cell)])
    sources, targets = ends
    clear = len(sources) == len(targets) == 1 and sources != targets
    if not clear or (sources[0] > 1 and is_called(_TIMES, line.cells[sources[0]])):
        return None
    return sources[0], targets[0]


def _split_header(table: Table, options: ReadOptions) -> tuple[Line | None, list[Line]]:
    """The header, if any, and the lines below it. Titles may stand above it."""
    lines = table.lines
    if not lines or options.header is False:
        return None, lines
    if options.header:
        return lines[0], lines[1:]
    width = usual_width(lines)
    top = list(takewhile(lambda line: not _is_edge(line, width), lines[:_MOST_TITLES]))
    # A title may have any width, so look first for the names of the ends, then for a full row.
    named = [i for i, line in enumerate(top) if _known_ends(line) and len(line.cells) >= width]
    named.sort(key=lambda i: len(top[i].cells) != width)
    full = [i for i, line in enumerate(lines[:_MOST_TITLES]) if len(line.cells) == width]
    if width <= 2:  # no row is surely an edge, so none above the header may look like one
        named = [i for i in named if [i] <= full[:1]]
    for index in named[:1] or full[:1]:
        if _is_header(lines[index], lines[index + 1 :]):
            return lines[index], lines[index + 1 :]
    comment = table.last_comment
    if comment and len(comment.cells) == width and _known_ends(comment):
        return comment, lines
    return None, lines


def _is_edge(line: Line, width: int) -> bool:
    return len(line.cells) == width > 1 and any(map(is_number, line.cells))


def _is_header(line: Line, below: Sequence[Line]) -> bool:
    names = [cell for cell in line.cells if cell]
    if len(names) < 2:
        return False
    wordy, known = not any(map(is_number, names)), _known_ends(line)
    if wordy and len(names) > 2 and (known or any(map(is_weight_name, names))):
        return True
    words = {name for name in names if not is_number(name)}
    if any(cell in words for other in below for cell in other.cells):
        return False  # it names a vertex
    columns = ([other.cell(i) for other in below[:SAMPLE]] for i in range(len(line.cells)))
    numeric = [2 * sum(map(is_number, column)) > len(column) for column in columns]
    if wordy and len(names) > 2 and below and _NO_VALUE.fullmatch(names[-1]):
        return False
    if wordy and (known or (len(names) > 2 and below and any(numeric))):
        return True
    positions = names == [str(i) for i in range(len(names))] and not any(numeric[:2])
    unlike = wordy and (len(names) > 2 or all(numeric) or _NUMBERED.fullmatch(" ".join(names)))
    weighted = wordy and len(names[-1]) > 1 and is_weight_name(names[-1])
    if below and (known or positions or unlike or weighted):
        raise InputError(f"{line.place} could be a header or an edge; pass --header or --no-header")
    return False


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
    ends = _known_ends(header) or _other_ends(header, samples, options)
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
