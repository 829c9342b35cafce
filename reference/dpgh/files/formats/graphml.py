"""GraphML. A document that declares entities is refused, so none is ever expanded."""

import io
from xml.etree.ElementTree import Element as Xml

from defusedxml import DefusedXmlException, ElementTree

from dpgh.errors import InputError
from dpgh.files.formats.attributed import Element, from_elements
from dpgh.files.limits import check_nesting
from dpgh.files.listing import Listing
from dpgh.files.options import ReadOptions


def parse_graphml(text: str, options: ReadOptions) -> Listing:
    root = _parse_xml(text)
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1 or root.find(".//{*}hyperedge") is not None:
        raise InputError("expected GraphML with one graph, not nested and without hyperedges")
    nodes = _elements(root, graphs[0], "node", ("id",))
    return from_elements(nodes, _elements(root, graphs[0], "edge", ("source", "target")), options)


def _parse_xml(text: str) -> Xml:
    depth = 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            check_nesting(depth)
            root: Xml = element  # the last element to end
    except DefusedXmlException:
        raise InputError("XML entities are not expanded; remove their declarations") from None
    except ElementTree.ParseError as error:
        raise InputError(f"not well-formed XML: {error}") from None
    return root


def _elements(root: Xml, graph: Xml, kind: str, own: tuple[str, ...]) -> list[Element]:
    keys = [key for key in root.findall("{*}key") if key.get("for", "all") in (kind, "all")]
    names = {key.get("id"): key.get("attr.name") for key in keys}
    defaults = {key.get("id"): key.findtext("{*}default") for key in keys}
    elements = []
    for number, element in enumerate(graph.findall(f"{{*}}{kind}"), start=1):
        data = {item.get("key"): item.text or "" for item in element.findall("{*}data")}
        attributes = {
            name: value
            for key, value in (defaults | data).items()
            if value is not None and (name := names.get(key, key))
        }
        attributes |= {name: value for name, value in element.items() if name in (*own, "weight")}
        elements.append(Element(attributes, f"{kind} {number}"))
    return elements
