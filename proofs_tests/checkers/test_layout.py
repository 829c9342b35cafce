"""The checkers' layout: no circles, a problem in one file, and an option in one declaration."""

import ast
import inspect
import json
import re
from collections import Counter
from dataclasses import replace
from graphlib import TopologicalSorter

import pytest

import dpgh_check
from dpgh_check import problems
from dpgh_check.cli import cli
from proofs_tests.project.test_architecture import ROOT, imports

CHECKS = ("cuts", "privacy", "replay", "noise")
SOURCES = sorted(ROOT.glob("checkers/**/*.py"))


@pytest.mark.parametrize("check", CHECKS)
def test_a_check_imports_no_other(check):
    others = tuple(f"dpgh_check.{other}" for other in CHECKS if other != check)
    used = imports(f"checkers/dpgh_check/{check}/**/*.py")
    assert not [name for name in used if name.startswith(others)]


def test_there_is_no_import_circle():
    """Imports inside functions, and those for type checking, count too."""
    paths = {
        ".".join(path.relative_to(ROOT / "checkers").with_suffix("").parts): path
        for path in SOURCES
    }
    paths = {name.removesuffix(".__init__"): path for name, path in paths.items()}
    needs = {name: imports(str(path.relative_to(ROOT))) & {*paths} for name, path in paths.items()}
    assert len(list(TopologicalSorter(needs).static_order())) == len(SOURCES)


def test_graphs_know_no_problem():
    used = imports("checkers/dpgh_check/graphs/*.py")
    assert not [name for name in used if name.startswith("dpgh_check.problems")]


def test_only_the_strategy_draws_and_only_public_hypothesis_is_used():
    for path in SOURCES:
        used = imports(str(path.relative_to(ROOT)))
        assert not [name for name in used if name.startswith("hypothesis.internal")]
        assert ("dpgh_check.graphs.build" in used) == (path.name == "strategies.py")


def test_one_name_for_one_class():
    texts = [path.read_text("utf-8") for path in (*SOURCES, *ROOT.glob("reference/**/*.py"))]
    names = Counter(name for text in texts for name in re.findall(r"(?m)^class ([A-Z]\w*)", text))
    assert [name for name, count in names.items() if count > 1] == ["Graph"]  # both are public


def test_only_the_registry_and_the_built_in_targets_name_a_problem():
    distinctive = set(problems.NAMES) - {"values"}  # also a plain word, and a key of saved events
    modules = {f"dpgh_check.problems.{name.replace('-', '_')}" for name in problems.NAMES}
    for pattern in (*(f"{folder}/*.py" for folder in (*CHECKS, "graphs")), "running.py", "cli.py"):
        pattern = f"checkers/dpgh_check/{pattern}"
        assert not modules & imports(pattern)
        for path in ROOT.glob(pattern):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Constant):
                    assert node.value not in distinctive, path
                if isinstance(node, ast.Compare):
                    assert "'values'" not in ast.unparse(node), path


def test_a_problem_whose_snippet_could_not_fail_is_refused():
    with pytest.raises(TypeError, match="needs `assertions`"):
        replace(problems.named("st-cut"), assertions="")


@pytest.mark.parametrize("command", [*CHECKS, "all"])
def test_a_command_and_its_function_have_the_same_options(command):
    flags = {each.name for each in cli.commands[command].params}
    keywords = inspect.signature(getattr(dpgh_check, f"check_{command}")).parameters
    assert flags - {"as_json", "junit", "html", "progress"} == set(keywords)
    assert set(keywords) <= {each.name for each in cli.commands["all"].params} | {"scale", "law"}


def test_options_reach_the_report():
    report = dpgh_check.check_all("dpgh-exact", "st-cut", examples=3, skip="replay", jobs=1, seed=0)
    options = {"problem": "st-cut", "examples": 3, "skip": ["replay"]}
    assert json.loads(report.to_json())["options"] == options
