"""Targets in processes of their own: well-behaved, and not."""

import json
import os
from dataclasses import dataclass

import pytest

import dpgh_check
from proofs_tests.checkers.processes import START, assert_all_gone, cmd
from proofs_tests.conftest import assert_refused

PROGRAM = """
import json, random, sys
from proofs_tests import mechanisms
open(sys.argv[1], "a").write("started\\n")
for line in sys.stdin:
    call = json.loads(line)
    if call["problem"] == "noise":
        coins = random.Random(call["seed"])
        reply = {"result": [mechanisms.laplace(coins, call["scale"]) for _ in range(call["size"])]}
    elif call["n"] > 12:
        reply = {"error": "too many vertices"}
    else:
        reply = {"result": mechanisms.unit_cut(*map(call.get, "n edges source sink seed".split()))}
    print(json.dumps(reply), flush=True)
"""


def test_a_command_works_in_every_black_box_check(write, tmp_path, monkeypatch, request):
    monkeypatch.setenv("PYTHONPATH", str(request.config.rootpath))
    target = cmd(write("program.py", PROGRAM), tmp_path / "starts")
    audit = dpgh_check.check_privacy(target, "st-cut", epsilon=1, samples=20_000, seed=0, jobs=1)
    assert audit.verdict == "violation"
    assert (tmp_path / "starts").read_text() == "started\n"
    claim = {"epsilon": 2, "bound": "4*n", "examples": 60}
    dpgh_check.assert_cuts(target, "st-cut", max_vertices=7, **claim)
    dpgh_check.assert_noise(target, 2, samples=20_000, float_bits=False)
    assert "too many vertices" in str(dpgh_check.check_cuts(target, "st-cut", seed=0, **claim))


@pytest.mark.parametrize(
    ("kind", "body", "words"),
    [
        ("python", "time.sleep(120)", "no answer within"),
        ("python", "os._exit(7)", "ended with status 7"),
        ("python", "while True: print('last words ' * 1000)", "no answer within"),
        ("cmd", "time.sleep(120)", "no answer within"),
        ("cmd", "child.kill(); sys.exit(7)", "ended with status 7"),
        ("cmd", "while True: print('x' * 9999, end='')", "flooded its output"),
        ("cmd", "print('hello', flush=True); time.sleep(120)", "printed 'hello'"),
        ("cmd", "print('[0]', flush=True); time.sleep(120)", "printed '[0]'"),
    ],
)
@pytest.mark.parametrize(
    "whole", [False, pytest.param(True, marks=pytest.mark.slow)], ids=["short", "whole"]
)
def test_a_target_that_breaks_down(run, write, tmp_path, kind, body, words, whole):
    """One hang and one crash always go on until the run gives up."""
    if kind == "python":
        target = f"{write('bad.py', f'{START}def f(n, edges):{os.linesep}    {body}')}:f"
    else:
        target = cmd(write("bad.py", START + body))
    hang = 1 if kind == "python" else 3  # only a program's limit includes its start
    options = [f"--timeout={hang if 'no answer' in words else 60}", "--json"]
    if not whole:
        gives_up = kind == "python" and "while" not in body
        options.append(f"--examples={30 if gives_up else 2}")
    result = run("dpgh-check", "cuts", target, "--problem=st-cut", *options)
    [check] = json.loads(result.stdout)["checks"]
    assert (result.returncode, words in check["summary"]) == (1, True), check
    assert check["witness"]["n"] == 2
    assert "last words" in check["witness"]["error_output"]
    assert_all_gone(tmp_path)


def test_an_unhashable_target_that_needs_a_noise_source():
    @dataclass
    class Target:
        def __call__(self, n, edges, epsilon, noise):
            return noise.laplace([sum(w for _, _, w in edges)], 1 / epsilon)

    report = dpgh_check.assert_all(
        Target(), "values", epsilon=1, weights="int", samples=2000, examples=10
    )
    assert [check.name for check in report.checks] == ["values privacy", "values replay"]


def test_prints_do_not_corrupt_json(run, write):
    code = "import os\nprint('hi')\ndef f(n, edges, source): os.write(1, b'x'); return [source]"
    write("loud.py", code)
    options = ["--problem=st-cut", "--examples=20", "--json", "--seed=0"]
    result = run("dpgh-check", "cuts", "loud:f", *options)
    assert json.loads(result.stdout)["verdict"] == "violation"


@pytest.mark.parametrize(
    "arguments",
    [
        ["all", "dpgh", "--problem=st-cut", "--samples=2000", "--examples=20"],
        ["cuts", "networkx", "--problem=gomory-hu", "--examples=100", "--max-vertices=12"],
        pytest.param(
            ["cuts", "networkx", "--problem=gomory-hu"], marks=pytest.mark.slow, id="long"
        ),
        ["noise", "dpgh", "--scale=2", "--samples=20000"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_the_report_is_the_same_for_any_jobs(run, arguments):
    one, three = (
        run("dpgh-check", *arguments, "--seed=5", "--json", f"--jobs={j}") for j in (1, 3)
    )
    assert json.loads(one.stdout)["checks"]
    assert one.stdout == three.stdout


def test_the_report_does_not_depend_on_what_is_imported(run):
    here = dpgh_check.check_cuts("dpgh-exact", "st-cut", bound="n", examples=60, seed=5)
    there = run(
        "dpgh-check",
        "cuts",
        "dpgh-exact",
        "--problem=st-cut",
        "--bound=n",
        "--examples=60",
        "--seed=5",
        "--json",
    )
    assert there.stdout.strip() == here.to_json()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("cuts nothing --problem st-cut", "unknown target"),
        ("cuts gone.py:f --problem st-cut", "no file gone.py"),
        ("cuts t.py:g --problem st-cut", "no function 'g'"),
        ("cuts t.py:f", "--problem is needed"),
        ("cuts t.py:f --problem st-cut", "pass --epsilon"),
        ("cuts builtins:max --problem st-cut", "no signature"),
        ("cuts no.such:f --problem st-cut", "cannot import no.such"),
        ("cuts cmd:./absent --problem st-cut", "cannot start"),
        ("cuts scipy --problem k-cut", "has st-cut"),
        ("cuts dpgh --bound import(n)", "--bound"),
        ("cuts dpgh --html nowhere/a.html", "folder does not exist"),
        ("privacy t.py:f --problem values", "--epsilon is needed"),
        ("privacy dpgh --epsilon nan", "finite"),
        ("privacy dpgh --alpha 1", "alpha must"),
        ("privacy dpgh --delta -1", "delta must"),
        ("replay networkx", "`noise` keyword"),
        ("replay dpgh-values", "claims a δ"),
        ("noise dpgh --scale 0", "scale must"),
        ("noise gone.txt --scale 1", "cannot read"),
        ("recheck t.py", "line 1"),
    ],
)
def test_bad_usage(run, write, arguments, words):
    write("t.py", "def f(n, edges, epsilon): return [0]")
    assert_refused(run("dpgh-check", *arguments.split()), words)
