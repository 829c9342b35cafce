"""The full picture of a tree: an outline, with one vertex to a row."""

from textwrap import wrap

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from dpgh.errors import InputError
from dpgh.files.pictures.labels import error_sentence, name_text, number_text, title
from dpgh.model.rooted import root_at
from dpgh.model.stated import stated_error
from dpgh.model.tree import Tree, pairs

MOST_VERTICES = 2000
_ROW, _INDENT, _MOST_PIXELS = 0.2, 0.9, 8e7


def outline(tree: Tree) -> Figure:
    if tree.n > MOST_VERTICES:
        raise InputError(
            f"the full picture holds at most {MOST_VERTICES:,} vertices; "
            "leave out --full for an overview, or export DOT"
        )
    ranked = sorted(zip(pairs(tree), (e[2] for e in tree.edges), strict=True), key=lambda e: e[1])
    shape = root_at([pair for pair, _ in ranked], ranked[-1][0][0] if ranked else 0)
    weights = {shape.child(*pair): weight for pair, weight in ranked}
    places = {shape.order[0]: (0, 0)}
    for row, vertex in enumerate(shape.order[1:], start=1):
        places[vertex] = places[shape.parent[vertex]][0] + 1, row

    columns = max(x for x, _ in places.values()) + 1
    width, height = columns * _INDENT, (tree.n + 1) * _ROW
    dpi = min(130, (_MOST_PIXELS / width / height) ** 0.5, 60_000 / max(width, height))
    figure = Figure(figsize=(width, height), dpi=dpi)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.1, columns - 0.1), ylim=(tree.n, -1))
    axes.set_axis_off()
    heading = [title(tree), *wrap(error_sentence(tree, stated_error(tree)), 80)]
    axes.set_title("\n".join(heading), loc="left", fontsize=10, parse_math=False)
    elbows = []
    for vertex, (x, y) in places.items():
        name = name_text(tree.vertices[vertex])[:80]
        axes.text(x + 0.08, y, name, va="center", fontsize=8, parse_math=False)
        if vertex in weights:
            elbows.append([places[shape.parent[vertex]], (x - 1, y), (x, y)])
            label = number_text(weights[vertex])
            axes.text(x - 0.1, y, label, ha="right", va="bottom", fontsize=7, color="#a4461c")
    axes.add_collection(LineCollection(elbows, colors="#8a939c", linewidths=0.8), autolim=False)
    axes.plot(*zip(*places.values(), strict=True), "o", markersize=4, color="#1f5f99")
    return figure
