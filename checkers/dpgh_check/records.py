"""The records that cross to JSON: what a target is asked, and what a report holds.

`reports/report.schema.json` describes the same fields for other programs.
"""

from collections.abc import Sequence
from math import inf
from typing import Literal, NotRequired, TypedDict, cast

from dpgh.model.numbers import Number, Weight, exact

Edge = tuple[int, int, int | float]
ExactEdge = tuple[int, int, Weight]
Cost = Weight | float
"""Exact, or else `math.inf`."""
Failure = tuple[str, ...]
"""A kind of failure, from the general to the particular, such as ("wrong", "side").

Saved reports hold these words and `--known` compares them, so they never change.
"""


class Request(TypedDict, total=False):
    """What a target is called with, but for the seed."""

    problem: str
    n: int
    edges: Sequence[Edge]
    source: int
    sink: int
    terminals: list[int]
    k: int
    epsilon: float
    delta: float
    rho: float
    mu: float
    directed: bool
    # For a sampler:
    scale: float
    size: int


class SeededRequest(Request, total=False):
    seed: int


class SavedClaim(TypedDict):
    formula: str | None
    method: str | None
    beta: float
    factor: float
    unbounded: NotRequired[bool]


class SavedTerm(TypedDict):
    feature: str
    knots: Sequence[float]
    values: Sequence[float]
    absent: float


class SavedCondition(TypedDict, total=False):
    feature: str
    labels: Sequence[str]
    low: float | None
    high: float | None
    terms: Sequence[SavedTerm]
    threshold: float


class Witness(SeededRequest, total=False):
    """Enough to run a violation again. Its `kind` says which other fields it has."""

    kind: Literal["cuts", "breakdown", "tree", "privacy", "lower-bound", "replay", "noise", "own"]
    alpha: float
    # cuts and breakdown
    claim: SavedClaim
    returned: str
    error_output: str
    failed_again: Sequence[int]
    missed: Sequence[int]
    earlier: Sequence[SeededRequest]
    """The calls that must come first in the same process, if the target keeps state."""
    confirmed: bool
    """False if a fresh process did not show the failure."""
    # cuts and tree: what the pictures show
    returned_sides: Sequence[Sequence[int]]
    best_sides: Sequence[Sequence[int]]
    returned_value: Weight
    returned_edges: Sequence[ExactEdge]
    returned_flow: Sequence[ExactEdge]
    returned_pairs: Sequence[tuple[int, int]]
    """The edges of a cut."""
    at_fault: Sequence[int]
    """A vertex, or the vertices along an edge or a path."""
    pair: tuple[int, int]
    # tree
    vertices: Sequence[str | int]
    tree: Sequence[ExactEdge]
    max_error: Weight
    # privacy, lower-bound and replay
    neighbours: str
    neighbour_edges: Sequence[Edge]
    other_edges: Sequence[Edge]
    changed: tuple[int, int]
    coins: Sequence[Sequence[Edge]]
    """If many pairs were tested in each call: what each coin changes in `edges`."""
    event: str
    conditions: Sequence[SavedCondition]
    hits: Sequence[int]
    calls: int | Sequence[int]
    misplaced: int
    # noise
    law: str
    samples: int
    float_bits: bool
    # own, which is a probe of the self-check
    probe: str
    subject: str


class Figures(TypedDict, total=False):
    """The numbers behind a verdict. The manual's page on each check says what they mean."""

    examples: int
    samples: int
    max_vertices: int
    # cuts and verify
    max_cut_error: Cost
    max_value_error: Weight
    skipped: int
    vacuous: int
    misses: int
    calls: int
    # privacy and replay
    neighbours: str
    epsilon: float
    delta: float
    rho: float
    mu: float
    alpha: float
    pairs: int
    pairs_at_once: int
    epsilon_lower_bound: float
    epsilon_reach: float
    epsilon_refutable: float
    rho_lower_bound: float
    rho_reach: float
    rho_refutable: float
    mu_lower_bound: float
    mu_reach: float
    mu_refutable: float
    one_sided_refutable: float
    max_charge: float
    max_depth: int
    # noise
    p_value: float
    grid: float


class Distributions(TypedDict, total=False):
    """What an event looks at, on each of two graphs: shares by label, or a histogram."""

    feature: str
    shares: Sequence[Sequence[float]]
    labels: Sequence[str]
    chosen: list[bool]
    bins: Sequence[float]
    span: Sequence[float | None]


class Tails(TypedDict):
    limits: Sequence[float]
    law: Sequence[float]
    shares: Sequence[Sequence[float]]


class Evidence(TypedDict, total=False):
    """Counts for the pictures of the HTML report."""

    distributions: Distributions
    best: Witness
    tails: Tails


def as_cost(weight: Number) -> Cost:
    return inf if weight == inf else exact(weight, "a weight")


def witness_on(request: Request, fields: Witness) -> Witness:
    """A witness that holds this input."""
    return cast(Witness, {"kind": fields["kind"], **request, **fields})


def as_edges(edges: Sequence[ExactEdge]) -> Sequence[Edge]:
    """For a witness that is only saved and drawn. No target gets it, so it may hold fractions."""
    return cast(Sequence[Edge], edges)
