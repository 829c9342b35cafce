"""Command-line options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from dpgh.files.options import CHOICES
from dpgh.model.numbers import DEFAULT_RESOLUTION

F = TypeVar("F", bound=Callable[..., Any])


def together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def _choice(name: str, text: str, **more: Any) -> Callable[[F], F]:
    return click.option(f"--{name}", type=click.Choice(CHOICES[name]), help=text, **more)


reading = together(
    click.option("--vertices", metavar="FILE", help="The public vertex set, one name to a line."),
    _choice("format", "The graph's format.  [default: from the file]"),
    click.option("--encoding", metavar="NAME", help="Such as cp1251.  [default: from the file]"),
    click.option("--delimiter", metavar="CHAR", help="A character, 'tab' or 'space'."),
    _choice("decimal", "The decimal mark."),
    click.option("--header/--no-header", default=None, help="Whether the first row names columns."),
    click.option(
        "--skip-rows", type=click.IntRange(0), default=0, metavar="N", help="Lines to skip."
    ),
    click.option("--comment", metavar="MARK", help="What starts a comment line, or 'none'."),
    click.option("--columns", metavar="A,B[,W]", help="Ends and weight, by name or from 1."),
    click.option("--weight", metavar="NAME", help="The column or attribute that is the weight."),
    click.option("--unweighted", is_flag=True, help="Give every row the weight 1."),
    _choice("repeats", "For repeated and reversed rows.  [default: sum]"),
    _choice("loops", "For a row from a vertex to itself.", default="drop", show_default=True),
)

output = click.option("-o", "--output", metavar="FILE", default="-", help="Write to this file.")

releasing = together(
    click.option("--epsilon", metavar="E", help="The privacy budget that this run spends."),
    click.option(
        "--resolution",
        type=click.IntRange(1),
        default=DEFAULT_RESOLUTION,
        show_default=True,
        metavar="N",
        help="Grid steps per unit of weight.",
    ),
    click.option("--seed", type=int, metavar="N", help="For tests: the result is not private."),
    output,
)
