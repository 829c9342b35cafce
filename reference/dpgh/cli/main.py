"""The `dpgh` command. It reaches the library through lazy names, so that `--help` is instant."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import click

import dpgh
from dpgh.cli import answers, options
from dpgh.cli.running import HELP, progress_option, run, say
from dpgh.files.json_text import json_text
from dpgh.files.output import WRITTEN, check_destination, write_whole
from dpgh.model.numbers import Weight, as_epsilon


@click.group("dpgh", context_settings=HELP)
@click.version_option(package_name="dpgh")
def cli() -> None:
    """Release differentially private cuts and Gomory-Hu trees, and query them."""


def _epsilon(text: str | None) -> Fraction:
    if text is None:
        raise click.UsageError("--epsilon is needed for a private release")
    return as_epsilon(text)


def _read(
    path: str,
    output: str,
    reading: dict[str, Any],
    kind: str | None = None,
    written: Sequence[str] = WRITTEN,
) -> dpgh.Graph:
    """The graph, once it is clear that the result can be saved."""
    from dpgh.files.exports import check_names, output_format

    kind = output_format(output, kind, written)
    check_destination(output, path, reading["vertices"])
    graph = dpgh.read_graph(path, **reading)
    check_names(graph.vertices, kind)
    return graph


@cli.command()
@click.argument("path", metavar="GRAPH")
@click.option(
    "--method",
    type=click.Choice(["auto", "paper", "spectral", "filter", "exact"]),
    default="paper",
    show_default=True,
    help="Use 'auto'. 'paper' is the paper's own algorithm, and 'exact' is not private.",
)
@options.releasing
@progress_option
@options.reading
def tree(
    path: str,
    method: str,
    epsilon: str | None,
    resolution: int,
    seed: int | None,
    output: str,
    **reading: Any,
) -> None:
    """Release a Gomory-Hu tree of GRAPH."""
    if method == "exact":
        if epsilon is not None:
            raise click.UsageError("--method exact is not private, so it takes no --epsilon")
        dpgh.write_tree(dpgh.exact_tree(_read(path, output, reading)), output)
        say("warning", "an exact tree is not private")
        return
    budget, graph = _epsilon(epsilon), _read(path, output, reading)
    released = dpgh.private_tree(graph, budget, method=method, resolution=resolution, seed=seed)
    dpgh.write_tree(released, output)
    if measured := released.privacy.get("measured_error"):
        words = _within(measured["at_most"], "the true minimum cut", measured["beta"])
        advice = "; at practical sizes --method auto errs far less" if method == "paper" else ""
        say("note", f"every pair's cut and value are {words}{advice}")


def _within(error: Weight, truth: str, beta: Weight) -> str:
    return f"within {float(error):,.12g} of {truth}, with probability {float(1 - beta):.0%}"


@cli.command()
@click.argument("path", metavar="GRAPH")
@options.releasing
@click.option(
    "--output-format",
    "kind",
    type=click.Choice(WRITTEN),
    help="[default: from the output's suffix, else json]",
)
@progress_option
@options.reading
def synthesize(
    path: str,
    epsilon: str | None,
    resolution: int,
    seed: int | None,
    output: str,
    kind: str | None,
    **reading: Any,
) -> None:
    """Release a graph whose cuts are all close to those of GRAPH."""
    budget, graph = _epsilon(epsilon), _read(path, output, reading, kind)
    released = dpgh.synthesize(graph, budget, resolution=resolution, seed=seed)
    dpgh.write_graph(released, output, format=kind)
    stated = released.privacy["guarantee"]
    words = _within(stated["max_cut_error"], "its true weight", stated["beta"])
    say("note", f"every cut is {words}")


@cli.command()
@click.argument("path", metavar="GRAPH")
@click.option("--source", multiple=True, required=True, metavar="A", help="May repeat.")
@click.option("--sink", multiple=True, required=True, metavar="B", help="May repeat.")
@options.releasing
@options.reading
def cut(
    path: str,
    source: tuple[str, ...],
    sink: tuple[str, ...],
    epsilon: str | None,
    resolution: int,
    seed: int | None,
    output: str,
    **reading: Any,
) -> None:
    """Release the sources' side of a minimum cut."""
    budget, graph = _epsilon(epsilon), _read(path, output, reading, written=["json"])
    result = dpgh.private_cut(graph, source, sink, budget, resolution=resolution, seed=seed)
    _write(output, {"format": "dpgh.cut/1", **vars(result)})


@cli.command()
@click.argument("path", metavar="GRAPH")
@click.option("--terminal", multiple=True, required=True, metavar="A", help="Give two or more.")
@options.releasing
@options.reading
def isolate(
    path: str,
    terminal: tuple[str, ...],
    epsilon: str | None,
    resolution: int,
    seed: int | None,
    output: str,
    **reading: Any,
) -> None:
    """Release a minimum isolating cut for each terminal."""
    budget, graph = _epsilon(epsilon), _read(path, output, reading, written=["json"])
    result = dpgh.private_isolating_cuts(graph, terminal, budget, resolution=resolution, seed=seed)
    _write(output, {"format": "dpgh.isolating-cuts/1", **vars(result)})


@cli.command()
@click.argument("path", metavar="TREE")
@click.argument("pair", metavar="[A B]", nargs=-1)
@click.option("--global", "lightest", is_flag=True, help="The global minimum cut.")
@click.option("--k", type=int, metavar="K", help="A minimum k-cut, within a factor of 2.")
@click.option("--all-pairs", is_flag=True, help="The value for every pair, written as it is found.")
@options.output
def query(
    path: str, pair: tuple[str, ...], lightest: bool, k: int | None, all_pairs: bool, output: str
) -> None:
    """Answer from TREE alone, at no further cost in privacy, with the error that it states."""
    from dpgh.files.exports import output_format

    if len(pair) not in (0, 2) or [bool(pair), lightest, k is not None, all_pairs].count(True) != 1:
        raise click.UsageError("ask for one of: two vertices, --global, --k K or --all-pairs")
    output_format(output, None, ["json"])
    check_destination(output, path)
    saved = dpgh.read_tree(path)
    if all_pairs:
        write_whole(output, answers.all_pairs(saved))
    elif k is not None:
        _write(output, {"parts": dpgh.min_k_cut(saved, k)})
    else:
        found = dpgh.min_cut(saved, *pair) if pair else dpgh.global_min_cut(saved)
        _write(output, answers.one_cut(saved, found))


@cli.command()
@click.argument("path", metavar="TREE")
@click.option(
    "--format",
    "kind",
    type=click.Choice(WRITTEN),
    help="[default: from the output's suffix, else json]",
)
@options.output
def export(path: str, kind: str | None, output: str) -> None:
    """Convert TREE to CSV, TSV, GraphML or DOT."""
    check_destination(output, path)
    dpgh.write_tree(dpgh.read_tree(path), output, format=kind)


@cli.command()
@click.argument("path", metavar="TREE")
@click.option("-o", "--output", metavar="FILE", required=True, help="A .svg, .png or .pdf file.")
@click.option("--full", is_flag=True, help="Draw every vertex instead, up to 2,000.")
def draw(path: str, output: str, full: bool) -> None:
    """Draw an overview of TREE: its main cuts and their error."""
    from dpgh.files.drawing import draw_tree

    check_destination(output, path)
    draw_tree(dpgh.read_tree(path), output, full=full)


def _write(output: str, result: dict[str, Any]) -> None:
    write_whole(output, json_text(result) + "\n")


def main() -> None:
    run(cli)
