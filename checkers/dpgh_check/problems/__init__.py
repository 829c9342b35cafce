"""What a target may be asked. Each problem is the `PROBLEM` of the module that has its name.

To add "my-problem", write `my_problem.py`, with `problem.py` as the guide, and extend `NAMES`.
The modules load on first use, so that `--help` can list the names at once.
"""

from collections.abc import Collection
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from dpgh.errors import InputError
from dpgh_check.graphs.case import Case

if TYPE_CHECKING:
    from dpgh_check.problems.problem import Problem

NAMES = (
    "st-cut",
    "isolating-cuts",
    "gomory-hu",
    "flow-tree",
    "global-cut",
    "k-cut",
    "synthetic-graph",
    "values",
)


@cache
def named(name: str) -> "Problem":
    if name not in NAMES:
        raise InputError(f"the problem must be one of {', '.join(NAMES)}, not {name!r}")
    problem: Problem = import_module(f"{__name__}.{name.replace('-', '_')}").PROBLEM
    return problem


def blank(name: str, epsilon: float | None = None) -> Case:
    """A case of the problem that has no graph yet."""
    return Case(name, 0, takes=named(name).keywords, epsilon=epsilon)


def require_judge(name: str) -> None:
    if named(name).judge is None:
        raise InputError(f"the problem {name!r} has no right answer; it is for `privacy` only")


def takes_arcs(name: str) -> bool:
    """Without a judge, nothing depends on what the edges mean."""
    return "directed" in named(name).allows or named(name).judge is None


def require_support(name: str, allow: Collection[str]) -> None:
    for allowance in ("directed", "infinite"):
        if allowance in allow and allowance not in named(name).allows:
            others = [each for each in NAMES if allowance in named(each).allows]
            raise InputError(f"--allow {allowance} needs --problem {' or '.join(others)}")
