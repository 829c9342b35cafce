"""The betting game: its validity first, then its power, its claims and its verdicts."""

import json
from collections import Counter
from dataclasses import replace
from itertools import product
from math import exp, prod, sqrt
from random import Random

import igraph
import jsonschema
import networkx
import numpy as np
import pytest
from hypothesis import assume
from scipy import sparse
from scipy.special import expit
from scipy.stats import norm

import dpgh
from dpgh_check import assert_answer, check_all, check_privacy, problems, recheck_report
from dpgh_check.graphs.boards import many_coins
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.scope import Scope
from dpgh_check.privacy import check as privacy
from dpgh_check.privacy.bets import EventCounts
from dpgh_check.privacy.claims import PrivacyClaim
from dpgh_check.privacy.observer import Observer
from dpgh_check.reports.panels import panels
from dpgh_check.reports.saved import schema_text
from dpgh_check.targets.pool import Execution, Pool, Seeds
from dpgh_check.targets.resolve import resolve
from proofs_tests import tight
from proofs_tests.benchmarks import calls, power
from proofs_tests.checkers.processes import cmd
from proofs_tests.conftest import assert_refused
from proofs_tests.mechanisms import EMPTY, PAIR, geometric, geometric_value, total
from proofs_tests.zoo.leaks import float_noise

slow = pytest.mark.slow


def audit(target, problem="values", **options):
    claim = {} if {"rho", "mu"} & {*options} else {"epsilon": 1}
    settings = {"samples": 2000, "seed": 0, "stop_early": True, "weights": "int"}
    return check_privacy(target, problem, **settings | claim | options)


def saved(report, tmp_path):
    jsonschema.validate(json.loads(report.to_json()), json.loads(schema_text("report")))
    (tmp_path / "report.json").write_text(report.to_json(), "utf-8")
    return tmp_path / "report.json"


# Validity. A small game gives, for a throw of its coins, the chance of each set of guesses.


def flips(throw, loss):
    right = 1 / (1 + exp(-loss))
    for said in product([True, False], repeat=len(throw)):
        yield said, prod(right if a == b else 1 - right for a, b in zip(said, throw, strict=True))


def noisy_count(throw, loss):
    """One count with geometric noise, so that all the guesses stand or fall together."""
    full = exp(-loss * (len(throw) - sum(throw))) / (1 + exp(-loss))
    yield from [((True,) * len(throw), full), ((False,) * len(throw), 1 - full)]


def all_or_flips(throw, loss):
    yield throw, 0.1
    yield from ((said, 0.9 * chance) for said, chance in flips(throw, loss))


def thresholds(throw, loss):
    """Gaussian noise of deviation 1/loss on each coin, and a guess where that reaches ½."""
    for said in product([True, False], repeat=len(throw)):
        rates = (norm.sf(loss * (0.5 - way)) for way in throw)
        yield said, prod(p if yes else 1 - p for p, yes in zip(rates, said, strict=True))


def chance_of_refuting(game, loss, claim, coins, most_calls, planned):
    """Summed over every throw and every output of every call, at α = 0.2."""
    one_call = Counter()
    for throw in product([True, False], repeat=coins):
        for said, chance in game(throw, loss):
            counts = EventCounts()
            counts.add(np.array(said), np.array(throw), coins)
            one_call[*counts.hits] += chance / 2**coins
    going, refuted = {(): 1.0}, 0.0
    for call in range(1, most_calls + 1):
        later = Counter()
        for (past, chance), (new, share) in product(going.items(), one_call.items()):
            rounds = sorted([*past, new])
            if claim.is_pure:  # only the sums count
                rounds = [tuple(map(sum, zip(*rounds, strict=True)))]
            later[tuple(rounds)] += chance * share
        going = dict(later)
        for rounds in later if not planned or call == most_calls else ():
            counts = EventCounts(np.sum(rounds, axis=0).tolist(), [call * coins / 2] * 2)
            if not claim.is_pure:
                counts.by_call.update((one / coins, two / coins) for one, two in rounds)
            if counts.refute(claim, claim.level, 0.2, planned):
                refuted += going.pop(rounds)
    return refuted


@pytest.mark.parametrize(
    ("game", "claim", "coins", "most_calls", "planned"),
    [
        (flips, PrivacyClaim(0.3), 3, 20, False),
        (flips, PrivacyClaim(0.3), 3, 20, True),
        (noisy_count, PrivacyClaim(0.3), 3, 20, False),
        (noisy_count, PrivacyClaim(0.3), 3, 20, True),
        (all_or_flips, PrivacyClaim(0.1, 0.1), 2, 9, False),
        (thresholds, PrivacyClaim(0.1, unit="mu"), 2, 9, False),
    ],
)
def test_the_chance_of_a_false_alarm_summed_exactly(game, claim, coins, most_calls, planned):
    honest = chance_of_refuting(game, claim.level, claim, coins, most_calls, planned)
    assert 0 < honest <= 0.2 < chance_of_refuting(game, 9, claim, coins, most_calls, planned)


def test_coins_are_no_rounds_of_their_own_under_a_delta():
    """One call that gives 100 pairs away is within δ = 0.1, and must not win."""
    throw, claim, counts = np.arange(100) < 50, PrivacyClaim(1, 0.1), EventCounts()
    counts.add(throw, throw, 100)
    assert not counts.refute(claim, 1, 0.05, False)
    assert EventCounts(counts.hits, counts.coins).refute(claim, 1, 0.05, False)


def test_what_a_guess_sees_depends_on_no_coin():
    class OtherCoins(Seeds):
        def getrandbits(self, bits):
            return super().getrandbits(bits) ^ (bits == 128)

    def blind(n, edges, seed):
        return tight.running_sums(n, [], 1, seed), tight.cube_noise(n, [], 1, seed)

    for board in many_coins(Scope(problems.blank("values", 1), max_vertices=8)):
        with Pool(resolve(blind, "values"), Execution()) as pool:
            one, two = (Observer(pool, kind(0), board).throw(9) for kind in (Seeds, OtherCoins))
        assert (one.first != two.first).any()
        assert one.table.names() == two.table.names() != ([], [])
        for name in one.table.names()[1]:
            assert np.array_equal(one.table.numbers(name), two.table.numbers(name))


def test_bets_share_alpha_and_count_only_later_calls(monkeypatch):
    placed = []

    class Watched(privacy.Game):
        def bet(self, play, *terms):
            placed.append((play, play.observer.calls, super().bet(play, *terms)))
            return placed[-1][-1]

    monkeypatch.setattr(privacy, "Game", Watched)
    audit(
        lambda n, edges, seed: tight.shared_offset(n, edges, 1.2, seed),
        alpha=0.01,
        stop_early=False,
    )
    assert len(placed) > 5
    assert 0.009 < sum(bet.alpha for *_, bet in placed) <= 0.01 * (1 + 1e-12)
    for play, before, bet in placed:
        assert sum(bet.counts.coins) == bet.calls * play.board.size
        assert 0 < before <= play.observer.calls - bet.calls


@pytest.mark.parametrize(("target", "claim"), tight.TIGHT, ids=lambda x: getattr(x, "__name__", ""))
def test_each_claim_passes_and_a_fourth_of_its_noise_does_not(target, claim, tmp_path):
    [unit] = {"epsilon", "rho", "mu"} & {*claim}
    spent = {x: claim[x] for x in ("delta",) if x in claim} | {unit: 8 if unit == "rho" else 4}
    assert audit(target, **claim, samples=800, max_vertices=10).verdict == "pass"

    def faulty(n, edges, seed):
        return target(n, edges, seed=seed, **spent)

    report = audit(faulty, **claim, samples=6000, max_vertices=10)
    assert report.checks[0].figures[f"{unit}_lower_bound"] >= claim[unit]
    path = saved(report, tmp_path)
    assert recheck_report(path, faulty, seed=1).verdict == "violation"
    assert recheck_report(path, target, seed=1).verdict == "pass"


@slow
def test_false_alarms_on_many_coins_stay_within_alpha():
    """A rate of 0.05 gives more than 18 alarms in 200 once in 170 times."""
    assert sum(power.tight_audit(number).verdict == "violation" for number in range(200)) <= 18


@pytest.mark.parametrize("mu", [0.01, 0.5, 3])
def test_each_line_of_mu_touches_the_gaussians_curve_from_above(mu):
    cuts, (slopes, intercepts) = (
        np.linspace(-9, 9, 20_001)[:, None],
        PrivacyClaim(mu, 0, "mu").lines(),
    )
    room = (slopes * norm.sf(cuts) + intercepts - norm.sf(cuts - mu)).min(axis=0)
    assert -1e-12 <= room.min() <= room.max() <= 1e-6


@pytest.mark.parametrize("rho", [0.01, 0.5, 3])
def test_the_lines_of_rho_lie_just_above_all_that_its_divergences_allow(rho):
    p, q = np.meshgrid(*[expit(np.linspace(-14, 14, 400))] * 2)
    allowed = np.full(p.shape, True)
    for order, (a, b) in product(1 + np.geomspace(0.01, 100, 40), [(p, q), (q, p)]):
        parts = (order * np.log(x) + (1 - order) * np.log(y) for x, y in ((a, b), (1 - a, 1 - b)))
        allowed &= np.logaddexp(*parts) / (order - 1) <= order * rho
    slopes, intercepts = PrivacyClaim(rho, 0, "rho").lines()
    room = (slopes * q[allowed, None] + intercepts - p[allowed, None]).min(axis=0)
    assert -1e-5 <= room.min() <= room[slopes < 1000].max() <= 0.1  # only 40 orders were tried


# Power


def _igraph(n, pairs):
    return igraph.Graph(n, pairs)


def _sparse(n, pairs):
    return sparse.csr_array(calls.BY_PAIR["a matrix"](n, pairs))


FORMS = [
    *((calls.noisy_degrees, x, 2, 40, 200) for x in calls.BY_VERTEX.values()),
    *((calls.flipped_pairs, x, 1.5, 100, 30) for x in [*calls.BY_PAIR.values(), _igraph, _sparse]),
    (calls.flipped_pairs, lambda n, pairs: dict.fromkeys(pairs, 1), 1.5, 100, 30),
    (calls.noisy_side, lambda n, side: [v in side for v in range(n)], 2, 60, 200),
    (calls.noisy_side, lambda n, side: (0.0, (side, {*range(n)} - side)), 2, 60, 200),
]


@pytest.mark.parametrize(("mechanism", "form", "loss", "samples", "n"), FORMS)
def test_tens_of_calls_refute_in_any_form(mechanism, form, loss, samples, n):
    problem = "st-cut" if mechanism is calls.noisy_side else "values"
    options = {"samples": samples, "min_vertices": n, "problem": problem}
    [check] = calls.audit(mechanism, form, loss, 0, **options).checks
    assert check.verdict == "violation"
    assert 1 <= check.figures["epsilon_lower_bound"] <= loss
    assert len(check.witness["coins"]) * check.figures["samples"] >= sum(check.witness["calls"])
    assert len({*check.witness["edges"]} ^ {*check.witness["neighbour_edges"]}) == 1


@slow
@pytest.mark.parametrize("row", calls.ROWS)
def test_the_calls_that_the_manual_states(row):
    mechanism, forms, loss, samples, options = row
    form = next(iter(forms.values()))
    reports = [calls.audit(mechanism, form, loss, s, samples=samples, **options) for s in range(20)]
    assert sum(report.verdict == "violation" for report in reports) >= 18


@pytest.mark.parametrize("seed", range(3))
def test_one_noise_for_all_vertices(seed):
    def target(n, edges, seed):
        noise = geometric(Random(seed), 20)
        return [degree + noise for degree in tight._degrees(n, edges)]

    assert audit(target, min_vertices=60, samples=100, seed=seed).verdict == "violation"


def test_a_board_that_only_looks_good_leaves_calls_for_the_pairs():
    """In each call the entries are all alike, so its coins are far fewer samples than they seem."""

    def target(n, edges, seed):
        return [Random(seed).random()] * n, len(edges)

    for seed in range(3):
        assert audit(target, samples=700, seed=seed, float_bits=False).verdict == "violation"


def test_a_quarter_over_at_the_default_sizes():
    report = calls.audit(calls.noisy_degrees, calls.BY_VERTEX["a list"], 1.25, 0, samples=5000)
    assert report.verdict == "violation"


def test_a_program_gets_its_own_graph_in_each_call_and_its_claim(write, monkeypatch, request):
    monkeypatch.setenv("PYTHONPATH", str(request.config.rootpath))
    program = write(
        "program.py",
        "import json, sys\nfrom proofs_tests import tight\n"
        "for call in map(json.loads, sys.stdin):\n"
        "    n, edges, mu, seed = map(call.get, ['n', 'edges', 'mu', 'seed'])\n"
        "    answer = tight.gaussian_degrees(n, edges, 4 * mu, seed)\n"
        "    print(json.dumps({'result': answer}), flush=True)\n",
    )
    one, two = (audit(cmd(program), mu=0.5, samples=600, jobs=jobs) for jobs in (1, 2))
    assert "coins" in one.checks[0].witness
    assert one.to_json() == two.to_json()


def test_a_matrix_of_three_vertices_is_no_list_of_edges():
    case = Case("values", 3)
    describe = problems.named("values").features(case, (1, 2))
    matrix, triangle = ((0, 1, 0), (1, 0, 1), (2, 2, 0)), ((0, 1, 5), (0, 2, 1), (1, 2, 0))
    assert not [name for name in describe(matrix) if "key" in name or "place of (" in name]
    assert list(describe(matrix)["output[1][]"]) == [1, 0, 1]
    assert describe(triangle)["output[key (0, 1)]"] == 5


@pytest.mark.parametrize("part", ["node", "edge", "graph"])
def test_a_leak_in_any_attribute_of_a_networkx_graph(part):
    def target(n, edges):
        graph = networkx.path_graph(n)
        {"node": graph.nodes[1], "edge": graph.edges[0, 1], "graph": graph.graph}[part]["m"] = len(
            edges
        )
        return graph

    assert audit(target, pair=PAIR, samples=500).verdict == "violation"


def test_a_networkx_graph_serves_as_a_tree_or_as_a_side():
    graph = networkx.Graph([(0, 1, {"weight": 2.5}), (1, 2, {})])
    case = Case("gomory-hu", 3, ((0, 1, 2.5), (1, 2, 1)))
    assert_answer(case, graph)
    graph.edges[1, 2]["weight"] = 2
    with pytest.raises(AssertionError):
        assert_answer(case, graph)
    assert_answer(
        replace(problems.blank("st-cut").on(case), terminals=(0, 2)), graph.subgraph([0, 1])
    )


# Cliffs


def _largest_degree(n, edges):
    return max(tight._degrees(n, edges))


def _fail():
    raise OverflowError("out of range")


CLIFFS = {
    "a total": lambda n, edges, x: _fail() if total(edges) > 31_415 else x,
    "a weight": lambda n, edges, x: [x] * (1 + any(w >= 2**31 for *_, w in edges)),
    "a degree": lambda n, edges, x: {"wide" if _largest_degree(n, edges) > 11 else "narrow": x},
    "edges": lambda n, edges, x: [x, "dense"] if len(edges) > 53 else [x, "sparse"],
    "no noise": lambda n, edges, x: len(edges) if total(edges) > 9000 else x,
}


@pytest.mark.parametrize(
    ("kind", "relation"),
    [*product(CLIFFS, ["edge"]), ("a total", "weight"), ("a total", "arc"), ("a degree", "swap")],
)
def test_a_cliff_is_found_by_bisection(kind, relation):
    def target(n, edges, seed):
        return CLIFFS[kind](n, edges, len(edges) + geometric(Random(seed), 4))

    [check] = audit(target, samples=8000, neighbours=relation).checks
    assert check.verdict == "violation"
    if kind == "a total":
        assert {total(check.witness[x]) for x in ("edges", "neighbour_edges")} == {31_415, 31_416}
        where = "graph" if total(check.witness["edges"]) > 31_415 else "neighbour"
        assert f"on the {where} failed with OverflowError: out of range" in check.witness["event"]


# Options and verdicts


@pytest.mark.parametrize("samples", [1, 2, 3, 7, 40, 700])
def test_limits_are_never_passed(samples):
    seen = []

    def target(n, edges, epsilon, seed):
        seen.append((n, edges))
        return tight.shared_offset(n, edges, epsilon, seed) if len(edges) < 40 else None

    limits = {"min_vertices": 11, "max_vertices": 13, "assume": ["connected", "unweighted"]}
    report = audit(target, samples=samples, **limits, stop_early=False)
    assert len(seen) == report.checks[0].figures["samples"] <= samples
    assert report.verdict == "inconclusive" or samples > 40
    for n, edges in seen:
        graph = networkx.Graph([edge[:2] for edge in edges])
        assert 11 <= len(graph) == n <= 13
        assert networkx.is_connected(graph)
        assert {w for *_, w in edges} == {1}


def test_few_calls_are_not_made_twice(write, tmp_path):
    code = "def f(n, edges):\n    print(n, file=open(__file__ + '.log', 'a'))\n    return edges"
    report = audit(f"{write('t.py', code)}:f", samples=60, stop_early=False)
    assert (report.verdict, len((tmp_path / "t.py.log").read_text().split())) == ("violation", 60)


def test_stop_early_ends_at_the_first_refutation():
    early, whole = (
        audit(lambda n, edges: len(edges), stop_early=x).checks[0].figures for x in (True, False)
    )
    assert early["samples"] < 1000 < whole["samples"] == 2000
    assert 1 <= early["epsilon_lower_bound"] < whole["epsilon_lower_bound"]


def test_a_target_gets_a_delta_only_by_name():
    got = set()
    audit(lambda n, edges, delta: got.add(delta), delta=0.25, samples=9)
    audit(lambda n, edges, delta=0.5, **more: got.update([delta, *more]), samples=9)
    audit(lambda n, edges, **more: got.update(more), rho=1, samples=9)
    assert got == {0.25, 0.5, "epsilon", "seed"}


def test_all_audits_what_only_privacy_knows():
    for target, claim in (tight.TIGHT[5], tight.TIGHT[7]):
        report = check_all(target, "values", samples=800, seed=0, float_bits=False, **claim)
        assert [(x.name, x.verdict) for x in report.checks] == [("values privacy", "pass")]


def test_any_two_graphs_are_a_pair(tmp_path):
    far = EMPTY, dpgh.Graph.from_edges([(0, 1, 2), (2, 3, 1)], range(4))
    report = audit(geometric_value, pair=far)
    assert "these are no edge neighbours" in str(report)
    assert recheck_report(saved(report, tmp_path), geometric_value, seed=0).verdict == "violation"
    assert (
        audit(lambda n, edges, seed: geometric_value(n, edges, 1 / 3, seed), pair=far).verdict
        == "pass"
    )


def test_a_pair_of_arcs_from_files(write):
    files = write("a.csv", "source,target\nb,a\n"), write("b.csv", "source,target\na,b\nb,a\n")
    options = {"pair": files, "neighbours": "arc", "vertices": write("v.txt", "a\nb\nc\n")}
    [check] = audit(lambda n, edges, directed: (n, edges), **options).checks
    assert (check.witness["n"], check.witness["changed"]) == (3, (0, 1))
    assert "0→1 weighs" in str(check)


def test_the_picture_of_a_board_shows_every_coin():
    witness = audit(lambda n, edges: edges, samples=100).checks[0].witness
    assert len(panels(witness)[1].marked) == len(witness["coins"]) > 1


def test_a_saved_board_is_played_first(tmp_path):
    def target(n, edges, seed):
        return tight.shared_offset(n, edges, 3 if n == 60 else 1, seed)

    assert audit(target, min_vertices=60, samples=100, database=tmp_path).verdict == "violation"
    assert "coins" in audit(target, samples=600, database=tmp_path).checks[0].witness
    assert audit(target, samples=600, database=tmp_path, max_vertices=59).verdict == "pass"


@pytest.mark.parametrize("answer", [None, object(), [float("nan")] * 60, "a text"])
def test_a_board_that_shows_nothing_is_no_pass_on_recheck(answer, tmp_path):
    report = audit(lambda n, edges: edges, min_vertices=60, samples=50)
    assert "coins" in report.checks[0].witness
    again = recheck_report(saved(report, tmp_path), lambda n, edges: answer, seed=0)
    assert again.verdict == "inconclusive"


def test_stopping_at_known_float_bits_is_no_pass(tmp_path):
    options = {"pair": PAIR, "samples": 20_000}
    known = saved(audit(float_noise, **options), tmp_path)
    report = audit(float_noise, **options, known=known)
    assert [check.label for check in report.checks] == ["inconclusive", "known"]
    assert report.verdict == "inconclusive"


def test_a_crash_after_a_refutation_is_still_reported(write):
    code = "import os\ncalls = []\ndef f(n, edges):\n    calls.append(n)\n"
    code += "    return len(edges) if len(calls) < 1500 else os._exit(7)"
    [check] = audit(f"{write('t.py', code)}:f", pair=PAIR, stop_early=False, jobs=1).checks
    assert check.failure == ("breakdown", "exit")


def test_a_pass_without_a_bound_states_the_power_of_its_last_bet():
    def target(n, edges, seed):
        return Random(seed).randrange(1000)

    for seed in range(4):
        assert audit(target, samples=6000, seed=seed).checks[0].figures["epsilon_refutable"] < 3


def test_a_timeout_is_inconclusive(write):
    target = write(
        "t.py", "import time\ndef f(n, edges):\n    return time.sleep(99 * (n > 8)) or 0"
    )
    [check] = audit(f"{target}:f", timeout=0.5, jobs=1).checks
    assert (check.verdict, check.witness) == ("inconclusive", None)
    assert "gave no answer within 0.5 s" in check.summary


def test_the_first_line_counts_only_pairs_that_were_answered():
    def target(n, edges, epsilon, seed):
        assume(n <= 3)
        return geometric_value(n, edges, epsilon, seed)

    [check] = audit(target).checks
    pairs = check.figures["pairs"]
    assert check.summary.endswith(f"on {pairs} pairs of edge neighbours]")
    assert f"tried     {pairs} pairs of 2 to 3 vertices" in str(check)
    assert "skipped" in str(check)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rho": 1, "epsilon": 1}, "--rho is a whole claim, so --epsilon has no use"),
        ({"mu": 1, "delta": 0.1}, "--mu is a whole claim, so --delta has no use"),
        ({"rho": 1, "mu": 1}, "--rho is a whole claim, so --mu has no use"),
        ({"rho": 0}, "rho must be from"),
        ({"mu": "much"}, "mu"),
        ({"min_vertices": 9, "max_vertices": 8}, "--min-vertices 9 needs more vertices than"),
        ({"neighbours": "swap", "max_vertices": 2}, "--neighbours swap needs more vertices"),
        ({"neighbours": "weight", "assume": "unweighted"}, "--assume unweighted leaves none"),
        ({"neighbours": "arc", "problem": "gomory-hu"}, "gomory-hu takes none"),
        ({"pair": PAIR, "min_vertices": 9}, "--min-vertices has no use"),
        ({"pair": PAIR, "assume": "connected"}, "graph 1 does not meet --assume connected"),
        ({"graph": EMPTY, "assume": "connected"}, "graph 1 does not meet --assume connected"),
        ({"max_vertices": 2, "assume": ["connected", "unweighted"]}, "no two neighbours meet"),
        ({"target": tight.all_or_flips}, "pass --delta"),
        ({"target": geometric_value, "rho": 1}, "pass --epsilon"),
    ],
)
def test_contradictions_are_refused(options, words):
    with pytest.raises(dpgh.InputError, match=words):
        audit(**{"target": geometric_value} | options)


def test_the_command_refuses_them_too(run):
    assert_refused(run("dpgh-check", "privacy", "dpgh", "--rho", sqrt(2)), "claims an ε, not --rho")
