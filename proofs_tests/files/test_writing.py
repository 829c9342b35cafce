import csv
import os
import re
import unicodedata
from fractions import Fraction

import networkx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import dpgh
from dpgh.files.output import write_whole
from proofs_tests.conftest import seeded

NAMES = sorted(["=1+1", "'=x", "007", "NA", '<b>&"', "a\\", "$x^$", "é, ü", "@x", "1-2", "12"])
WEIGHTS = [10**30 + 1, Fraction("0.1234567890123456789012"), 0, *range(1, 8)]
TREE = dpgh.Tree(tuple(NAMES), tuple(zip(NAMES, NAMES[1:], WEIGHTS, strict=False)))


KINDS = ["json", "csv", "tsv", "graphml", "dot"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_tree_comes_back_exactly(tmp_path, kind):
    dpgh.write_tree(TREE, tmp_path / f"t.{kind}")
    assert dpgh.read_tree(tmp_path / f"t.{kind}") == TREE


PIECES = [
    *"ab1 \t\n\r,;\"'\\#%&<=-.é\u00a0\u200b\u2028\x01",
    "n0",
    "&amp;",
    "source",
    "Total",
    "//",
]
ANY_NAME = st.lists(st.sampled_from(PIECES), max_size=3).map("".join) | st.text(max_size=3).map(
    lambda name: unicodedata.normalize("NFC", name)
)


@pytest.mark.filterwarnings("ignore::dpgh.errors.DoubtfulFileWarning")
@pytest.mark.usefixtures("same_examples")
@pytest.mark.parametrize("kind", KINDS)
@seeded(200)
@given(names=st.lists(ANY_NAME, min_size=1, max_size=4, unique=True).map(sorted))
@example(names=["a", "a;", "b"])
def test_whatever_is_written_is_read_back(tmp_path, kind, names):
    edges, path = tuple(zip(names, names[1:], WEIGHTS, strict=False)), tmp_path / f"t.{kind}"
    tree, graph = dpgh.Tree(tuple(names), edges), dpgh.Graph.from_edges(edges, names)
    try:
        dpgh.write_tree(tree, path)
    except dpgh.InputError:
        assert kind != "json"
        assert not all(re.fullmatch(r"[!-~é]+( [!-~é]+)*", name) for name in names)
        return
    assert dpgh.read_tree(path) == tree
    dpgh.write_graph(graph, path)
    assert dpgh.read_graph(path) == dpgh.read_graph(path, vertices=names) == graph


@pytest.mark.parametrize("name", ["La Paz", "a/b", "½", "é-1.b_c:d"])
def test_the_ids_of_graphml_are_name_tokens(tmp_path, name):
    dpgh.write_tree(dpgh.Tree(("A", name), (("A", name, 1),)), tmp_path / "t.graphml")
    ids = list(networkx.read_graphml(tmp_path / "t.graphml"))
    assert ids == (["A", name] if name[0] == "é" else ["n0", "n1"])


@pytest.mark.parametrize("suffix", ["xlsx", "gml", "GEXF", "json.gz", "parquet", "png", "mtx"])
def test_a_suffix_that_promises_another_format_is_refused(tmp_path, suffix):
    with pytest.raises(dpgh.InputError, match="the format must be json or csv"):
        dpgh.write_tree(TREE, tmp_path / f"t.{suffix}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["tree", "tree.out", "tree.eps0.5", "tree.txt"])
def test_a_suffix_that_promises_nothing_gets_json(tmp_path, name):
    dpgh.write_tree(TREE, tmp_path / name)
    assert (tmp_path / name).read_text("utf-8").startswith("{")


def test_names_stay_text(tmp_path):
    for kind in ("csv", "graphml", "dot"):
        dpgh.write_tree(TREE, tmp_path / f"t.{kind}")
    with open(tmp_path / "t.csv", encoding="utf-8") as file:
        cells = {cell for row in csv.reader(file) for cell in row[:2]}
    assert {"'=1+1", "'@x", "'007", "'1-2", "12", "NA"} <= cells
    labels = networkx.read_graphml(tmp_path / "t.graphml").nodes(data="label")
    assert list(labels) == [(f"n{number}", name) for number, name in enumerate(NAMES)]
    dot = (tmp_path / "t.dot").read_text(encoding="utf-8")
    assert r'[label="<b>&amp;\""]' in dot
    assert r'[label="a\\"]' in dot


def test_a_failed_write_leaves_the_old_file(write, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = write("t.json", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(dpgh.InputError, match="No space left"):
        write_whole(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_later_format_is_refused(write):
    with pytest.raises(dpgh.InputError, match="expected the format"):
        dpgh.read_tree(write("t.json", '{"format": "dpgh.tree/2", "vertices": [], "edges": []}'))


@pytest.mark.parametrize("kind", KINDS)
def test_a_graph_comes_back_with_its_lone_vertices(tmp_path, kind):
    graph = dpgh.Graph.from_edges([("007", "b, c", Fraction("0.1")), ("007", "=d", 10**30)])
    graph = dpgh.Graph((*graph.vertices, "lone"), graph.edges)
    dpgh.write_graph(graph, tmp_path / f"g.{kind}", privacy={"epsilon": 1})
    read = dpgh.read_graph(tmp_path / f"g.{kind}")
    assert (read.vertices, read.edges) == (graph.vertices, graph.edges)
