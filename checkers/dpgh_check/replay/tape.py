"""A noise source that records every call, or answers from a recording."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypedDict, TypeVar, cast

from dpgh.cuts import plain
from dpgh.cuts.grid import GridGraph, Side
from dpgh.cuts.integers import Indices, Integers
from dpgh.cuts.plain import Raw
from dpgh.kernel import arguments
from dpgh.kernel.source import NoiseSource
from dpgh.model.numbers import Number, Weight, as_count, exact
from dpgh_check.words import show_number

T = TypeVar("T")


class Public(TypedDict, total=False):
    """The arguments of a call that must not depend on the graph."""

    name: str
    epsilon: Weight
    parallel: str | None
    bound: int
    count: int
    n: int
    sources: list[int]
    sinks: list[int]
    threshold: int
    gap: int
    log_odds: Fraction
    scale: Fraction


Private = Mapping[Any, int] | Sequence[int] | None
"""A graph's weights by pair, the values by place, or all the values or costs."""


@dataclass(frozen=True)
class Draw:
    """One call of the noise source."""

    operation: str
    public: Public
    private: Private
    scopes: tuple[int, ...]
    """Where on the tape the scopes around it begin, the outermost first."""
    answer: object

    def __str__(self) -> str:
        shown = (
            f"{key}={show_number(value) if isinstance(value, Fraction) else value}"
            for key, value in self.public.items()
            if value is not None
        )
        return f"{self.operation}({', '.join(shown)})"


@dataclass(frozen=True)
class KernelUse:
    """What the kernel did with one `SecretGraph` and those reshaped from it."""

    graph: GridGraph
    notes: list[tuple[Callable[[int, int], Fraction], int]] = field(default_factory=list)
    """Each charge by pair, with the number of draws before it."""
    draws: list[int] = field(default_factory=list)
    """Places on the tape."""


def pair_weights(graph: GridGraph) -> dict[tuple[int, int], int]:
    weights: dict[tuple[int, int], int] = {}
    for u, v, weight in zip(graph.u.tolist(), graph.v.tolist(), graph.w.tolist(), strict=True):
        pair = (u, v) if u < v else (v, u)
        weights[pair] = weights.get(pair, 0) + weight
    return weights


class Diverged(BaseException):
    """Not an `Exception`, so that the algorithm under test cannot catch it by accident."""


class Tape(NoiseSource):
    def __init__(self, seed: int, recording: Sequence[Draw] | None = None) -> None:
        super().__init__(seed)
        self.calls: list[Draw] = []
        self._recording = recording
        self.measured: list[KernelUse] = []
        self._scopes: list[int] = []
        self._kernel: KernelUse | None = None

    def for_kernel(self, graph: GridGraph) -> "Tape":
        """The same tape, by another handle, which tells the kernel's draws from the target's."""
        handle = copy(self)
        handle._kernel = KernelUse(graph)
        self.measured.append(handle._kernel)
        return handle

    def note_charge(self, cost: Callable[[int, int], Fraction]) -> None:
        if self._kernel:
            self._kernel.notes.append((cost, len(self._kernel.draws)))

    @contextmanager
    def scope(self, name: str, epsilon: Number, parallel: str | None = None) -> Iterator[None]:
        public = Public(name=name, epsilon=exact(epsilon, "a scope's ε"), parallel=parallel)
        self._note("scope", public, None, lambda: None)
        self._scopes.append(len(self.calls) - 1)
        try:
            yield
        finally:
            self._scopes.pop()

    def uniform(self, bound: Raw) -> int:
        count = as_count(bound, "the bound of a coin")
        return self._note(
            "uniform", {"bound": count}, None, lambda: NoiseSource.uniform(self, count)
        )

    def laplace(self, values: Iterable[Raw], scale: Number) -> Integers:
        return self._of_values(NoiseSource.laplace, plain.wholes(values, "values"), scale)

    def choose(self, costs: Iterable[Raw], scale: Number) -> int:
        return self._of_values(NoiseSource.choose, plain.wholes(costs, "costs"), scale)

    def _of_values(self, method: Callable[..., T], values: Integers, scale: Number) -> T:
        public = Public(count=len(values), scale=arguments.scale(scale))
        return self._note(
            method.__name__, public, values.tolist(), lambda: method(self, values, scale)
        )

    def laplace_above(
        self,
        count: Raw,
        places: Iterable[Raw],
        values: Iterable[Raw],
        threshold: Raw,
        scale: Number,
    ) -> tuple[Indices, Integers]:
        length, listed, true, least = arguments.sparse_values(count, places, values, threshold)
        by_place: Counter[int] = Counter()
        for place, value in zip(listed.tolist(), true.tolist(), strict=True):
            by_place[place] += value
        shown, noisy = self._note(
            "laplace_above",
            Public(count=length, threshold=least, scale=arguments.scale(scale)),
            by_place,
            lambda: NoiseSource.laplace_above(self, length, listed, true, least, scale),
        )
        return shown.copy(), noisy.copy()

    def _light_cut(self, graph: GridGraph, gap: int, scale: Fraction, log_odds: Fraction) -> Side:
        return self._note(
            "global_cut",
            Public(n=graph.n, gap=gap, log_odds=log_odds, scale=scale),
            pair_weights(graph),
            lambda: NoiseSource._light_cut(self, graph, gap, scale, log_odds),
        )

    def noisy_min_cut(
        self, graph: GridGraph, sources: Iterable[Raw], sinks: Iterable[Raw], scale: Number
    ) -> Side:
        s, t = plain.terminals(sources, sinks, arguments.graph(graph).n)
        return self._note(
            "noisy_min_cut",
            Public(n=graph.n, sources=sorted(s), sinks=sorted(t), scale=arguments.scale(scale)),
            pair_weights(graph),
            lambda: NoiseSource.noisy_min_cut(self, graph, s, t, scale),
        )

    def _note(self, operation: str, public: Public, private: Private, draw: Callable[[], T]) -> T:
        scopes = tuple(self._scopes)
        if self._kernel and private is not None:
            self._kernel.draws.append(len(self.calls))
        if self._recording is None:
            answer = draw()
        else:
            expected = self._recording[len(self.calls) : len(self.calls) + 1]
            mine = operation, public, scopes
            if [(call.operation, call.public, call.scopes) for call in expected] != [mine]:
                self.calls.append(Draw(operation, public, private, scopes, None))
                raise Diverged
            answer = cast(T, expected[0].answer)
        self.calls.append(Draw(operation, public, private, scopes, answer))
        return copy(answer)
