"""What the algorithms really ask of the noise source, against the paper's listings."""

from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import pytest

from dpgh import GridGraph, NoiseSource, SecretGraph
from dpgh.paper import bounds, budget, steiner
from dpgh.paper.gomory_hu import private_gomory_hu
from dpgh.paper.isolating import private_isolating_cuts
from dpgh.paper.step import private_step
from dpgh_check.replay.tape import Tape
from proofs_tests import families

EPS, BETA, UNIT = Fraction(3, 7), Fraction(1, 20), 10


def secret(graph, noise, times=1):
    edges = [(u, v, w * times) for u, v, w in graph.edges]
    return SecretGraph(GridGraph.from_edges(graph.n, edges, UNIT), EPS, noise)


def calls(tape, operation, inside=None):
    """The calls of one kind, and if given only those directly inside scopes of that name."""
    return [
        call
        for call in tape.calls
        if call.operation == operation
        and (inside is None or tape.calls[call.scopes[-1]].public["name"] == inside)
    ]


def public(found, *keys):
    return [tuple(call.public[key] for key in keys) for call in found]


def test_algorithm_1():
    tape, terminals, active = Tape(0), [4, 0, 2, 5, 1], [0, 3, 6]
    graph = SecretGraph(GridGraph.from_edges(7, [], UNIT), EPS, tape)
    private_isolating_cuts(graph, terminals, active, EPS, BETA)
    scopes = [("Algorithm 1", EPS), *[("min cut", EPS / 4)] * 4]
    assert public(calls(tape, "scope"), "name", "epsilon") == scopes
    *rounds, last = cuts = calls(tape, "noisy_min_cut")
    assert public(cuts, "scale") == [(2 * UNIT * 4 / EPS,)] * 4
    assert public(rounds, "sinks") == [([0, 5],), ([2, 5],), ([1],)]
    slack = 7 * bounds.cut_error(7, EPS / 4 / UNIT, BETA / 4)
    assert last.private == {(v, 7): -(-slack * 10 // (4 * 3)) for v in active}


def test_algorithm_2():
    tape, terminals = Tape(3), [0, 1, 2, 4, 5, 6, 7, 8]
    with patch("dpgh.paper.step.private_isolating_cuts", wraps=private_isolating_cuts) as spy:
        private_step(secret(families.path(10), tape), 2, terminals, EPS, BETA)
    assert public(tape.calls[:1], "name", "epsilon") == [("Algorithm 2", EPS)]
    values, *weights = calls(tape, "laplace")
    assert public([values], "count", "scale") == [(7, UNIT * 4 * 7 / EPS)]
    assert {call.public["scale"] for call in weights} == {UNIT * 8 * 4 / EPS}
    assert public(calls(tape, "uniform"), "bound") == [(2**i,) for i in range(4) for _ in range(7)]
    assert {call.args[2:5] for call in spy.mock_calls} == {
        (frozenset(terminals), EPS / 8, BETA / 12)
    }


class Planted(NoiseSource):
    """No noise, but for an amount added to the weights ŵ."""

    def __init__(self, amount):
        super().__init__(0)
        self.amounts = iter([0, amount, 10**30])

    def laplace(self, values, scale):
        return super().laplace(values, 1e-9) + next(self.amounts)


def test_algorithm_2_accepts_up_to_its_threshold():
    graph = GridGraph.from_edges(2, [(0, 1, 5)], UNIT)
    iso, values = bounds.gamma_iso(2, 2, EPS / UNIT, BETA), bounds.gamma_values(2, EPS / UNIT, BETA)
    with patch.object(bounds, "sampling_period", lambda level: 1 + level * 10**9):
        for extra, found in ((0, {1: {1}}), (1, {})):
            planted = SecretGraph(graph, EPS, Planted(3 * iso + values + extra))
            assert private_step(planted, 0, [0, 1], EPS, BETA) == found


@pytest.mark.parametrize(("n", "largest"), [(10, 9), (11, 1)])
def test_algorithm_2_keeps_sides_of_nine_tenths(n, largest):
    """All but the source form one heavy clique, so its cut is the only minimum cut."""
    edges = [(0, 1, 1)] + [(u, v, 9) for u, v in combinations(range(1, n), 2)]
    graph = GridGraph.from_edges(n, edges)
    secrets = [SecretGraph(graph, EPS * 10**15, NoiseSource(seed)) for seed in range(12)]
    runs = [private_step(each, 0, range(n), EPS * 10**15, BETA) for each in secrets]
    assert max((len(side) for found in runs for side in found.values()), default=1) == largest


def test_algorithms_3_and_4():
    tape, t_max = Tape(1), budget.max_depth(8)
    with patch.object(steiner, "private_step", wraps=private_step) as spy:
        private_gomory_hu(secret(families.nested(8), tape, 10**12), range(8), EPS, BETA)
    outer = [("Algorithm 3", EPS), ("Algorithm 4", EPS / 4)]
    assert public(tape.calls[:2], "name", "epsilon") == outer
    assert public(tape.calls[2:3], "bound") == [(8,)]
    share = EPS / 2 / (4 * t_max)
    assert {call.args[3:5] for call in spy.mock_calls} == {(share, BETA / 2 / (8 * t_max))}
    inner = set(public(calls(tape, "scope")[2:], "name", "epsilon", "parallel"))
    assert {(f"depth {t}", share, f"depth {t}") for t in range(3)} <= inner
    assert ("noisy edges", share / 2, None) in inner
    noisy = calls(tape, "laplace", "noisy edges")
    assert {call.public["scale"] for call in noisy} == {UNIT * 8 * t_max / (EPS / 2)}
    assert public(tape.calls[-1:], "count", "scale") == [(7, UNIT * 2 * 7 / EPS)]


def test_a_side_with_one_terminal_gets_no_noisy_edges():
    tape = Tape(1)
    private_gomory_hu(secret(families.nested(8), tape, 10**12), [0, 7], EPS, BETA)
    assert calls(tape, "noisy_min_cut") and not calls(tape, "laplace", "noisy edges")


def test_depth_counts_up_on_both_branches():
    instances = []

    def solve(graph, terminals, depth, run, real=steiner.solve):
        assert depth == len(instances)
        instances.append(depth)
        shape = real(graph, terminals, depth, run)
        instances.pop()
        return shape

    with patch.object(steiner, "solve", solve):
        private_gomory_hu(secret(families.nested(8), NoiseSource(1), 10**12), range(8), EPS, BETA)


def test_noisy_edges_cover_absent_pairs_and_stop_at_zero():
    graph = GridGraph.from_edges(40, [(0, 1, 5), (1, 2, 7), (0, 3, 2)], UNIT)
    tape = Tape(0)
    noisy = steiner.with_noisy_edges(
        SecretGraph(graph, EPS, tape), steiner.Recursion(EPS, BETA, 3)
    )._grid
    [call] = calls(tape, "laplace")
    assert call.private == [50, 0, 20, *[0] * 36]
    assert min(call.answer) < 0
    expected = [((0, v), max(0, w)) for v, w in enumerate(call.answer, start=1)] + [((1, 2), 70)]
    assert (
        sorted((tuple(sorted(e[:2])), e[2]) for e in zip(noisy.u, noisy.v, noisy.w, strict=True))
        == expected
    )
