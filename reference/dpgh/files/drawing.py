"""Saving a picture of a tree."""

import io
import warnings
from pathlib import Path

from matplotlib import rc_context

from dpgh.errors import InputError
from dpgh.files.output import write_whole
from dpgh.files.pictures.outline import outline
from dpgh.files.pictures.overview import overview
from dpgh.files.text import FilePath
from dpgh.model.tree import Tree


def draw_tree(tree: Tree, path: FilePath, *, full: bool = False) -> None:
    """Draw an overview that fits a screen, or with `full` every vertex."""
    kind = Path(path).suffix[1:].lower()
    if kind not in ("svg", "png", "pdf"):
        raise InputError(f"cannot draw to {path}: the name must end in .svg, .png or .pdf")
    picture = io.BytesIO()
    # An SVG keeps its names as text, so that the viewer can supply the glyphs that our font lacks.
    with rc_context({"svg.fonttype": "none"}), warnings.catch_warnings(action="ignore"):
        figure = outline(tree) if full else overview(tree)
        figure.savefig(picture, format=kind, dpi=figure.dpi, bbox_inches="tight" if full else None)
    write_whole(path, picture.getvalue())
