"""The `dpgh-check` command. Heavy modules load inside the commands, so `--help` is instant."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Iterator
from dataclasses import MISSING, replace
from functools import wraps
from itertools import combinations
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

import dpgh_check
from dpgh.cli import options as shared
from dpgh.cli.running import HELP, INTERRUPTED, progress_option, run, uninterrupted
from dpgh.errors import InputError
from dpgh.files.json_text import json_text
from dpgh.files.output import check_destination, same_file, write_whole
from dpgh_check import options
from dpgh_check.flags import Option, declared
from dpgh_check.report import Report, report_of

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_STATUS = {"pass": 0, "violation": 1, "inconclusive": 3}
_NO_PART_OF_A_RUN = ("seed", "jobs", "scheduler", "as_json", "junit", "html", "progress")


# The declared options as flags


class InputName(click.types.StringParamType):
    """Text that may name a file which the command reads, and which no report may replace."""


def flags(arguments: type[DataclassInstance], *only: str) -> Callable[[shared.F], shared.F]:
    """A parameter of the command for each field of the dataclass, or for those that are named."""
    chosen = [option for option in declared(arguments) if not only or option.name in only]
    last = [option.name for option in declared(options.Running)]
    chosen.sort(key=lambda option: (option.keyword_only, option.name in last))
    return shared.together(*map(_parameter, chosen))


def _parameter(option: Option) -> Callable[[shared.F], shared.F]:
    name, default, _, flag = option
    if flag.kind == "argument":
        return click.argument(name, metavar=flag.metavar, type=InputName())
    word = name.replace("_", "-")
    if isinstance(default, bool):
        switch = f"--{word}/--no-{word}" if default else f"--{word}"
        return click.option(switch, is_flag=True, default=default, help=flag.help)
    kinds = {"count": click.IntRange(1), "integer": int, "seconds": float, "input": InputName()}
    usual = {"required": True} if default is MISSING else {"default": default}
    return click.option(
        f"--{word}",
        cls=None,
        type=click.Choice(flag.choices)
        if flag.choices
        else kinds.get(flag.kind, click.UNPROCESSED),
        metavar=flag.metavar,
        multiple=flag.repeats,
        nargs=flag.words,
        show_default=bool(default),
        help=flag.help,
        **usual,
    )


# What becomes of a report


def reporting(check: Callable[..., Report]) -> Callable[..., int]:
    """Turn a function that returns a report into a command that shows it and exits by it."""

    @click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
    @click.option("--junit", metavar="FILE", help="Also write JUnit XML.")
    @click.option("--html", metavar="FILE", help="Also write a page with pictures.")
    @progress_option
    @wraps(check)
    def command(as_json: bool, junit: str | None, html: str | None, **arguments: object) -> int:
        try:
            _check_destinations(click.get_current_context())
            report = check(**arguments)
        except KeyboardInterrupt as interrupt:
            report = report_of(interrupt)
        try:
            write_whole(None, f"{report.to_json() if as_json else report}\n")
        finally:  # whatever read our output may have been cancelled with us
            with uninterrupted():
                _write_files(report, junit, html)
        return INTERRUPTED if report.partial else _STATUS[report.verdict]

    return command


def _check_destinations(context: click.Context) -> None:
    paths = {name: context.params.get(name) for name in ("certificate", "junit", "html")}
    for (name, path), (other, same) in combinations(paths.items(), 2):
        if path and same and same_file(path, same):
            raise InputError(f"cannot write {same}: --{name} and --{other} name the same file")
    for path in paths.values():
        if path is not None:
            check_destination(path, *_inputs(context))


def _inputs(context: click.Context) -> Iterator[str]:
    """Every file that the command may read, the code of its target included."""
    from dpgh_check.reports.saved import read_report
    from dpgh_check.targets.resolve import files_of

    names: list[str | None] = []
    for each in context.command.params:
        if isinstance(each.type, InputName) or each.name in ("graph", "tree", "vertices"):
            value = context.params.get(each.name or "")
            names += value if isinstance(value, tuple) else [value]
    if context.command.name == "recheck":
        names += [check.target for check in read_report(context.params["path"]).checks]
    for name in filter(None, names):
        yield from (name, *files_of(name))


def _write_files(report: Report, junit: str | None, html: str | None) -> None:
    command = _repeating(click.get_current_context(), report.seed)
    if junit:
        from dpgh_check.reports.junit import to_junit

        write_whole(junit, to_junit(report, command))
    if html:
        from dpgh_check.reports.page import to_html

        write_whole(html, to_html(report, command))


def _repeating(context: click.Context, seed: int | None) -> str:
    """The command that gives this report again."""
    words = ["dpgh-check", str(context.command.name)]
    for parameter in context.command.params:
        name = str(parameter.name)
        is_given = context.get_parameter_source(name) == click.core.ParameterSource.COMMANDLINE
        if name in _NO_PART_OF_A_RUN or not is_given:
            continue
        value, flag = context.params[name], parameter.opts[0]
        if isinstance(parameter, click.Argument):
            words.append(value)
        elif isinstance(value, bool):
            words.append(flag if value else parameter.secondary_opts[0])
        else:
            for each in value if parameter.multiple else [value]:
                words += [flag, *each] if isinstance(each, tuple) else [flag, str(each)]
    return shlex.join(words if seed is None else [*words, "--seed", str(seed)])


# The commands


@click.group("dpgh-check", context_settings=HELP)
@click.version_option(package_name="dpgh")
def cli() -> None:
    """Check cut algorithms, and audit their privacy claims.

    TARGET is file.py:function, package.module:function, 'cmd:PROGRAM ARGS',
    'dimacs:PROGRAM ARGS', or a built-in such as dpgh, dpgh-exact, networkx, igraph or scipy.

    Exit status: 0 pass, 1 violation, 2 bad input, 3 inconclusive.
    """


@cli.command()
@click.argument("graph")
@click.argument("tree")
@click.option(
    "--max-error",
    metavar="X",
    help="For cuts and values; or 'measured' or 'guarantee', for what the release states.  "
    "[default: an auto release's measured error, a certified guarantee, else 0]",
)
@click.option(
    "--certificate",
    metavar="FILE",
    help="Also write the graph, the tree and the flows that certify it. The tree must be exact.",
)
@flags(options.Running, "seed", "jobs")
@shared.reading
@reporting
def verify(
    graph: str,
    tree: str,
    max_error: str | None,
    certificate: str | None,
    seed: int | None,
    jobs: int | None,
    **reading: Any,
) -> Report:
    """Judge TREE against GRAPH over all pairs.

    It draws nothing and uses one core, so --seed and --jobs change nothing.
    """
    from dpgh import read_graph
    from dpgh.files.trees import read_claimed_tree

    report = dpgh_check.verify_tree(
        read_graph(graph, **reading), read_claimed_tree(tree), max_error, certificate=certificate
    )
    return replace(report, checks=[replace(check, target=tree) for check in report.checks])


def _check(name: str, function: str, arguments: type[DataclassInstance], text: str) -> None:
    """A command that has the options of the class, and passes them to the public function."""

    def command(**given: object) -> Report:
        report: Report = getattr(dpgh_check, function)(**given)
        return report

    cli.command(name, help=text)(flags(arguments)(reporting(command)))


_check(
    "cuts",
    "check_cuts",
    options.CutsOptions,
    "Compare TARGET's answers with exact cuts on generated graphs.",
)
_check(
    "privacy",
    "check_privacy",
    options.PrivacyOptions,
    "Try to refute TARGET's privacy claim, as a black box.",
)
_check(
    "replay",
    "check_replay",
    options.ReplayOptions,
    "Record TARGET's noise, replay it on other graphs, and add up the loss.",
)
_check(
    "noise",
    "check_noise",
    options.NoiseOptions,
    "Test a sampler, or a file of samples, against a Laplace or Gaussian law.",
)
_check("all", "check_all", options.AllOptions, "Run every check that applies to TARGET.")
_check(
    "recheck",
    "recheck_report",
    options.RecheckOptions,
    "Run the witnesses of a saved REPORT again. This starts the target that it names.",
)


@cli.command()
@shared.output
def vectors(output: str) -> None:
    """Write known-answer test vectors as JSON."""
    from dpgh_check.cuts.vectors import vectors

    check_destination(output)
    write_whole(output, json_text(vectors()) + "\n")


@cli.command()
@click.argument("name", type=click.Choice(["report", "vectors"]))
@shared.output
def schema(name: str, output: str) -> None:
    """Write the JSON Schema of reports or of vectors."""
    from dpgh_check.reports.saved import schema_text

    write_whole(output, schema_text(name))


def main() -> None:
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)  # else ./.hypothesis
        run(cli)
