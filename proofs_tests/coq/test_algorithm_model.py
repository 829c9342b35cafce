"""The models of Algorithms 1, 2, 4 and 5 run beside the code, on the same noise."""

from collections import Counter
from itertools import combinations
from random import Random
from unittest.mock import Mock, patch

from dpgh import GridGraph, NoiseSource, SecretGraph
from dpgh.cuts.flow import free_vertices
from dpgh.cuts.integers import integers
from dpgh.kernel import source
from dpgh.paper import bounds, steiner, step
from dpgh.paper.isolating import private_isolating_cuts
from proofs_tests import brute
from proofs_tests.coq import programs
from proofs_tests.coq.running import graph, integer, labelling, listed, nat
from proofs_tests.lemmas.harness import BETA, EPSILON, PER_STEP, Honest, instances

DEFINITIONS = """
Definition noise_in (table : list (list Z)) i v := nth v (nth i table []) 0.
Definition members n (S : side) := filter S (seq 0 n).
"""
RUNS = """
Fixpoint subproblems n g terminals r : list (list Z * list nat) :=
  match r with
  | Done => []
  | Recurse s noisy small large =>
      (map (fun '(a, b) => read g (pair_row a b)) (all_pairs n), terminals)
      :: flat_map (fun v => subproblems n (noisy v) (filter (side_at s v) terminals) (small v))
           (chosen s)
      ++ subproblems n (reshape g (Contract (in_large s))) (remaining s terminals) large
  end.
Definition recurse n s noise small large g : run :=
  let noisy v := with_noisy_edges (reshape g (Contract (in_small s v))) (source s)
                   (members n (side_at s v)) (fun u => nth u noise 0) in
  Recurse s noisy (fun v => nth v small (fun _ => Done) (noisy v))
    (large (reshape g (Contract (in_large s)))).
"""


class Small(NoiseSource):
    """Noise as large as the weights. It keeps each cut's by vertex, and each other draw."""

    def __init__(self, rng):
        super().__init__(rng.getrandbits(32))
        self.rng, self.cuts, self.draws = rng, [], []

    def draw(self, count):
        return [self.rng.randint(-3, 3) for _ in range(count)]

    def laplace(self, values, scale):
        self.draws.append(self.draw(len(values)))
        return integers(values) + self.draws[-1]

    def noisy_min_cut(self, graph, sources, sinks, scale):
        self.cuts.append(self.draw(graph.n))
        tolls = integers(self.cuts[-1][v] for v in free_vertices(graph.n, sources, sinks))
        with patch.object(source, "laplace_noise", return_value=tolls):
            return super().noisy_min_cut(graph, sources, sinks, scale)


def numbers(values):
    return listed(map(integer, values))


def noisy_cut(n, tables):
    return f"(noisy_cut {n} (noise_in {listed(map(numbers, tables))}))"


def some_run(rng):
    n, noise = rng.randint(3, 8), Small(rng)
    edges = programs.some_edges(rng, n)
    return n, edges, noise, SecretGraph(GridGraph.from_edges(n, edges, 1), EPSILON, noise)


def test_algorithm_1(coq):
    rng, terms, found = Random(1), [], []
    for _ in range(120):
        n, edges, noise, secret = some_run(rng)
        terminals = rng.sample(range(n), rng.randint(2, min(n, 5)))
        active, penalty = rng.sample(range(n), rng.randint(0, n)), rng.randrange(3)
        with patch.object(bounds, "penalty", return_value=penalty):
            sides = private_isolating_cuts(secret, terminals, active, EPSILON, BETA)
        found.append([sorted(side) for side in sides])
        terms.append(
            f"let run cut := let sides := found {n} {graph(edges)} {nat(terminals)} {nat(active)} "
            f"{penalty} cut in map (fun r => members {n} (sides r)) (seq 0 {len(terminals)}) in "
            f"(run {noisy_cut(n, noise.cuts)}, run {noisy_cut(n, [])})"
        )
    model = coq.evaluate(["Isolating"], terms, DEFINITIONS)
    assert found == [noisy for noisy, _ in model]
    assert sum(noisy != noiseless for noisy, noiseless in model) >= 30


def test_algorithm_2(coq):
    """The model gives each level's sides, and the code returns those that cover the most."""
    rng, terms, found, seen = Random(2), [], [], Counter()
    for _ in range(60):
        (n, edges, noise, secret), samples = some_run(rng), []
        s, *others = terminals = rng.sample(range(n), rng.randint(3, n))
        penalty, allowances = rng.randrange(2), rng.choices(range(4), k=4)
        period = Mock(wraps=bounds.sampling_period)

        def isolate(graph, sample, *rest, noise=noise, samples=samples, period=period):
            noise.cuts = []
            samples.append((sample[1:], noise.cuts, period.call_args.args[0]))
            return private_isolating_cuts(graph, sample, *rest)

        with (
            patch.object(bounds, "penalty", return_value=penalty),
            patch.object(bounds, "allowance", lambda level, *_, given=allowances: given[level]),
            patch.object(bounds, "sampling_period", period),
            patch.object(step, "private_isolating_cuts", isolate),
        ):
            sides = step.private_step(secret, s, terminals, EPSILON, BETA)
        found.append((terminals, samples, [(v, sorted(side)) for v, side in sides.items()]))
        on_values, levels = dict(zip(others, noise.draws[0], strict=True)), []
        for (sample, tables, level), on_weights in zip(samples, noise.draws[1:], strict=True):
            levels.append(
                f"let cut := {noisy_cut(n, tables)} in let R := {nat([s, *sample])} in "
                f"let weigh r := weight g (found {n} g R U {penalty} cut r) "
                f"+ nth r {numbers([0, *on_weights])} 0 in "
                f"let value r := lightest_in g (lambda {n} {s} (terminal R r)) "
                f"+ nth r {numbers([0, *map(on_values.get, sample)])} 0 in "
                f"let st := level {n} g U {s} (tl R) {penalty} cut weigh value "
                f"{allowances[level]} in map (fun v => (v, members {n} (side_at st v))) (chosen st)"
            )
        terms.append(f"let g := {graph(edges)} in let U := {nat(terminals)} in {listed(levels)}")
    model = coq.evaluate(["Sensitivity", "Step"], terms, DEFINITIONS)
    for (terminals, samples, sides), levels in zip(found, model, strict=True):
        covered = [sum(v in terminals for _, side in level for v in side) for level in levels]
        best = covered.index(max(covered))
        assert sides == levels[best]
        seen["a later level"] += best > 0
        seen["some refused"] += 0 < len(sides) < len(samples[best][0])
    assert min(seen.values()) >= 5, seen


class Recorded:
    """A real run of Algorithm 4, as a term that makes the model's run from the graph.

    The term has the sides and the noise, by the vertices' names in the input.
    """

    def __init__(self, case):
        self.n, self.noise, self.steps = case.graph.n, Honest(case.seed), []
        self.subproblems, self.draws = [], []
        real_step, real_edges = steiner.private_step, steiner.with_noisy_edges
        solve = Mock(wraps=steiner.solve)

        def one_step(graph, source, terminals, *rest):
            sides = real_step(graph, source, terminals, *rest)
            self.steps.append((graph._grid, source, terminals, sides, solve.call_args.args[2]))
            return sides

        def noisy_edges(*arguments):
            noisy = real_edges(*arguments)
            self.draws.append(self.noise.draws[-1].tolist())
            return noisy

        with patch.multiple(
            steiner, solve=solve, private_step=one_step, with_noisy_edges=noisy_edges
        ):
            secret = case.secret(self.noise)
            self.shape = steiner.private_steiner_shape(secret, case.terminals, EPSILON, BETA)
        self.noisy_graphs = sum(map(any, self.draws))
        self.term = self._run(list(range(self.n)), len(case.terminals), 0)

    def _run(self, name, count, depth):
        if count == 1:
            return "fun _ => Done"
        local, s, terminals, sides, counted = self.steps.pop(0)
        assert counted == depth
        weights = {frozenset((u, v)): 0 for u, v in combinations(range(self.n), 2)}
        for u, v, w in renamed(local, name):
            weights[frozenset((u, v))] += w
        self.subproblems.append(([*weights.values()], sorted(name[t] for t in terminals)))
        label, noise, small = [0] * self.n, [0] * self.n, ["fun _ => Done"] * self.n
        for v, side in sides.items():
            inner, inside = [name[u] for u in (s, *sorted(side))], len(side & {*terminals})
            drawn = self.draws.pop(0) if inside > 1 else [0] * len(side)
            for u, z in zip(inner[1:], drawn, strict=True):
                label[u], noise[u] = name[v], z
            small[name[v]] = self._run(inner, inside, depth + 1)
        covered = set().union(*sides.values())
        left = [*sides, *(u for u in range(local.n) if u not in covered)]
        large = self._run([name[u] for u in left], len({*terminals} - covered), depth + 1)
        return (
            f"recurse {self.n} (Build_step {name[s]} {nat([name[v] for v in sides])} "
            f"(side_of {nat([name[u] for u in covered])}) {labelling(label)}) "
            f"{numbers(noise)} {listed(small)} ({large})"
        )


def renamed(local, name):
    edges = zip(local.u.tolist(), local.v.tolist(), local.w.tolist(), strict=True)
    return [(name[u], name[v], w) for u, v, w in edges]


def test_algorithms_4_and_5(coq):
    """Given the same steps and noise, the subproblems and the tree are the same."""
    cases = list(instances(40, lambda n: bounds.steiner_error(n, PER_STEP, BETA) // 10, most=8))
    runs = [Recorded(case) for case in cases]
    terms = [
        f"let g := {graph(renamed(case.graph, range(run.n)))} in let r := ({run.term}) g in "
        f"let U := {nat(case.terminals)} in let t := solve U r in "
        f"(subproblems {run.n} g U r, map (owner t) (seq 0 {run.n}), "
        f"map (fun e => (ends e, members {run.n} (beyond e))) (branches t))"
        for case, run in zip(cases, runs, strict=True)
    ]
    model = coq.evaluate(["Charges", "Steiner"], terms, DEFINITIONS + RUNS)
    for run, (subproblems, owner, branches) in zip(runs, model, strict=True):
        assert [(weights, sorted(U)) for weights, U in subproblems] == run.subproblems
        edges = [(a, b) for a, b, _ in branches]
        assert sorted(map(sorted, edges)) == sorted(map(sorted, run.shape.edges))
        assert tuple(owner) == run.shape.owner
        for i, (a, _, side) in enumerate(branches):
            half = brute.component(edges[:i] + edges[i + 1 :], a)
            assert side == [v for v in range(run.n) if owner[v] in half]
    assert sum(run.noisy_graphs > 0 for run in runs) >= 10
    assert sum(len(run.subproblems) > 2 for run in runs) >= 10
