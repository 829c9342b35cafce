"""Random programs of reshaping and measuring, run on a graph and replayed on every neighbour."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import pytest
from hypothesis import Phase
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from dpgh import BudgetSpentError, GridGraph, SecretGraph
from dpgh.kernel import charges, trace
from dpgh_check import strategies
from dpgh_check.replay.losses import charge
from dpgh_check.replay.tape import Tape
from proofs_tests.conftest import seeded
from proofs_tests.kernel.programs import DELTA, MEASUREMENTS, RESHAPINGS, measuring, reshaping

pytestmark = pytest.mark.usefixtures("same_examples")

EPSILON, RESOLUTION = Fraction(3), 2
SCALES = st.sampled_from([Fraction(k, 3) for k in (9, 3, 6, 2, 21, 60)])
SEEN = Counter()


def measure(graph, name, keywords):
    """Whether the ledger let it through."""
    try:
        answer = getattr(graph, name)(**keywords)
    except BudgetSpentError:
        return False
    if name == "noisy_pairs":
        list(answer)
    return True


class Program(RuleBasedStateMachine):
    """Each graph is held once for the input, once without a budget, and once for each neighbour."""

    @initialize(data=st.data(), n=st.sampled_from([5, 4, 3]))
    def start(self, data, n):
        self.pairs = list(combinations(range(n), 2))
        case = data.draw(strategies.cases("values", n, "int", min_vertices=n))
        edges = [(u, v, [0, 1, 0.3, 4, 10**20][weight % 5]) for u, v, weight in case.edges]
        self.tape, self.free = Tape(0), Tape(0)
        self.replays = [Tape(0, self.tape.calls) for _ in self.pairs]
        runs = [(edges, EPSILON, self.tape), (edges, 10**9, self.free)]
        runs += [
            ([*edges, (*p, 1)], EPSILON, t) for p, t in zip(self.pairs, self.replays, strict=True)
        ]
        self.graphs = [
            [SecretGraph(GridGraph.from_edges(n, e, RESOLUTION), *r, delta=DELTA) for e, *r in runs]
        ]
        self.paid = dict.fromkeys(self.pairs, Fraction(0))

    @rule(data=st.data(), name=st.sampled_from(RESHAPINGS))
    def reshape(self, data, name):
        copies = data.draw(st.sampled_from(self.graphs[::-1]))
        arguments = reshaping(data.draw, name, copies[0].n)
        reshaped = [getattr(graph, name)(*arguments) for graph in copies]
        if reshaped[0].n > 1:
            self.graphs.append(reshaped)

    @rule(data=st.data(), name=st.sampled_from(MEASUREMENTS), scale=SCALES)
    def measure(self, data, name, scale):
        copies, before = data.draw(st.sampled_from(self.graphs[::-1])), len(self.tape.calls)
        keywords = measuring(data.draw, name, copies[0].n) | {"scale": scale}
        allowed, _, *on_neighbours = [measure(graph, name, keywords) for graph in copies]
        cost = {pair: self.free.measured[0].notes[-1][0](*pair) for pair in self.pairs}
        assert allowed == all(self.paid[pair] + cost[pair] <= EPSILON for pair in self.pairs)
        assert set(on_neighbours) == {allowed}, "a refusal depends on public values only"
        assert (len(self.tape.calls) > before) == allowed, "a refusal draws no noise"
        SEEN["refused"] += not allowed
        for pair, replay in zip(self.pairs, self.replays, strict=True) if allowed else ():
            calls = zip(self.tape.calls[before:], replay.calls[before:], strict=True)
            moved = sum(charge(call, other) or 0 for call, other in calls)
            assert moved <= cost[pair], "the real movement is within the charge"
            self.paid[pair] += cost[pair]
            SEEN[name] += moved > 0

    @invariant()
    def the_ledger_knows_its_worst_pair(self):
        assert self.graphs[-1][0].epsilon_spent == max(self.paid.values()) <= EPSILON


def run_programs(count):
    SEEN.clear()
    chosen = seeded(
        count, stateful_step_count=14, phases=[Phase.generate], report_multiple_bugs=False
    )
    run_state_machine_as_test(Program, settings=chosen)


@pytest.mark.parametrize("count", [60, pytest.param(3000, marks=pytest.mark.slow)])
def test_real_movement_is_within_the_charge(count):
    run_programs(count)
    assert SEEN.pop("refused") > 0
    assert len(+SEEN) >= 6, SEEN


@pytest.mark.parametrize(
    ("module", "name", "wrong"),
    [
        (charges, "every_pair", lambda n, count, real=charges.every_pair: real(n, count // 2)),
        (trace, "contracted", lambda old, label, real=trace.contracted: real(old, label * 0)),
    ],
)
def test_a_charge_that_is_too_low_is_noticed(module, name, wrong):
    with patch.object(module, name, wrong), pytest.raises(AssertionError, match="real movement"):
        run_programs(2000)
