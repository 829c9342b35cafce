"""From the text of a table to its cells: the delimiter, comments and empty rows."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from dpgh.errors import InputError
from dpgh.files.numerals import is_number
from dpgh.files.options import ReadOptions

SAMPLE = 200
WHITESPACE = " "
_COMMENT_MARKS = ("#", "%", "//")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|([^ \t]+)')
_NETWORKX_DATA = re.compile(r"\{(?:'weight': ([^,}]+))?\}\s*$")


class Line(NamedTuple):
    number: int
    cells: list[str]
    """Trimmed, and without the empty ones at the end."""

    @property
    def place(self) -> str:
        return f"line {self.number}"

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    lines: list[Line]
    delimiter: str
    last_comment: Line | None
    """The comment just above the first line, where some programs put the header."""


def tidy(cell: str) -> str:
    """Trimmed, with accents composed: é is one name however a keyboard or a system spells it."""
    return unicodedata.normalize("NFC", cell.strip())


def usual_width(lines: Sequence[Line]) -> int:
    counts = Counter(len(line.cells) for line in lines[:SAMPLE])
    return max(counts, key=lambda width: (counts[width], width), default=0)


def split_table(text: str, options: ReadOptions) -> Table:
    raw = text.split("\n")
    raw[: options.skip_rows] = [""] * min(options.skip_rows, len(raw))
    delimiter = _DELIMITER_NAMES.get(options.delimiter or "", options.delimiter)
    if declared := re.fullmatch(r'"?sep=(.)"?', raw[0]):  # Excel's hint
        delimiter, raw[0] = delimiter or declared[1], ""
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"--delimiter must be one character, 'tab' or 'space', not {delimiter!r}")

    marks = {None: _COMMENT_MARKS, "none": ()}.get(options.comment, (options.comment or "#",))
    comments = {i: line.strip() for i, line in enumerate(raw) if line.lstrip().startswith(marks)}
    kept = ["" if i in comments else line for i, line in enumerate(raw)]
    delimiter = delimiter or _find_delimiter(list(islice(filter(str.strip, kept), SAMPLE)))
    lines = list(_split(kept, delimiter, strict=True))
    if options.comment is None:
        _refuse_comments_like_rows(comments, delimiter, usual_width(lines))
    above = max((i for i in comments if lines and i < lines[0].number), default=None)
    last = None if above is None else _one_line(above, comments[above].lstrip("#%/ "), delimiter)
    return Table(lines, delimiter, last)


def _one_line(index: int, text: str, delimiter: str) -> Line:
    return Line(index + 1, next((line.cells for line in _split([text], delimiter)), []))


def _refuse_comments_like_rows(comments: dict[int, str], delimiter: str, width: int) -> None:
    for index, text in comments.items():
        line = _one_line(index, text, delimiter)
        fits = len(line.cells) == width and (width == 2 or any(map(is_number, line.cells)))
        if fits and (mark := re.match(r"(#|%|//)[^\s#%/]", text)):
            raise InputError(
                f"{line.place} could be a comment or an edge of {line.cells[0]!r}; "
                f"pass --comment '{mark[1]}' or --comment none"
            )


def _split(raw: Sequence[str], delimiter: str, strict: bool = False) -> Iterator[Line]:
    rows = _words(raw) if delimiter == WHITESPACE else _fields(raw, delimiter, strict)
    for number, row in rows:
        cells = [tidy(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Line(number, cells)


def _words(raw: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(raw, start=1):
        bare = _NETWORKX_DATA.sub(r"\1", line.partition(" # ")[0])
        yield number, [word or quoted.replace('""', '"') for quoted, word in _WORD.findall(bare)]


def _fields(raw: Sequence[str], delimiter: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    ended = (f"{line.rstrip(' ')}\n" for line in raw)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=strict)
    start = 1
    try:
        for row in reader:
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start}: broken quotes or an overlong cell ({error})") from None


def _find_delimiter(sample: Sequence[str]) -> str:
    """The delimiter that splits most lines into three cells or more, or failing that into two."""

    def splits(delimiter: str, least: int) -> bool:
        widths = [len(row) for _, row in _fields(sample, delimiter, strict=False)]
        return 2 * sum(width >= least for width in widths) >= len(widths) > 0

    # "a b 1,5" and "a b<tab>1" have two cells by comma or by tab, but are three words.
    words = list(_split(sample, WHITESPACE))
    weighted = sum(len(line.cells) == 3 and is_number(line.cells[2]) for line in words)
    bare = all(
        is_number(cell) or not {*cell} & {*",;|"} for line in words[-5:] for cell in line.cells
    )
    for least in (3, 2):
        for delimiter in "\t;,|":
            if splits(delimiter, least):
                return delimiter
        if bare and 2 * weighted >= len(words):
            break
    return WHITESPACE
