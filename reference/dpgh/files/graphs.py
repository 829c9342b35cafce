"""Reading a graph: settle the layout, parse each row by it, and add the rows up."""

import gc
import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from dpgh.errors import DoubtfulFileWarning
from dpgh.files.formats.dimacs import parse_dimacs
from dpgh.files.formats.dot import parse_dot
from dpgh.files.formats.edge_list import EdgeLayout, parse_edge_list
from dpgh.files.formats.gexf import parse_gexf
from dpgh.files.formats.gml import parse_gml
from dpgh.files.formats.graphml import parse_graphml
from dpgh.files.formats.matrix import MatrixLayout, parse_matrix
from dpgh.files.formats.matrix_market import parse_matrix_market
from dpgh.files.formats.metis import parse_metis
from dpgh.files.formats.networkx_edges import parse_networkx_edges
from dpgh.files.formats.node_link import parse_node_link
from dpgh.files.formats.pajek import parse_pajek
from dpgh.files.layout.fields import weigh
from dpgh.files.layout.kinds import find_kind, suffix_of
from dpgh.files.layout.tables import table_layout
from dpgh.files.layout.warning_signs import warn_of_names
from dpgh.files.listing import Listing
from dpgh.files.names import vertex_list
from dpgh.files.options import ReadOptions
from dpgh.files.reading import Reading
from dpgh.files.text import FilePath, decode, located, read_bytes, shown
from dpgh.files.totals import EdgeTotals, add_up, to_arcs, to_graph
from dpgh.model.graph import Graph
from dpgh.model.numbers import Weight

_BY_POSITION = {
    "metis": parse_metis,
    "mtx": parse_matrix_market,
    "dimacs": parse_dimacs,
    "pajek": parse_pajek,
}
_BY_FIELD = {
    "graphml": parse_graphml,
    "gexf": parse_gexf,
    "gml": parse_gml,
    "json": parse_node_link,
    "dot": parse_dot,
}


def read_graph(
    path: FilePath, *, vertices: FilePath | Iterable[str] | None = None, **options: Any
) -> Graph:
    """The graph in a file, or on standard input for "-". Every vertex name is text.

    `vertices` is the public vertex set: the names, or a file with one to a line. The other
    options are those of the command line, with underscores for hyphens.
    """
    return _read_graph(path, vertices, ReadOptions(**options))


@contextmanager
def _without_collection() -> Iterator[None]:
    """Edges form no cycles, and searching them for some would take a third of the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_collection()
def _read_graph(
    path: FilePath, vertices: FilePath | Iterable[str] | None, options: ReadOptions
) -> Graph:
    listed = None if vertices is None else vertex_list(vertices, options.encoding)
    reading = Reading(options, suffix_of(path), listed)
    totals = _read(path, reading)
    with located(path):
        graph = to_graph(totals, listed.names if listed else set(totals.names))
    _tell(path, reading)
    inferred, fixes = listed is None and not totals.numbered, " ".join(reading.guesses)
    return replace(
        graph, vertices_inferred=inferred, layout_inferred=bool(fixes), layout_options=fixes
    )


def read_arcs(
    path: FilePath, vertices: FilePath | None = None
) -> tuple[list[str], list[tuple[str, str, Weight]]]:
    """The vertices and the arcs. An edge that the file declares undirected is two arcs."""
    listed = None if vertices is None else vertex_list(vertices, None)
    reading = Reading(ReadOptions(), suffix_of(path), listed, as_arcs=True)
    totals = _read(path, reading)
    _tell(path, reading)
    return sorted(listed.names) if listed else totals.names, to_arcs(totals)


def _tell(path: FilePath, reading: Reading) -> None:
    for note in reading.notes:
        logging.getLogger("dpgh").warning("%s: %s", shown(path), note)
    for warning in reading.warnings:
        warnings.warn(f"{shown(path)}: {warning}", DoubtfulFileWarning, stacklevel=5)


def _read(path: FilePath, reading: Reading) -> EdgeTotals:
    with located(path):
        text, encoding = decode(read_bytes(path), reading.options.encoding, path)
        if encoding:
            reading.guess("--encoding", encoding)
        listing = parse_listing(text, reading)
        totals = add_up(listing, reading)
        if reading.listed is None and listing.vertices is None:
            warn_of_names(totals.names, reading)
        if (first := reading.listed and reading.listed.heading) and first not in totals.names:
            reading.warnings.append(
                f"no row names {first!r}; if line 1 of the vertex list is a header, remove it"
            )
    return totals


def parse_listing(text: str, reading: Reading) -> Listing:
    kind = find_kind(text, reading)
    if kind in _BY_POSITION:
        return _BY_POSITION[kind](text, reading)
    if kind in _BY_FIELD:
        return weigh(_BY_FIELD[kind](text), reading)
    match table_layout(text, reading):
        case EdgeLayout() as edges:
            return parse_edge_list(edges)
        case MatrixLayout() as matrix:
            return parse_matrix(matrix)
        case table:
            return weigh(parse_networkx_edges(table), reading)
