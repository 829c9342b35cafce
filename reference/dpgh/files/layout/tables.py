"""The layout of a table: an edge list, networkx's list with dicts, or a matrix."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from dpgh.errors import InputError
from dpgh.files.cells import Table
from dpgh.files.formats.edge_list import EdgeLayout, parse_edge_list
from dpgh.files.formats.matrix import MatrixLayout
from dpgh.files.formats.networkx_edges import split_row
from dpgh.files.layout import delimiter, matrices, warning_signs
from dpgh.files.layout.columns import find_columns
from dpgh.files.layout.decimal import find_decimal
from dpgh.files.layout.header import find_header, usual_width
from dpgh.files.layout.lookalikes import warn_of_format
from dpgh.files.reading import Reading
from dpgh.files.text import numbered_lines
from dpgh.model.vocabulary import known_ends


def table_layout(text: str, reading: Reading) -> EdgeLayout | MatrixLayout | Table:
    """A bare `Table` stands for networkx's list, whose rows need no more."""
    options, tables = reading.options, delimiter.candidates(text, reading)
    if options.format == "matrix":
        return _matrix_layout(tables, reading)
    if options.format == "networkx" or _has_dicts(tables[-1], reading):
        return _mind_comments(tables[-1], 3, reading)
    if options.format is None and not options.columns and _is_matrix(tables, reading):
        return _matrix_layout(tables, reading)
    return _edge_layout(tables, reading)


def _aside(reading: Reading) -> Reading:
    """For trying a layout, without recording its guesses."""
    return Reading(reading.options, reading.suffix, reading.listed)


def _has_dicts(table: Table, reading: Reading) -> bool:
    if not table.sample or reading.options.header:
        return False
    first = table.sample[0]
    line = next(line for number, line in numbered_lines(table.text) if number == first.number)
    row = split_row(line)
    if not row or (reading.lists(row[2:]) and not reading.lists(row[:2])):
        return False
    if reading.suffix != "edgelist":
        reading.guess("--format", "networkx")
    return True


def _mind_comments(table: Table, width: int, reading: Reading) -> Table:
    if reading.listed is not None or reading.options.comment is not None:
        return table
    return replace(table, is_row=partial(warning_signs.warn_of_comment, width=width))


def _edge_layout(tables: Sequence[Table], reading: Reading) -> EdgeLayout:
    options = reading.options
    table, header = find_header(tables, reading)
    if header is None and not options.columns and options.format is None:
        warn_of_format(table, reading)
    if header is None and options.header is None and not options.skip_rows:
        warning_signs.warn_of_counts(table, reading)
        warning_signs.warn_of_header(table, reading)
    columns, width = find_columns(table, header, reading)
    usual = usual_width(table.sample)
    table = _mind_comments(delimiter.keep_edges(table, columns[:2], reading), usual, reading)
    column = columns.weight
    weights = () if column is None else ((row.number, row.cell(column)) for row in table.lines())
    layout = EdgeLayout(table, columns, width, find_decimal(table, weights, reading))
    if header:
        warning_signs.warn_of_titles(layout, reading)
    else:
        warning_signs.warn_of_weights(layout, reading)
    warning_signs.warn_of_split_weights(layout, reading)
    warning_signs.warn_of_totals(layout, reading)
    return layout


def _matrix_table(tables: Sequence[Table], reading: Reading) -> Table:
    """Split so that a row of names stands above the weights, or else as suits the weights."""
    tables = [delimiter.keep_edges(table, [0], reading) for table in tables]
    named = next(filter(matrices.has_names_above, tables), None)
    return named or delimiter.by_rows(tables, Reading(reading.options, reading.suffix))


def _is_matrix(tables: Sequence[Table], reading: Reading) -> bool:
    """Rows that are all edges between listed vertices are never taken for a matrix."""
    table = _matrix_table(tables, reading)
    edges = len(table.sample) < 200 and _lists_edges(tables, reading)
    try:
        layout = matrices.find_margins(table, _aside(reading))
    except InputError:
        if edges:
            return False
        raise
    if layout is None or not matrices.is_numeric(layout):
        named = any(known_ends(line.cells) for line in table.sample[:20])
        if not edges and not named and (error := matrices.mismatch(table)):
            raise error
        return False
    size, width = len(layout.body), max(len(line.cells) for line in table.sample)
    labelled = layout.names is not None and width > size and len(table.sample) > size
    if not (labelled or matrices.is_hollow(layout) or matrices.is_symmetric(layout)):
        return False
    if edges or (width <= 3 and not labelled and reading.listed is None):
        reading.ambiguous(
            f"this could be an edge list or a matrix of {size} vertices; "
            "pass --format edges or --format matrix"
        )
    return not edges


def _lists_edges(tables: Sequence[Table], reading: Reading) -> bool:
    if reading.listed is not None:
        with suppress(InputError):
            rows = parse_edge_list(_edge_layout(tables, _aside(reading))).rows
            return all(reading.lists(row[:2]) for row in rows)
    return False


def _matrix_layout(tables: Sequence[Table], reading: Reading) -> MatrixLayout:
    table = _matrix_table(tables, reading)
    layout = matrices.find_margins(table, reading)
    if layout is None:
        problem = "not a square matrix with the same names along the top and the side"
        raise matrices.mismatch(table) or InputError(problem)
    last = len(layout.body) - 1
    if layout.names is None and reading.listed and not reading.lists(map(str, range(last + 1))):
        raise InputError(
            f"this matrix has no names, so its vertices are 0 to {last}; list those in --vertices, "
            "or put a row of names above it"
        )
    names_above = layout.names is not None and any(
        len(line.cells) > 1 for line in table.sample if line.number < layout.body[0].number
    )
    if reading.options.format is None and not names_above:
        reading.guess("--format", "matrix")
    if not names_above:
        delimiter.record(table, tables, reading)
    weights = ((line.number, cell) for line in layout.body for cell in line.cells)
    layout = replace(layout, decimal=find_decimal(table, weights, reading))
    if reading.options.format is None and matrices.ends_in_totals(layout):
        reading.ambiguous(
            f"{layout.body[-1].place} and the last column look like totals; remove them, "
            "or pass --format matrix if they are a vertex"
        )
    return layout
