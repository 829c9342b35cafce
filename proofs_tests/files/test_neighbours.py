"""With a vertex list, one row moves one pair: in every format, whatever the vertices are called."""

import csv
import io
import json
import warnings
from collections import Counter
from fractions import Fraction
from xml.sax.saxutils import quoteattr

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dpgh import read_graph
from proofs_tests.conftest import seeded

pytestmark = pytest.mark.usefixtures("same_examples")

AWKWARD = [
    *("from", "to", "Start Point", "West End", "sender1", "receiver1", "user1", "user2", "u", "v"),
    *("weight", "count", "id", "Total", "NA", "-", "0", "1", "2", "3", "2.0", "007", "1,5", "1e3"),
    *("#", "#tag", "# note", "%", "%x", "//", "c", "p", "max", "*Vertices", "graph", "[", "{}"),
    *("<graphml>", "@nodes", "a:", "a;b", "a|b", 'say "hi"', "é"),
]
NAMES = st.lists(st.sampled_from(AWKWARD), min_size=2, max_size=5, unique=True)
WEIGHTS = st.sampled_from(["0", "1", "2", "3", "0.5", "0.500", "1.500", "12.345", "1700000000"])


def table(delimiter, top="", decimal=".", cells=lambda a, b, w: (a, b, w)):
    def write(names, rows):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
        writer.writerows(cells(a, b, w.replace(".", decimal)) for a, b, w in rows)
        return top + text.getvalue()

    return write


def sums(names, rows):
    total = Counter()
    for a, b, w in rows:
        total[frozenset((a, b))] += Fraction(w)
    return [[total[frozenset((a, b))] * (a != b) for b in names] for a in names]


def matrix(margins, delimiter=",", decimal="."):
    def write(names, rows):
        body = [[str(float(w)).replace(".", decimal) for w in row] for row in sums(names, rows)]
        if margins:
            body = [["", *names], *([name, *row] for name, row in zip(names, body, strict=True))]
        text = io.StringIO()
        quoting = csv.QUOTE_ALL if delimiter == " " else csv.QUOTE_MINIMAL
        csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(body)
        return text.getvalue()

    return write


def xml(opening, edge, closing):
    def write(names, rows):
        nodes = "".join(f"<node id={quoteattr(name)}/>" for name in names)
        ends = (f"source={quoteattr(a)} target={quoteattr(b)}" for a, b, _ in rows)
        edges = "\n".join(edge.format(both, row[2]) for both, row in zip(ends, rows, strict=True))
        return f"{opening.format(nodes)}\n{edges}\n{closing}"

    return write


def by_number(opening, node, middle, edge, closing=""):
    def write(names, rows):
        labels = (name.replace('"', "&quot;" if "[" in node else '""') for name in names)
        lines = [
            opening.format(n=len(names), m=len(rows)),
            *(node.format(i, label) for i, label in enumerate(labels, start=1)),
            middle,
            *(edge.format(names.index(a) + 1, names.index(b) + 1, w) for a, b, w in rows),
        ]
        return "\n".join([*lines, closing])

    return write


def metis(names, rows):
    lists = [[f"{j} {float(w)}" for j, w in enumerate(row, 1) if w] for row in sums(names, rows)]
    return "\n".join([f"{len(names)} {sum(map(len, lists)) // 2} 1", *map(" ".join, lists)])


def node_link(names, rows):
    edges = [{"source": a, "target": b, "weight": float(w)} for a, b, w in rows]
    return json.dumps({"nodes": [{"id": name} for name in names], "edges": edges})


def dicts(names, rows):
    quoted = {name: '"{}"'.format(name.replace('"', '""')) for name in names}
    return "".join(f"{quoted[a]} {quoted[b]} {{'weight': {w}}}\n" for a, b, w in rows)


HEADER = "source,target,weight\n"
BY_PLACE = {"columns": "1,2,3"}
BANNER = "%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}"
GRAPHML = '<graphml><key id="w" for="edge" attr.name="flow" attr.type="double"/><graph>{}'
FILES = {
    "header.txt": (table(",", HEADER), {}),
    "titles.txt": (table(",", "Trips from home to work\nIn 2024,\n" + HEADER), {}),
    "weight-first.txt": (table("|", "flow|src|dst\n", cells=lambda a, b, w: (w, a, b)), {}),
    "other-words.txt": (table("\t", "town1\ttown2\tjobs\n"), {"weight": "jobs"}),
    "semicolons.txt": (table(";", HEADER.replace(",", ";"), decimal=","), {"decimal": ","}),
    "semicolons-and-points.txt": (table(";", HEADER.replace(",", ";")), {"decimal": "."}),
    "spaces.txt": (table(" ", HEADER.replace(",", " ")), {}),
    "bare.csv": (table(","), BY_PLACE),
    "bare.tsv": (table("\t", "# made today\n", decimal=","), BY_PLACE | {"decimal": ","}),
    "bare.edgelist": (table(" "), BY_PLACE),
    "bare.txt": (table(";"), BY_PLACE | {"delimiter": ";", "decimal": "."}),
    "pairs.csv": (table(",", cells=lambda a, b, w: (a, b)), {"unweighted": True}),
    "modes.csv": (table(",", cells=lambda a, b, w: (a, b, "bus")), {"unweighted": True}),
    "columns.csv": (table(",", cells=lambda a, b, w: (w, "x", b, a)), {"columns": "3,4,1"}),
    "dicts.edgelist": (dicts, {}),
    "matrix.txt": (matrix(margins=True), {}),
    "matrix.csv": (matrix(margins=True), {"format": "matrix"}),
    "spaced-matrix.txt": (matrix(True, " ", decimal=","), {"format": "matrix", "decimal": ","}),
    "0-matrix.csv": (matrix(margins=False), {"format": "matrix"}),
    "g.graphml": (
        xml(GRAPHML, '<edge {}><data key="w">{}</data></edge>', "</graph></graphml>"),
        {},
    ),
    "g.gexf": (
        xml(
            "<gexf><graph><nodes>{}</nodes><edges>",
            '<edge {} weight="{}"/>',
            "</edges></graph></gexf>",
        ),
        {},
    ),
    "g.gml": (
        by_number(
            "graph [",
            'node [ id {} label "{}" ]',
            "",
            "edge [ source {} target {} weight {} ]",
            "]",
        ),
        {},
    ),
    "g.json": (node_link, {}),
    "g.net": (by_number("*Vertices {n}", '{} "{}"', "*Edges", "{} {} {}"), {}),
    "1-dimacs.txt": (by_number("p cut {n} {m}", "", "", "a {} {} {}"), {}),
    "1-market.mtx": (by_number(BANNER, "", "", "{} {} {}"), {}),
    "1-metis.graph": (metis, {}),
}
"""A name that starts with a digit is of a format that numbers its vertices from there."""


@pytest.mark.parametrize("name", FILES)
@seeded(40)
@given(data=st.data())
def test_one_row_moves_one_pair(write, name, data):
    (writer, options), names = FILES[name], data.draw(NAMES)
    if name[0].isdigit():
        names = [str(int(name[0]) + i) for i in range(len(names))]
    row = st.tuples(st.sampled_from(names), st.sampled_from(names), WEIGHTS)
    rows, extra = data.draw(st.lists(row, max_size=6)), data.draw(row)
    at = data.draw(st.integers(0, len(rows)))
    for listed in (rows, [*rows[:at], extra, *rows[at:]]):
        with warnings.catch_warnings(action="ignore"):
            graph = read_graph(write(name, writer(names, listed)), vertices=names, **options)
        assert not (graph.layout_inferred or graph.vertices_inferred)
        # Each graph is exactly the sum of its rows, so the two differ in the extra row's pair only.
        meant = [(a, b, "1" if options.get("unweighted") else w) for a, b, w in listed]
        weights = sums(graph.vertices, meant)
        pairs = ((i, j) for i in range(graph.n) for j in range(i + 1, graph.n))
        assert graph.edges == tuple((i, j, weights[i][j]) for i, j in pairs if weights[i][j])
