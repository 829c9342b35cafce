"""Node-link JSON, as networkx and D3 write it."""

from typing import Any

from dpgh.errors import InputError
from dpgh.files.formats.attributed import Element, from_elements
from dpgh.files.json_text import parse_json
from dpgh.files.listing import Listing
from dpgh.files.options import ReadOptions


def parse_node_link(text: str, options: ReadOptions) -> Listing:
    data = parse_json(text, number=str)
    keys = [key for key in ("links", "edges") if isinstance(data, dict) and key in data]
    if len(keys) != 1 or "nodes" not in data:
        raise InputError('expected node-link JSON: an object with "nodes", and "links" or "edges"')
    nodes, edges = _elements(data["nodes"], "node"), _elements(data[keys[0]], "edge")
    if not any("id" in node.attributes for node in nodes):  # D3's links give names or positions
        names = [node.attributes.get("name", "") for node in nodes]
        ends = {edge.require(end) for edge in edges for end in ("source", "target")}
        ids = names if ends and ends <= set(names) else map(str, range(len(nodes)))
        nodes = [
            Element({**node.attributes, "id": i}, node.place)
            for i, node in zip(ids, nodes, strict=True)
        ]
    return from_elements(nodes, edges, options)


def _elements(items: Any, kind: str) -> list[Element]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"the {kind}s must be a list of objects")
    return [
        Element({k: "" if v is None else str(v) for k, v in item.items()}, f"{kind} {number}")
        for number, item in enumerate(items, start=1)
    ]
