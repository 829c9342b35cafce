"""From the options of a check to its claim and its graphs. Contradictions are refused here."""

from dataclasses import replace

from dpgh.errors import InputError
from dpgh.model.numbers import as_count, as_delta, as_epsilon, exact
from dpgh_check import problems
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.given import given_graphs, paired_graphs
from dpgh_check.graphs.neighbours import Pair, given_pair
from dpgh_check.graphs.palettes import WeightLimits
from dpgh_check.graphs.relations import GIVEN, RELATIONS
from dpgh_check.graphs.scope import Scope
from dpgh_check.options import CutsOptions, OnGraphs, PrivacyOptions, Real, WithDelta
from dpgh_check.targets.resolve import built_in, traits

_VERTICES, _THOROUGH_VERTICES = 16, 40
"""The largest graphs of a privacy audit, unless the options say."""


def claimed_epsilon(options: OnGraphs) -> float:
    if options.epsilon is None and not built_in(options.target):
        raise InputError("--epsilon is needed: the privacy that the target claims")
    return float(as_epsilon(1 if options.epsilon is None else options.epsilon))


def claimed_delta(options: OnGraphs) -> float:
    if not isinstance(options, WithDelta) or options.delta is None:
        return traits(options.target).delta
    return float(as_delta(options.delta))


def scope_of(options: OnGraphs, problem: str, epsilon: float | None, usual_vertices: int) -> Scope:
    known = traits(options.target)
    ceiling = options.max_vertices or known.max_vertices
    return Scope(
        replace(problems.blank(problem, epsilon), delta=claimed_delta(options)),
        options.weights or known.weights,
        max_vertices=as_count(ceiling or usual_vertices, "max_vertices", 2),
        ceiling=ceiling,
    )


def with_graphs_to_change(scope: Scope, options: OnGraphs) -> Scope:
    """The user's graphs, for an audit that makes neighbours of them."""
    given = given_graphs(options.graph, scope.blank.directed)
    for graph in given:
        if scope.weights == "int" and any(weight % 1 for _, _, weight in graph.edges):
            raise InputError(f"{graph.origin} has fractional weights, but --weights is int")
        if Scope(scope.blank, allow=scope.allow).unmet(graph):
            raise InputError(f"{graph.origin}: an audit needs sorted edges, each pair once")
        _require_within(scope, graph, graph.origin)
    return replace(scope, given=given)


def _require_within(scope: Scope, case: Case, origin: str | None) -> None:
    if option := replace(scope, weights="float").unmet(case):
        raise InputError(f"{origin} does not meet {option}")


# For `privacy`


def scope_and_pair(options: PrivacyOptions, problem: str) -> tuple[Scope, Pair | None]:
    scope = with_graphs_to_change(_with_relation(_claimed(options, problem), options), options)
    if options.pair is None:
        return scope, None
    if scope.given or options.min_vertices:
        other = "--graph" if scope.given else "--min-vertices"
        raise InputError(f"--pair fixes the two graphs, so {other} has no use beside it")
    graphs = paired_graphs(options.pair, options.vertices, scope.blank.directed)
    if not options.neighbours and RELATIONS["edge"].why_apart(graphs[0].weights, graphs[1].weights):
        scope = replace(scope, neighbours=GIVEN)  # they are neighbours on the user's word
    pair = given_pair(graphs, scope)
    for graph, case in zip(graphs, (pair.first, pair.second), strict=True):
        _require_within(scope, case, graph.origin)
    return scope, pair


def _claimed(options: PrivacyOptions, problem: str) -> Scope:
    stated = [x for x in ("rho", "mu", "epsilon", "delta") if getattr(options, x) is not None]
    in_epsilon = options.rho is None and options.mu is None
    if not in_epsilon and len(stated) > 1:
        raise InputError(f"--{stated[0]} is a whole claim, so --{stated[1]} has no use beside it")
    if not in_epsilon and built_in(options.target):
        raise InputError(f"the built-in {options.target} claims an ε, not --{stated[0]}")
    usual = _THOROUGH_VERTICES if options.thorough else _VERTICES
    scope = scope_of(options, problem, claimed_epsilon(options) if in_epsilon else None, usual)
    rho, mu = _level(options.rho, "rho"), _level(options.mu, "mu")
    return replace(scope, blank=replace(scope.blank, rho=rho, mu=mu))


def _level(value: Real | None, name: str) -> float:
    if value is not None and not 1e-12 <= exact(value, name) <= 1e12:
        raise InputError(f"{name} must be from 1e-12 to 1e12, not {value}")
    return float(exact(value or 0, name))


def _with_relation(scope: Scope, options: PrivacyOptions) -> Scope:
    name = options.neighbours or "edge"
    relation, problem = RELATIONS[name], scope.blank.problem
    least = max(options.min_vertices or 2, 3 if relation.keeps_total else 2)
    if scope.ceiling and least > scope.ceiling:
        asked = (
            f"--min-vertices {least}" if least == options.min_vertices else f"--neighbours {name}"
        )
        limit = "--max-vertices" if options.max_vertices else f"the limit of {options.target},"
        raise InputError(f"{asked} needs more vertices than {limit} {scope.ceiling}")
    if relation.public and "unweighted" in options.assume:
        raise InputError(
            f"--neighbours {name} changes only weights, so --assume unweighted leaves none"
        )
    if relation.directed and (built_in(options.target) or not problems.takes_arcs(problem)):
        who = f"the built-in {options.target}" if built_in(options.target) else problem
        raise InputError(f"--neighbours {name} needs arcs, and {who} takes none")
    if isinstance(options, CutsOptions):  # under `all`
        scope = replace(scope, limits=WeightLimits.stated(options.max_weight, options.max_total))
    return replace(
        scope,
        blank=replace(scope.blank, directed=relation.directed),
        assume=options.assume,
        allow=("directed",) if relation.directed else (),
        neighbours=name,
        min_vertices=least,
        max_vertices=max(least, scope.max_vertices),
    )
