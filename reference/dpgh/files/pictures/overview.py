"""The overview of a tree: a row for each hub, beside its weights and their error.

Lengths are in pixels. Down the page, both panels count in rows.
"""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from dpgh.files.pictures import labels
from dpgh.files.pictures.folding import Hub, fold
from dpgh.files.pictures.log_scale import scale_for
from dpgh.model.numbers import Weight
from dpgh.model.stated import StatedError, stated_error
from dpgh.model.tree import Tree

MOST_HUBS = 32
_DPI, _WIDTH, _MARGIN, _ROW, _ABOVE, _BELOW = 100, 1500, 25, 22, 150, 140
_NAMES_END, _FOLDED_END, _SIDE_END, _WEIGHT_END = 420, 500, 595, 715
_PANEL = _WIDTH / 2 - _MARGIN
_INDENT, _MOST_INDENT = 26, 220
_BLUE, _RED, _GREY, _PALE = "#14508c", "#b5400f", "#6b747d", "#939ba3"
_BAND, _STRIPE = "#f6a96b55", "#f3f5f7"


def overview(tree: Tree) -> Figure:
    hubs, error = fold(tree, MOST_HUBS), stated_error(tree)
    height = _ABOVE + _ROW * len(hubs) + _BELOW
    figure = Figure(figsize=(_WIDTH / _DPI, height / _DPI), dpi=_DPI)
    figure.subplots_adjust(
        _MARGIN / _WIDTH, _BELOW / height, 1 - _MARGIN / _WIDTH, 1 - _ABOVE / height, wspace=0
    )
    table, chart = figure.subplots(1, 2, sharey=True)
    table.set(xlim=(0, _PANEL), ylim=(len(hubs) - 0.5, -0.5), yticks=[])
    for axes in (table, chart):
        for row in range(0, len(hubs), 2):
            axes.axhspan(row - 0.5, row + 0.5, color=_STRIPE, linewidth=0, zorder=0)
    _draw_branches(table, hubs)
    _draw_columns(table, hubs)
    _draw_weights(chart, hubs, None if error is None or error.source == "exact" else error)

    left = _MARGIN / _WIDTH
    figure.text(left, 1 - 36 / height, labels.title(tree), size=15, weight="bold")
    figure.text(left, 1 - 63 / height, labels.folding_sentence(tree, len(hubs)), size=11)
    figure.text(left, 1 - 87 / height, labels.error_sentence(tree, error), size=11)
    for axes, x in ((table, left), (chart, 0.5)):
        marks, words = axes.get_legend_handles_labels()
        legend = dict(zip(words, marks, strict=True))
        corner = x, (_BELOW - 30) / height
        figure.legend(
            legend.values(),
            legend.keys(),
            loc="upper left",
            bbox_to_anchor=corner,
            frameon=False,
            fontsize=9.5,
            labelspacing=0.3,
        )
    return figure


def _draw_branches(axes: Axes, hubs: list[Hub]) -> None:
    depths: list[int] = []
    for hub in hubs:
        depths.append(depths[hub.cut.parent] + 1 if hub.cut else 0)
    indent = min(_INDENT, _MOST_INDENT / max(1, *depths))
    xs = [10 + indent * depth for depth in depths]
    for row, (hub, x) in enumerate(zip(hubs, xs, strict=True)):
        if hub.folded:
            words = "a hub: a vertex with others folded into it"
            axes.plot(x, row, "s", color="black", markersize=6, zorder=3, label=words)
        else:
            axes.plot(x, row, "o", color="black", markersize=3.5, zorder=3, label="one vertex")
        name = axes.text(x + 10, row, "", va="center", size=10, parse_math=False)
        _fit(name, labels.name_text(hub.name), _NAMES_END - x - 10)
    for row, (hub, x) in enumerate(zip(hubs, xs, strict=True)):
        if cut := hub.cut:
            stem = xs[cut.parent]
            style, words = "-", "the row's cut: its edge to the vertex where the line starts"
            if not cut.direct:
                style, words = (
                    ":",
                    "the row's cut: its edge to a vertex folded in where the line starts",
                )
            corners = [stem, stem, x], [cut.parent, row, row]
            axes.plot(*corners, style, color=_GREY, linewidth=1.1, label=words)


def _fit(text: Text, name: str, room: float) -> None:
    """Set the text to the name, less as much of its middle as does not fit."""
    kept = min(len(name), 80)
    while True:
        half = kept // 2
        text.set_text(name if kept == len(name) else f"{name[:half]}…{name[len(name) - half :]}")
        width = text.get_window_extent().width
        if width <= room:
            return
        kept = int(kept * room / width)


def _draw_columns(axes: Axes, hubs: list[Hub]) -> None:
    axes.set_axis_off()
    axes.text(0, -0.8, "Vertex", size=10, weight="bold")
    folded = [f"+{len(hub.folded):,}" if hub.folded else "" for hub in hubs]
    sides = [f"{hub.cut.side:,}" if hub.cut else "" for hub in hubs]
    weights = [labels.number_text(hub.cut.weight) if hub.cut else "" for hub in hubs]
    for x, heading, cells in (
        (_FOLDED_END, "Vertices\nfolded in", folded),
        (_SIDE_END, "Vertices\ncut off", sides),
        (_WEIGHT_END, "Weight\nof the cut", weights),
    ):
        if any(cells):
            axes.text(x, -0.8, heading, ha="right", size=10, weight="bold")
        for row, cell in enumerate(cells):
            axes.text(x, row, cell, ha="right", va="center", size=10)


def _draw_weights(axes: Axes, hubs: list[Hub], error: StatedError | None) -> None:
    cuts = {row: hub.cut.weight for row, hub in enumerate(hubs) if hub.cut}
    ranges = {row: error.range(weight) for row, weight in cuts.items()} if error else {}
    scaled: list[Weight] = [*cuts.values(), *(end for ends in ranges.values() for end in ends)]
    scaled += [weight for hub in hubs for weight in hub.folded]
    scale = scale_for([*scaled, error.max_value_error if error else 0])
    place = scale.place

    axes.set_xlim(-0.03, 1.06)
    axes.set_xticks([*map(place, scale.marks())], [*map(labels.number_text, scale.marks())], size=9)
    axes.grid(axis="x", color="#dde1e5")
    axes.set_axisbelow(True)
    axes.spines[["left", "right", "top"]].set_visible(False)
    heading = "Weights and their error" if error else "Weights"
    axes.text(0, -0.8, f"{heading}, on a log scale", size=10, weight="bold")
    if error:
        words = "the error: a cut whose weight is in this band could be 0"
        axes.axvspan(0, place(error.max_value_error), color=_BAND, linewidth=0, label=words)
    for row, weight in cuts.items():
        axes.plot(
            place(weight), row, "o", color=_BLUE, zorder=4, label="the weight of the row's cut"
        )
    for row, (low, high) in ranges.items():
        words = "where its true value lies: weight ± error (a short range hides behind the dot)"
        axes.plot([place(low), place(high)], [row, row], color=_BLUE, zorder=3, label=words)
    for row, hub in enumerate(hubs):
        if ticks := sorted({round(place(weight), 3) for weight in hub.folded}):
            words = "the weights of the edges folded into the row's hub"
            axes.plot(ticks, [row] * len(ticks), "|", color=_PALE, markersize=10, label=words)
    if cuts:
        least = min(cuts.values())
        rows = [row for row, weight in cuts.items() if weight == least]
        words = "the lightest: a global minimum cut of the tree"
        axes.plot(
            [place(least)] * len(rows), rows, "D", color=_RED, markersize=7, zorder=5, label=words
        )
