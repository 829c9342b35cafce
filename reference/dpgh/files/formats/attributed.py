"""What GraphML, GML and node-link JSON share: nodes and edges that carry named attributes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dpgh.errors import InputError
from dpgh.files.listing import Listing, Row
from dpgh.files.numerals import parse_weight
from dpgh.files.options import ReadOptions
from dpgh.files.vocabulary import pick_weight


class Element(NamedTuple):
    attributes: Mapping[str, str]
    place: str

    def require(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"{self.place}: there is no {name!r}")
        return self.attributes[name]


def from_elements(
    nodes: Sequence[Element], edges: Sequence[Element], options: ReadOptions
) -> Listing:
    names = _names(nodes)
    samples: dict[str, list[str]] = {}
    for edge in edges:
        for key, value in edge.attributes.items():
            if key not in ("source", "target"):
                samples.setdefault(key, []).append(value)
    weight = pick_weight(samples, options) if edges else None
    rows = []
    for edge in edges:
        ends = edge.require("source"), edge.require("target")
        for end in ends:
            if end not in names:
                raise InputError(f"{edge.place}: there is no node {end!r}")
        text = "1" if weight is None else edge.attributes.get(weight, "").strip()
        rows.append(Row(names[ends[0]], names[ends[1]], parse_weight(text, edge.place), edge.place))
    return Listing(rows, list(names.values()))


def _names(nodes: Sequence[Element]) -> dict[str, str]:
    """Each node's name by its id: its label or name if all have different ones, else the id."""
    ids: dict[str, str] = {}
    for node in nodes:
        if node.require("id") in ids:
            raise InputError(f"{node.place}: two nodes have the id {node.require('id')!r}")
        ids[node.require("id")] = node.require("id")
    for key in ("label", "name"):
        labels = [node.attributes.get(key, "") for node in nodes]
        if all(labels) and len(set(labels)) == len(nodes):
            return dict(zip(ids, labels, strict=True))
    return ids
