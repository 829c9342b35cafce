"""Reading a graph: tell the format, parse it, then apply the rules for repeats and loops."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from dpgh.errors import InputError
from dpgh.files.cells import split_table, tidy
from dpgh.files.formats.edge_list import parse_edge_list
from dpgh.files.formats.gml import parse_gml
from dpgh.files.formats.graphml import parse_graphml
from dpgh.files.formats.matrix import looks_like_matrix, parse_matrix
from dpgh.files.formats.matrix_market import parse_matrix_market
from dpgh.files.formats.metis import parse_metis
from dpgh.files.formats.node_link import parse_node_link
from dpgh.files.limits import check_vertex_count
from dpgh.files.listing import Listing, Row
from dpgh.files.options import ReadOptions
from dpgh.files.text import FilePath, located, read_text
from dpgh.model.graph import Graph, Named
from dpgh.model.numbers import Weight, decimal_text

_PARSERS = {
    "graphml": parse_graphml,
    "gml": parse_gml,
    "metis": parse_metis,
    "mtx": parse_matrix_market,
    "json": parse_node_link,
}
_SUFFIXES = {f".{name}": name for name in _PARSERS} | {".graph": "metis"}
_OPENINGS = {
    "graphml": r"\A\s*<(\?xml|graphml|!DOCTYPE|!--)",
    "mtx": r"(?i)\A\s*%%?matrixmarket",
    "json": r'\A\s*(\{\s*("|\}\s*$)|\[\s*[\[{])',
    "gml": r"(?m)^[ \t]*graph\s*\[",
}


def read_graph(
    path: FilePath, *, vertices: FilePath | Iterable[str] | None = None, **options: Any
) -> Graph:
    """The graph in a file, or on standard input for "-". Every vertex name is text.

    `vertices` is the public vertex set: the names, or a file with one to a line. The other
    options are those of the command line, with underscores for hyphens.
    """
    return read_graphs([path], vertices, ReadOptions(**options))[0]


def read_graphs(
    paths: Sequence[FilePath], vertices: FilePath | Iterable[str] | None, options: ReadOptions
) -> list[Graph]:
    """Graphs on one vertex set: the one given, or else all the vertices that the files name."""
    listings = []
    for path in paths:
        with located(path):
            listings.append(parse_listing(read_text(path, options.encoding), path, options))
    if vertices is None:
        names = {name for listing in listings for name in listing.names()}
    elif isinstance(vertices, str | os.PathLike):
        names = set(_read_names(vertices, options.encoding))
    else:
        names = set(map(str, vertices))
    graphs = []
    for path, listing in zip(paths, listings, strict=True):
        with located(path):
            graph = _build(listing, names, options)
        inferred = vertices is None and listing.vertices is None
        graphs.append(replace(graph, vertices_inferred=inferred))
    return graphs


def parse_listing(text: str, path: FilePath, options: ReadOptions) -> Listing:
    by_content = (name for name, opening in _OPENINGS.items() if re.search(opening, text[:10_000]))
    by_name = _SUFFIXES.get(Path(str(path).lower().removesuffix(".gz")).suffix)
    kind = options.format or next(by_content, by_name)
    if kind in _PARSERS:
        return _PARSERS[kind](text, options)
    table = split_table(text, options)
    if kind == "matrix" or (kind is None and not options.columns and looks_like_matrix(table)):
        return parse_matrix(table, options)
    listing = parse_edge_list(table, options)
    if kind is None and _is_metis(text, options):
        raise InputError("this could be an edge list or METIS; pass --format edges or metis")
    return listing


def _is_metis(text: str, options: ReadOptions) -> bool:
    try:
        rows = parse_metis(text, options).rows
        return bool(rows) and len(_from_both_ends(rows)) * 2 == len(rows)
    except InputError:
        return False


def _read_names(path: FilePath, encoding: str | None) -> list[str]:
    with located(path):
        lines = [tidy(line) for line in read_text(path, encoding).split("\n")]
        if re.fullmatch(r"(?i)(id|name|label|node|vertex|vertice)s?", lines[0]):
            raise InputError(f'line 1 looks like a header; remove it, or write "{lines[0]}"')
    return [
        line[1:-1].replace('""', '"') if re.fullmatch(r'".+"', line) else line
        for line in lines
        if line and not line.startswith("# ")
    ]


def _build(listing: Listing, known: set[str], options: ReadOptions) -> Graph:
    if listing.vertices is not None:
        Named(tuple(listing.vertices))  # refuses a name that stands twice
    if not check_vertex_count(len(known)):
        raise InputError("there are no vertices; for a graph without edges pass --vertices")
    for row in listing.rows:
        if row.weight < 0:
            raise InputError(f"{row.place}: the weight {decimal_text(row.weight)} is negative")
        if row.a == row.b and options.loops == "error":
            raise InputError(f"{row.place}: a loop at {row.a!r} (--loops drop ignores it)")
        for end in sorted({row.a, row.b} - known):
            raise InputError(f"{row.place}: {end!r} is not in the list of vertices")
    rows = [row._replace(weight=1) for row in listing.rows] if options.unweighted else listing.rows
    if listing.mirrored and options.repeats in (None, "error"):
        rows = _from_both_ends(rows)
    elif options.repeats in ("max", "error"):
        rows = _heaviest(rows, refuse=options.repeats == "error")
    return Graph.from_edges((row[:3] for row in rows), known)


def _from_both_ends(rows: Sequence[Row]) -> list[Row]:
    """One direction of a listing whose two directions must agree."""
    arcs: dict[tuple[str, str], Weight] = {}
    for row in rows:
        arcs[row.a, row.b] = arcs.get((row.a, row.b), 0) + row.weight
    for row in rows:
        if arcs[row.a, row.b] != arcs.get((row.b, row.a), 0):
            raise InputError(
                f"{row.place}: {row.a}-{row.b} differs from {row.b}-{row.a}; "
                "join the two directions with --repeats sum or --repeats max"
            )
    return [row for row in rows if row.a < row.b]


def _heaviest(rows: Sequence[Row], refuse: bool) -> list[Row]:
    kept: dict[frozenset[str], Row] = {}
    for row in rows:
        earlier = kept.setdefault(frozenset(row[:2]), row)
        if refuse and earlier is not row:
            raise InputError(f"{row.place}: {row.a}-{row.b} repeats {earlier.place}")
        if row.weight > earlier.weight:
            kept[frozenset(row[:2])] = row
    return list(kept.values())
