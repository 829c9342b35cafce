"""Coq evaluates the kernel's model on generated inputs, and the kernel must agree."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from random import Random
from unittest.mock import patch

from dpgh import BudgetSpentError, GridGraph, NoiseSource
from dpgh.cuts.integers import integers, sum_by
from dpgh.kernel import SecretGraph, ledger, source
from dpgh.kernel.global_cut import global_cut_plan, log_odds
from proofs_tests.coq import programs
from proofs_tests.coq.running import graph, integer, listed, nat, rational
from proofs_tests.proofs.test_map import MAP

AMPLE = 10**6
MEASURED = """
Definition measured (g : graph) (n : nat) (m : measurement) : list Z :=
  match mechanism_of n m with
  | NoisyReadings rows => map (read g) rows
  | NoisyGaps gaps => map (gap_in g) gaps
  | NoisySide sources free => [weight g (smallest_side g sources (map (fun v => (v, 0)) free))]
  | ChooseLightest last cost => map (fun i => lightest_in g (cost i)) (seq 0 (S last))
  | ChooseGap last cost => map (fun i => gap_in g (cost i)) (seq 0 (S last))
  end.
Definition halves_by_pair n steps size m :=
  map (fun '(u, v) => charged steps size m u v) (all_pairs n).
"""
LEDGER = """From Coq Require Import QArith.
Fixpoint admitted n resolution epsilon spent queries : list bool :=
  match queries with
  | [] => []
  | q :: rest =>
      let next := after (input_pairs n) (paid resolution) epsilon spent q in
      admits (input_pairs n) (paid resolution) epsilon spent q
      :: admitted n resolution epsilon next rest
  end.
"""


class Spy(NoiseSource):
    """Keeps the last charge, and the exact values and the scales of the calls after it."""

    def note_charge(self, cost):
        self.cost, self.values, self.scales = cost, [], []

    def laplace(self, values, scale):
        self.values += integers(values).tolist()
        self.scales.append(scale)
        return integers(values)

    def laplace_above(self, count, places, values, threshold, scale):
        self.laplace(sum_by(places, values, count), scale)
        return places[:0], values[:0]

    def choose(self, costs, scale):
        self.laplace(costs, scale)
        return 0

    def noisy_min_cut(self, graph, sources, sinks, scale):
        zeros = integers([0] * (graph.n - len(sources) - len(sinks)))
        with patch.object(source, "laplace_noise", return_value=zeros) as draw:
            side = super().noisy_min_cut(graph, sources, sinks, scale)
        self.laplace([graph.cut_weight(side)], draw.call_args.args[1])
        return side

    def _light_cut(self, graph, gap, scale, log_odds):
        """As the ideal algorithm would, weigh every side without vertex 0."""
        rows = product((False, True), repeat=graph.n - 1)
        sides = [[v for v, inside in enumerate(row, start=1) if inside] for row in rows]
        self.laplace(map(graph.cut_weight, sides[1:]), scale)
        return frozenset(sides[1])

    def halves_by_pair(self, n, scale=1):
        return [2 * scale * self.cost(*pair) for pair in combinations(range(n), 2)]


def secret(n, edges, epsilon, noise, resolution=1, delta=0):
    """The weights are in grid steps, as the model's are."""
    grid = GridGraph.from_edges(
        n, [(u, v, Fraction(w, resolution)) for u, v, w in edges], resolution
    )
    return SecretGraph(grid, epsilon, noise, delta=delta)


def test_every_measurement_of_the_kernel_is_modelled_or_named_as_outside():
    methods = {name for name in vars(SecretGraph) if name.startswith(("noisy_", "choose_"))}
    modelled = {kind.__name__ for kind in programs.KINDS}
    assert {name for name in methods if name.removeprefix("noisy_") not in modelled} == {
        "noisy_global_cut"
    }
    assert "`noisy_global_cut`" in MAP


def test_charges_and_measured_values_are_equal(coq):
    rng, terms, found, splits = Random(1), [], [], Counter()
    for kind in programs.KINDS * 20:
        n, spy = rng.randint(2, 5), Spy(0)
        edges, resolution = programs.some_edges(rng, n), rng.randint(1, 3)
        whole, scale = secret(n, edges, AMPLE, spy, resolution), Fraction(rng.randint(1, 5), 2)
        reshaped, steps = programs.reshaped(rng, whole, rng.randrange(6))
        term, take = kind(rng, reshaped.n)
        take(reshaped, scale)
        assert set(spy.scales) == {scale * resolution}
        found.append((spy.halves_by_pair(n, scale), spy.values))
        splits[min(steps.count("Split"), 3)] += any(found[-1][0])
        terms.append(
            f"let m := {term} in let steps := {steps} in (halves_by_pair {n} steps {reshaped.n} m, "
            f"measured (fold_left reshape steps {graph(edges)}) {reshaped.n} m)"
        )
    model = coq.evaluate(["Measurements"], terms, MEASURED)
    for term, ours, theirs in zip(terms, found, model, strict=True):
        assert ours == theirs, term
    assert min(splits[count] for count in range(4)) >= 5


def test_the_ideal_global_cut_is_two_choices(coq):
    """At the scales 2b and b, which together cost what the kernel charges."""
    rng, terms, found, delta = Random(5), [], [], Fraction(1, 4)
    for n in [2, 3, 4, 5] * 3:
        edges, spy = [(u, v, 40 * w) for u, v, w in programs.some_edges(rng, n)], Spy(0)
        secret(n, edges, 2, spy, delta=delta).noisy_global_cut(1, delta)
        assert spy.scales == [2, 1]
        found.append((spy.halves_by_pair(n), spy.values))
        paddings, goal, _ = global_cut_plan(n, Fraction(1), log_odds(Fraction(2), delta))
        terms.append(
            f"let first := GlobalPadding {listed(map(integer, paddings))} {goal} in "
            f"let second := GlobalSide {paddings[0]} in let g := {graph(edges)} in "
            f"(map (fun '(a, b) => a / 2 + b) (combine (halves_by_pair {n} [] {n} first) "
            f"(halves_by_pair {n} [] {n} second)), measured g {n} first ++ measured g {n} second)"
        )
    assert found == coq.evaluate(["Measurements"], terms, MEASURED)


def test_the_charges_of_larger_trees_are_equal(coq):
    rng, terms, found = Random(6), [], []
    for kind in [programs.tree_cuts, programs.tree_differences] * 50:
        n, spy = rng.randint(4, 12), Spy(0)
        term, take = kind(rng, n)
        take(secret(n, [], AMPLE, spy), 1)
        found.append(2 * spy.cost(0, 1))
        terms.append(f"charged [] {n} ({term}) 0 1")
    assert found == coq.evaluate(["Measurements"], terms)
    assert set(found[1::2]) == {4, 8}


def test_the_smallest_side(coq):
    rng, terms, sides = Random(2), [], []
    for _ in range(200):
        n = rng.randint(3, 8)
        edges, (sources, sinks) = programs.some_edges(rng, n), programs.some_terminals(rng, n)
        noise = [rng.randint(-3, 3) for _ in range(n - len(sources + sinks))]
        with patch.object(source, "laplace_noise", return_value=integers(noise)):
            sides.append(secret(n, edges, AMPLE, None).noisy_min_cut(sources, sinks, 1))
        terms.append(
            f"let g := {graph(edges)} in let free := others {n} {nat(sources + sinks)} in "
            f"let noise := combine free {listed(map(integer, noise))} in "
            f"let best := smallest_side g {nat(sources)} noise in (filter best (seq 0 {n}), "
            f"length (filter (fun l => cost g noise (side_of l) =? cost g noise best) "
            f"(candidates {nat(sources)} free)))"
        )
    model = coq.evaluate(["Smallest"], terms)
    assert [sorted(side) for side in sides] == [side for side, _ in model]
    assert sum(minima > 1 for _, minima in model) >= 10


@patch.multiple(ledger, _FIRST_CELLS=1, _BLOCK_CELLS=1)
def test_the_ledger_refuses_what_the_model_refuses(coq):
    """Its search takes one row at a time here, as it would take many blocks on a large graph."""
    rng, terms, outcomes = Random(3), [], []
    for _ in range(25):
        n, epsilon, resolution = (
            rng.randint(3, 5),
            Fraction(rng.randint(3, 9), 2),
            rng.randint(1, 3),
        )
        whole, queries, answered = secret(n, [], epsilon, Spy(0), resolution), [], []
        for _ in range(8):
            part, steps = programs.reshaped(rng, whole, rng.randrange(4))
            term, take = rng.choice(programs.KINDS)(rng, part.n)
            scale = Fraction(rng.randint(2, 12), 2)
            in_steps = (scale * resolution).as_integer_ratio()
            queries.append(f"Build_query {steps} {part.n} ({term}) {in_steps}%positive")
            try:
                take(part, scale)
                answered.append(True)
            except BudgetSpentError:
                answered.append(False)
        terms.append(f"admitted {n} {resolution} {rational(epsilon)} empty {listed(queries)}")
        outcomes.append(answered)
    assert outcomes == coq.evaluate(["Measurements", "Ledger", "Kernel"], terms, LEDGER)
    assert min(Counter(fits for run in outcomes for fits in run).values()) >= 30
