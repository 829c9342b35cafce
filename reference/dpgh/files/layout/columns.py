"""Which columns of an edge list are the ends, and which is the weight."""

import re
from collections.abc import Sequence

from dpgh.errors import InputError
from dpgh.files.cells import Line, Table
from dpgh.files.formats.edge_list import Columns
from dpgh.files.layout.fields import find_weight
from dpgh.files.layout.header import commented_header, has_row_names, usual_width
from dpgh.files.names import folded
from dpgh.files.numerals import is_number
from dpgh.files.reading import Reading
from dpgh.model.vocabulary import are_codes, are_times, could_be_weight, ends_by_name, known_ends


def find_columns(table: Table, header: Line | None, reading: Reading) -> tuple[Columns, int | None]:
    """The columns, and the most cells that a row may have."""
    options, rows = reading.options, table.sample
    comment = None if header or options.header is False else commented_header(table)
    if comment and len(comment.cells) == usual_width(rows):
        header = comment
    titled = len(header.cells) if header else 0
    if shifted := header and has_row_names(header, table):
        header = Line(header.number, ["", *header.cells])
    if options.columns:
        columns = _given(header, options.columns)
        if shifted and re.search(r"[^\d, ]", options.columns):
            _guess(columns, reading)
        widths = [titled + bool(shifted and 0 not in columns), *(i + 1 for i in columns if i)]
        return columns, max(widths) if header and not comment else None
    if header:
        columns, width = _by_header(header, rows, reading), len(header.cells)
    else:
        columns, width = _by_position(rows, reading), max(usual_width(rows), 2)
    if comment or shifted:  # both depend on the width of the rows
        _guess(columns, reading)
    return columns, None if options.unweighted and reading.listed and not header else width


def _guess(columns: Columns, reading: Reading) -> None:
    reading.guess("--columns", ",".join(str(i + 1) for i in columns if i is not None))


def _by_position(rows: Sequence[Line], reading: Reading) -> Columns:
    """Two ends and a weight, or two ends. Nothing says that a third column is a weight."""
    width = usual_width(rows)
    if reading.options.unweighted or not rows:
        return Columns(0, 1, None)
    if len(rows[0].cells) < width and known_ends(rows[0].cells):
        raise InputError(
            f"{rows[0].place} names {len(rows[0].cells)} columns, but most rows have {width}; "
            "quote any decimal commas, or pick the columns with --skip-rows and --columns"
        )
    if reading.options.weight or width > 3:
        square = ", or pass --format matrix" if abs(len(rows) - width) < 2 else ""
        raise InputError(
            f"{rows[0].place}: {width} columns and no header; "
            f"pick them with --columns, such as --columns 1,2,3{square}"
        )
    third = [row.cell(2) for row in rows]
    if are_codes(third) and not are_times(third):
        raise InputError(
            "column 3 holds what look like ids, not weights; pass --unweighted, "
            "or name the weight with --columns 1,2,3 (--weight needs a header)"
        )
    columns = Columns(0, 1, None if width < 3 else 2)
    _guess(columns, reading)
    return columns


def _by_header(header: Line, rows: Sequence[Line], reading: Reading) -> Columns:
    cells, options = header.cells, reading.options
    values = [[row.cell(i) for row in rows] for i in range(len(cells))]
    ends = ends_by_name(cells, options.weight)
    guessed = ends is None
    ends = ends or _ends_by_values(header, values, reading)
    others = {name: i for i, name in enumerate(cells) if i not in ends}
    if len(others) < sum(map(bool, cells)) - 2:
        raise InputError(f"{header.place}: two columns have one name; number them with --columns")
    fields = {name: values[i] for name, i in others.items()}
    weight, public = find_weight(fields, reading, cells[: min(ends)])
    columns = Columns(*ends, None if weight is None else others[weight])
    if guessed or not public:
        _guess(columns, reading)
    if [cell.lower() for cell in cells] != ["source", "target", "weight"][: len(cells)]:
        weighs = "every row weighs 1" if weight is None else f"the weight is {weight!r}"
        reading.notes.append(f"the ends are {cells[ends[0]]!r} and {cells[ends[1]]!r}; {weighs}")
    return columns


def _ends_by_values(
    header: Line, values: Sequence[Sequence[str]], reading: Reading
) -> tuple[int, int]:
    """The only two columns of listed vertices, or of text; or else the first two of three."""
    named = [i for i, name in enumerate(header.cells) if name]
    texts = [i for i in named if not all(is_number(value) for value in values[i] if value)]
    listed = [i for i in named if reading.lists(values[i])]
    for ends in (listed, texts):
        if len(ends) == 2:
            return ends[0], ends[1]
    # Two columns of vertices have names in common, or are named alike: "home_zone", "work_zone".
    if len(named) == 3 and named[2] not in texts and could_be_weight(header.cells[named[2]]):
        a, b, c = named
        alike = set.intersection(*({*re.split(r"[\W_]", header.cells[i])} for i in (a, b)))
        common = [len({*values[i]} & {*values[j]}) for i, j in ((a, b), (a, c), (b, c))]
        if alike or (could_be_weight(header.cells[a]) and common[0] > max(common[1:])):
            return a, b
    if not values[0] and len(named) > 1:
        return named[0], named[1]
    raise InputError(
        f"{header.place}: cannot tell which of {header.cells} are an edge's ends; "
        "name them with --columns SOURCE,TARGET,WEIGHT"
    )


def _given(header: Line | None, text: str) -> Columns:
    names = [folded(cell).casefold() for cell in header.cells] if header else []
    parts = [folded(part) for part in text.split(",")]
    found = []
    for wanted in parts:
        if wanted.casefold() in names and not all(map(str.isdigit, parts)):
            found.append(names.index(wanted.casefold()))
        elif re.fullmatch(r"[1-9][0-9]{0,5}", wanted):
            found.append(int(wanted) - 1)
        else:
            only = names or "numbers, since no header was found (see --header)"
            raise InputError(f"--columns: there is no column {wanted!r}, only {only}")
    if len(found) not in (2, 3) or len(set(found)) < len(found):
        raise InputError("--columns takes two or three different columns: SOURCE,TARGET[,WEIGHT]")
    return Columns(found[0], found[1], found[2] if len(found) == 3 else None)
