"""Which inputs a target is held to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf
from random import Random

from dpgh.model.numbers import exact
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.palettes import WeightLimits
from dpgh_check.graphs.reach import has_finite_cut
from dpgh_check.records import Edge

_NO_LIMITS = WeightLimits()


@dataclass(frozen=True)
class Scope:
    blank: Case
    """The problem and privacy claim that every input has."""
    weights: str = "float"
    assume: Sequence[str] = ()
    allow: Sequence[str] = ()
    limits: WeightLimits = _NO_LIMITS
    neighbours: str = "edge"
    min_vertices: int = 2
    max_vertices: int = 40
    """Of a generated graph."""
    ceiling: int | None = None
    """The most vertices that the target is said to take, if there is a limit."""
    given: Sequence[Case] = ()
    """The user's own graphs, of any size."""

    def takes(self, case: Case) -> bool:
        """Whether a generated graph keeps to `--assume` and to the limits on weights."""
        if not (self.assume or any(self.limits)):
            return True
        return not replace(self, weights="float").unmet(case)

    def unmet(self, case: Case) -> str | None:
        """The option that rules this graph out, if one does."""
        edges, weights = case.edges, case.finite_weights
        if self.weights == "int" and any(isinstance(weight, float) for weight in weights):
            return "--weights int"
        if self.weights == "decimal" and any(exact(w, "a weight") * 100 % 1 for w in weights):
            return "--weights decimal"
        if self.limits.weight and max(weights, default=0) > self.limits.weight:
            return f"--max-weight {self.limits.weight}"
        if self.limits.total and sum(exact(w, "a weight") for w in weights) > self.limits.total:
            return f"--max-total {self.limits.total}"
        if "unweighted" in self.assume and set(weights) - {1}:
            return "--assume unweighted"
        if "positive" in self.assume and 0 in weights:
            return "--assume positive"
        if "connected" in self.assume and len(components(case.n, edges)) > 1:
            return "--assume connected"
        if needed := [each for each in _allowances(case) if each not in self.allow]:
            return f"the form of edges without --allow {needed[0]}"
        if not has_finite_cut(case):
            return "--allow infinite, under which the minimum cut is finite"
        return None

    def admits(self, case: Case) -> bool:
        """Whether an input from another run may be tried in this one."""
        sizes = [graph.n for graph in self.given]
        return (
            (case.problem, case.takes) == (self.blank.problem, self.blank.takes)
            and case.directed == ("directed" in self.allow)
            and case.n <= max([self.ceiling or case.n, *sizes])
            and (self.min_vertices <= 2 or case.n >= min([self.min_vertices, *sizes]))
            and (bool(self.given) or sum(case.finite_weights) <= self.limits.of_total)
            and not self.unmet(case)
        )

    def loosened(self, case: Case, coins: Random) -> Case:
        """A simple, sorted case with some of the loops, repeats and disorder that are allowed."""
        edges = case.edges
        some = [weight for _, _, weight in edges] or [1]
        if "parallel" in self.allow and edges and coins.random() < 0.7:
            repeated = coins.choices(edges, k=coins.choice([1, 2, len(edges) // 2 + 1]))
            edges += [(u, v, min(weight, coins.choice(some))) for u, v, weight in repeated]
        if "loops" in self.allow and coins.random() < 0.7:
            places = coins.sample(range(case.n), coins.choice([1, 2, case.n]))
            edges += [(v, v, coins.choice([max(some), *some[:3]])) for v in places]
        edges.sort()
        if "shuffled" in self.allow:
            coins.shuffle(edges)
            if not case.directed:
                edges = [(u, v, w) if coins.random() < 0.5 else (v, u, w) for u, v, w in edges]
        return case.with_edges(edges)

    def with_infinite_edges(self, case: Case, coins: Random) -> Case:
        """If they are allowed, mostly one or many, and as far as the minimum cut stays finite."""
        if "infinite" not in self.allow:
            return case
        edges = case.edges
        count = min(len(edges), coins.choice([0, 1, 2, len(edges) // 4, len(edges) // 2]))
        while count:
            chosen = set(coins.sample(range(len(edges)), count))
            changed = [(u, v, inf if i in chosen else w) for i, (u, v, w) in enumerate(edges)]
            if has_finite_cut(case.with_edges(changed)):
                return case.with_edges(changed if "shuffled" in self.allow else sorted(changed))
            count = 2 * count // 3
        return case


def components(n: int, edges: Iterable[Edge]) -> list[list[int]]:
    """Edges of weight 0 join nothing, and arcs join in both directions."""
    from networkx.utils import UnionFind  # slow to load, and few checks come here

    joined = UnionFind(range(n))
    for u, v, weight in edges:
        if weight:
            joined.union(u, v)
    return sorted(sorted(part) for part in joined.to_sets())


def _allowances(case: Case) -> list[str]:
    """What `--allow` must say for a target to get this case."""
    listed = [(u, v) for u, v, _ in case.edges]
    pairs = listed if case.directed else [(min(pair), max(pair)) for pair in listed]
    needs = {
        "directed": case.directed,
        "infinite": any(weight == inf for _, _, weight in case.edges),
        "loops": any(u == v for u, v in pairs),
        "parallel": len(set(pairs)) < len(pairs),
        "shuffled": listed != sorted(pairs),
    }
    return [allowance for allowance, needed in needs.items() if needed]
