"""A tree in other programs' formats. Whatever a vertex is called, its name stays text."""

import csv
import io
import re
from xml.etree import ElementTree

from dpgh.errors import InputError
from dpgh.model.numbers import decimal_text
from dpgh.model.tree import Tree, pairs

# A formula, or what a spreadsheet would rewrite as another number or as a date.
_NOT_TEXT = re.compile(r"(?s)'*(\s*[=+\-@].*|0\d+|\d{12,}|\d+[eE][-+]?\d+|\d+([-/.,:]\d+)+)")
NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def guard(name: str) -> str:
    return f"'{name}" if _NOT_TEXT.fullmatch(name) else name


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _NOT_TEXT.fullmatch(cell) else cell


def to_csv(tree: Tree) -> str:
    text = io.StringIO()
    text.write("source,target,weight\n")
    names = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator=",")
    for a, b, weight in tree.edges:
        names.writerow([guard(str(a)), guard(str(b))])
        text.write(f"{decimal_text(weight)}\n")
    return text.getvalue()


def to_graphml(tree: Tree) -> str:
    """Written here because networkx would round the weights to doubles."""
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    key = {"id": "weight", "for": "edge", "attr.name": "weight", "attr.type": "double"}
    ElementTree.SubElement(root, "key", key)
    graph = ElementTree.SubElement(root, "graph", edgedefault="undirected")
    for name in map(str, tree.vertices):
        if NOT_XML.search(name):
            raise InputError(f"XML cannot hold the vertex name {name!r}")
        ElementTree.SubElement(graph, "node", id=name)
    for a, b, weight in tree.edges:
        edge = ElementTree.SubElement(graph, "edge", source=str(a), target=str(b))
        ElementTree.SubElement(edge, "data", key="weight").text = decimal_text(weight)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def to_dot(tree: Tree) -> str:
    """Names are labels, since Graphviz has no way to quote every name as an identifier."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "&": "&amp;"})
    nodes = [f'  {i} [label="{str(v).translate(escapes)}"];' for i, v in enumerate(tree.vertices)]
    edges = [
        f'  {a} -- {b} [label="{decimal_text(weight)}"];'
        for (a, b), (_, _, weight) in zip(pairs(tree), tree.edges, strict=True)
    ]
    return "\n".join(["graph tree {", *nodes, *edges, "}", ""])
