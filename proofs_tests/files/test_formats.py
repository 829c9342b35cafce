"""Structured formats, real files, limits, round trips and junk."""

import contextlib
import csv
import gzip
import io
import json
import warnings

import networkx
import pytest
import scipy.io
from hypothesis import strategies as st

import dpgh
from dpgh import Graph, read_graph
from dpgh.files import limits
from dpgh.files.names import tidy
from dpgh_check import strategies
from dpgh_check.examples import sample

pytestmark = pytest.mark.usefixtures("same_examples")
FIGURES = {
    "ny_commuting_2011.csv": (62, 1220, 2_978_046),
    "hospital_contacts.csv": (75, 1139, 32_424),
    "us_flights_2008.csv": (305, 2834, 7_009_728),
    "us_air_passengers_2010.csv": (754, 4623, 52_531_892),
    "formats/lesmis.graphml": (77, 254, 820),
    "formats/lesmis.gml": (77, 254, 820),
    "formats/lesmis.graph": (77, 254, 820),
    "formats/karate.graph": (34, 78, 78),
    "formats/celegansneural.gml": (297, 2148, 8819),  # 2,359 arcs on 2,148 pairs
    "formats/chesapeake.mtx": (39, 170, 170),
}


@pytest.mark.parametrize("name", FIGURES)
def test_real_files(shared, name):
    graph = read_graph(shared / "graphs" / name)
    assert (graph.n, len(graph.edges), graph.total_weight) == FIGURES[name]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("as-published/NY_commuting_flows_2011.csv", "ny_commuting_2011.csv"),
        ("as-published/flights-airport.csv", "us_flights_2008.csv"),
        ("formats/lesmis.gml", "formats/lesmis.graphml"),
    ],
)
def test_files_of_one_graph(shared, one, other):
    assert read_graph(shared / "graphs" / one) == read_graph(shared / "graphs" / other)


def _matrix_market(graph, dense):
    data, matrix = io.BytesIO(), networkx.to_scipy_sparse_array(graph, dtype=float)
    scipy.io.mmwrite(
        data, matrix.toarray() if dense else matrix, symmetry="symmetric" if dense else "general"
    )
    return data.getvalue()


def _metis(graph):
    rows = [" ".join(f"{v} {data['weight']}" for v, data in graph[u].items()) for u in graph]
    return "\n".join([f"% made by a test\n{len(graph)} {graph.size()} 001", *rows, ""])


WRITERS = {
    "g.graphml": lambda graph: "\n".join(networkx.generate_graphml(graph)),
    "g.gml": lambda graph: "\n".join(networkx.generate_gml(graph)),
    "g.json": lambda graph: json.dumps(networkx.node_link_data(graph, edges="links")),
    "sparse.mtx": lambda graph: _matrix_market(graph, dense=False),
    "dense.mtx": lambda graph: _matrix_market(graph, dense=True),
    "g.graph": _metis,
}


def theirs(n, edges):
    graph = networkx.empty_graph(range(1, n + 1))
    graph.add_weighted_edges_from((u + 1, v + 1, w) for u, v, w in edges)
    return graph


@pytest.mark.parametrize("name", WRITERS)
def test_round_trips_through_other_writers(write, name):
    for n, edges in sample(strategies.graphs(1, 12), 60, 0):
        graph = theirs(n, edges)
        expected = Graph.from_networkx(networkx.relabel_nodes(graph, str))
        assert read_graph(write(name, WRITERS[name](graph))) == expected


def test_round_trips_of_any_names(write):
    letters = st.characters(exclude_categories=["Cs", "Cc", "Cf"]) | st.sampled_from(',;"#|')
    names = st.text(letters, min_size=1, max_size=6).filter(lambda name: name == tidy(name))
    rows = st.lists(st.tuples(names, names, st.integers(1, 10**20)), min_size=1, max_size=6)
    for edges, delimiter in sample(st.tuples(rows, st.sampled_from(",;\t")), 300, 0):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows([("source", "target", "weight"), *edges])
        assert read_graph(write("g.csv", text.getvalue()), format="edges") == Graph.from_edges(
            edges
        )


def test_junk_is_read_or_refused(write):
    graph = theirs(4, [(0, 1, 2.5), (1, 2, 3), (2, 3, 1)])
    seeds = {name: writer(graph) for name, writer in WRITERS.items()}
    seeds |= {"g.csv": "a,b,w\nx,y,1\ny,z,2.5\n", "m.txt": ",a,b\na,0,1\nb,1,0\n"}
    seeds["t.json"] = '{"format": "dpgh.tree/1", "vertices": ["a", "b"], "edges": [["a", "b", 1]]}'
    pieces = st.binary(max_size=3) | st.sampled_from([c.encode() for c in '\n,;"[]{}<>-.e09 #%'])
    edits = st.lists(
        st.tuples(st.integers(0, 999), st.integers(0, 6), pieces), min_size=1, max_size=4
    )
    refused = 0
    for name, changes in sample(st.tuples(st.sampled_from(list(seeds)), edits), 1500, 0):
        data = bytearray(seeds[name] if isinstance(seeds[name], bytes) else seeds[name].encode())
        for place, length, piece in changes:
            start = place % (len(data) + 1)
            data[start : start + length] = piece
        for reader in (read_graph, dpgh.read_tree):
            refused += 1
            with contextlib.suppress(dpgh.InputError), warnings.catch_warnings(action="ignore"):
                reader(write(name, bytes(data)))
                refused -= 1
    assert 1000 < refused < 2900


def test_d3_links_by_position(write):
    text = '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0,"value":4}]}'
    assert read_graph(write("g.json", text)) == Graph.from_edges([("a", "b", 4)], "ab")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("g.graphml", '<!DOCTYPE g [<!ENTITY e "x">]><graphml>&e;</graphml>', "not expanded"),
        ("g.graphml", "<graphml>" + "<a>" * 100_000, "nested deeper"),
        ("g.gml", "graph [ " * 100_000, "nested deeper"),
        ("g.json", "[" * 100_000, "nested deeper"),
        ("g.graph", "99999999999 0\n", "beyond the limit"),
        ("g.mtx", "%%MatrixMarket matrix array real general\n999999999 999999999\n", "limit"),
        ("g.graph", "2 1 1\n2 5\n1 6\n", "line 2: 1-2 differs"),
        (
            "g.gml",
            "graph [ node [ id 0 ] node [ id 1 ]\nedge [ source 0 target 1 value 2 ]\n"
            "edge [ source 0 target 1 ] ]",
            "line 3: the weight is missing",
        ),
    ],
    ids=lambda value: value[:12],
)
def test_refusals(write, name, text, words):
    with pytest.raises(dpgh.InputError, match=words):
        read_graph(write(name, text))


def test_the_size_limit_counts_decompressed_bytes(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    with pytest.raises(dpgh.InputError, match="larger than the limit of 1 MiB"):
        read_graph(write("g.gz", gzip.compress(b"a,b,1\n" * 2**20)))
