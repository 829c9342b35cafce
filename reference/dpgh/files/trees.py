"""Saved trees: the `dpgh.tree/1` format, and trees as edge lists."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from dpgh.errors import InputError
from dpgh.files import exports
from dpgh.files.graphs import parse_listing
from dpgh.files.json_text import parse_json
from dpgh.files.layout.kinds import suffix_of
from dpgh.files.limits import check_vertex_count
from dpgh.files.names import composed, tidy, unguard
from dpgh.files.options import ReadOptions
from dpgh.files.reading import Reading
from dpgh.files.text import FilePath, located, read_text
from dpgh.model.graph import Name, sorted_names
from dpgh.model.numbers import Weight
from dpgh.model.tree import Privacy, Tree


@dataclass(frozen=True)
class ClaimedTree:
    """What a file holds, whether or not that is a tree."""

    vertices: tuple[Name, ...]
    edges: tuple[tuple[Name, Name, Weight], ...]
    privacy: Privacy


def read_tree(path: FilePath) -> Tree:
    """A tree saved as JSON, or in any format that `read_graph` reads."""
    claimed = read_claimed_tree(path)
    with located(path):
        return Tree(claimed.vertices, claimed.edges, claimed.privacy)


def read_claimed_tree(path: FilePath, options: ReadOptions | None = None) -> ClaimedTree:
    reading = Reading(options or ReadOptions(), suffix_of(path))
    with located(path):
        text = read_text(path, reading.options.encoding)
        data = parse_json(text) if re.match(r'\s*\{\s*"', text) else {}
        if data and "nodes" not in data:
            return _from_json(data)
        listing = parse_listing(text, reading)
        rows = [row[:3] for row in listing.rows if row[0] < row[1] or not listing.mirrored]
    if listing.vertices is not None:
        names = dict(zip(listing.vertices, composed(listing.vertices), strict=True))
        edges = tuple((names[a], names[b], weight) for a, b, weight in rows)
        return ClaimedTree(sorted_names(names.values()), edges, {})
    edges = tuple((unguard(tidy(a)), unguard(tidy(b)), weight) for a, b, weight in rows)
    vertices = sorted_names(end for edge in edges for end in edge[:2])
    alone = edges == ((*vertices, *vertices, 0),)  # as a table holds a tree of one vertex
    return ClaimedTree(vertices, () if alone else edges, {})


def _from_json(data: dict[str, Any]) -> ClaimedTree:
    if data.get("format") != exports.TREE_FORMAT:
        raise InputError(f"expected the format {exports.TREE_FORMAT!r}, not {data.get('format')!r}")
    vertices, edges, privacy = data.get("vertices"), data.get("edges"), data.get("privacy") or {}
    if not isinstance(vertices, list) or not all(type(v) in (str, int) for v in vertices):
        raise InputError('"vertices" must be a list of names')
    if not isinstance(edges, list) or not isinstance(privacy, dict):
        raise InputError('"edges" must be a list, and "privacy" an object')
    check_vertex_count(len(vertices))
    for number, edge in enumerate(edges, start=1):
        kinds = [type(item) for item in edge] if isinstance(edge, list) else []
        if len(kinds) != 3 or not {*kinds[:2]} <= {str, int} or kinds[2] not in (int, Fraction):
            raise InputError(f"edge {number} must be [name, name, finite number]")
    return ClaimedTree(tuple(vertices), tuple(map(tuple, edges)), privacy)
