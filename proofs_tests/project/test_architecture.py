import ast
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import pytest

import dpgh
import dpgh_check

ROOT = Path(__file__).resolve().parents[2]
ALGORITHMS = (
    "dpgh.cuts",
    "dpgh.paper",
    "dpgh.methods",
    "dpgh.kernel",
    "dpgh.queries",
    "dpgh.release",
)


def imports(*patterns):
    paths = [path for pattern in patterns for path in ROOT.glob(pattern)]
    assert paths
    found = set()
    for node in (node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8")))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            found |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
    return found


def loaded_by(code):
    program = f"import sys\n{code}\nprint(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", program], text=True).split()


def test_the_reference_never_imports_the_checkers():
    assert not [name for name in imports("reference/**/*.py") if name.startswith("dpgh_check")]


def test_the_oracle_shares_no_cut_or_tree_code():
    judges = [f"checkers/dpgh_check/{part}.py" for part in ("oracle/*", "cuts/*", "problems/*")]
    forbidden = (*ALGORITHMS, "dpgh.model.rooted")
    assert not [name for name in imports(*judges) if name.startswith(forbidden)]
    used = loaded_by("import dpgh_check; dpgh_check.verify_tree([[0, 1], [1, 0]], [(0, 1, 1)])")
    assert "dpgh_check.oracle.flow" in used
    assert not [name for name in used if name.startswith(ALGORITHMS)]


def test_algorithms_have_one_door_for_randomness_and_do_no_io():
    used = imports(
        "reference/dpgh/paper/*.py", "reference/dpgh/methods/**/*.py", "reference/dpgh/cuts/*.py"
    )
    outside = (
        "random",
        "secrets",
        "os",
        "sys",
        "time",
        "numpy.random",
        "dpgh.files",
        "dpgh.kernel.bits",
    )
    assert not used & {*outside}


@pytest.mark.parametrize("command", ["dpgh.cli.main", "dpgh_check.cli"])
def test_help_loads_nothing_heavy(command):
    heavy = {"numpy", "ortools", "scipy", "hypothesis", "networkx", "matplotlib"}
    assert not heavy & {*loaded_by(f"import {command}")}


def test_the_checks_load_slow_libraries_only_on_use():
    assert not {"scipy.special", "networkx", "matplotlib"} & {*loaded_by("import dpgh_check.api")}


def test_installing_adds_no_pytest_plugin():
    assert {entry.group for entry in distribution("dpgh").entry_points} == {"console_scripts"}


@pytest.mark.parametrize("package", [dpgh, dpgh_check])
def test_every_public_name_loads_and_is_documented(package):
    manual = (ROOT / "docs/api.md").read_text("utf-8")
    for name in package.__all__:
        assert getattr(package, name)
        assert f"`{name}" in manual, name
