"""What a run remembers: distinct failures, the database, known failures, and runs of calls."""

import json
import shlex
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest

import dpgh
from dpgh_check import check_cuts, check_privacy, check_replay, recheck_report
from dpgh_check.reports.saved import schema_text
from dpgh_check.reports.snippets import snippet
from proofs_tests.checkers.processes import cmd
from proofs_tests.conftest import assert_refused
from proofs_tests.field import run_alone
from proofs_tests.mechanisms import total
from proofs_tests.zoo import leaks, slips

SOLVER = """
import itertools, json, os, random, sys, time

def best(n, edges, source, sink):
    rest = [v for v in range(n) if v not in (source, sink)]
    picks = (pick for size in range(n) for pick in itertools.combinations(rest, size))
    cost = lambda side: sum(w for u, v, w in edges if (u in side) != (v in side))
    return min(([source, *pick] for pick in picks), key=cost)

kept, calls = {}, itertools.count(1)

def f(n, edges, source, sink):
    with open(__file__ + ".log", "a") as log:
        print(json.dumps([n, edges]), file=log)
    weights = [w for _, _, w in edges]
    BODY
    return best(n, edges, source, sink)

if __name__ == "__main__":
    for line in sys.stdin:
        call = json.loads(line)
        result = f(*map(call.get, "n edges source sink".split()))
        print(json.dumps({"result": result}), flush=True)
"""
ZERO = "if 0 in weights: raise ValueError(f'one of {len(edges)} weights is 0')"
ANOTHER_ERROR = "if n == 5: raise ValueError('five')"
WRAPS = "edges = [(u, v, w % 2**32) for u, v, w in edges]"
RARE = "if 77 in weights: return 12345"
CRASHES = "if n == 6 and len(edges) > 7: os._exit(3)"
KEEPS_EDGES = (
    "kept.update({(u, v): w for u, v, w in edges})\n"
    "    edges = [(u, v, w) for (u, v), w in kept.items() if v < n]"
)
SMALL = {"weights": "int", "max_vertices": 6, "examples": 150, "jobs": 1}


@pytest.fixture
def solver(write, monkeypatch):
    """The target `solver.py:f` with these faults, and an empty log of its calls."""
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")

    def with_faults(*faults):
        write("solver.py.log", "")
        return f"{write('solver.py', SOLVER.replace('BODY', (chr(10) + '    ').join(faults)))}:f"

    return with_faults


def cuts(target, seed=0, **options):
    return check_cuts(target, "st-cut", seed=seed, **{**SMALL, **options})


def logged(tmp_path):
    return [json.loads(line) for line in (tmp_path / "solver.py.log").read_text().splitlines()]


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def labels(report):
    return sorted(check.label for check in report.checks)


# Distinct failures


def test_every_kind_of_failure_is_reported_once_and_shrunk(solver):
    report = cuts(solver(ZERO, ANOTHER_ERROR, WRAPS, CRASHES))
    sizes = {check.failure[-1][:6]: check.witness["n"] for check in report.checks}
    assert sizes == {"if 0 i": 2, "if n =": 5, "side": 3, "exit": 6}
    jsonschema.validate(json.loads(report.to_json()), json.loads(schema_text("report")))


def test_a_run_goes_on_after_a_hang(solver):
    report = cuts(solver("if n == 2: time.sleep(99)", "assert n < 6"), timeout=3, examples=10)
    assert [check.failure[0] for check in report.checks] == ["breakdown", "error"]


def test_a_programs_errors_differ_by_their_words_and_not_their_numbers(write):
    program = """import json, sys
for line in sys.stdin:
    n = json.loads(line)["n"]
    print(json.dumps({"error": f"{'odd' if n % 2 else 'even'} size {n}"}), flush=True)
"""
    report = cuts(cmd(write("errors.py", program)), examples=30)
    assert sorted(check.witness["n"] for check in report.checks) == [2, 3]


# The database


def test_a_fault_found_once_fails_the_first_call_of_any_run(solver, tmp_path):
    folder = tmp_path / "new/witnesses"
    assert cuts(solver(RARE), seed=1, examples=3).verdict == "pass"
    [found] = cuts(solver(RARE), examples=500, database=folder).checks
    kept = files(folder)
    for seed in (1, 2):
        [again] = cuts(solver(RARE), seed, examples=3, database=folder).checks
        assert logged(tmp_path)[0] == json.loads(json.dumps([2, found.witness["edges"]]))
        assert (again.verdict, files(folder)) == ("violation", kept)
    assert "1 saved witness" in str(mended := cuts(solver(), examples=3, database=folder))
    assert mended.verdict == "pass"
    assert cuts(solver(RARE), 1, examples=3, database=folder).verdict == "violation"


def test_a_witness_outside_the_options_is_not_tried(solver, tmp_path):
    assert cuts(solver(ZERO), database=tmp_path / "db").verdict == "violation"
    assert cuts(solver(ZERO), database=tmp_path / "db", assume="positive").verdict == "pass"


def test_a_witness_keeps_its_floats(solver, tmp_path, write):
    target = solver("if weights and type(weights[0]) is float and weights[0] % 1 == 0: return 9")
    [check] = (report := cuts(target, weights="decimal")).checks
    assert [weight % 1 for _, _, weight in check.witness["edges"]] == [0]
    assert recheck_report(write("report.json", report.to_json())).verdict == "violation"


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:50],
        lambda text: "",
        lambda text: "\udcff\0",
        lambda text: text.replace('"sink": 1', '"sink": 0').replace('"source": 1', '"source": 0'),
        lambda text: text.replace("[0, 1, 0]", "[0, 7, 0]"),
        lambda text: text.replace("[0, 1, 0]", "[0, 1, NaN]"),
        lambda text: text.replace('"n": 2', '"n": 2.0'),
    ],
)
def test_a_damaged_entry_is_skipped_with_a_note(solver, tmp_path, damage):
    cuts(solver(ZERO), database=tmp_path / "db")
    [(path, entry)] = [item for item in files(tmp_path / "db").items() if b"witness" in item[1]]
    path.write_bytes(damage(entry.decode()).encode(errors="surrogateescape"))
    report = cuts(solver(), examples=5, database=tmp_path / "db")
    assert (report.verdict, f"skipped the damaged entry {path}" in str(report)) == ("pass", True)


def test_a_database_that_cannot_be_written_is_refused(solver, tmp_path, write):
    with pytest.raises(dpgh.InputError, match="it is a file"):
        cuts(solver(), database=write("taken", ""))
    assert not logged(tmp_path)


def test_an_audit_tests_its_saved_event_first(tmp_path):
    def leaks_at_one_size(n, edges, seed):
        return total(edges) if n == 11 else 0

    def audit(**options):
        settings = {"epsilon": 1, "samples": 1500, "weights": "int", **options}
        return check_privacy(leaks_at_one_size, "values", **settings).verdict

    assert audit(seed=0, max_vertices=11, database=tmp_path) == "violation"
    kept = files(tmp_path)
    assert (audit(seed=1), audit(seed=1, database=tmp_path)) == ("pass", "violation")
    assert files(tmp_path) == kept
    assert audit(seed=1, database=tmp_path, max_vertices=10) == "pass"


def test_replay_tries_its_saved_witness_first(tmp_path):
    def leaks_at_one_size(n, edges, noise):
        steps = int(dpgh.GridGraph.from_edges(n, edges, 1).w.sum())
        return noise.laplace([steps], 1), n == 23 and steps

    def replay(**options):
        return check_replay(leaks_at_one_size, "values", epsilon=1, seed=0, **options).verdict

    assert replay(examples=4, max_vertices=23, database=tmp_path) == "violation"
    assert (replay(examples=4), replay(examples=4, database=tmp_path)) == ("pass", "violation")


# Known failures


def test_known_new_and_gone(solver, write):
    known = write("known.json", cuts(solver(ZERO, WRAPS)).to_json())
    moved = cuts(solver("pass", "pass", ZERO, WRAPS), seed=5, known=known)
    assert (moved.verdict, labels(moved)) == ("pass", ["known", "known", "pass"])
    assert "failed in known ways" in str(moved)
    new = cuts(solver(ZERO, ANOTHER_ERROR, WRAPS), known=known)
    assert (new.verdict, labels(new)) == ("violation", ["known", "known", "violation"])
    gone = cuts(solver(WRAPS), known=write("again.json", moved.to_json()))
    assert (gone.verdict, labels(gone)) == ("pass", ["gone", "known", "pass"])
    assert "GONE  st-cut: this known failure did not show" in str(gone)


def test_a_rare_known_failure_is_not_called_gone(solver, write):
    known = write("known.json", cuts(solver(RARE), examples=500).to_json())
    assert labels(cuts(solver(RARE), seed=1, examples=3, known=known)) == ["known", "pass"]


def test_known_failures_of_audits(write):
    claim = {"epsilon": 1, "seed": 0}
    for check, target, effort in [
        (check_privacy, leaks.reused_noise, {"samples": 2000}),
        (check_replay, slips.sensitivity_one, {"examples": 10}),
    ]:
        known = write("known.json", check(target, "values", **claim, **effort).to_json())
        report = check(target, "values", epsilon=1, seed=1, known=known, **effort)
        assert (report.verdict, labels(report)[0]) == ("pass", "known")
    report = check_replay(slips.threshold_from_data, "values", **claim, examples=10, known=known)
    assert report.verdict == "violation"


def test_a_comment_does_not_make_a_known_failure_new(solver, write):
    known = write("known.json", cuts(solver(ANOTHER_ERROR)).to_json())
    report = cuts(solver("pass", f"{ANOTHER_ERROR}  # to do: 'five'"), known=known)
    assert labels(report) == ["known", "pass"]


def test_a_released_report_can_be_the_known_one():
    saved = Path(__file__).parents[1] / "project/saved/report-cuts.json"
    target = "proofs_tests.zoo.wrong_answers:flow_equivalent_tree"
    report = check_cuts(target, "gomory-hu", examples=20, seed=0, jobs=1, known=saved)
    assert labels(report) == ["known", "pass"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text[:-9], "known.json: line"),
        (lambda text: '{"format": "dpgh.tree/1"}', "not a report"),
        (lambda text: text.replace('"violation"', '"bad"'), "'bad' is not one of"),
        (lambda text: text.replace("solver.py:f", "other.py:g"), "has no check of this run"),
        (lambda text: text.replace('"name": "st-cut"', '"name": "k-cut"'), "is on k-cut of"),
    ],
)
def test_a_bad_known_report_is_refused_before_any_call(solver, write, run, tmp_path, change, words):
    write("known.json", change(cuts(solver(ZERO)).to_json()))
    result = run("dpgh-check", "cuts", solver(ZERO), "--problem=st-cut", "--known=known.json")
    assert_refused(result, words)
    assert not logged(tmp_path)


# Targets that keep state


@pytest.mark.parametrize("kind", ["function", "program"])
def test_a_target_that_keeps_state(solver, write, tmp_path, kind):
    def target(*faults):
        named = solver(*faults)
        return named if kind == "function" else cmd(named.removesuffix(":f"))

    report = cuts(target(KEEPS_EDGES), jobs=2, database=tmp_path / "db")
    [check], saved = report.checks, write("report.json", report.to_json())
    assert ("keeps state" in check.summary, len(check.witness["earlier"])) == (True, 1)
    assert recheck_report(saved).verdict == "violation"
    assert "AssertionError" in run_alone(snippet(check)).stderr
    assert "keeps state" in str(cuts(target(KEEPS_EDGES), examples=1, database=tmp_path / "db"))
    target()
    assert (recheck_report(saved).verdict, run_alone(snippet(check)).returncode) == ("pass", 0)


@pytest.mark.parametrize("fault", ["return 12345", "os._exit(1)"])
def test_the_run_is_as_long_as_it_must_be(solver, write, fault):
    report = cuts(solver(f"if next(calls) == 4: {fault}"), examples=10)
    assert len(report.checks[0].witness["earlier"]) == 3
    assert recheck_report(write("report.json", report.to_json())).verdict == "violation"


def test_a_function_object_is_copied_to_a_fresh_process(write):
    sizes = []

    def wrong_when_it_grows(n, edges):
        sizes.append(n)
        return edges if n <= min(sizes) else []

    report = check_cuts(wrong_when_it_grows, "synthetic-graph", examples=10, seed=0)
    assert len(report.checks[0].witness["earlier"]) == 1


def test_a_random_failure_is_not_called_state(solver):
    """No seed could show this. It fails by chance less than once in 10⁶."""
    target = solver("if random.SystemRandom().random() < 0.01: return 12345")
    [check] = cuts(target, examples=1800, max_vertices=4).checks
    assert (check.verdict, "earlier" in check.witness) == ("violation", False)


def test_what_a_larger_graph_leaves_behind_is_found(solver):
    fault = "if n < kept.get('n', 0): return 12345\n    kept['n'] = n"
    [check] = cuts(solver(fault), examples=30).checks
    assert [call["n"] for call in (*check.witness["earlier"], check.witness)] == [3, 2]


@pytest.mark.parametrize("fault", ["return 12345", "os._exit(1)"])
def test_a_rare_random_failure_is_repeated_until_it_shows(solver, write, tmp_path, fault):
    """A file counts the calls, so to each process the failure comes at random."""
    count = "len(open(__file__ + '.log').readlines())"
    target = solver(f"if random.Random({count}).random() < 0.05: {fault}")
    report = cuts(target, max_vertices=3, database=tmp_path / "db")
    [check] = report.checks
    assert "it failed again on" in str(check)
    assert cuts(target, examples=1, database=tmp_path / "db").verdict == "violation"
    assert run_alone(snippet(check)).returncode == 1
    solver()
    assert run_alone(snippet(check)).returncode == 0


def test_a_random_failure_that_needs_other_calls_is_never_called_fixed(solver, write):
    count = "len(open(__file__ + '.log').readlines())"
    changed = "kept.setdefault(n, edges) != edges"
    report = cuts(solver(f"if {changed} and random.Random({count}).random() < 0.1: return 12345"))
    assert report.verdict == "violation"
    assert recheck_report(write("report.json", report.to_json())).verdict != "pass"


def test_a_failure_that_no_fresh_process_shows_is_never_called_fixed(solver, write, tmp_path):
    once = f"if not os.path.exists(mark := {str(tmp_path / 'mark')!r}): return os.mkdir(mark)"
    [check] = (report := cuts(solver(once), examples=5)).checks
    assert (check.verdict, check.witness["confirmed"], snippet(check)) == ("violation", False, None)
    assert recheck_report(write("report.json", report.to_json())).verdict == "inconclusive"


# Reports that say how to repeat them


def test_junit_and_html_repeat_the_run(solver, run, tmp_path):
    words = ["cuts", solver(ZERO), "--problem=st-cut", "--max-vertices=5", "--examples=60"]
    words += ["--allow=loops", "--allow=shuffled", "--bound=0 * n", "--weights=int", "--json"]
    first = run("dpgh-check", *words, "--junit=r.xml", "--html=r.html")
    properties = ElementTree.parse(tmp_path / "r.xml").iter("property")
    facts = {each.get("name"): each.get("value") for each in properties}
    assert int(facts["seed"]) == json.loads(first.stdout)["seed"]
    assert facts["version"] in run("dpgh-check", "--version").stdout
    assert run(*shlex.split(facts["command"]), "--json").stdout == first.stdout
    page = (tmp_path / "r.html").read_text("utf-8")
    assert f"--seed {facts['seed']}</code>" in page and f"dpgh {facts['version']}" in page
