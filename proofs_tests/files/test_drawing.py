"""The pictures of a tree: what the overview folds, what it says, and that it fits a screen."""

from collections import Counter
from fractions import Fraction
from xml.etree import ElementTree

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.image import imread
from matplotlib.text import Text

import dpgh
from dpgh.cli.main import cli
from dpgh.files.drawing import draw_tree
from dpgh.files.pictures import labels
from dpgh.files.pictures.folding import fold
from dpgh.files.pictures.overview import overview
from dpgh.model.stated import stated_error
from proofs_tests.conftest import seeded
from proofs_tests.files.test_writing import TREE


def tree_of(parents, weights, privacy=None, name=str):
    """Vertex i + 1 hangs from `parents[i]`."""
    names = tuple(name(number) for number in range(len(parents) + 1))
    edges = zip((names[parent] for parent in parents), names[1:], weights, strict=True)
    return dpgh.Tree(names, tuple(edges), privacy or {})


def measured(at_most, beta=Fraction(1, 100)):
    return {"private": True, "epsilon": 1, "measured_error": {"at_most": at_most, "beta": beta}}


def texts(path):
    return {text.text for text in ElementTree.parse(path).iterfind(".//{*}text")}


@st.composite
def trees(draw):
    """With distinct weights, so that a weight names its edge."""
    parents = [draw(st.integers(0, last)) for last in range(draw(st.integers(0, 14)))]
    return tree_of(parents, draw(st.permutations(range(len(parents)))))


def main_cuts(tree, count):
    """The rule, by trying every edge: the weights that it picks, and the pieces that they leave."""
    pieces = networkx.empty_graph(tree.vertices)
    pieces.add_weighted_edges_from(tree.edges)

    def parted(edge):
        rest = networkx.restricted_view(pieces, [], [edge[:2]])
        return min(len(networkx.node_connected_component(rest, end)) for end in edge[:2])

    left, picked = sorted(tree.edges, key=lambda edge: edge[2]), set()
    while left and len(picked) < count:
        edge = max(left, key=parted) if picked else left[0]
        left.remove(edge)
        pieces.remove_edge(*edge[:2])
        picked.add(edge[2])
    return picked, pieces


@seeded(40)
@given(tree=trees(), most=st.integers(1, 8))
def test_folding_follows_its_rule_and_loses_nothing(tree, most):
    hubs = fold(tree, most)
    picked, pieces = main_cuts(tree, most - 1)
    assert len(hubs) == min(most, tree.n)
    assert sum(1 + len(hub.folded) for hub in hubs) == tree.n
    assert hubs[0].cut is None
    assert {hub.cut.weight for hub in hubs[1:]} == picked
    held = [networkx.node_connected_component(pieces, hub.name) for hub in hubs]
    for hub, piece in zip(hubs, held, strict=True):
        assert sorted(hub.folded) == sorted(w for a, b, w in tree.edges if {a, b} <= piece)

    ends, below = {weight: {a, b} for a, b, weight in tree.edges}, Counter()
    for row in reversed(range(1, len(hubs))):
        cut = hubs[row].cut
        (other,) = ends[cut.weight] - {hubs[row].name}
        assert cut.parent < row
        assert other in held[cut.parent]
        assert cut.direct == (other == hubs[cut.parent].name)
        assert cut.side == len(held[row]) + below[row] <= tree.n / 2
        below[cut.parent] += cut.side


ODD_NAMES = ["W" * 300, "$x^$", "a\x01\n\x85", "東京" * 40]
EXTREME = tree_of(
    range(99),
    [Fraction(10) ** power / 7 for power in range(-980, 1000, 20)],
    measured(Fraction(10**40, 3)),
    lambda number: f"{ODD_NAMES[number % 4]}{number}",
)


def test_the_overview_of_a_long_path_fits_a_screen(tmp_path):
    draw_tree(tree_of(range(4999), [0] * 4999), tmp_path / "t.png")
    height, width, _ = imread(tmp_path / "t.png").shape
    assert width <= 1600
    assert height <= 1000


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize(
    "tree",
    [EXTREME, tree_of([], []), tree_of([0, 0], [10, 10**8], measured(1))],
    ids=["extreme", "one vertex", "long numbers"],
)
def test_no_label_overlaps_another_or_is_cut_off(tree):
    figure = overview(tree)
    figure.draw_without_rendering()
    shown = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]
    hidden = figure.axes[0].xaxis.findobj(Text)
    boxes = [text.get_window_extent() for text in shown if text not in hidden]
    for number, box in enumerate(boxes):
        assert all(figure.bbox.contains(x, y) for x, y in box.corners())
        assert not box.count_overlaps(boxes[:number])


@pytest.mark.parametrize(
    ("privacy", "words"),
    [
        ({}, "states no error"),
        ({"method": "exact"}, "is exact"),
        (measured(5), "at least 99%, every weight is within 5 of"),
        (measured(5), "2 of 3 cuts could be 0."),
        (measured(Fraction("1234.1"), Fraction(1, 10**30)), "99.99%, every weight is within 1,235"),
    ],
)
def test_the_caption_never_understates_the_error(privacy, words):
    tree = tree_of([0, 0, 0], [0, 5, 6], privacy)
    assert words in labels.error_sentence(tree, stated_error(tree))


@pytest.mark.parametrize("full", [False, True])
def test_names_stay_text(tmp_path, full):
    draw_tree(TREE, tmp_path / "t.svg", full=full)
    assert ElementTree.parse(tmp_path / "t.svg").getroot().tag.endswith("svg")
    assert texts(tmp_path / "t.svg") >= set(TREE.vertices)


def test_the_command_draws_every_vertex_only_with_full(tmp_path):
    def draw(n, *flags):
        tree = tree_of([0] * (n - 1), [0] * (n - 1), name="v{}".format)
        dpgh.write_tree(tree, tmp_path / "t.json")
        words = ["draw", str(tmp_path / "t.json"), "-o", str(tmp_path / "t.svg"), *flags]
        cli.main(words, standalone_mode=False)
        return texts(tmp_path / "t.svg") & set(tree.vertices)

    with pytest.raises(dpgh.InputError, match="2,000 vertices; leave out --full for an overview"):
        draw(2001, "--full")
    assert not (tmp_path / "t.svg").exists()
    assert len(draw(2001)) == 32
    assert len(draw(40, "--full")) == 40
