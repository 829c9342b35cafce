"""Drawing one panel. Lengths are in points."""

from decimal import Decimal

from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch

from dpgh.files.exports import NOT_XML
from dpgh.model.numbers import Number
from dpgh_check.reports.layout import WIDTH, Pair, label_spots
from dpgh_check.reports.panels import MOST_LABELS, Panel
from dpgh_check.words import show_number

GREY, RED, GREEN, _INK = "#9aa3ab", "#b3261e", "#1d6f37", "#1d2329"
_PARTS = ("#9cc7ee", "#f6c48b", "#b5dfb0", "#dcc1ee", "#f3e48a", "#f2b5c4", "#c9ced3")
_MARGIN = 26


def label(value: object, most: int) -> str:
    text = NOT_XML.sub("?", str(value))
    return text if len(text) <= most else f"{text[: most - 1]}…"


def extent(panel: Panel) -> tuple[float, float]:
    """The picture's width and height."""
    return WIDTH + 2 * _MARGIN, 2 * (panel.at[:, 1].max() + _MARGIN + 8 * _has_loop(panel))


def draw(axes: Axes, panel: Panel) -> None:
    """On axes of the panel's `extent`."""
    width, height = extent(panel)
    axes.set(xlim=(-width / 2, width / 2), ylim=(-height / 2, height / 2), aspect="equal")
    axes.set_axis_off()
    weights: dict[Pair, list[Number]] = {}
    for u, v, weight in panel.edges:
        weights.setdefault((u, v) if panel.directed or u < v else (v, u), []).append(weight)
    marked = {*panel.marked, *((v, u) for u, v in panel.marked if not panel.directed)}
    colour = GREEN if panel.is_best else RED
    for pair in weights:
        _edge(axes, panel, pair, colour if pair in marked else GREY, len(weights))

    labels = _labels(panel, weights, marked)
    spots = label_spots(panel.at, labels, list(weights))
    for ((u, v), text), (x, y) in zip(labels, spots, strict=True):
        is_marked = (u, v) in marked or (v, u) in marked
        axes.text(
            x,
            y + 27 * (u == v),
            text,
            ha="center",
            va="center",
            color=colour if is_marked else _INK,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},
        )
    for v in range(len(panel.names)):
        _vertex(axes, panel, v)


def _has_loop(panel: Panel) -> bool:
    return any(u == v for u, v, _ in panel.edges)


def _edge(axes: Axes, panel: Panel, pair: Pair, colour: str, count: int) -> None:
    start, end = panel.at[list(pair)]
    is_marked = colour != GREY
    width = 1.8 if is_marked else 1.0 if count < 50 else 0.3
    if pair[0] == pair[1]:
        line: Circle | FancyArrowPatch = Circle((start[0], start[1] + 14), 8, fill=False)
    else:
        head = "-|>" if panel.directed else "-"
        line = FancyArrowPatch(start, end, arrowstyle=head, mutation_scale=13, shrinkB=0)
        if panel.directed:
            line.shrinkA = line.shrinkB = 10 + 14 * any("\n" in str(n) for n in panel.names)
    dashes = "--" if is_marked and not panel.directed else "-"
    line.set(color=colour, linewidth=width, linestyle=dashes, zorder=1 + is_marked)
    axes.add_patch(line)


def _labels(
    panel: Panel, weights: dict[Pair, list[Number]], marked: set[Pair]
) -> list[tuple[Pair, str]]:
    """One for two vertices, whatever lies between them. In a crowd, only for marked edges."""
    lines: dict[Pair, list[str]] = {}
    room = 12 if len(weights) <= 6 else 7
    for (u, v), each in sorted(weights.items(), key=lambda item: item[0] not in marked):
        text = label(" + ".join(_short(weight, room) for weight in each), 24)
        if panel.directed and u != v and (v, u) in weights:
            text = f"from {str(panel.names[u]).split()[0]}: {text}"
        lines.setdefault((min(u, v), max(u, v)), []).append(text)
    labels = [(pair, "\n".join(texts)) for pair, texts in lines.items()]
    if len(labels) > MOST_LABELS:
        labels = [((u, v), text) for (u, v), text in labels if {(u, v), (v, u)} & marked]
    return labels if len(labels) <= MOST_LABELS else []


def _short(weight: Number, room: int) -> str:
    text = show_number(weight)
    if len(text) <= room:
        return text
    rounded = Decimal(f"{Decimal(text):.{room - 5}e}").normalize()
    shortest = min(f"{rounded:f}", f"{rounded:e}".replace("+", ""), key=len)
    return shortest if rounded == Decimal(text) else f"≈{shortest}"


def _vertex(axes: Axes, panel: Panel, v: int) -> None:
    text = "\n".join(label(line, 14) for line in str(panel.names[v]).split("\n")[:2])
    is_terminal, is_small = v in panel.terminals, len(panel.names) > 24
    shape = "square" if is_terminal else "circle" if len(text) <= 2 else "round"
    box = {
        "boxstyle": f"{shape},pad={0.15 if is_small else 0.3}",
        "facecolor": _PARTS[panel.parts[v] % len(_PARTS)] if v in panel.parts else "white",
        "edgecolor": _INK,
        "linewidth": 1.8 if is_terminal else 0.8,
    }
    size = 6 if is_small else 10 if len(text) <= 2 else 9
    x, y = panel.at[v]
    axes.text(x, y, text, ha="center", va="center", size=size, bbox=box, zorder=5)
