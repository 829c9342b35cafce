"""What a CI job does to a check: cancels it, nests it, gives it bad paths and other systems."""

import json
import os
import signal
import subprocess
from xml.etree import ElementTree

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import dpgh
import dpgh_check
from dpgh.files.output import check_destination
from dpgh_check.reports.saved import read_report
from dpgh_check.targets import ours
from dpgh_check.targets.resolve import resolve
from proofs_tests.checkers.processes import START, assert_all_gone, cmd, wait_for
from proofs_tests.conftest import assert_refused, command_line

# Each check starts it anew, and it hangs in the second.
STALLS = f"""{START}
def f(n, edges, source):
    if len(open("pids").readlines()) > 1:
        open("stalled", "w").close()
        time.sleep(600)
    return [source]
"""
WITHOUT_POSIX = """
import os, signal, sys
for name in "killpg setsid getpgid setpgid fork sched_getaffinity".split():
    delattr(os, name)
for name in "SIGKILL SIGHUP SIGALRM SIGQUIT alarm setitimer pthread_sigmask".split():
    delattr(signal, name)
sys.modules.update(fcntl=None, termios=None)
"""


def cancelled(line, folder, sign, ready):
    """The output of a command that gets the signal once it is ready."""
    with subprocess.Popen(
        line,
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(sign, signal.SIG_DFL),
    ) as checker:
        wait_for(lambda: ready() or checker.poll() is not None)
        checker.send_signal(sign)
        output, errors = checker.communicate(timeout=300)
    assert (checker.returncode, "Traceback" in errors) == (130, False), errors
    assert_all_gone(folder)
    return output


def test_sigterm_keeps_the_checks_that_finished(write, tmp_path):
    write("stalls.py", STALLS)
    words = "all stalls.py:f --problem st-cut --epsilon 1 --examples 3 --jobs 1 --seed 4 --json"
    line = command_line("dpgh-check", *words.split(), "--junit=r.xml", "--html=r.html")
    output = cancelled(
        [*line, "--timeout=600"], tmp_path, signal.SIGTERM, (tmp_path / "stalled").exists
    )
    report = read_report(write("r.json", output))
    assert (report.partial, report.verdict, report.seed) == (True, "inconclusive", 4)
    assert [check.name for check in report.checks] == ["st-cut form"]
    cases = ElementTree.parse(tmp_path / "r.xml").iter("testcase")
    assert [case.get("name") for case in cases] == ["st-cut form", "partial run"]
    assert "partial" in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("sign", "system"), [(signal.SIGINT, WITHOUT_POSIX), (signal.SIGHUP, "")], ids=["bare", "posix"]
)
def test_no_process_outlives_an_interrupt(write, tmp_path, sign, system):
    slow = cmd(write("slow.py", START + "time.sleep(600)"))
    line = command_line("dpgh-check", "noise", slow, "--scale=1", "--jobs=1", "--timeout=600")
    line[3] = system + line[3]
    pids = tmp_path / "pids"
    output = cancelled(line, tmp_path, sign, lambda: pids.exists() and "\n" in pids.read_text())
    assert "0 of 0 checks passed; partial" in output


def test_a_whole_check_needs_nothing_of_posix(write, tmp_path):
    write("t.py", START + "def f(n, edges, source): return [source]")
    line = command_line("dpgh-check", "cuts", "t.py:f", "--problem=st-cut", "--seed=0", "--json")
    line[3] = WITHOUT_POSIX + line[3]
    line += ["--examples=20", "--jobs=1"]
    result = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
    assert json.loads(result.stdout)["checks"][0]["witness"]["kind"] == "cuts", result.stderr
    assert_all_gone(tmp_path)


def test_a_backslash_is_kept_where_paths_are_made_of_it(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os, "sep", "\\")
        resolved = resolve(r'cmd:"C:\My Tools\cut.exe" bin\a', "st-cut")
    assert resolved.code.words == (r"C:\My Tools\cut.exe", r"bin\a")


def test_in_python_an_interrupt_stays_one():
    def impatient(n, edges):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        dpgh_check.check_cuts(impatient, "st-cut", examples=2, seed=0)


@pytest.mark.parametrize(
    "words",
    [
        ["cuts", "t.py:f", "--problem=st-cut"],
        ["cuts", "t:f", "--problem=st-cut"],
        ["noise", "cmd:python t.py", "--scale=1"],
        ["recheck", "r.json"],
    ],
    ids=lambda words: words[1],
)
def test_no_report_replaces_the_target(run, write, words):
    code = write("t.py", "def f(n, edges): return [0]")
    check = dpgh_check.Check("st-cut", "pass", "", target="t.py:f")
    write("r.json", dpgh_check.Report([check]).to_json())
    assert_refused(run("dpgh-check", *words, "--junit=./t.py"), "also an input")
    assert code.read_text().startswith("def f")


def test_a_destination_is_judged_by_the_file_behind_its_name(write, tmp_path):
    source = write("in.txt", "a b 1")
    os.link(source, tmp_path / "hard")
    (tmp_path / "soft").symlink_to(source)
    (tmp_path / "dangling").symlink_to(tmp_path / "gone/out")
    for name, words in [
        ("hard", "also an input"),
        ("soft", "also an input"),
        ("dangling", "does not exist"),
        ("new/", "a folder"),
        ("x" * 300, "too long"),
    ]:
        with pytest.raises(dpgh.InputError, match=words):
            check_destination(f"{tmp_path}/{name}", source)
    check_destination(tmp_path / "new", source)
    assert len(list(tmp_path.iterdir())) == 4


def test_standard_input_is_an_input(write, tmp_path):
    line = command_line("dpgh", "tree", "-", "--epsilon=1", "-o", "g.txt")
    with write("g.txt", "a b 1\n").open() as source:
        result = subprocess.run(line, cwd=tmp_path, stdin=source, capture_output=True, text=True)
    assert_refused(result, "also an input")


def test_assertions_work_under_given():
    def reports():
        claim = {"epsilon": 1, "samples": 1000, "examples": 4, "max_vertices": 5}
        exact = dpgh_check.assert_cuts(ours.exact_st_cut, "st-cut", examples=10)
        return exact, dpgh_check.assert_all(ours.paper_st_cut, "st-cut", **claim)

    outside = reports()

    @settings(
        derandomize=True,
        deadline=None,
        database=None,
        max_examples=1,
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(st.integers())
    def inside(_):
        assert reports() == outside

    inside()
