"""Formats whose lines could pass for the rows of an edge list."""

import re
from collections.abc import Sequence
from contextlib import suppress

from dpgh.errors import InputError
from dpgh.files.cells import Line, Table
from dpgh.files.formats.metis import parse_metis
from dpgh.files.layout.kinds import ADJACENCY, foreign
from dpgh.files.numerals import is_count, is_number
from dpgh.files.options import ReadOptions
from dpgh.files.reading import Reading

_SMALL = 2_000_000
"""So many characters are searched for the shape of another format."""


def warn_of_format(table: Table, reading: Reading) -> None:
    """LGL, TGF, METIS and adjacency lists have no mark of their own, and no header."""
    rows, start = table.sample, table.text[:_SMALL]
    marked = re.search(r"(?m)^# ?\S*$", start)
    lines = [line.split() for line in start.split("\n") if line.strip()] if marked else []
    valid = all(len(row.cells) > 1 and reading.lists(row.cells[:2]) for row in rows)
    public = valid and not reading.guesses
    for kind, fits in (("LGL", _is_lgl(lines)), ("TGF", _is_tgf(lines))):
        if fits and not public:
            raise foreign(kind)
    if _is_metis(table):
        reading.ambiguous("this could be an edge list or METIS; pass --format edges or metis")
    elif _is_adjacency_list(rows) or _packs_neighbours(rows):
        if not public and (not valid or len({len(row.cells) for row in rows}) > 1):
            raise foreign(ADJACENCY)
        reading.ambiguous(str(foreign(ADJACENCY)))


def _is_lgl(lines: Sequence[list[str]]) -> bool:
    """Lines "# vertex", each followed by lines "neighbour [weight]"."""
    heads = [line for line in lines if line[0] == "#"]
    rows = [line for line in lines if line[0] != "#"]
    if not rows or lines[0][0] != "#" or any(len(head) != 2 for head in heads):
        return False
    if not all(len(row) == 1 or (len(row) == 2 and is_number(row[1])) for row in rows):
        return False
    named = {head[1] for head in heads} & {row[0] for row in rows}
    words = all(row[0].isidentifier() for row in rows)
    return len(heads) > 1 and (bool(named) or words)


def _is_tgf(lines: Sequence[list[str]]) -> bool:
    """Lines "id [label]", then "#", then lines "id id [label]"."""
    if lines.count(["#"]) != 1:
        return False
    nodes, edges = lines[: lines.index(["#"])], lines[lines.index(["#"]) + 1 :]
    ids = {node[0] for node in nodes if node[0][0] != "#"}
    joined = all(len(edge) > 1 and {*edge[:2]} <= ids for edge in edges)
    labelled = not all(len(node) > 1 and node[1] in ids - {node[0]} for node in nodes)
    return len(ids) == len(nodes) and bool(edges) and joined and labelled


def _is_metis(table: Table) -> bool:
    first = table.sample[0] if table.sample else Line(0, [""])
    if not is_count(first.cells[0]) or table.text.count("\n") > 2 * int(first.cells[0]) + 100:
        return False
    with suppress(InputError):
        arcs = {row[:3] for row in parse_metis(table.text, Reading(ReadOptions())).rows}
        return bool(arcs) and all(a != b and (b, a, weight) in arcs for a, b, weight in arcs)
    return False


def _packs_neighbours(rows: Sequence[Line]) -> bool:
    """Rows such as a,"b,c", whose second cell lists vertices that have rows of their own."""
    heads = {row.cells[0] for row in rows}
    packed = (re.split(r"\s*[,;|]\s*", row.cell(1).strip("[]{}")) for row in rows)
    lists = sum(len(parts) > 1 and heads.issuperset(parts) for parts in packed)
    return len(heads) == len(rows) and 2 * lists > len(rows) > 2


def _is_adjacency_list(rows: Sequence[Line]) -> bool:
    """A row for each vertex, with its neighbours."""
    lists = {row.cells[0].rstrip(":"): row.cells[1:] for row in rows}
    if len(rows) < 3 or len(lists) < len(rows):
        return False
    if all(row.cells[0].endswith(":") or row.cell(1) == ":" for row in rows):
        return True
    widths = {len(others) for others in lists.values()}
    if any(len({a, *others}) <= len(others) for a, others in lists.items()):
        return False  # a vertex stands twice in a row
    if widths <= {0, 1}:
        return len(widths) > 1 and all(b in lists for others in lists.values() for b in others)
    if all(a != b and a in lists.get(b, ()) for a, others in lists.items() for b in others):
        return True
    later = [cell in lists for others in lists.values() for cell in others[1:]]
    return (len(widths) > 1 and all(later)) or (len(widths) > 2 and 2 * sum(later) >= len(later))
