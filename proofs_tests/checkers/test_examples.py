"""What `cuts` tries: hard inputs, within what the target assumes and allows."""

import json
import random
import subprocess
from fractions import Fraction
from pathlib import Path

import networkx
import pytest

import dpgh
from dpgh_check import assert_cuts, check_cuts, problems
from dpgh_check.graphs.case import Case
from dpgh_check.oracle.flow import Oracle
from proofs_tests import brute, field, flows
from proofs_tests.benchmarks.hardness import CUT_PROBLEMS, hard_share, tried
from proofs_tests.conftest import assert_refused


@pytest.mark.parametrize("problem", CUT_PROBLEMS)
def test_most_examples_need_more_than_single_vertices(problem):
    assert hard_share(tried(problem, examples=100 if problem == "k-cut" else 200)) >= 0.6


def weights_of(cases):
    return [[w for _, _, w in case.edges] for case in cases if case.edges]


def test_floats_span_their_range_at_full_precision():
    graphs = [each for each in weights_of(tried("st-cut")) if isinstance(each[0], float)]
    spans = [(min(filter(None, each)), max(each)) for each in graphs if any(each)]
    assert 1e-12 <= min(low for low, _ in spans) < 1e-11
    assert 1e11 < max(high for _, high in spans) <= 1e12
    assert sum(high < 1e-9 for _, high in spans) >= 3
    assert sum(high / low > 1e18 for low, high in spans) >= 5
    assert sum(len(repr(each[0])) >= 17 for each in graphs) >= 50


def test_int_and_decimal_weights_keep_to_their_kind():
    whole = weights_of(tried("st-cut", weights="int"))
    assert {type(w) for each in whole for w in each} == {int}
    assert max(map(sum, whole)) < 2**53
    decimal = {
        Fraction(str(w)) for each in weights_of(tried("st-cut", weights="decimal")) for w in each
    }
    assert max(w.denominator for w in decimal) == 100


def test_some_cuts_are_one_unit_below_a_rival_and_some_below_the_least_degree():
    rivals = below = 0
    for case in tried("global-cut", weights="int", max_vertices=8, examples=200):
        costs = sorted((brute.weight(case.edges, s), len(s)) for s in brute.sides(case.n, [0], []))
        [(best, size), (second, other)] = [*costs[1:], costs[-1]][:2]  # the first is no cut
        if best > 20 and second == best + 1 and 1 < size < case.n - 1:
            below += other in (1, case.n - 1)
            rivals += other not in (1, case.n - 1)
    assert min(rivals, below) >= 2, (rivals, below)


@pytest.mark.parametrize("allow", [(), ("loops", "parallel", "shuffled")])
def test_correct_float_code_passes(allow):
    assert_cuts(flows.augmenting_paths, "st-cut", allow=allow, examples=300)
    assert_cuts(flows.stoer_wagner, "global-cut", allow=allow, examples=150, max_vertices=16)


def test_directed_cuts():
    assert_cuts(flows.augmenting_paths, "st-cut", allow=["directed", "parallel"], examples=150)
    for case in tried("st-cut", allow=["directed", "loops"], max_vertices=6, examples=40):
        least = min(
            sum(Fraction(str(w)) for u, v, w in case.edges if u in side and v not in side)
            for side in brute.sides(case.n, case.terminals[:1], case.terminals[1:])
        )
        assert Oracle(case.n, case.edges, directed=True).min_cut(*case.terminals)[0] == least
    with pytest.raises(dpgh.InputError, match="needs --problem st-cut"):
        check_cuts(flows.stoer_wagner, "gomory-hu", allow="directed")


def test_by_default_edges_are_simple_and_sorted():
    for case in tried("st-cut", examples=200):
        pairs = [(u, v) for u, v, _ in case.edges]
        assert pairs == sorted({(u, v) for u, v in pairs if u < v})


HOLDS = {
    "connected": lambda n, edges: networkx.is_connected(
        networkx.Graph([*((v, v) for v in range(n)), *((u, v) for u, v, w in edges if w)])
    ),
    "positive": lambda n, edges: all(w > 0 for _, _, w in edges),
    "unweighted": lambda n, edges: all(w == 1 for _, _, w in edges),
}


@pytest.mark.parametrize("assumption", HOLDS)
@pytest.mark.parametrize("examples", [100, pytest.param(500, marks=pytest.mark.slow)])
def test_assumptions_hold_for_examples_and_while_shrinking(assumption, examples):
    seen = []

    def wrong_from_seven_up(n, edges):
        seen.append(HOLDS[assumption](n, edges))
        return flows.stoer_wagner(n, edges)[0] + (n >= 7 and len(edges) > 7)

    [check] = check_cuts(
        wrong_from_seven_up, "global-cut", assume=assumption, examples=examples, seed=0
    ).checks
    assert (check.witness["n"], all(seen)) == (7, True)
    for options, always in (({"assume": assumption}, True), ({}, False)):
        cases = tried("global-cut", examples=100, **options)
        assert all(HOLDS[assumption](case.n, case.edges) for case in cases) == always


def test_thorough_adds_examples_and_large_graphs():
    sizes = [case.n for case in tried("st-cut", thorough=True)]
    assert len(sizes) > 1500
    assert sum(n >= 2000 for n in sizes) == 3
    assert max(case.n for case in tried("st-cut", thorough=True, examples=5, max_vertices=9)) == 9


def test_a_limit_of_depth_is_found_and_shrunk():
    def shallow(n, edges, source, sink):
        graph = networkx.Graph([(source, source), *(edge[:2] for edge in edges)])
        if max(networkx.shortest_path_length(graph, source).values()) > 100:
            raise RecursionError
        return flows.augmenting_paths(n, edges, source, sink)

    options = {"thorough": True, "examples": 5, "max_vertices": 200, "weights": "int", "seed": 0}
    [check] = check_cuts(shallow, "st-cut", **options).checks
    assert 102 <= check.witness["n"] < 150


@pytest.mark.parametrize("options", [{}, {"allow": "directed"}, {"assume": "unweighted"}])
def test_some_layers_lead_nowhere_on_exponentially_many_paths(options):
    """They are counted, as a search would try them once a maximum flow has filled the cut."""

    def shortest_paths(case):
        side = flows.augmenting_paths(case.n, case.edges, *case.terminals, case.directed)[1]
        graph = (networkx.DiGraph if case.directed else networkx.Graph)()
        graph.add_edges_from((u, v) for u, v, _ in case.edges if u in side and v in side)
        graph.add_node(case.terminals[0])
        count = {}
        for v, before in networkx.predecessor(graph, case.terminals[0]).items():
            count[v] = sum(count[u] for u in before) or 1
        return max(count.values())

    cases = tried("st-cut", max_vertices=80, examples=200, weights="int", **options)
    assert sum(shortest_paths(case) > 10**9 for case in cases if case.n == 80) >= 2


def wrong_at_a_price(n, edges, source, sink):
    return flows.augmenting_paths(n, [e for e in edges if e[2] != 1234.567], source, sink)[0]


def test_a_failure_on_the_users_graph_is_shrunk_and_named(write):
    rows = [f"v{i},v{(i + step) % 20},{i + 1}" for i in range(20) for step in (1, 3)]
    path = write("own.csv", "\n".join(["source,target,weight", *rows, "Oslo,v3,1234.567"]))
    assert_cuts(wrong_at_a_price, "st-cut", examples=100)
    [check] = check_cuts(wrong_at_a_price, "st-cut", graph=path, examples=100, seed=0).checks
    assert (check.verdict, check.witness["n"]) == ("violation", 2)
    assert f"{path}, where 0 is " in str(check)


def test_the_users_graph_comes_as_given_and_then_changed():
    graph = networkx.karate_club_graph()
    cases = [case for case in tried("global-cut", graph=[graph], examples=100) if case.n == 34]
    assert list(cases[0].edges) == sorted(graph.edges(data="weight"))
    assert len({case.edge_tuple for case in cases}) > 5
    assert len({len(case.edges) for case in cases}) > 1
    [check] = assert_cuts(
        flows.stoer_wagner, "global-cut", graph=[[0, 2], [2, 0]], examples=5
    ).checks
    assert "from graph 1" in str(check)


def test_a_graph_that_does_not_fit(run, write):
    path = write("two.csv", "source,target,weight\na,b,1\nc,d,0.5\n")
    words = ("cuts", "dpgh-exact", "--problem", "st-cut", "--graph", path)
    assert_refused(run("dpgh-check", *words, "--html", path), "two.csv")
    with pytest.raises(dpgh.InputError, match="does not meet --assume connected"):
        check_cuts("dpgh-exact", "st-cut", graph=path, assume="connected")
    with pytest.raises(dpgh.InputError, match="checked on at most 20"):
        check_cuts(lambda n, edges: edges, "synthetic-graph", graph=networkx.path_graph(21))


def test_a_synthetic_graphs_error_is_the_worst_over_all_cuts():
    coins, judge = random.Random(0), problems.named("synthetic-graph").judge
    for case in tried("synthetic-graph", max_vertices=7, examples=40):
        answer = [(*coins.choices(range(case.n), k=2), coins.randint(-9, 9)) for _ in range(8)]
        worst = max(
            abs(brute.weight(answer, side) - brute.weight(case.edges, side))
            for side in brute.sides(case.n, [0], [])
        )
        assert judge(case, answer, 1).max_cut_error == worst
    assert not judge(Case("synthetic-graph", 2, ((0, 1, 3),)), [(1, 0, 4), (0, 1, -1)], 1).beyond(0)


@pytest.mark.slow
@pytest.mark.skipif(not field.can_build("boost"), reason="needs g++, Boost and nlohmann/json")
def test_the_families_find_the_bug_of_boost_1_74(tmp_path):
    if "BOOST_VERSION 107400" not in Path("/usr/include/boost/version.hpp").read_text():
        pytest.skip("a bug of Boost 1.74")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([field.build("boost", tmp_path)], **pipes) as boost:

        def as_given(n, edges):
            request = {"problem": "global-cut", "n": n, "edges": edges}
            print(json.dumps(request), file=boost.stdin, flush=True)
            return json.loads(boost.stdout.readline())["result"]

        def shuffled(n, edges, seed):
            name = random.Random(seed).sample(range(n), n)
            cut = as_given(n, [(name[u], name[v], w) for u, v, w in edges])
            return cut["value"], [name.index(v) for v in cut["side"]]

        options = {"thorough": True, "weights": "int", "assume": ["connected", "positive"]}
        for target in (as_given, shuffled):
            reports = [check_cuts(target, "global-cut", seed=s, **options) for s in range(10)]
            assert sum("not a minimum cut" in str(report) for report in reports) >= 9
