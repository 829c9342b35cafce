"""The noise source: the mechanisms that every measurement ends in.

It trusts its caller with the sensitivity. `SecretGraph` works that out itself, and `dpgh-check
replay` adds up the cost that each method states.
"""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction

from dpgh.cuts import plain
from dpgh.cuts.flow import min_side
from dpgh.cuts.grid import GridGraph, Side
from dpgh.cuts.integers import Indices, Integers, integers
from dpgh.cuts.plain import Raw
from dpgh.errors import InputError
from dpgh.kernel import arguments, sparse
from dpgh.kernel.batch import laplace_noise
from dpgh.kernel.bits import RandomBits
from dpgh.kernel.global_cut import global_cut_plan, padding_costs
from dpgh.kernel.sampler import exponential_choice
from dpgh.kernel.seal import sealed
from dpgh.model.numbers import Number, as_count, as_weight


class NoiseSource:
    """Values and scales are both in grid steps. With a seed, nothing drawn is private."""

    def __init__(self, seed: int | None = None) -> None:
        self._bits = RandomBits(arguments.seed(seed))

    def scope(
        self, name: str, epsilon: Number, parallel: str | None = None
    ) -> AbstractContextManager[None]:
        """Declare that the calls inside cost at most ε on any two neighbouring graphs.

        Scopes with the same `parallel` label also declare that a changed edge reaches at most one
        of them. A cost depends on two inputs, so only replay can check a declaration.
        """
        return nullcontext()

    def for_kernel(self, graph: GridGraph) -> "NoiseSource":
        """For replay: the source that a `SecretGraph` of this graph draws from."""
        return self

    def note_charge(self, cost: Callable[[int, int], Fraction]) -> None:
        """For replay: what the ledger charged each input pair for the calls up to the next note."""

    def uniform(self, bound: Raw) -> int:
        """A public coin, uniform on 0..bound-1. Costs nothing."""
        return self._bits.below(as_count(bound, "the bound of a coin"))

    def laplace(self, values: Iterable[Raw], scale: Number) -> Integers:
        """Each value plus its own discrete Laplace noise. Costs ‖values − values'‖₁ / scale."""
        steps, true = arguments.scale(scale), plain.wholes(values, "values")
        return sealed(lambda: integers(true + laplace_noise(self._bits, steps, len(true))))

    def laplace_above(
        self,
        count: Raw,
        places: Iterable[Raw],
        values: Iterable[Raw],
        threshold: Raw,
        scale: Number,
    ) -> tuple[Indices, Integers]:
        """`laplace` on `count` values that are 0 but at the places, at the same cost. Only those
        that end above the threshold are returned, with their places."""
        length, listed, true, least = arguments.sparse_values(count, places, values, threshold)
        steps = arguments.scale(scale)
        return sealed(lambda: sparse.laplace_above(self._bits, length, listed, true, least, steps))

    def noisy_min_cut(
        self, graph: GridGraph, sources: Iterable[Raw], sinks: Iterable[Raw], scale: Number
    ) -> Side:
        """The smallest side S that minimises w(S) plus a discrete Laplace term per vertex of S.

        Costs Σ over pairs |w − w'| · (the pair's ends that are not terminals) / scale.
        """
        s, t = plain.terminals(sources, sinks, arguments.graph(graph).n)
        tolls = laplace_noise(self._bits, arguments.scale(scale), graph.n - len(s) - len(t))
        side = sealed(lambda: min_side(graph, s, t, tolls))
        return frozenset(sorted(side))  # a set's order can show the order of the solver's search

    def choose(self, costs: Iterable[Raw], scale: Number) -> int:
        """The exponential mechanism: index i with probability proportional to exp(−cost/scale).

        With d = costs − costs', it costs (max d − min d) / scale.
        """
        steps, true = arguments.scale(scale), plain.wholes(costs, "costs").tolist()
        as_count(len(true), "the number of costs")
        return sealed(lambda: exponential_choice(self._bits, true, steps))

    def global_cut(self, graph: GridGraph, scale: Number, log_odds: Number) -> Side:
        """A nearly minimum cut's side, without vertex 0. In total variation, its law is within
        e^−log_odds of one that costs 2·Σ over pairs |w − w'| / scale."""
        from dpgh.cuts.global_cuts import padded, padded_minima  # scipy is slow to load

        if (n := arguments.graph(graph).n) < 2:
            raise InputError("a single vertex has no cut")
        steps, odds = arguments.scale(scale), Fraction(as_weight(log_odds, "the log odds"))
        paddings, goal, gap = global_cut_plan(n, steps, odds)
        costs = sealed(lambda: padding_costs(padded_minima(graph, paddings), goal))
        padding = paddings[self.choose(costs, 2 * steps)]
        return sealed(lambda: self._light_cut(padded(graph, padding), gap, steps, odds))

    def _light_cut(self, graph: GridGraph, gap: int, scale: Fraction, log_odds: Fraction) -> Side:
        """The exponential mechanism among the light cuts. Replay adds up the log odds."""
        from dpgh.cuts.global_cuts import light_cuts

        label, cuts = light_cuts(graph, gap)
        sides = sorted(cuts)
        side = sides[exponential_choice(self._bits, [cuts[side] for side in sides], scale)]
        return frozenset(v for v, bit in enumerate(label.tolist()) if side >> bit & 1)
