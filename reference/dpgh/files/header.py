"""Which row of a table, if any, is its header."""

import re
from collections.abc import Sequence
from itertools import takewhile

from dpgh.errors import InputError
from dpgh.files.cells import SAMPLE, Line, Table, usual_width
from dpgh.files.numerals import is_number
from dpgh.files.options import ReadOptions
from dpgh.files.vocabulary import SOURCES, TARGETS, is_called, is_weight_name

_MOST_TITLES = 20
_TIMES = re.compile("start|time|date")
"""After two other columns, "start" and "end" are likelier to be times than vertices."""
_NO_VALUE = re.compile(r"(?i)n\W?a|nan|null|none|nil|inf(inity)?|missing|true|false|\W.*|\d.*")
_NUMBERED = re.compile(r"(?i)u v|i j|(\w{2,}?)[ _]?[1a] \1[ _]?[2b]")


def known_ends(line: Line) -> tuple[int, int] | None:
    ends = []
    for pattern in (SOURCES, TARGETS):
        exact = [i for i, cell in enumerate(line.cells) if pattern.fullmatch(cell.lower())]
        ends.append(exact or [i for i, cell in enumerate(line.cells) if is_called(pattern, cell)])
    sources, targets = ends
    clear = len(sources) == len(targets) == 1 and sources != targets
    if not clear or (sources[0] > 1 and is_called(_TIMES, line.cells[sources[0]])):
        return None
    return sources[0], targets[0]


def split_header(table: Table, options: ReadOptions) -> tuple[Line | None, list[Line]]:
    """The header, if any, and the lines below it. Titles may stand above it."""
    lines = table.lines
    if not lines or options.header is False:
        return None, lines
    if options.header:
        return lines[0], lines[1:]
    width = usual_width(lines)
    top = list(takewhile(lambda line: not _is_edge(line, width), lines[:_MOST_TITLES]))
    # A title may have any width, so look first for the names of the ends, then for a full row.
    named = [i for i, line in enumerate(top) if known_ends(line) and len(line.cells) >= width]
    named.sort(key=lambda i: len(top[i].cells) != width)
    full = [i for i, line in enumerate(lines[:_MOST_TITLES]) if len(line.cells) == width]
    if width <= 2:  # no row is surely an edge, so none above the header may look like one
        named = [i for i in named if [i] <= full[:1]]
    for index in named[:1] or full[:1]:
        if _is_header(lines[index], lines[index + 1 :]):
            return lines[index], lines[index + 1 :]
    comment = table.last_comment
    if comment and len(comment.cells) == width and known_ends(comment):
        return comment, lines
    return None, lines


def _is_edge(line: Line, width: int) -> bool:
    return len(line.cells) == width > 1 and any(map(is_number, line.cells))


def _is_header(line: Line, below: Sequence[Line]) -> bool:
    """Raises where the row is unlike those below it and yet could be an edge."""
    names = [cell for cell in line.cells if cell]
    if len(names) < 2:
        return False
    wordy, known = not any(map(is_number, names)), known_ends(line)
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
