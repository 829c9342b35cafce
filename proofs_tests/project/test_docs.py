"""The manual's examples run, and the names and links in it exist."""

import importlib
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from proofs_tests.zoo.catalogue import ZOO

ROOT = Path(__file__).resolve().parents[2]
PAGES = {"README.md": ROOT / "README.md"} | {
    path.relative_to(ROOT / "docs").as_posix(): path for path in sorted(ROOT.glob("docs/**/*.md"))
}


def text(page):
    return PAGES[page].read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.DOTALL | re.MULTILINE)


@pytest.fixture
def examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)


def assert_shows(shown, output):
    """Every verdict is shown, and every shown line is printed, word for word and in order."""
    verdicts = re.compile(r"(?m)^[A-Z]{4,}  .*")
    assert verdicts.findall(shown) == verdicts.findall(output)
    printed = iter(output.splitlines())
    assert [line for line in shown.splitlines() if line not in printed] == [], output


AUDITS = {}


def outcome(command):
    """An audit that writes no file is run once, however many pages show it."""
    files = os.listdir()
    result = AUDITS.get(command)
    result = result or subprocess.run(command, shell=True, capture_output=True, text=True)
    if command.startswith("dpgh-check privacy") and os.listdir() == files:
        AUDITS[command] = result
    return result


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_commands(page, examples):
    steps = [step for block in blocks(page, "console") for step in re.split(r"(?m)^\$ ", block)[1:]]
    for command, _, shown in (step.partition("\n") for step in steps):
        if "cmd:node" in command and not shutil.which("node"):
            pytest.skip("the example in another language needs Node.js")
        result = outcome(command)
        assert result.returncode == ("VIOLATION" in shown or "# exits with 1" in command), result
        if command.startswith("dpgh-check"):
            if shown:
                assert_shows(shown, result.stdout)
        else:
            assert result.stdout == shown


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_python(page, examples):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    for name in [name for name in names if name.startswith("test_")]:
        names[name]()


def test_the_workflow(examples):
    [workflow] = blocks("ci.md", "yaml")
    [command] = re.findall(r"run: (exec dpgh-check .*)", workflow)
    assert (
        subprocess.run(f"{command} --examples 50", shell=True, capture_output=True).returncode == 0
    )
    assert Path("report.html").exists() and Path("witnesses").is_dir()


@pytest.mark.parametrize("page", PAGES)
def test_names_and_links_exist(page):
    for module, name in re.findall(r"`(dpgh(?:_check)?(?:\.\w+)*)\.(\w+)`", text(page)):
        assert hasattr(importlib.import_module(module), name) or importlib.import_module(
            f"{module}.{name}"
        )
    for path, name in re.findall(r"`(\w+/test_\w+)\.py(?:::(\w+))?`", text(page)):
        module = importlib.import_module(f"proofs_tests.{path.replace('/', '.')}")
        assert not name or hasattr(module, name), name
    for link in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", text(page)):
        assert (PAGES[page].parent / link).exists(), link


def test_the_zoo_table_is_complete():
    assert re.findall(r"(?m)^\|[^|]+\| `(\w+)` \|", text("zoo.md")) == [fault.name for fault in ZOO]
