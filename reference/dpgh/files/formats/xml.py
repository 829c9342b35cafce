"""XML. A document that declares entities is refused, so none is ever expanded."""

import io
from xml.etree.ElementTree import Element as Xml

from defusedxml import DefusedXmlException, ElementTree

from dpgh.errors import InputError
from dpgh.files.limits import check_nesting


def parse_xml(text: str) -> Xml:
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


def only_graph(root: Xml, kind: str) -> Xml:
    graphs = [root] if root.tag.rpartition("}")[2] == "graph" else root.findall("{*}graph")
    if len(graphs) != 1:
        raise InputError(f"expected {kind} with one graph, but found {len(graphs)}")
    return graphs[0]
