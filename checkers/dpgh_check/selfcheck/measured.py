"""The error that the kernel measures is the oracle's, and the error that a release states holds."""

from itertools import cycle, islice
from random import Random

import dpgh
from dpgh.model.numbers import DEFAULT_BETA, Weight
from dpgh_check import stats
from dpgh_check.oracle.flow import Oracle
from dpgh_check.problems.trees import judge_tree
from dpgh_check.records import ExactEdge
from dpgh_check.selfcheck import inputs
from dpgh_check.selfcheck.budget import taped
from dpgh_check.selfcheck.findings import ProbeFailure, ProbePass
from dpgh_check.selfcheck.releases import RELEASES, Input

MEASURING = ("private_tree auto", "private_tree paper")
_TREES, _RUNS = 200, 90


def _worst_error(request: Input, tree: list[ExactEdge]) -> Weight | float:
    figures = judge_tree(Oracle(request.n, request.edges), tree, request.names, False).figures()
    return max(figures["max_cut_error"], figures["max_value_error"])


def check_tree_error(_: str, rng: Random, alpha: float) -> ProbePass:
    sizes = [rng.randint(2, 12) for _ in range(_TREES)]
    for n, edges in zip(sizes, inputs.graphs(rng, sizes), strict=True):
        request, heaviest = Input(n, edges, inputs.NOISELESS, 1), rng.choice([1, 4, 50])
        ends = [(v, rng.randrange(v)) for v in range(1, n)]
        weights = [rng.randint(0, heaviest) for _ in ends]
        graph = dpgh.SecretGraph(dpgh.GridGraph.from_edges(n, edges, 1), request.epsilon)
        measured = graph.noisy_tree_error(ends, 1 / request.epsilon, weights)
        tree: list[ExactEdge] = [(a, b, w) for (a, b), w in zip(ends, weights, strict=True)]
        if measured != (true := _worst_error(request, tree)):
            raise ProbeFailure(f"the tree {tree} errs by {true}, not by {measured}", request)
    words = f"without noise it is the oracle's for {_TREES} trees with ties; any gap would show"
    return ProbePass(words, {"examples": _TREES})


def check_statement(name: str, rng: Random, alpha: float) -> ProbePass:
    beta, misses, runs = float(DEFAULT_BETA), 0, 0
    for request in islice(cycle(inputs.heavy_shapes(6)), _RUNS):
        document = taped(RELEASES[name], request, rng.getrandbits(32)).document
        if "abort" in document:
            continue
        stated, number = document["privacy"].get("measured_error", {}), request.graph.index
        if stated.get("beta") != DEFAULT_BETA:
            raise ProbeFailure(f"it states no measured error at β = {beta}", request)
        tree = [(number(a), number(b), weight) for a, b, weight in document["edges"]]
        misses, runs = misses + (_worst_error(request, tree) > stated["at_most"]), runs + 1
    if 2 * runs < _RUNS:
        raise ProbeFailure(f"it aborted in {_RUNS - runs} of {_RUNS} runs")
    limit = next((k for k in range(runs + 1) if stats.at_least(k, runs, beta) <= alpha), runs + 1)
    words = f"it erred by more than its measured error in {misses} of {runs} runs"
    if misses >= limit:
        raise ProbeFailure(f"{words}, at β = {beta}")
    return ProbePass(f"{words}; {limit} would refute β = {beta}", {"samples": runs})
