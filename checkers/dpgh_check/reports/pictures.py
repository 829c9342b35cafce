"""The pictures of the HTML report, as SVG."""

import io
import warnings
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dpgh_check.records import Distributions, Tails
from dpgh_check.report import Check
from dpgh_check.reports.drawing import GREY, draw, extent, label
from dpgh_check.reports.panels import panels

STYLE = matplotlib.RcParams(
    {"svg.hashsalt": "dpgh", "svg.fonttype": "none", "text.parse_math": False, "font.size": 9}
)
_BLUE, _ORANGE = "#1f5f99", "#d9822b"
Data = TypeVar("Data")


class Picture(NamedTuple):
    title: str
    caption: str
    svg: str


def pictures(check: Check) -> Iterator[Picture]:
    evidence = check.evidence or {}
    for panel in panels(check.witness or evidence.get("best", {})):
        yield Picture(panel.title, panel.caption, _svg(extent(panel), draw, panel))
    if "distributions" in evidence:
        svg = _svg((250, 190), _distributions, evidence["distributions"])
        yield Picture("The outputs on the two graphs", "the event is shaded", svg)
    if "tails" in evidence:
        svg = _svg((250, 190), _tails, evidence["tails"])
        yield Picture("The tails", "the share of samples beyond each point", svg)


def _svg(points: tuple[float, float], paint: Callable[[Axes, Data], None], data: Data) -> str:
    """`points` is the size of the axes, without what is written around them."""
    with matplotlib.rc_context(STYLE), warnings.catch_warnings(action="ignore"):
        figure = Figure(figsize=(points[0] / 72, points[1] / 72))
        axes = figure.add_axes((0, 0, 1, 1))
        axes.spines[["top", "right"]].set_visible(False)
        paint(axes, data)
        text = io.StringIO()
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(text, format="svg", bbox_inches="tight", pad_inches=0.02, metadata=blank)
    return text.getvalue()[text.getvalue().index("<svg") :]


def _distributions(axes: Axes, data: Distributions) -> None:
    series = list(zip(data["shares"], ("graph", "neighbour"), (_BLUE, _ORANGE), strict=True))
    if "labels" in data:
        rows = np.arange(len(data["labels"]))
        for row in rows[data["chosen"]]:
            axes.axhspan(row - 0.5, row + 0.5, color="#eee8c8", lw=0, zorder=0)
        for offset, (shares, name, colour) in zip((-0.19, 0.19), series, strict=True):
            axes.barh(rows + offset, shares, 0.38, label=name, color=colour)
        axes.set_yticks(rows, [label(text, 32) for text in data["labels"]])
        axes.set(xlabel="share of calls", title=label(data["feature"].rstrip(","), 44))
        axes.invert_yaxis()
    else:
        bins, (low, high) = data["bins"], data["span"]
        ends = bins[0] if low is None else low, bins[-1] if high is None else high
        half = (bins[1] - bins[0]) / 2 * (low == high)
        axes.axvspan(ends[0] - half, ends[1] + half, color="#eee8c8", lw=0, zorder=0)
        for shares, name, colour in series:
            axes.stairs(shares, bins, label=name, color=colour, lw=1.5)
        axes.set(xlabel=label(data["feature"], 56), ylabel="share of calls")
    axes.legend(frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2)


def _tails(axes: Axes, data: Tails) -> None:
    limits = np.array(data["limits"])
    for sign, shares in zip((1, -1), data["shares"], strict=True):
        law, seen = ("the law", "the samples") if sign > 0 else (None, None)
        axes.plot(sign * limits, data["law"], color=GREY, label=law)
        axes.plot(sign * limits, [s or np.nan for s in shares], "o", ms=3, color=_BLUE, label=seen)
    axes.set(yscale="log", xlabel="noise")
    axes.yaxis.set_major_formatter("{x:.0e}")
    axes.yaxis.set_minor_formatter("")
    axes.legend(frameon=False)
