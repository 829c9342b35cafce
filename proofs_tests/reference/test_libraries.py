"""Graphs as networkx, igraph, SciPy and pandas hold them."""

import io
import subprocess
import sys
import warnings
from fractions import Fraction

import igraph
import networkx
import numpy as np
import pandas
import pytest
from scipy import sparse

import dpgh
from dpgh import Graph, InputError
from dpgh.model.graph import as_graph
from proofs_tests.libraries import NAMED, NUMBERED, matrix, square_table, table

EDGES = [("b", "d", 4), ("d", "a", 2.5), ("a", "c", 9), ("b", "a", 1)]
GRAPH = Graph.from_edges(EDGES, "abcd")


def both_ways():
    return table([*EDGES, *((b, a, w) for a, b, w in EDGES)])


def with_totals(**more):
    rows = both_ways()
    return pandas.crosstab(rows.source, rows.target, rows.weight, aggfunc="sum", **more)


MORE = {
    "arcs": lambda: networkx.MultiDiGraph([(a, b, {"weight": w / 2}) for a, b, w in EDGES * 2]),
    "igraph from networkx": lambda: igraph.Graph.from_networkx(NAMED["networkx"](EDGES)),
    "columns in another order": lambda: table(EDGES)[["weight", "target", "source"]],
    "more columns": lambda: table(EDGES).assign(year=2020, mode="bus"),
    "other ends": lambda: table(EDGES).set_axis(["u", "v", "count"], axis=1),
    "nullable": lambda: table(EDGES).convert_dtypes().astype({"source": "category"}),
    "grouped": lambda: table(EDGES).groupby(["source", "target"]).sum(),
    "grouped series": lambda: table(EDGES).groupby(["source", "target"]).weight.sum(),
    "series without names": lambda: pandas.Series({(a, b): w for a, b, w in EDGES}),
    "pivot with gaps": lambda: both_ways().pivot(index="source", columns="target", values="weight"),
    "totals": lambda: with_totals(margins=True),
    "totals by another name": lambda: with_totals(margins=True, margins_name="Total"),
    "columns shuffled": lambda: square_table(EDGES)[list("cadb")],
    "saved and loaded": lambda: pandas.read_csv(
        io.StringIO(square_table(EDGES).to_csv()), index_col=0
    ),
}


@pytest.mark.parametrize("name", [*NAMED, *MORE])
def test_named_vertices_are_inferred(name):
    graph = as_graph(MORE[name]() if name in MORE else NAMED[name](EDGES))
    assert (graph, graph.vertices_inferred, graph.layout_inferred) == (GRAPH, True, False)


@pytest.mark.parametrize("name", NAMED)
def test_a_list_makes_them_public(name):
    given = NAMED[name](EDGES)
    with pytest.warns(dpgh.NotPrivateWarning, match="vertices="):
        assert dpgh.private_tree(given, 1, method="filter").privacy["vertices_inferred"]
    build = {"networkx": Graph.from_networkx, "square table": Graph.from_matrix}
    build = build.get(name, Graph.from_edges)
    with warnings.catch_warnings(action="error"):
        tree = dpgh.private_tree(build(given, vertices="abcde"), 1, method="filter")
    assert (tree.vertices, tree.privacy["vertices_inferred"]) == (tuple("abcde"), False)
    with pytest.raises(InputError):
        build(given, vertices="abc")


FORMATS = [
    getattr(sparse, f"{layout}_{kind}")
    for layout in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
    for kind in ("array", "matrix")
]


@pytest.mark.parametrize("make", [*FORMATS, np.array, np.ndarray.tolist, pandas.DataFrame])
def test_a_matrix_numbers_its_vertices_in_public(make):
    graph = as_graph(make(matrix(EDGES)))
    assert (graph.vertices, graph.edges) == ((0, 1, 2, 3), GRAPH.edges)
    assert not graph.vertices_inferred


def test_repeated_entries_of_a_sparse_matrix_add_up_without_wrapping():
    places = [0, 0, 1, 1], [1, 1, 0, 0]
    assert as_graph(sparse.coo_array((np.full(4, 100, dtype=np.int8), places))).total_weight == 200


def test_a_large_sparse_matrix_stays_sparse():
    path = sparse.diags_array([np.ones(99_999, dtype=int)] * 2, offsets=[-1, 1], dtype=int)
    assert as_graph(path).total_weight == 99_999


def test_lone_vertices_and_no_weights():
    for graph in (networkx.Graph({0: [1], 2: []}), igraph.Graph(3, [(0, 1)])):
        assert as_graph(graph) == Graph((0, 1, 2), ((0, 1, 1),))
    assert as_graph(table(EDGES)[["source", "target"]]).total_weight == 4


def test_a_table_of_three_edges_is_no_matrix():
    rows = [(0, 1, 5), (1, 2, 6), (2, 3, 7)]
    assert as_graph(table(rows)) == as_graph(pandas.DataFrame(rows)) == Graph.from_edges(rows)


def test_numbers_that_a_gap_made_floats_name_the_same_vertices():
    rows = table([(1, 2, 5), (2, 3, 0.1), (3, None, 7)]).dropna()
    assert as_graph(rows) == Graph((1, 2, 3), ((0, 1, 5), (1, 2, Fraction("0.1"))))


def test_a_tables_weight_is_guessed_as_a_files_is():
    graph = as_graph(table(EDGES).rename(columns={"weight": "passengers"}))
    assert (graph, graph.layout_inferred) == (GRAPH, True)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (table(EDGES).rename(columns={"weight": "msisdn"}), "'msisdn' sounds like .* an id"),
        (table(EDGES).assign(weight=[1, None, 2, 3]), "weight of d-a must be a finite number"),
        (table([("a", None, 1)]), "row 0 of the table has no vertex"),
        (pandas.DataFrame(np.ones((2, 5))), "cannot tell the ends"),
        (table(EDGES).pivot(index="source", columns="target", values="weight"), "same labels"),
        (pandas.Series([1, 2]), "an edge must be"),
        (sparse.csr_array(np.triu(matrix(EDGES))), "not symmetric"),
        (sparse.csr_array(np.ones((2, 3))), "must be square"),
        (igraph.Graph(2, [(0, 1)], edge_attrs={"km": [3]}), "no 'weight' among"),
        (igraph.Graph(2, vertex_attrs={"name": "aa"}), "'name' of its own"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(given, words):
    with pytest.raises(InputError, match=words):
        dpgh.exact_tree(given)


@pytest.mark.parametrize("name", NUMBERED)
def test_names_can_be_given_to_a_matrix(name):
    assert Graph.from_matrix(NUMBERED[name](EDGES), "abcd") == GRAPH


@pytest.mark.parametrize("last", [3, 4])
def test_labels_are_inferred_also_if_they_count_from_zero(last):
    edges = [(0, 1, 5), (1, 2, 6), (2, last, 7)]
    rows = table([*edges, *((b, a, w) for a, b, w in edges)])
    for given in (square_table(edges), pandas.crosstab(rows.source, rows.target)):
        assert as_graph(given).vertices_inferred


def test_a_vertex_called_total_stays():
    given = square_table([("a", "b", 1), ("b", "total", 2)])
    assert as_graph(given).vertices == ("a", "b", "total")
    assert Graph.from_matrix(given, "xyz").total_weight == 3
    assert Graph.from_matrix(with_totals(margins=True), "abcd") == GRAPH


def test_none_of_the_libraries_is_needed():
    program = (
        "import sys; sys.modules.update(pandas=None, igraph=None, networkx=None, scipy=None)\n"
        "import dpgh; assert dpgh.exact_cut([[0, 2], [2, 0]], 0, 1).value == 2"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
