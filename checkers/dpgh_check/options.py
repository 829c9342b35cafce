"""Every option of the checks, each declared once with its default. It loads nothing heavy."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from dpgh_check import problems
from dpgh_check.flags import Flag, count, settle

if TYPE_CHECKING:
    from dpgh.model.graph import GraphLike
    from dpgh_check.graphs.case import Case, Graph, Neighbours

    GivenGraph = str | PathLike[str] | GraphLike | Case | Graph | Neighbours

Real = float | str
File = str | PathLike[str]
TargetLike = str | Callable[..., object]

LAWS = ("laplace", "discrete", "rounded", "gaussian", "discrete-gaussian")
WEIGHTS = ("int", "decimal", "float")
NEIGHBOURS = ("edge", "weight", "vertex", "swap", "arc", "all-weights")
REPLAY_NEIGHBOURS = NEIGHBOURS[:3]
ASSUMPTIONS = ("connected", "positive", "unweighted")
ALLOWANCES = ("loops", "parallel", "shuffled", "directed", "infinite")

ALPHA = 1e-6
"""A daily run then raises a false alarm once in 2,700 years."""
BETA = 0.05
EXAMPLES = 500
REPLAY_EXAMPLES = 200
PRIVACY_SAMPLES = 50_000
NOISE_SAMPLES = 200_000
TIMEOUT = 60.0


@dataclass(frozen=True, kw_only=True)
class Running:
    seed: Annotated[
        int | None, Flag("Repeats a run.  [default: random]", "N", "integer", reported=False)
    ] = None
    jobs: Annotated[
        int | None, count("Processes for the target.  [default: all cores]", reported=False)
    ] = None
    timeout: Annotated[float, Flag("For one call of the target.", "SECONDS", "seconds")] = TIMEOUT
    scheduler: Annotated[
        str | None, Flag("Run the target on this Dask cluster.", "ADDRESS", reported=False)
    ] = None

    def __post_init__(self) -> None:
        settle(self)


@dataclass(frozen=True, kw_only=True)
class _Testing:
    alpha: Annotated[Real, Flag("The most that the whole run may risk a false alarm.", "A")] = ALPHA


@dataclass(frozen=True, kw_only=True)
class _Sampling(_Testing):
    samples: Annotated[
        int | None,
        count(
            f"Calls for a privacy audit, search included.  [default: {PRIVACY_SAMPLES}]"
            f"  For `noise`, values to draw.  [{NOISE_SAMPLES}]"
        ),
    ] = None
    float_bits: Annotated[bool, Flag("Look for leaks in the low bits of floats.")] = True


@dataclass(frozen=True)
class OnGraphs(Running):
    """What `cuts`, `privacy` and `replay` share."""

    target: Annotated[TargetLike, Flag("", kind="argument")]
    problem: Annotated[str | None, Flag("What the target solves.", choices=problems.NAMES)] = None
    _: KW_ONLY
    epsilon: Annotated[Real | None, Flag("The target's claimed ε.", "E")] = None
    weights: Annotated[
        str | None,
        Flag(
            "decimal: two places at most; float: any magnitude and precision.  [default: float]",
            choices=WEIGHTS,
        ),
    ] = None
    graph: Annotated[
        "GivenGraph | Sequence[GivenGraph]",
        Flag("Also try this graph of your own. May repeat.", "FILE", "input", repeats=True),
    ] = ()
    max_vertices: Annotated[int | None, count("The largest generated graph.")] = None
    thorough: Annotated[bool, Flag("Try more inputs, and larger ones.")] = False
    database: Annotated[
        File | None, Flag("Keep witnesses in this folder, and try them first.", "DIR")
    ] = None
    known: Annotated[
        File | None,
        Flag("Show the failures of this saved report, but do not fail on them.", "REPORT", "input"),
    ] = None
    verbose: Annotated[bool, Flag("Show every check, with its figures.", reported=False)] = False


@dataclass(frozen=True, kw_only=True)
class _ByExample:
    examples: Annotated[
        int | None,
        count(f"Graphs to try.  [default: {EXAMPLES} for `cuts`, {REPLAY_EXAMPLES} for `replay`]"),
    ] = None


@dataclass(frozen=True, kw_only=True)
class _Assuming:
    assume: Annotated[
        Sequence[str],
        Flag("What the target requires. May repeat.", choices=ASSUMPTIONS, repeats=True),
    ] = ()


@dataclass(frozen=True, kw_only=True)
class WithDelta:
    delta: Annotated[Real | None, Flag("The target's claimed δ.  [default: 0]", "D")] = None


@dataclass(frozen=True, kw_only=True)
class CutsOptions(_Assuming, _Testing, _ByExample, OnGraphs):
    allow: Annotated[
        Sequence[str],
        Flag("What it must also handle. May repeat.", choices=ALLOWANCES, repeats=True),
    ] = ()
    max_weight: Annotated[Real | None, Flag("The heaviest weight that it takes.", "W")] = None
    max_total: Annotated[
        Real | None, Flag("The most that all weights may add up to.  [default: 2^53 - 1]", "T")
    ] = None
    bound: Annotated[str | None, Flag("The claimed error, in n, epsilon and k.", "EXPR")] = None
    beta: Annotated[Real | None, Flag(f"How often it may fail.  [with ε: {BETA}]", "B")] = None
    factor: Annotated[Real | None, Flag("For k-cut: times the optimum.  [1; with ε: 2]", "F")] = (
        None
    )


@dataclass(frozen=True, kw_only=True)
class PrivacyOptions(WithDelta, _Assuming, _Sampling, OnGraphs):
    neighbours: Annotated[
        str | None,
        Flag("How two graphs may differ under the claim.  [default: edge]", choices=NEIGHBOURS),
    ] = None
    rho: Annotated[Real | None, Flag("Its claimed ρ-zCDP, in place of ε.", "R")] = None
    mu: Annotated[Real | None, Flag("Its claimed μ-GDP, in place of ε.", "M")] = None
    min_vertices: Annotated[int | None, count("The smallest generated graph.  [default: 2]")] = None
    stop_early: Annotated[bool, Flag("End at the first refutation.")] = False
    pair: Annotated[
        "tuple[GivenGraph, GivenGraph] | Neighbours | None",
        Flag("Audit on these two graphs, as neighbours.", "G1 G2", "input", words=2),
    ] = None
    vertices: Annotated[File | None, Flag("The vertex set of the pair.", "FILE", "input")] = None


@dataclass(frozen=True, kw_only=True)
class ReplayOptions(WithDelta, _ByExample, OnGraphs):
    neighbours: Annotated[
        str | None,
        Flag(
            "What is private: an edge, the weight of a public edge, or all of a vertex's edges."
            "  [default: edge]",
            choices=REPLAY_NEIGHBOURS,
        ),
    ] = None


@dataclass(frozen=True, kw_only=True)
class AllOptions(CutsOptions, PrivacyOptions, ReplayOptions):
    skip: Annotated[
        Sequence[str],
        Flag(
            "Leave this check out. May repeat.", choices=("cuts", "privacy", "replay"), repeats=True
        ),
    ] = ()


@dataclass(frozen=True)
class NoiseOptions(Running, _Sampling):
    target: Annotated[TargetLike | Path, Flag("", "TARGET|FILE", "argument")]
    scale: Annotated[Real, Flag("The claimed scale, which for a Gaussian law is σ.", "B")]
    _: KW_ONLY
    law: Annotated[str | None, Flag("[default: laplace]", choices=LAWS)] = None


@dataclass(frozen=True)
class RecheckOptions(Running):
    path: Annotated[File, Flag("", "REPORT", "argument")]
    target: Annotated[
        TargetLike | None,
        Flag("Instead of the one that the report names.", "TARGET", "input", reported=False),
    ] = None
