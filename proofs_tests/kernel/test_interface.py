"""Nothing under paper/ or methods/ reaches past the kernel's public interface."""

import ast
import re
from pathlib import Path

import pytest

from dpgh import GridGraph, SecretGraph, kernel

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "reference/dpgh"
ALGORITHMS = sorted(
    path for part in ("paper", "methods") for path in PACKAGE.glob(f"{part}/**/*.py")
)
INNER = (
    "dpgh.cuts.",
    "dpgh.model.",
    "dpgh.paper.",
    "dpgh.methods.",
    "dpgh.errors.",
    "dpgh.progress.",
)
INTERFACE = {f"dpgh.kernel.{name}" for name in kernel.__all__}
REFLECTION = {"getattr", "setattr", "vars", "eval", "exec", "globals", "__import__", "open"}
OF_CONTAINERS = {"_replace", "_asdict", "__getitem__", "__contains__"}
INTROSPECTION = {"gc", "inspect", "importlib", "ctypes", "pickle", "operator.attrgetter"}


def is_closed(name):
    if name.partition(".")[0] == "dpgh":
        return name not in INTERFACE and not name.startswith(INNER)
    return bool({name, name.partition(".")[0]} & INTROSPECTION)


def trespasses(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names):
                yield from filter(is_closed, (alias.name for alias in names))
            case ast.ImportFrom(module=module, names=names, level=0):
                yield from filter(is_closed, (f"{module}.{alias.name}" for alias in names))
            case ast.ImportFrom():
                yield "a relative import"
            case ast.Attribute(attr=name) if name.startswith("_") and name not in OF_CONTAINERS:
                yield name
            case ast.Name(id=name) if name in REFLECTION:
                yield name
            case ast.Call(func=ast.Name(id="SecretGraph")):
                yield "a budget of its own"


@pytest.mark.parametrize("path", ALGORITHMS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_algorithms_use_only_the_interface(path):
    assert not list(trespasses(path.read_text("utf-8")))


@pytest.mark.parametrize(
    "line",
    [
        "graph._grid.w",
        "graph.__dict__",
        "vars(graph)",
        "getattr(graph, name)",
        "import dpgh",
        "import gc",
        "from dpgh import NoiseSource",
        "from dpgh.kernel import source",
        "from dpgh.kernel.ledger import Ledger",
        "from dpgh.setting import prepare",
        "from ..kernel import trace",
        "SecretGraph(grid, 100)",
    ],
)
def test_reaching_past_it_is_noticed(line):
    assert list(trespasses(line))


def test_all_that_a_secret_graph_shows_is_public():
    graph = SecretGraph(GridGraph.from_edges(2, [(0, 1, 987654321)]), 1)
    shown = {name for name in dir(graph) if name[0] != "_" and not callable(getattr(graph, name))}
    assert shown == {"n", "resolution", "epsilon_spent"}
    assert "987654321" not in repr(graph)


def test_the_manual_lists_every_method_and_trusted_file():
    manual = (ROOT / "docs/kernel.md").read_text("utf-8")
    for name in vars(SecretGraph):
        assert name[0] == "_" or f"`{name}" in manual, name
    listed = set(re.findall(r"`(\w+/(?!test_)\w+\.py)`", manual))
    assert all((PACKAGE / name).is_file() for name in listed)
    for path in PACKAGE.glob("kernel/[!_]*.py"):
        assert f"kernel/{path.name}" in listed
