"""A run that would not fit is refused, and all pairs come in little memory."""

import json
import subprocess
import sys
import tracemalloc
from itertools import combinations, islice

import pytest
from hypothesis import given

import dpgh
from dpgh import Tree, baselines, memory
from dpgh.cli import answers
from dpgh.kernel.ledger import Ledger
from dpgh_check.strategies import cases
from proofs_tests import families
from proofs_tests.conftest import assert_refused, command_line, seeded

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")


def capped(folder, flag, megabytes, *words):
    shell = ["sh", "-c", f'ulimit {flag} {1000 * megabytes} && exec "$@"', "sh"]
    return subprocess.run(
        [*shell, *command_line(*words)], cwd=folder, capture_output=True, text=True
    )


def peak_of(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def long_path(n):
    return Tree(tuple(range(n)), tuple((v, v + 1, v % 7) for v in range(n - 1)))


@on_linux
@pytest.mark.parametrize(
    ("flag", "command"),
    [("-v", "tree --method spectral"), ("-d", "tree --method auto"), ("-v", "synthesize")],
)
def test_a_matrix_under_a_cap_is_refused(tmp_path, write, flag, command):
    write("g.csv", "source,target,weight\n0,1,5\n")
    write("v.txt", "".join(f"{v}\n" for v in range(10_000)))
    words = [*command.split(), "g.csv", "--vertices", "v.txt", "--epsilon", 1, "-o", "out.json"]
    result = capped(tmp_path, flag, 2000, "dpgh", *words)
    assert_refused(
        result, f"of memory for 10,000 vertices, but the process's limit (ulimit {flag})"
    )
    assert not (tmp_path / "out.json").exists()


def test_a_small_file_reserves_little(write):
    path = write("g.csv", "source,target,weight\n0,1,5\n")
    dpgh.read_graph(path)  # loads what it needs
    assert peak_of(lambda: dpgh.read_graph(path)) < 10**7


@pytest.mark.parametrize(
    ("membership", "file"),
    [("0::/a/b", "a/memory.max"), ("4:memory:/gone", "memory/memory.limit_in_bytes")],
)
@pytest.mark.parametrize(
    "release",
    [
        dpgh.synthesize,
        baselines.synthetic_graph,
        baselines.synthetic_tree,
        lambda graph, epsilon: baselines.all_pairs_values(graph, epsilon, 0.1),
    ],
)
def test_a_containers_limit_counts(tmp_path, write, monkeypatch, membership, file, release):
    for folder in ("a/b", "memory"):
        (tmp_path / folder).mkdir(parents=True)
    write("a/b/memory.max", "max\n")
    write(file, f"{-(10**12)}\n")  # below any swap
    monkeypatch.setattr(memory, "_MEMBERSHIPS", write("cgroup", f"{membership}\n"))
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    monkeypatch.setattr(Ledger, "spend", lambda *_: pytest.fail("ε was spent"))
    with pytest.raises(dpgh.InputError, match="the container's limit leaves 0"):
        release(families.path(1000), 1)


def test_a_large_need_is_announced(monkeypatch, caplog):
    monkeypatch.setattr(memory, "_room", lambda: [(10**10, "this machine")])
    for n in (1000, 10_000, 10_001):
        memory.check_memory("auto", n)
    [note] = caplog.messages
    assert note.startswith("the auto method needs about 2,") and "10,000 vertices" in note


@pytest.mark.parametrize("method", ["auto", "spectral"])
def test_the_estimate_is_close_to_the_peak(method):
    graph = families.path(1200)
    dpgh.private_tree(families.path(3), 1, method=method)  # loads what it needs
    peak = peak_of(lambda: dpgh.private_tree(graph, 1, method=method, seed=0))
    assert 0.7 < peak / graph.n**2 / memory.BYTES_PER_CELL[method] < 1.3


def test_the_papers_method_keeps_no_table_of_pairs():
    graph = families.path(2500)
    assert peak_of(lambda: dpgh.private_tree(graph, 1, seed=0)) < 3 * graph.n**2


def test_running_out_beside_the_weights_is_a_plain_error(tmp_path, write):
    write("g.csv", "source,target,weight\n0,1,5\n")
    line = command_line("dpgh", "cut", "g.csv", "--source", 0, "--sink", 1, "--epsilon", 1)
    line[3] = "import dpgh.kernel.source as s; s.min_side = lambda *_: [0] * 2**60; " + line[3]
    result = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
    assert_refused(result, "out of memory")


@seeded(50)
@given(cases("gomory-hu", 14, "int"))
def test_all_pairs_agree_with_each_query(case):
    tree = dpgh.exact_tree(dpgh.Graph.from_edges(case.edges, range(case.n)))
    expected = [(a, b, dpgh.min_cut(tree, a, b).value) for a, b in combinations(range(case.n), 2)]
    assert list(dpgh.all_pairs(tree)) == expected
    written = json.loads("".join(answers.all_pairs(tree)))
    assert written["pairs"] == [list(row) for row in expected]
    assert written["true_minima"] == [[*row, row[2]] for row in expected]


def test_all_pairs_take_memory_by_the_vertex():
    tree = long_path(600)
    assert peak_of(lambda: sum(map(len, answers.all_pairs(tree)))) < 1000 * tree.n
    assert peak_of(lambda: sum(1 for _ in dpgh.all_pairs(tree))) < 1000 * tree.n
    assert list(islice(dpgh.all_pairs(long_path(50_000)), 2)) == [(0, 1, 0), (0, 2, 0)]


def test_the_command_ends_when_its_reader_has_enough(tmp_path):
    """Writing all 1.25 billion pairs would outlast the wait."""
    dpgh.write_tree(long_path(50_000), tmp_path / "t.json")
    line = command_line("dpgh", "query", "t.json", "--all-pairs")
    with subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE) as child:
        try:
            assert list(islice(child.stdout, 3))[2] == b"    [0, 1, 0],\n"
            child.stdout.close()
            assert child.wait(120) == 0
        finally:
            child.kill()
