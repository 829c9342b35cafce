"""Trees and graphs in other programs' formats. Every vertex name stays text."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

from dpgh.errors import InputError
from dpgh.files.json_text import json_text
from dpgh.files.layout.kinds import SUFFIXES
from dpgh.files.names import folded, guard
from dpgh.files.output import WRITTEN, write_whole
from dpgh.files.text import FilePath
from dpgh.model.graph import GraphLike, Name, as_graph
from dpgh.model.numbers import Weight, decimal_text
from dpgh.model.tree import Privacy, Tree

TREE_FORMAT = "dpgh.tree/1"

NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")

_ALIASES = {"gv": "dot", "tab": "tsv"}
_NOT_WRITTEN = """
    xlsx xls xlsm ods docx doc parquet feather arrow avro h5 hdf5 pkl pickle npy npz mat rds rdata
    dta sav db sqlite sql xml yaml yml toml jsonl ndjson html htm md tex pdf png svg jpg jpeg gif
    eps gz bz2 xz zst zip tar tgz 7z net edgelist edges ncol gdf tlp xgmml gxl stp nwk newick
"""
"""The suffixes of other formats, beside those of the graph formats that the reader knows."""


class _Content(NamedTuple):
    title: str
    vertices: Sequence[Name]
    edges: Sequence[tuple[Name, Name, Weight]]
    privacy: Privacy


_Writer = Callable[[_Content], str]


def write_tree(tree: Tree, path: FilePath, *, format: str | None = None) -> None:
    """Save as json, csv, tsv, graphml or dot: by default as the suffix says, else as JSON.

    Only JSON keeps `tree.privacy`. "-" is standard output.
    """
    _write(_Content("tree", tree.vertices, tree.edges, tree.privacy), path, format, _to_tree_json)


def write_graph(
    graph: GraphLike, path: FilePath, *, format: str | None = None, privacy: Privacy | None = None
) -> None:
    """Save as `write_tree` does. The JSON is node-link, with `privacy` among the graph's fields."""
    named = as_graph(graph)
    edges = [(named.vertices[i], named.vertices[j], weight) for i, j, weight in named.edges]
    content = _Content("G", named.vertices, edges, privacy or named.privacy)
    _write(content, path, format, _to_node_link)


def _write(content: _Content, path: FilePath, format: str | None, to_json: _Writer) -> None:
    kind = output_format(path, format)
    check_names(content.vertices, kind)
    write_whole(path, _WRITERS.get(kind, to_json)(content))


def output_format(path: FilePath, format: str | None, written: Sequence[str] = WRITTEN) -> str:
    """The format that is named, or that the suffix promises. JSON if it promises none."""
    suffix = Path(path).suffix[1:].lower()
    promised = " ".join([*WRITTEN, *_ALIASES, *SUFFIXES.values(), _NOT_WRITTEN]).split()
    kind = format or (_ALIASES.get(suffix, suffix) if suffix in promised else "json")
    if kind not in written:
        raise InputError(
            f"cannot write {path} as {kind}: the format must be {' or '.join(written)}"
        )
    return kind


def check_names(vertices: Sequence[Name], kind: str) -> None:
    """Refuse a name that would not come back from this format. JSON holds them all."""
    looks: set[str] = set()
    for name in map(str, vertices if kind != "json" else ()):
        # A table's cells are trimmed, and there names that look the same are one.
        not_cell = re.search(r"\A\s|\s\Z|\r| \n", name) or folded(name) in looks
        lost = {"csv": not_cell, "tsv": not_cell, "graphml": NOT_XML.search(name)}
        if lost.get(kind) or not name or "\0" in name:
            raise InputError(f"{kind} cannot keep the vertex name {name!r}; write JSON instead")
        looks.add(folded(name))


def _to_tree_json(tree: _Content) -> str:
    fields = {"vertices": tree.vertices, "edges": tree.edges, "privacy": dict(tree.privacy)}
    return json_text({"format": TREE_FORMAT, **fields}) + "\n"


def _to_node_link(content: _Content) -> str:
    fields = {
        "directed": False,
        "multigraph": False,
        "graph": {"privacy": dict(content.privacy)} if content.privacy else {},
        "nodes": [{"id": name} for name in content.vertices],
        "edges": [{"source": a, "target": b, "weight": weight} for a, b, weight in content.edges],
    }
    return json_text(fields) + "\n"


def _to_table(content: _Content, delimiter: str) -> str:
    """A vertex without edges gets a loop of weight 0, since a table has no other place for it."""
    touched = {end for edge in content.edges for end in edge[:2]}
    loops = [(name, name, 0) for name in content.vertices if name not in touched]
    text = io.StringIO()
    text.write(delimiter.join(["source", "target", "weight\n"]))
    names = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL, lineterminator=delimiter)
    for a, b, weight in [*content.edges, *loops]:
        names.writerow([guard(str(a)), guard(str(b))])
        text.write(f"{decimal_text(weight)}\n")
    return text.getvalue()


def _to_graphml(content: _Content) -> str:
    """Written here because networkx would round the weights to doubles."""
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    key = {"id": "weight", "for": "edge", "attr.name": "weight", "attr.type": "double"}
    ElementTree.SubElement(root, "key", key)
    names = list(map(str, content.vertices))
    if labelled := not all(map(_is_xml_id, names)):
        key = {"id": "label", "for": "node", "attr.name": "label", "attr.type": "string"}
        ElementTree.SubElement(root, "key", key)
    ids = {name: f"n{number}" if labelled else name for number, name in enumerate(names)}
    graph = ElementTree.SubElement(root, "graph", edgedefault="undirected")
    for name in names:
        node = ElementTree.SubElement(graph, "node", id=ids[name])
        if labelled:
            ElementTree.SubElement(node, "data", key="label").text = name
    for a, b, weight in content.edges:
        edge = ElementTree.SubElement(graph, "edge", source=ids[str(a)], target=ids[str(b)])
        ElementTree.SubElement(edge, "data", key="weight").text = decimal_text(weight)
    ElementTree.indent(root)
    text = ElementTree.tostring(root, "unicode").replace("\r", "&#13;")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _is_xml_id(name: str) -> bool:
    """GraphML's ids are name tokens: what may follow the first letter of a tag."""
    try:
        return bool(re.fullmatch(r"[\w.:-]+", name) and expat.ParserCreate().Parse(f"<a{name}/>"))
    except expat.ExpatError:
        return False


def _to_dot(content: _Content) -> str:
    """Names are labels, since Graphviz has no way to quote every name as an identifier."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "&#13;", "&": "&amp;"})
    ids = {str(name): number for number, name in enumerate(content.vertices)}
    nodes = [f'  {number} [label="{name.translate(escapes)}"];' for name, number in ids.items()]
    edges = [
        f'  {ids[str(a)]} -- {ids[str(b)]} [label="{decimal_text(weight)}"];'
        for a, b, weight in content.edges
    ]
    return "\n".join([f"graph {content.title} {{", *nodes, *edges, "}", ""])


_WRITERS: dict[str, _Writer] = {
    "csv": partial(_to_table, delimiter=","),
    "tsv": partial(_to_table, delimiter="\t"),
    "graphml": _to_graphml,
    "dot": _to_dot,
}
