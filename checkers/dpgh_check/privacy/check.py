"""`privacy`: look for two neighbouring graphs and an event that is too much likelier on one.

1. `privacy_job` checks the options, and makes an `Audit` of them.
2. `run_audit` tests saved witnesses again, if there are any.
3. Half of the calls go to a search (`search.py`) over the pairs of `examples.pairs`. Each answer
   is seen through its problem's features (`observer.py`), from which `guessing.py` picks events.
4. The other half test the best pair's events on fresh calls (`confirm.py`). That alone is evidence:
   `bounds.loss_bound` turns two counts into a lower bound on ε, and above the claim it is refuted.
5. A pass says what was tried (`coverage.py`), and what would have shown (`power.py`).
6. A cut may also be refuted for being too accurate (`too_accurate.py`).

The tests of one audit share α, so together they raise a false alarm with at most that chance. Their
events, shares and calls are all fixed before their first call.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike

from dpgh.errors import InputError
from dpgh.files.graphs import read_graphs
from dpgh.files.options import ReadOptions
from dpgh.model.graph import Graph
from dpgh.model.numbers import exact
from dpgh_check import examples
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.given import named_graphs
from dpgh_check.graphs.neighbours import Pair, empty_case, given_pair
from dpgh_check.graphs.scope import Scope
from dpgh_check.memory import Memory
from dpgh_check.options import PRIVACY_SAMPLES, PrivacyOptions
from dpgh_check.privacy import coverage, too_accurate
from dpgh_check.privacy.bounds import PrivacyClaim
from dpgh_check.privacy.confirm import confirm, retest
from dpgh_check.privacy.events import Event
from dpgh_check.privacy.guessing import PlannedTest
from dpgh_check.privacy.observer import Observer
from dpgh_check.privacy.search import Search
from dpgh_check.records import Figures, Witness
from dpgh_check.report import Check
from dpgh_check.running import Job, claimed_epsilon, probability, scope_of_audit
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.targets.resolve import resolve, traits

_VERTICES, _THOROUGH_VERTICES = 16, 40
_THOROUGH_TIMES = 4
_LEAST_SAMPLES = 200
_MOST_IN_A_SEARCH = 200_000
_SIDE_ALPHA = 0.05
"""The share of α for saved witnesses, for the float-bits check, and for the lower-bound test."""


@dataclass(frozen=True)
class Audit:
    scope: Scope
    claim: PrivacyClaim
    samples: int
    alpha: float
    pair: Pair | None
    float_bits: bool

    def name(self, check: str = "privacy") -> str:
        return f"{self.scope.blank.problem} {check}"


def calls_allowed(options: PrivacyOptions) -> int:
    return options.samples or PRIVACY_SAMPLES * (_THOROUGH_TIMES if options.thorough else 1)


def privacy_job(options: PrivacyOptions, problem: str) -> Job:
    delta = traits(options.target).delta if options.delta is None else exact(options.delta, "delta")
    if not 0 <= delta < 1:
        raise InputError(f"delta must be at least 0 and below 1, not {options.delta}")
    claim = PrivacyClaim(claimed_epsilon(options), float(delta))
    scope = scope_of_audit(options, problem, _THOROUGH_VERTICES if options.thorough else _VERTICES)
    if scope.given and options.pair is not None:
        raise InputError("--pair fixes the two graphs, so --graph has no use beside it")
    pair = None if options.pair is None else given_pair(*_two_graphs(options), scope)
    alpha = probability(options.alpha, "alpha")
    audit = Audit(scope, claim, calls_allowed(options), alpha, pair, options.float_bits)
    names = [audit.name("float bits"), audit.name("lower bound")]
    return Job(audit.name(), resolve(options.target, problem), partial(run_audit, audit), names)


def run_audit(audit: Audit, pool: Pool, seeds: Seeds, memory: Memory) -> list[Check]:
    if audit.samples < _LEAST_SAMPLES:
        summary = f"{audit.samples} calls are too few to search and test; give {_LEAST_SAMPLES}"
        return [_no_verdict(audit, summary)]
    saved_pairs, retested = _recall(audit, pool, seeds, memory)
    if retested:
        audit = replace(audit, alpha=audit.alpha * (1 - _SIDE_ALPHA))
    checks = _search_and_confirm(audit, pool, seeds, saved_pairs)
    refuted = {check.name: check for check in retested if check.verdict == "violation"}
    return list(({check.name: check for check in checks} | refuted).values())


def _search_and_confirm(
    audit: Audit, pool: Pool, seeds: Seeds, saved_pairs: Sequence[Pair]
) -> list[Check]:
    scope, claim = audit.scope, audit.claim
    side_alpha, side_calls = audit.alpha * _SIDE_ALPHA, audit.samples // 20
    tests_accuracy = not audit.pair and too_accurate.applies(scope, side_calls, claim, side_alpha)
    budget, alpha = audit.samples, audit.alpha
    if tests_accuracy:
        budget, alpha = budget - side_calls, alpha - side_alpha

    searching = min(_MOST_IN_A_SEARCH, budget // 5 if audit.pair else budget // 2)
    observer = Observer(pool, seeds)
    planned = PlannedTest(budget - searching, audit.alpha, claim.delta)
    search = Search(observer, planned, audit.float_bits)
    if audit.pair:
        observer.probe(audit.pair.first)
        search.on_one(audit.pair, searching - observer.calls)
    else:
        observer.probe(empty_case(scope, min(4, scope.max_vertices)))
        search.among(saved_pairs, examples.pairs(scope, seeds), searching - observer.calls)

    checks = [_no_verdict(audit, "the target skipped every pair that the search followed")]
    if search.remaining:
        checks = confirm(search, claim, budget - observer.calls, alpha, side_alpha)
    checks[0] = coverage.added_to(checks[0], search)
    if checks[0].verdict == "inconclusive":  # then float bits count only as a violation
        checks[1:] = [check for check in checks[1:] if check.verdict == "violation"]
    if tests_accuracy and not any(each.skipped for each in search.tried):  # it needs every graph
        problem = scope.blank.problem
        accuracy = too_accurate.test(pool, problem, claim, side_calls, side_alpha, seeds)
        if accuracy.verdict != "inconclusive":  # a value alone shows no side
            checks.append(accuracy)
    return checks


def _no_verdict(audit: Audit, summary: str) -> Check:
    figures = Figures(epsilon_lower_bound=0.0, neighbours=audit.scope.neighbours)
    return Check(audit.name(), "inconclusive", summary, figures=figures)


def _recall(
    audit: Audit, pool: Pool, seeds: Seeds, memory: Memory
) -> tuple[list[Pair], list[Check]]:
    """The saved pairs, for the search, and a test of each saved event that was not yet mended."""
    scope, pairs, unmended = audit.scope, [], []
    for check, witness in memory.recalled():
        if witness["kind"] == "breakdown" and "n" in witness:
            if scope.admits(case := Case.from_request(witness)):
                pool.sample(scope.blank.on(case).request(), [witness["seed"]])
        elif witness["kind"] == "privacy" and (saved := Pair.from_witness(witness)).fits(scope):
            pair = replace(saved, first=scope.blank.on(saved.first))
            pair = replace(pair, second=scope.blank.on(saved.second))
            is_wanted = audit.float_bits or check.name != audit.name("float bits")
            if is_wanted and audit.pair in (None, pair, pair.swapped()):
                pairs.append(pair)
                if check not in memory.mended:
                    unmended.append((check.name, pair, witness))
    retested = []
    for name, pair, witness in unmended:
        event, calls = Event.from_saved(witness["conditions"]), min(audit.samples, _twice(witness))
        alpha = audit.alpha * _SIDE_ALPHA / len(unmended)
        retested.append(retest(name, Observer(pool, seeds), pair, event, audit.claim, calls, alpha))
    return list(dict.fromkeys(pairs)), retested


def recheck(name: str, witness: Witness, pool: Pool, seeds: Seeds) -> Check:
    claim, calls = PrivacyClaim(witness["epsilon"], witness["delta"]), _twice(witness)
    if witness["kind"] == "lower-bound":
        return too_accurate.test(pool, witness["problem"], claim, calls, witness["alpha"], seeds)
    pair, event = Pair.from_witness(witness), Event.from_saved(witness["conditions"])
    return retest(name, Observer(pool, seeds), pair, event, claim, calls, witness["alpha"])


def _twice(witness: Witness) -> int:
    """Twice the calls that refuted the claim, so that a narrow refutation comes again."""
    calls = witness["calls"]
    return 2 * (calls if isinstance(calls, int) else sum(calls))


def _two_graphs(options: PrivacyOptions) -> tuple[Graph, Graph]:
    files = [each for each in options.pair or () if isinstance(each, str | PathLike)]
    if files:
        graphs = read_graphs(files, options.vertices, ReadOptions())
    else:
        graphs = named_graphs(options.pair)
    if len(graphs) != 2:
        raise InputError(f"a pair is two graphs, not {len(graphs)}")
    return graphs[0], graphs[1]
