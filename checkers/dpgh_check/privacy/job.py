"""From the options of `privacy` to a job. Every argument is checked before anything runs."""

from os import PathLike

from dpgh.errors import InputError
from dpgh.files.graphs import read_graphs
from dpgh.files.options import ReadOptions
from dpgh.model.graph import as_graph
from dpgh.model.numbers import exact
from dpgh_check.core import defaults
from dpgh_check.core.arguments import chosen_weights, claimed_epsilon, probability, traits
from dpgh_check.core.options import PrivacyOptions
from dpgh_check.core.running import Job
from dpgh_check.inputs.given import given_graphs
from dpgh_check.inputs.pairs import Pair, Scope, given_pair
from dpgh_check.privacy.audit import Audit, run_audit
from dpgh_check.privacy.claim import Claim
from dpgh_check.targets.target import resolve

_VERTICES = 16
_THOROUGH_VERTICES = 40
_THOROUGH_CALLS = 4


def calls_allowed(options: PrivacyOptions) -> int:
    times = _THOROUGH_CALLS if options.thorough else 1
    return options.samples or defaults.PRIVACY_SAMPLES * times


def privacy_job(options: PrivacyOptions, problem: str) -> Job:
    target, delta = options.target, options.delta
    slack = traits(target).delta if delta is None else exact(delta, "delta")
    if not 0 <= slack < 1:
        raise InputError(f"delta must be at least 0 and below 1, not {delta}")
    claim = Claim(claimed_epsilon(options), float(slack))
    most = options.max_vertices or traits(target).max_vertices
    scope = Scope(
        problem,
        claim.epsilon,
        chosen_weights(options),
        most or (_THOROUGH_VERTICES if options.thorough else _VERTICES),
        options.neighbours,
        given_graphs(options.graph),
    )
    if scope.graphs and options.pair is not None:
        raise InputError("--pair fixes the two graphs, so --graph has no use beside it")
    audit = Audit(
        scope,
        claim,
        calls_allowed(options),
        probability(options.alpha, "alpha"),
        _pair(options, scope),
        options.float_bits,
    )
    return Job(
        audit.name, resolve(target, problem), lambda pool, seeds: run_audit(pool, audit, seeds)
    )


def _pair(options: PrivacyOptions, scope: Scope) -> Pair | None:
    if options.pair is None:
        return None
    files = [each for each in options.pair if isinstance(each, str | PathLike)]
    if files:
        first, second = read_graphs(files, options.vertices, ReadOptions())
    else:
        first, second = (as_graph(x) for x in options.pair if not isinstance(x, PathLike))
    return given_pair(first, second, scope)
