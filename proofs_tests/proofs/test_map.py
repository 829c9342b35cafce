"""The paper map claims no more than its tests hold."""

import inspect
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proofs_tests.lemmas import test_properties

ROOT = Path(__file__).resolve().parents[2]
MAP = (ROOT / "docs/paper-map.md").read_text("utf-8")

BREAKS = {
    "gutted": "def {name}(*args, **keywords):\n    return None",
    "stuck on its first answer": (
        "def {name}(*args, _right={name}, _first=[], **keywords):\n"
        "    _first[:] = _first or [_right(*args, **keywords)]\n"
        "    return _first[0]"
    ),
    "given twice its ε": (
        "def {name}(*args, _right={name}, **keywords):\n"
        "    doubled = (2 * x if type(x).__name__ == 'Fraction' else x for x in args)\n"
        "    return _right(*doubled, **keywords)"
    ),
    "halved": "def {name}(*args, _right={name}):\n    return _right(*args) / 2",
    "doubled": "def {name}(*args, _right={name}):\n    return _right(*args) * 2",
}
"""Each is appended to the function's module, in a copy of the source."""
WRONG = {
    "formula": ["halved", "doubled", "stuck on its first answer"],
    "code": ["stuck on its first answer", "given twice its ε"],
}


def rows():
    for table in re.findall(r"(?m)^\| Item .*\n(?:\|.*\n)+", MAP):
        head, _, *body = (
            [cell.strip(" `") for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
            for line in table.splitlines()
        )
        yield from (dict(zip(head, cells, strict=True)) for cells in body)


ROWS = list(rows())


def test_every_row_says_what_it_is_about():
    assert len(ROWS) > 50
    for row in (row for row in ROWS if "Theorem" not in row):
        strength = row["Strength"].partition(":")[0]
        assert "::test_" in row["Test"], row
        if row["About"] == "code":
            assert row["Function"] and strength in ("exhaustive", "sampled"), row
        else:
            assert (row["About"], strength) == ("formula", "proved"), row


def test_each_algorithm_names_its_property():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("reference/dpgh/paper/*.py"))
    named = re.findall(r"Property: `lemmas/test_properties.py::(\w+)`", source)
    assert sorted(named) == sorted(
        name for name in vars(test_properties) if name.startswith("test")
    )
    assert len(named) == 6


def fails_when(how, row, folder):
    function = inspect.unwrap(pkgutil.resolve_name(row["Function"]))
    module = Path(*function.__module__.split(".")).with_suffix(".py")
    for package in ("reference/dpgh", "checkers/dpgh_check"):
        shutil.copytree(ROOT / package, folder / how / Path(package).name)
    with (folder / how / module).open("a", encoding="utf-8") as file:
        print("\n", BREAKS[how].format(name=function.__name__), sep="\n", file=file)
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-qx", f"proofs_tests/{row['Test']}"],
        cwd=ROOT,
        env={**os.environ, "PYTHONPATH": str(folder / how), "DPGH_COQ_FOLDER": str(folder.parent)},
        capture_output=True,
        text=True,
    )
    assert result.returncode in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED), result.stdout
    if "skipped" in result.stdout.splitlines()[-1]:
        pytest.skip("the row's test cannot run here")
    return result.returncode == pytest.ExitCode.TESTS_FAILED


@pytest.mark.slow
@pytest.mark.parametrize(
    "row", [row for row in ROWS if row.get("Function")], ids=lambda row: row["Item"]
)
def test_the_test_of_a_row_fails_when_its_function_is_broken(row, tmp_path):
    """Gutting shows that the test calls it, and a subtler break that it looks at what it does."""
    assert fails_when("gutted", row, tmp_path)
    assert any(fails_when(how, row, tmp_path) for how in WRONG[row["About"]])
