"""`strategies.cases` and `assert_answer`, as a user's own test would have them."""

import inspect
import subprocess
import sys
from collections import Counter

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import dpgh
import dpgh_check
from dpgh_check import assert_answer, check_cuts, strategies
from dpgh_check.examples import sample
from dpgh_check.graphs.scope import Scope
from dpgh_check.targets import ours
from proofs_tests import flows
from proofs_tests.conftest import seeded
from proofs_tests.zoo.catalogue import ZOO

EXACT_FAULTS = [each for each in ZOO if each.caught_by == "cuts" and "bound" not in each.options]


def answer(function, case):
    wanted = inspect.signature(function).parameters
    return function(case.n, case.edges, **{k: v for k, v in case.keywords.items() if k in wanted})


@pytest.mark.parametrize("fault", EXACT_FAULTS, ids=lambda fault: fault.name)
def test_the_pair_finds_every_fault_of_the_zoo(fault):
    options = dict(fault.options)
    factor = options.pop("factor", 1)

    @seeded(500, phases=[Phase.generate], report_multiple_bugs=False)
    @given(strategies.cases(fault.problem, **options))
    def its_property(case):
        assert_answer(case, answer(fault.function, case), factor=factor)

    with pytest.raises((AssertionError, dpgh.InputError), match=f"{fault.problem}: |vertex"):
        its_property()


@seeded(150)
@given(strategies.cases("st-cut", allow=["directed", "loops", "parallel", "shuffled"]))
def test_right_code_passes(case):
    assert_answer(case, flows.augmenting_paths(case.n, case.edges, **case.keywords))


def test_hypothesis_shrinks_a_case_and_shows_it():
    @seeded(100)
    @given(strategies.cases("st-cut", weights="int"))
    def lone_source(case):
        assert_answer(case, [case.keywords["source"]])

    with pytest.raises(AssertionError, match=r"not a minimum cut\n  graph     n=3,") as caught:
        lone_source()
    assert "<st-cut case: n=3, edges=[(" in "".join(caught.value.__notes__)


def test_a_target_cannot_change_its_case():
    [case] = sample(strategies.cases("isolating-cuts", families=["clique"]), 1, 0)
    before = case.request()
    case.edges.clear()
    case.keywords["terminals"].clear()
    assert case.request() == before


def test_a_bound_and_a_factor():
    case = strategies.Case("k-cut", 3, ((0, 1, 2), (1, 2, 3)), ("k",))
    for allowed in ({"bound": 1}, {"bound": "n/3"}, {"factor": 1.5}):
        assert_answer(case, [[0, 1], [2]], **allowed)
    with pytest.raises(AssertionError, match=r"an error of 0\.9"):
        assert_answer(case, [[0, 1], [2]], bound=0.9)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: strategies.cases("mincut"), "the problem must be one of"),
        (lambda: strategies.cases("st-cut", weights="integer"), "weights must be one of"),
        (lambda: strategies.cases("st-cut", assume="planar"), "assume must be one of"),
        (lambda: strategies.cases("k-cut", allow="directed"), "needs --problem st-cut"),
        (lambda: strategies.cases("st-cut", max_vertices=1), "max_vertices must"),
        (lambda: strategies.graphs(families=()), "at least one"),
        (lambda: assert_answer(strategies.Graph(2, []), [0]), "a case from strategies.cases"),
        (lambda: assert_answer(strategies.Case("values", 2), 0), "no right answer"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises(dpgh.InputError, match=words):
        call()


@pytest.mark.parametrize("assume", [(), ("connected", "positive"), ("unweighted",)])
def test_cases_keep_to_their_options(assume):
    for case in sample(strategies.cases("st-cut", 9, "decimal", assume, min_vertices=3), 150, 0):
        assert 3 <= case.n <= 9
        assert not Scope(case, "decimal", assume).unmet(case)


def test_no_draw_crowds_out_the_others():
    drawn = sample(strategies.cases("st-cut"), 500, 0)
    assert len(set(drawn)) > 450
    assert max(Counter(case.n for case in drawn).values()) < 90


def test_the_released_strategies_are_views_of_cases():
    cases, graphs = sample(strategies.cases("gomory-hu"), 50, 4), sample(strategies.graphs(), 50, 4)
    assert graphs == [(case.n, case.edges) for case in cases]
    assert {n for n, _ in sample(strategies.graphs(0, 2), 30, 0)} == {0, 1, 2}


def test_a_seed_gives_the_same_cases_whatever_literals_are_loaded(write, tmp_path):
    literals = [*range(-120, 300), *(bytes(size) for size in range(70))]
    write("literals.py", f"ALL = {literals}")
    program = (
        "from dpgh_check import strategies; from dpgh_check.examples import sample\n"
        "print(sample(strategies.cases('st-cut', 150), 200, 1))"
    )
    plain, loaded = (
        subprocess.check_output([sys.executable, "-c", before + program], cwd=tmp_path)
        for before in ("", "import literals\n")
    )
    assert plain == loaded


def test_the_command_leaves_no_folder_behind(run, tmp_path, monkeypatch):
    monkeypatch.delenv("HYPOTHESIS_STORAGE_DIRECTORY")
    assert run("dpgh-check", "cuts", "dpgh-exact", "--problem=st-cut", "--examples=60").stdout
    assert not list(tmp_path.iterdir())


def test_graph_takes_what_the_strategies_draw():
    [case] = sample(strategies.cases("st-cut", allow=["directed", "loops"], min_vertices=9), 1, 0)
    seen = []

    def listen(n, edges, source, sink, directed=False):
        seen.append((n, edges, source, sink))
        return flows.augmenting_paths(n, edges, source, sink, directed=directed)

    dpgh_check.assert_cuts(listen, "st-cut", graph=case, allow=["directed", "loops"], examples=5)
    assert seen[0] == (case.n, case.edges, *case.terminals)
    with pytest.raises(dpgh.InputError, match="without --allow directed"):
        check_cuts(listen, "st-cut", graph=case)
    [(graph, pair)] = sample(st.tuples(strategies.graphs(), strategies.neighbours()), 1, 0)
    [check] = dpgh_check.assert_cuts(listen, "st-cut", graph=[graph, pair], examples=5).checks
    assert "from graph 3" in str(check)
    audit = {"epsilon": 1, "samples": 1000, "seed": 0}
    for given_as in ({"pair": pair}, {"graph": graph}):
        report = dpgh_check.check_privacy(lambda n, edges: edges, "values", **audit, **given_as)
        assert report.verdict == "violation"


@pytest.mark.parametrize(
    ("profile", "keywords", "examples"),
    [
        ({"max_examples": 17}, {}, 17),
        ({"max_examples": 17}, {"examples": 9}, 9),
        ({"deadline": None}, {}, 500),
    ],
)
def test_assertions_follow_a_profile(profile, keywords, examples, request):
    before = settings.get_current_profile_name()
    request.addfinalizer(lambda: settings.load_profile(before))
    settings.register_profile("of a user", settings.get_profile("default"), **profile)
    settings.load_profile("of a user")
    report = dpgh_check.assert_cuts(ours.exact_st_cut, "st-cut", max_vertices=4, **keywords)
    assert report.checks[0].figures["examples"] == examples
