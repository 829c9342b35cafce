"""A program that never stops asking is held to its ε by the ledger alone."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np

from dpgh import BudgetSpentError, GridGraph, SecretGraph
from dpgh.cuts.shape import Shape
from dpgh_check.replay.losses import WHOLE_RUN, Losses
from dpgh_check.replay.tape import Diverged, Tape
from dpgh_check.selfcheck import inputs
from dpgh_check.selfcheck.findings import ProbeFailure, ProbePass
from dpgh_check.selfcheck.releases import Input

_PROGRAMS = 8
_STEPS = 10


def _sides(rng: Random, n: int) -> list[list[int]]:
    return [rng.sample(range(n), rng.randint(1, n - 1)) for _ in range(rng.randint(1, 3))]


def _rows(rng: Random, n: int) -> list[list[bool]]:
    return [[v in side for v in range(n)] for side in [[0], [1], *_sides(rng, n)][:3]]


def _shape(rng: Random, n: int) -> Shape:
    return Shape(tuple((v, rng.randrange(v)) for v in range(1, n)), tuple(range(n)))


MEASUREMENTS: dict[str, Callable[[SecretGraph, Random, Fraction], object]] = {
    "noisy_min_cut": lambda g, rng, b: g.noisy_min_cut([0], [rng.randrange(1, g.n)], b),
    "noisy_cut_weights": lambda g, rng, b: g.noisy_cut_weights(_sides(rng, g.n), b),
    "noisy_tree_cuts": lambda g, rng, b: g.noisy_tree_cuts(
        _shape(rng, g.n), b, rng.choices((1, 2), k=g.n - 1)
    ),
    "noisy_tree_differences": lambda g, rng, b: g.noisy_tree_differences(_shape(rng, g.n), 0, b),
    "noisy_tree_error": lambda g, rng, b: g.noisy_tree_error(
        _shape(rng, g.n).edges, b, rng.choice([None, rng.choices((0, g.resolution), k=g.n - 1)])
    ),
    "choose_worst_edge": lambda g, rng, b: g.choose_worst_edge(_shape(rng, g.n).edges, b),
    "noisy_min_cut_values": lambda g, rng, b: g.noisy_min_cut_values(0, range(1, g.n), b),
    "noisy_all_pair_values": lambda g, rng, b: g.noisy_all_pair_values(b),
    "noisy_pairs_at": lambda g, rng, b: g.noisy_pairs_at(rng.randrange(g.n), b),
    "noisy_pairs": lambda g, rng, b: list(g.noisy_pairs(b)),
    "noisy_heavy_pairs": lambda g, rng, b: vars(g.noisy_heavy_pairs(rng.randrange(3), b)),
    "noisy_global_cut": lambda g, rng, b: g.noisy_global_cut(b, Fraction(1, 2 * _STEPS)),
    "choose_cut": lambda g, rng, b: g.choose_cut(_rows(rng, g.n), b),
    "choose_padding": lambda g, rng, b: g.choose_padding(
        _rows(rng, g.n), [1, 1, 2], [0, 99 * g.resolution], 50 * g.resolution, b
    ),
}


def _reshaped(graph: SecretGraph, rng: Random) -> SecretGraph:
    n = graph.n
    match rng.randrange(6):
        case 0 if n > 2:
            return graph.contract(rng.sample([*range(n - 1), rng.randrange(n - 1)], n))
        case 1:
            return graph.split(rng.choices(range(2), k=n))
        case 2:
            return graph.without_pairs_at(rng.randrange(n))
        case 3:
            return graph.plus_edges([0], [rng.randrange(1, n)], [5 * graph.resolution])
    return graph


def _run(request: Input, name: str, seed: int, tape: Tape) -> list[str]:
    """Ask for one kind of measurement, at falling shares of ε, and go on after each refusal."""
    rng, answers = Random(seed), []
    grid = GridGraph.from_edges(request.n, request.edges, request.resolution)
    whole = SecretGraph(grid, request.epsilon, tape, delta=Fraction(1, 2))
    for step in range(_STEPS):
        graph = _reshaped(_reshaped(whole, rng), rng)
        with suppress(BudgetSpentError):
            answers.append(repr(MEASUREMENTS[name](graph, rng, 2 ** (step // 2) / request.epsilon)))
    return answers


def check_refusals(_: str, rng: Random, alpha: float) -> ProbePass:
    most, count, refused = dict.fromkeys(MEASUREMENTS, 0.0), 0, 0
    names = [*MEASUREMENTS] * _PROGRAMS
    sizes = [rng.randint(2, 6) for _ in names]
    for name, n, edges in zip(names, sizes, inputs.graphs(rng, sizes), strict=True):
        request, seed = Input(n, edges, Fraction(3, 10), rng.choice([1, 1000])), rng.getrandbits(32)
        answers = _run(request, name, seed, tape := Tape(seed))
        refused += _STEPS - len(answers)
        for pair in combinations(range(n), 2):
            other, again = replace(request, edges=[*request.edges, (*pair, 1)]), Tape(0, tape.calls)
            try:
                alike = _run(other, name, seed, again) == answers
            except Diverged:
                alike = False
            if not alike:
                raise ProbeFailure(f"{name} depends on the graph outside the noise", request, other)
            spent = Losses.of(tape.calls, again.calls).spent.get(WHOLE_RUN, Fraction(0))
            if spent > request.epsilon:
                words = f"the ledger let calls of {name} cost a pair {float(spent):g}"
                raise ProbeFailure(words, request, other)
            most[name], count = max(most[name], float(spent / request.epsilon)), count + 1
    words = (
        f"greedy programs met {refused} refusals and cost {count} neighbours at most ε; "
        f"each of {len(most)} measurements got to {min(most.values()):.0%} of it or more"
    )
    return ProbePass(words, {"examples": count, "max_charge": max(most.values())})


def check_worst_pair(_: str, rng: Random, alpha: float) -> ProbePass:
    """On large graphs the ledger searches for its worst pair. Here all pairs are added up."""
    sizes = (70, 150, 300, 300, 600, 1100)
    for n in sizes:
        halves = [np.array(rng.choices((False, True), k=n)) for _ in range(24)]
        worst = 2 * int(np.sum([half[:, None] != half for half in halves], axis=0).max())
        for budget in (worst, worst - 1):
            graph, refused = SecretGraph(GridGraph.from_edges(n, []), budget), False
            try:
                for half in halves:
                    graph.noisy_cut_weights([np.flatnonzero(x).tolist() for x in (half, ~half)], 1)
            except BudgetSpentError:
                refused = True
            if refused != (budget < worst) or not (refused or graph.epsilon_spent == worst):
                raise ProbeFailure(
                    f"on {n} vertices, cuts that cost the worst pair {worst} of {budget} were "
                    f"{'refused' if refused else f'entered as {graph.epsilon_spent}'}"
                )
    words = f"the ledger is exact on up to {max(sizes):,} vertices; a missed pair would show"
    return ProbePass(words, {"examples": len(sizes)})
