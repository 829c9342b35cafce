"""A graph whose weights can be reshaped and measured with noise, but not read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from fractions import Fraction
from functools import cached_property
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from dpgh.cuts import exact, grid, plain, tree_error
from dpgh.cuts.grid import GridGraph, Side
from dpgh.cuts.integers import Integers
from dpgh.cuts.plain import Raw
from dpgh.cuts.regions import combined_graph
from dpgh.cuts.shape import Shape, tree_cut_differences, tree_cut_weights
from dpgh.errors import BudgetSpentError, InputError
from dpgh.kernel import arguments, charges, trace
from dpgh.kernel.arguments import Scale
from dpgh.kernel.charges import Charge
from dpgh.kernel.global_cut import log_odds
from dpgh.kernel.ledger import Ledger
from dpgh.kernel.seal import sealed
from dpgh.kernel.source import NoiseSource
from dpgh.model.numbers import Number, as_count, as_delta, as_epsilon, as_probability
from dpgh.model.rooted import WeightedEdge
from dpgh.progress import track

_BLOCK_CELLS = 2**17


class SecretGraph:
    """Any program that has only this is (ε, δ)-DP, with δ = 0 unless it is given. It guards
    against mistakes, not against breaking in.

    Scales are in units of weight; weights, given or returned, are in grid steps. A measurement
    that would take an input pair past ε raises `BudgetSpentError` before any noise is drawn.
    Reshaped graphs share the budget.
    """

    def __init__(
        self,
        graph: GridGraph,
        epsilon: Number,
        noise: NoiseSource | None = None,
        *,
        delta: Number = 0,
    ) -> None:
        if not isinstance(noise, NoiseSource | None):
            raise InputError(f"expected a NoiseSource, not a {type(noise).__name__}")
        self._grid, self._trace = arguments.graph(graph), trace.start(graph.n)
        self._ledger = Ledger(graph.n, as_epsilon(epsilon), as_delta(delta))
        self._noise = (noise or NoiseSource()).for_kernel(graph)

    def __reduce__(self) -> NoReturn:
        raise InputError("a copy of a SecretGraph would spend the same budget again")

    @property
    def n(self) -> int:
        return self._grid.n

    @property
    def resolution(self) -> int:
        return self._grid.resolution

    @property
    def epsilon_spent(self) -> Fraction:
        """What the ledger has charged its worst input pair."""
        return self._ledger.spent()

    def uniform(self, bound: Raw) -> int:
        """A public coin, uniform on 0..bound-1."""
        return self._noise.uniform(bound)

    def scope(
        self, name: str, epsilon: Number, parallel: str | None = None
    ) -> AbstractContextManager[None]:
        """Declare a part's share of ε, for replay to check. Privacy does not rest on it."""
        return self._noise.scope(name, epsilon, parallel)

    # Every method below rebuilds its arguments first, and touches the weights only in `sealed`.

    # Reshaping

    def contract(self, label: Iterable[Raw]) -> SecretGraph:
        """Merge the vertices that share a label; the label is the merged vertex's number."""
        labels = plain.vertices(label, self.n, self.n)
        merged = sealed(lambda: grid.contract(self._grid, labels))
        return self._reshaped(merged, trace.contracted(self._trace, labels))

    def plus_edges(self, u: Iterable[Raw], v: Iterable[Raw], w: Iterable[Raw]) -> SecretGraph:
        """Add a public edge of `w[i]` steps between each `u[i]` and `v[i]`."""
        steps = plain.counts(w, "weights")
        a, b = (plain.vertices(ends, self.n, len(steps)) for ends in (u, v))
        kept = a != b
        added = sealed(lambda: grid.plus_edges(self._grid, a[kept], b[kept], steps[kept]))
        return self._reshaped(added, self._trace)

    def split(self, region: Iterable[Raw]) -> SecretGraph:
        """Replace each edge between two regions by one from each end to a new vertex, number n."""
        regions = plain.counts(region, "regions", self.n)
        combined = sealed(lambda: combined_graph(self._grid, regions))
        return self._reshaped(combined, trace.start(self.n + 1, (self._trace, self.n)))

    def without_pairs_at(self, vertex: Raw) -> SecretGraph:
        """Drop every edge at the vertex, which stays."""
        x = plain.vertex(vertex, self.n)
        rest = sealed(lambda: grid.without_edges_at(self._grid, x))
        return self._reshaped(rest, trace.without(self._trace, x))

    def _reshaped(self, graph: GridGraph, where: trace.Trace) -> SecretGraph:
        new = object.__new__(SecretGraph)
        new._grid, new._trace, new._ledger, new._noise = graph, where, self._ledger, self._noise
        return new

    # Measuring. Each docstring ends with what a pair pays, times the scale.

    def _pay(
        self, scales: Sequence[Scale], *due: Charge, delta: Fraction = Fraction(0)
    ) -> Fraction:
        """Charge the input pairs at the first scale that the budget allows. It is returned in
        grid steps."""
        paid = [Charge(charge.group, charge.load, charge.unit / scales[0]) for charge in due]
        try:
            self._ledger.spend(self._trace, paid, delta)
        except BudgetSpentError:
            if scales[1:]:
                with suppress(BudgetSpentError):
                    return self._pay(scales[1:], *due, delta=delta)
            raise
        self._noise.note_charge(
            lambda a, b: sum((trace.cost(self._trace, each, a, b) for each in paid), Fraction(0))
        )
        return scales[0] * self.resolution

    def _laplace(self, true: Callable[[GridGraph], Iterable[int]], steps: Fraction) -> Integers:
        return sealed(lambda: self._noise.laplace(true(self._grid), steps))

    def noisy_min_cut(self, sources: Iterable[Raw], sinks: Iterable[Raw], scale: Number) -> Side:
        """The sources' side of a nearly minimum cut. 1 for each end that is not a terminal."""
        s, t = plain.terminals(sources, sinks, self.n)
        steps = self._pay(arguments.scales(scale), charges.min_cut(self.n, s, t))
        return sealed(lambda: self._noise.noisy_min_cut(self._grid, sorted(s), sorted(t), steps))

    def noisy_cut_weights(self, sides: Iterable[Iterable[Raw]], scale: Number) -> Integers:
        """w(S) for each side. 1 for each side that the pair crosses."""
        sets = [plain.side(side, self.n) for side in plain.items(sides, "sides")]
        members = [v for side in sets for v in side]
        batches = [sets] if len(set(members)) == len(members) else [[side] for side in sets]
        due = [charges.disjoint_cuts(self.n, batch) for batch in batches]
        steps = self._pay(arguments.scales(scale), *due)
        return self._laplace(
            lambda graph: np.concatenate([grid.disjoint_cut_weights(graph, b) for b in batches]),
            steps,
        )

    def noisy_tree_cuts(
        self, shape: Shape, scale: Number, gains: Iterable[Raw] | None = None
    ) -> Integers:
        """Each edge's cut times its gain, 1 by default. `longest_path(shape.edges, gains)`."""
        tree = arguments.spanning(shape, self.n)
        count = len(tree.edges)
        times = plain.counts([1] * count if gains is None else gains, "gains", count)
        reach = charges.longest_path(tree.edges, times.tolist())
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, reach))
        return self._laplace(
            lambda graph: tree_cut_weights(graph, tree).astype(object) * times, steps
        )

    def noisy_tree_differences(self, shape: Shape, root: Raw, scale: Number) -> Integers:
        """Each edge's cut less those just below it. `difference_sensitivity(shape.edges, root)`."""
        tree = arguments.spanning(shape, self.n)
        top = arguments.root(root, tree)
        reach = charges.difference_sensitivity(tree.edges, top)
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, reach))
        return self._laplace(lambda graph: tree_cut_differences(graph, tree, top), steps)

    def noisy_tree_error(
        self, edges: Iterable[Iterable[Raw]], scale: Number, weights: Iterable[Raw] | None = None
    ) -> int:
        """A tree's worst cut or value error over all pairs. Without weights, its
        `tree_error.shape_error`. 1, since every cut and every λ grows by between 0 and 1."""
        tree = arguments.tree(edges, self.n)
        given = None if weights is None else plain.counts(weights, "weights", self.n - 1).tolist()
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, 1))

        def error(graph: GridGraph) -> list[int]:
            if given is None:
                return [tree_error.shape_error(graph, self._exact_tree, tree)]
            return [tree_error.worst_error(graph, self._exact_tree, tree, given)]

        return int(self._laplace(error, steps)[0])

    def choose_worst_edge(self, edges: Iterable[Iterable[Raw]], scale: Number) -> int:
        """The exponential mechanism: the place of one of the largest `tree_error.edge_errors`.
        2, since one error can grow while another falls."""
        tree = arguments.tree(edges, self.n)
        as_count(len(tree.edges), "the number of edges")
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, 2))

        def costs() -> list[int]:
            return [-error for error in tree_error.edge_errors(self._grid, self._exact_tree, tree)]

        return sealed(lambda: self._noise.choose(costs(), steps))

    @cached_property
    def _exact_tree(self) -> list[WeightedEdge]:
        return exact.gomory_hu_tree(self._grid)

    def noisy_min_cut_values(self, source: Raw, sinks: Iterable[Raw], scale: Number) -> Integers:
        """λ(source, v) for each sink v. 1 for each sink."""
        s, others = plain.vertex(source, self.n), plain.vertices(sinks, self.n).tolist()
        if len({s, *others}) <= len(others):
            raise InputError("the source and the sinks must all be different")
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, len(others)))
        return self._laplace(lambda graph: exact.single_source_values(graph, s, others), steps)

    def noisy_all_pair_values(self, scale: Number) -> Integers:
        """λ(a, b) for all a < b, in order. 1 for each value."""
        count = self.n * (self.n - 1) // 2
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, count))
        return self._laplace(exact.all_pair_values, steps)

    def noisy_pairs_at(self, vertex: Raw, scale: Number) -> Integers:
        """The weight between the vertex and each other one, in order. 1 if the vertex is an end."""
        x = plain.vertex(vertex, self.n)
        steps = self._pay(arguments.scales(scale), charges.pairs_at(self.n, x))
        return self._laplace(lambda graph: np.delete(grid.rows(graph, x, x + 1)[0], x), steps)

    def noisy_pairs(self, scale: Number) -> Iterator[tuple[int, Integers]]:
        """Every pair's weight, present or not, a few rows of the upper triangle at a time. 1."""
        steps, n = self._pay(arguments.scales(scale), charges.every_pair(self.n, 1)), self.n
        height, turn = max(1, _BLOCK_CELLS // n), self._ledger.turn()

        def block(top: int) -> tuple[int, Integers]:
            if self._ledger.turn() != turn:
                raise InputError("read the blocks of noisy_pairs before the next measurement")
            bottom = min(top + height, n)
            upper = np.arange(top, bottom)[:, None] < np.arange(n)
            values = self._laplace(lambda graph: grid.rows(graph, top, bottom)[upper], steps)
            noisy = np.zeros(upper.shape, dtype=values.dtype)
            noisy[upper] = values
            return top, noisy

        return (block(top) for top in track(range(0, n, height), "noise"))  # cannot be copied

    def noisy_heavy_pairs(self, threshold: Raw, scale: Number) -> GridGraph:
        """Those of `noisy_pairs` that are above the threshold, without drawing them all. 1."""
        least, n = as_count(threshold, "the threshold", 0), self.n
        steps = self._pay(arguments.scales(scale), charges.every_pair(n, 1))
        first = np.append(0, np.arange(n - 1, 0, -1).cumsum())  # the place of each row's first pair

        def heavy(graph: GridGraph) -> GridGraph:
            a, b = np.minimum(graph.u, graph.v), np.maximum(graph.u, graph.v)
            places = first[a] + b - a - 1
            shown, weights = self._noise.laplace_above(first[-1], places, graph.w, least, steps)
            u = np.searchsorted(first, shown, side="right") - 1
            return grid.with_edges(graph, u, shown - first[u] + u + 1, weights)

        return sealed(lambda: heavy(self._grid))

    def noisy_global_cut(self, scale: Number, delta: Number) -> Side:
        """The side, without vertex 0, of a nearly minimum cut. It also spends this δ. 2."""
        failure = as_probability(delta, "delta")
        as_count(self.n, "the number of vertices", 2)
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, 2), delta=failure)
        odds = log_odds(self._ledger.epsilon, failure)
        return sealed(lambda: self._noise.global_cut(self._grid, steps, odds))

    def choose_cut(self, inside: ArrayLike, scale: Number) -> int:
        """The exponential mechanism: a row of `inside` whose side has a light cut. 1."""
        sides = arguments.sides_by_row(inside, self.n)
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, 1))
        return sealed(lambda: self._noise.choose(grid.cut_weights(self._grid, sides), steps))

    def choose_padding(
        self,
        inside: ArrayLike,
        crossings: Iterable[Raw],
        paddings: Iterable[Raw],
        target: Raw,
        scale: Number,
    ) -> int:
        """The place of a padding p that brings the least w(S) + p·crossings(S) near a target. 2."""
        sides = arguments.sides_by_row(inside, self.n)
        counts = plain.counts(crossings, "crossings", len(sides))
        offers = plain.wholes(paddings, "paddings").tolist()
        goal = as_count(target, "the target", 0)
        as_count(len(offers), "the number of paddings")
        steps = self._pay(arguments.scales(scale), charges.every_pair(self.n, 2))

        def misses() -> list[int]:
            weights = grid.cut_weights(self._grid, sides)
            lightest = {c: int(weights[counts == c].min()) for c in set(counts.tolist())}
            return [abs(min(w + c * p for c, w in lightest.items()) - goal) for p in offers]

        return sealed(lambda: self._noise.choose(misses(), steps))
