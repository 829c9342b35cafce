"""Coq evaluates the model's definitions on generated inputs, and the kernel must agree."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random
from unittest.mock import patch

from dpgh import BudgetSpentError, Graph, GridGraph, NoiseSource
from dpgh.cuts.integers import integers
from dpgh.kernel import SecretGraph, source
from dpgh_check import verify_tree
from proofs_tests import brute
from proofs_tests.coq import programs
from proofs_tests.coq.running import graph, labelling, listed, nat, rational
from proofs_tests.proofs.test_map import MAP

MODEL = ["Charges", "Ledger", "Kernel"]
KINDS = programs.BY_PAIR + programs.BY_WORST_PAIR
AMPLE = 10**6
DEFINITIONS = f"""From Coq Require Import QArith.
From Dpgh Require Import Charges.
Open Scope Z_scope.
{programs.DEFINITIONS}
Definition measured (g : graph) (m : measurement) : list Z :=
  match m with
  | Linear rows => map (read g) rows
  | MinCutValues problems => map (min_cut_value g) problems
  | NoisyCut sources free => [min_cut_value g (sources, free)]
  | ChooseCut options => map (padded_weight g) options
  | ChoosePadding options => map (miss g) options
  end.
Definition owed '((steps, m, b) : list reshaping * measurement * Q) p : Q :=
  (inject_Z (query_sensitivity steps m p) / b)%Q.
Fixpoint admitted pairs epsilon spent queries : list bool :=
  match queries with
  | [] => []
  | q :: rest =>
      let fits := admits pairs owed epsilon spent q in
      fits :: admitted pairs epsilon (if fits then pay owed spent q else spent) rest
  end.
"""


class Spy(NoiseSource):
    """Keeps the last charge, and the exact values that noise would have hidden."""

    def note_charge(self, cost):
        self.cost, self.values = cost, []

    def laplace(self, values, scale):
        self.values += integers(values).tolist()
        return integers(values)

    def choose(self, costs, scale):
        self.laplace(costs, scale)
        return 0

    def noisy_min_cut(self, graph, sources, sinks, scale):
        with patch.object(source, "laplace_noise", lambda _, __, count: integers([0] * count)):
            side = super().noisy_min_cut(graph, sources, sinks, scale)
        self.values.append(graph.cut_weight(side))
        return side


def secret(n, edges, epsilon, noise):
    return SecretGraph(GridGraph.from_edges(n, edges, resolution=1), epsilon, noise)


def test_every_measurement_of_the_kernel_is_modelled_or_named_as_outside():
    methods = {name for name in vars(SecretGraph) if name.startswith(("noisy_", "choose_"))}
    outside = {"noisy_tree_error", "choose_worst_edge", "noisy_heavy_pairs", "noisy_global_cut"}
    assert {name.removeprefix("noisy_") for name in methods - outside} == {
        k.__name__ for k in KINDS
    }
    assert all(f"`{name}`" in MAP for name in outside)


def test_charges_and_measured_values(coq):
    """The kernel's charges cover the model's. They are equal but after a split or on a tree."""
    rng, terms, found = Random(1), [], []
    for kind in KINDS * 24:
        n, spy = rng.randint(2, 6), Spy(0)
        edges, pairs = programs.some_edges(rng, n), list(combinations(range(n), 2))
        reshaped, steps = programs.reshaped(rng, secret(n, edges, AMPLE, spy), rng.randrange(4))
        term, take = kind(rng, reshaped.n)
        take(reshaped, 1)
        found.append((kind, steps, [spy.cost(*pair) for pair in pairs], spy.values))
        terms.append(
            f"let m := {term} in let steps := {steps} in (map (query_sensitivity steps m) "
            f"{nat(pairs)}, measured (fold_left reshape steps {graph(edges)}) m)"
        )
    model = coq.evaluate(MODEL, terms, DEFINITIONS)
    for (kind, steps, charged, values), (needed, expected) in zip(found, model, strict=True):
        assert values == expected, (kind, steps)
        assert all(c >= need for c, need in zip(charged, needed, strict=True)), (kind, steps)
        if kind in programs.BY_PAIR and "Split" not in steps:
            assert charged == needed, (kind, steps)
    assert {0, 1, 2, 3, 4} <= {need for needed, _ in model for need in needed}


def test_the_smallest_side(coq):
    rng, terms, sides = Random(2), [], []
    for _ in range(200):
        n = rng.randint(3, 8)
        edges, (sources, sinks, free) = programs.some_edges(rng, n), programs.some_terminals(rng, n)
        noise = [rng.randint(-3, 3) for _ in free]
        with patch.object(source, "laplace_noise", return_value=integers(noise)):
            sides.append(secret(n, edges, AMPLE, None).noisy_min_cut(sources, sinks, 1))
        tolls = listed(f"({nat(v)}, {z})" for v, z in zip(free, noise, strict=True))
        terms.append(
            f"let g := {graph(edges)} in let noise := {tolls} in "
            f"let best := smallest_side g {nat(sources)} noise in (filter best (seq 0 {n}), "
            f"length (filter (fun l => cost g noise (side_of l) =? cost g noise best) "
            f"(candidates {nat(sources)} {nat(free)})))"
        )
    model = coq.evaluate(["Smallest"], terms)
    assert [sorted(side) for side in sides] == [side for side, _ in model]
    assert sum(minima > 1 for _, minima in model) >= 10


def test_the_ledger_refuses_what_the_model_refuses(coq):
    rng, terms, outcomes = Random(3), [], []
    for _ in range(25):
        n, epsilon = rng.randint(3, 6), Fraction(rng.randint(2, 6), 2)
        whole, queries, answered = secret(n, [], epsilon, Spy(0)), [], []
        while len(queries) < 8:
            part, steps = programs.reshaped(rng, whole, rng.randrange(3))
            term, take = rng.choice(programs.BY_PAIR)(rng, part.n)
            scale = Fraction(rng.randint(2, 8), 2)
            if "Split" not in steps:
                queries.append(f"({steps}, {term}, {rational(scale)})")
                try:
                    take(part, scale)
                    answered.append(True)
                except BudgetSpentError:
                    answered.append(False)
        pairs = nat(list(combinations(range(n), 2)))
        terms.append(f"admitted {pairs} {rational(epsilon)} empty {listed(queries)}")
        outcomes.append(answered)
    assert outcomes == coq.evaluate(MODEL, terms, DEFINITIONS)
    assert min(Counter(fits for run in outcomes for fits in run).values()) >= 30


def test_verify_passes_the_trees_of_the_theorem(coq):
    """Each side must weigh its edge's value, and no cut between the edge's ends may weigh less."""
    rng, terms, passed = Random(4), [], []
    for _ in range(120):
        n = rng.randint(3, 5)
        edges, parent, depth = programs.some_edges(rng, n), [0], [0]
        for v in range(1, n):
            parent.append(rng.randrange(v))
            depth.append(depth[parent[v]] + 1)
        shape, grid = list(enumerate(parent))[1:], GridGraph.from_edges(n, edges, resolution=1)
        sides = [brute.component(shape[: v - 1] + shape[v:], v) for v in range(1, n)]
        values = [grid.cut_weight(side) + (rng.random() < 0.05) for side in sides]
        tree = [(*edge, value) for edge, value in zip(shape, values, strict=True)]
        passed.append(verify_tree(Graph.from_edges(edges, range(n)), tree).verdict == "pass")
        terms.append(
            f"let g := {graph(edges)} in forallb (fun '(c, p, w) => "
            f"(weight g (below {labelling(parent)} {labelling(depth)} c) =? w) && "
            f"(min_cut_value g ([c], filter (minus (fun _ => true) (side_of [c; p])) (seq 0 {n}))"
            f" =? w)) {graph(tree)}"
        )
    assert passed == coq.evaluate(["Charges", "Trees"], terms)
    assert 20 <= sum(passed) <= 100
