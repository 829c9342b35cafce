"""Long chains of reshapings: the ledger against what one unit of weight really moves."""

from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import pytest
from hypothesis import Phase, given
from hypothesis import strategies as st

from dpgh import BudgetSpentError, GridGraph, SecretGraph
from dpgh.kernel import ledger, trace
from dpgh_check.replay.losses import Losses as Replay
from dpgh_check.replay.tape import Tape
from proofs_tests.conftest import seeded
from proofs_tests.kernel.programs import DELTA, MEASUREMENTS, lists, measuring, vertices

pytestmark = pytest.mark.usefixtures("same_examples")

N, LONGEST, SCALE = 4, 400, 10**40
PAIRS = list(combinations(range(N), 2))


@st.composite
def links(draw):
    """A few reshapings that lead from N vertices back to N."""
    splits = draw(st.integers(0, 3))
    link = [("split", draw(lists(st.integers(0, 2), N + i))) for i in range(splits)]
    n = N + splits
    if draw(st.integers(0, 5)) == 5:
        link.append(("without_pairs_at", draw(vertices(n))))
    if draw(st.booleans()):
        link.append(("plus_edges", [draw(vertices(n))], [draw(vertices(n))], [7]))
    merged = draw(st.permutations([*range(N), *draw(lists(vertices(N), splits))]))
    return [*link, ("contract", merged)]


@st.composite
def chains(draw):
    """Some links, repeated. Free draws would soon merge every pair, and then nothing moves."""
    steps = [step for link in draw(st.lists(links(), min_size=1, max_size=4)) for step in link]
    return steps * draw(st.sampled_from([1, 2, 30 // len(steps), LONGEST // len(steps)]))


def reshaped(chain, heavier, tape):
    edges = [(*pair, 3) for pair in PAIRS] + [(*pair, 1) for pair in heavier]
    graph = SecretGraph(GridGraph.from_edges(N, edges, 1), 10**100, tape, delta=DELTA)
    for name, *arguments in chain:
        graph = getattr(graph, name)(*arguments)
    return graph


def check_chains(count):
    """The most that any measurement moved, in units of weight."""
    seen = []

    @seeded(count, phases=[Phase.generate], report_multiple_bugs=False)
    @given(chain=chains(), data=st.data())
    def check(chain, data):
        names = data.draw(st.lists(st.sampled_from(MEASUREMENTS), min_size=1, max_size=2))
        calls = [(name, measuring(data.draw, name, N)) for name in names]

        def run(heavier, tape):
            graph = reshaped(chain, heavier, tape)
            for name, keywords in calls:
                answer = getattr(graph, name)(**keywords, scale=SCALE)
                if name == "noisy_pairs":
                    list(answer)
            return graph.epsilon_spent

        spent = run([], tape := Tape(0))
        charged = {pair: sum(cost(*pair) for cost, _ in tape.measured[0].notes) for pair in PAIRS}
        for pair in PAIRS:
            replay = Tape(0, tape.calls)
            assert run([pair], replay) == spent
            moved = sum(Replay.of(tape.calls, replay.calls).charges.values())
            assert moved <= charged[pair] <= spent, "the real movement is within the charge"
            seen.append(moved * SCALE)
        assert spent <= max(charged.values()) * (1 + Fraction(1, 10**12))

    check()
    return max(seen)


@pytest.mark.parametrize("count", [100, pytest.param(3000, marks=pytest.mark.slow)])
def test_the_ledger_covers_the_real_movement(count):
    assert check_chains(count) > 2**64


def test_an_undercharge_after_nested_splits_is_noticed():
    def only_the_last_new_vertex(where, charge, real=trace.before_splits):
        """Right after one split. The new vertex of each earlier split is forgotten."""
        kept = slice(None)
        while where.split is not None:
            earlier, n = where.split
            one = trace.Trace(where.members[kept], where.image[kept], (trace.start(n), n))
            where, charge = earlier, real(one, charge)[1]
            kept = where.members < where.split[1] if where.split else None
        return where, charge

    with (
        patch.object(trace, "before_splits", only_the_last_new_vertex),
        patch.object(ledger, "before_splits", only_the_last_new_vertex),
        pytest.raises(AssertionError, match="real movement"),
    ):
        check_chains(100)


@pytest.mark.parametrize("length", [62, 63, 64, 65, 2000])
def test_no_length_of_chain_makes_a_charge_vanish(length):
    graph = SecretGraph(GridGraph.from_edges(3, [(0, 1, 5)]), 1)
    for _ in range(length):
        graph = graph.split([0, 0, 0]).contract([0, 1, 2, 0])
    with pytest.raises(BudgetSpentError):
        graph.noisy_cut_weights([{0}], 2)


def test_splits_alone_do_not_multiply_the_edges():
    """Each split doubles the total weight here. As parallel edges, that would fill any memory."""
    graph = SecretGraph(GridGraph.from_edges(2, [(0, 1, 1)], 1), 10**100, Tape(0))
    for _ in range(100):
        graph = graph.split(range(graph.n))
    assert graph.noisy_cut_weights([{graph.n - 1}], Fraction(1, 100)).tolist() == [2**100]
