"""`verify --certificate`, and the proved checker behind `certify`."""

import json
import os
import shutil
import subprocess
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import igraph
import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dpgh
from dpgh_check import assert_tree, strategies, verify_tree
from dpgh_check.examples import sample
from dpgh_check.oracle.flow import Oracle
from dpgh_check.targets.ours import exact_gomory_hu
from dpgh_check.targets.peers.igraph import igraph_gomory_hu
from proofs_tests import brute, families, field
from proofs_tests.conftest import assert_refused, seeded
from proofs_tests.project.test_docs import blocks
from proofs_tests.zoo.catalogue import ZOO

CERTIFY = Path(__file__).with_name("certify")
SAVED = CERTIFY.parents[1] / "project/saved/certificate.json"
TOWNS = field.EXAMPLES / "towns.csv"
EDGES, TREE = [[0, 2, 1], [1, 2, 3]], [[0, 2, 1], [1, 2, 3]]
SMALL = {
    "format": "dpgh.certificate/1",
    "n": 3,
    "edges": EDGES,
    "tree": TREE,
    "flows": [[[0, 1]], [[1, 3]]],
}


def graph_of(n, edges):
    return dpgh.Graph.from_edges(edges, range(n))


# Writing a certificate, which needs no Coq


def test_the_command_writes_the_saved_format(run, tmp_path):
    saved = json.loads(SAVED.read_text())
    names = saved["vertices"]
    rows = "".join(f"{names[a]},{names[b]},{value}.0\n" for a, b, value in saved["tree"])
    (tmp_path / "tree.csv").write_text(f"source,target,weight\n{rows}")
    result = run("dpgh-check", "verify", TOWNS, "tree.csv", "--certificate", "c.json")
    assert result.returncode == 0 and "certificate: wrote c.json, with 6 flows" in result.stdout
    written = json.loads((tmp_path / "c.json").read_text())
    assert len(written["flows"]) == 6
    assert written | {"flows": None} == saved | {"flows": None}  # maximum flows are not unique


def test_fractions_are_multiplied_by_their_denominator(tmp_path):
    edges = [("é", "b", 0.5), ("b", "c", Fraction(1, 3))]
    assert_tree(dpgh.Graph.from_edges(edges), edges, certificate=tmp_path / "c.json")
    written = json.loads((tmp_path / "c.json").read_text())
    assert (written["vertices"], written["denominator"]) == (["b", "c", "é"], 6)
    assert (written["edges"], written["tree"]) == ([[0, 1, 2], [0, 2, 3]], [[2, 0, 3], [0, 1, 2]])


@pytest.mark.parametrize(
    ("tree", "max_error", "verdict", "words"),
    [
        ([(0, 2, 2), (1, 2, 3)], 1, "inconclusive", "0-2 says 2, but the cut that removing it"),
        ([(0, 2, 1 + 2**-52), (1, 2, 3)], 0, "inconclusive", "off by 0.0000000000000002"),
        ([(0, 1, 1), (1, 2, 4)], 9, "inconclusive", "1-2 says 4, but its ends' minimum cut"),
        ([(0, 1, 1), (1, 2, 3)], 0, "violation", "removing it makes costs 4: off by 1"),
        ([(0, 1, 1), (1, 2, 3), (0, 2, 1)], 0, "violation", "since this is not a tree"),
    ],
)
def test_an_inexact_tree_gets_no_certificate(write, tree, max_error, verdict, words):
    graph, path = graph_of(3, EDGES), write("c.json", "as it was")
    report = verify_tree(graph, tree, max_error, certificate=path)
    assert report.verdict == verdict and words in str(report.checks[1])
    assert report.checks[:1] == verify_tree(graph, tree, max_error).checks
    with pytest.raises(AssertionError, match="certificate: none was written"):
        assert_tree(graph, tree, max_error, certificate=path)
    assert path.read_text() == "as it was" and os.listdir(path.parent) == ["c.json"]


def test_a_release_within_its_stated_error_is_no_violation_and_no_pass(run, tmp_path):
    tree = dpgh.private_tree(dpgh.read_graph(TOWNS), 1, method="auto", seed=0)
    dpgh.write_tree(tree, tmp_path / "tree.json")
    reports = "--junit", "r.xml", "--html", "r.html"
    result = run("dpgh-check", "verify", TOWNS, "tree.json", "--certificate", "c.json", *reports)
    assert result.returncode == 3 and result.stdout.startswith("PASS  verify")
    assert sorted(os.listdir(tmp_path)) == ["r.html", "r.xml", "tree.json"]
    for text in (result.stdout, *((tmp_path / name).read_text() for name in reports[1::2])):
        assert "none was written, since the tree is not exact" in text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["./graph.csv"], "it is also an input"),
        (["tree.csv"], "it is also an input"),
        (["names.txt", "--vertices", "names.txt"], "it is also an input"),
        (["out", "--junit", "./out"], "--certificate and --junit name the same file"),
        (["out", "--html", "out"], "--certificate and --html name the same file"),
    ],
)
def test_a_destination_in_use_is_refused_before_anything_is_read(run, options, words):
    command = "dpgh-check", "verify", "graph.csv", "tree.csv", "--certificate"
    assert_refused(run(*command, *options), words)


def test_the_function_refuses_a_hopeless_destination(tmp_path):
    paths = ["-", "/dev/stdout", "", True, tmp_path, tmp_path / "a/b"]
    causes = ["standard output"] * 2 + ["the path of a file"] * 2 + ["folder", "exist"]
    for path, words in zip(paths, causes, strict=True):
        with pytest.raises(dpgh.InputError, match=words):
            verify_tree(graph_of(3, EDGES), [], certificate=path)


def test_a_librarys_own_tree_is_refused_in_words():
    graph = igraph.Graph.Famous("Zachary")
    with pytest.raises(dpgh.InputError, match="triples"):
        verify_tree(graph, graph.gomory_hu_tree())


# The script


def certify(*arguments, script=CERTIFY, cwd=None, stdin=None, **variables):
    environment = {**os.environ, **{name: str(value) for name, value in variables.items()}}
    return subprocess.run(
        [script, *arguments], cwd=cwd, env=environment, input=stdin, capture_output=True, text=True
    )


def test_help_and_bad_usage_need_no_coq(tmp_path):
    shown = certify("--help")
    assert shown.returncode == 0 and "Exit status" in shown.stdout
    assert_refused(certify(), "give one FILE")
    assert_refused(certify(SAVED, SAVED), "give one FILE")
    assert_refused(certify("--fast"), "no such option: --fast")
    assert_refused(certify(SAVED, PATH=tmp_path), "install Debian's package `coq`")


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    """With the checker built, by a first run through a link. The workers of xdist share it."""
    if not (shutil.which("coqc") and shutil.which("ocamlopt")):
        pytest.skip("certify needs coqc and ocamlopt: install Debian's `coq`")
    base, folder = tmp_path_factory.getbasetemp(), tmp_path_factory.mktemp("else where")
    cache = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "the cache"
    (folder / "link").symlink_to(CERTIFY)
    shutil.copy(SAVED, folder)
    result = certify(SAVED.name, script="./link", cwd=folder, XDG_CACHE_HOME=cache)
    assert (result.returncode, result.stderr) == (0, "")
    return cache


@pytest.fixture(scope="session")
def program(cache):
    """What the script starts. Calling it directly makes thousands of runs affordable."""
    [built] = [path for path in (cache / "dpgh").iterdir() if not path.suffix]
    return built


@pytest.fixture(scope="session")
def check(program):
    def run(document):
        text = document if isinstance(document, str) else json.dumps(document)
        return subprocess.run([program, "-"], input=text, capture_output=True, encoding="utf-8")

    return run


def test_the_saved_certificate_is_valid_and_the_checker_is_built_once(cache, program):
    built = program.stat().st_ino
    result = certify("-", stdin=SAVED.read_text(), XDG_CACHE_HOME=cache)
    assert result.returncode == 0 and result.stdout.startswith("valid: ")
    assert "(n = 7, m = 9)" in result.stdout and program.stat().st_ino == built
    wrong = json.dumps(SMALL | {"n": 4})
    assert certify("-", stdin=wrong, XDG_CACHE_HOME=cache).returncode == 1


def test_the_manuals_example_is_valid(check):
    [example] = blocks("certificates.md", "json")
    assert check(example).returncode == 0


def test_a_file_that_cannot_be_read(cache, write, tmp_path):
    wide = write("wide.json", json.dumps(SMALL).encode("utf-16"))
    missing = tmp_path / "missing.json"
    for path, words in ((missing, "No such file"), (tmp_path, "a folder"), (wide, "UTF-16")):
        result = certify(path, XDG_CACHE_HOME=cache)
        assert_refused(result, words)
        assert result.stderr.count(str(path)) == 1


@pytest.mark.slow
def test_builds_at_once_and_without_a_cache(cache, write, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path), "TMPDIR": str(scratch)}
    runs = [subprocess.Popen([CERTIFY, SAVED], env=environment) for _ in range(2)]
    assert [run.wait() for run in runs] == [0, 0]
    assert len(os.listdir(tmp_path / "dpgh")) == 1
    result = certify(SAVED, XDG_CACHE_HOME=write("a file", ""), TMPDIR=scratch)
    assert result.returncode == 0 and "the cache cannot be written" in result.stderr
    assert os.listdir(scratch) == []


@pytest.mark.slow
def test_changed_sources_are_built_again_and_an_admitted_proof_is_refused(cache, tmp_path):
    copy = shutil.copytree(CERTIFY.parent, tmp_path / "coq")
    proofs = (copy / "Flows.v").read_text()
    (copy / "Flows.v").write_text(proofs[: proofs.rindex("Qed.")] + "Admitted.\n")
    result = certify(SAVED, script=copy / "certify", XDG_CACHE_HOME=cache)
    assert result.returncode == 2 and "weak_duality" in result.stderr


# Right trees


@pytest.fixture
def accepts(program, tmp_path):
    def run(graph, tree):
        assert_tree(graph, tree, certificate=tmp_path / "c.json")
        little_stack = ["sh", "-c", 'ulimit -s 128 && exec "$@"', "sh", program, "c.json"]
        result = subprocess.run(little_stack, cwd=tmp_path, env={}, capture_output=True)
        return result.returncode == 0

    return run


@pytest.mark.parametrize(
    ("n", "edges"),
    [
        (1, []),
        (4, []),
        (5, [(0, 1, 2), (3, 4, 1), (1, 1, 7), (2, 3, 0), (1, 0, 3)]),
        (3, [(0, 1, 0.1), (1, 2, 0.2), (0, 2, Fraction(1, 7))]),
        (3, [(0, 1, 2**64), (1, 2, 2**64 + 1), (0, 2, 10**300)]),
    ],
)
def test_odd_graphs_are_accepted(accepts, n, edges):
    graph = graph_of(n, edges)
    assert accepts(graph, dpgh.exact_tree(graph))


def test_a_float_tree_of_networkx_is_accepted(accepts):
    graph = networkx.les_miserables_graph()
    tree = networkx.gomory_hu_tree(graph, "weight").edges(data="weight")
    assert accepts(graph, [(a, b, float(value)) for a, b, value in tree])


@pytest.mark.parametrize("n", [800, pytest.param(6000, marks=pytest.mark.slow)])
def test_a_deep_tree_needs_little_stack(accepts, n):
    graph = families.path(n)
    assert accepts(graph, graph.edges)


def test_long_lists_need_little_stack(program, write):
    m = 30_000
    flow = [[position, 1] for position in range(m)]
    document = SMALL | {"n": 2, "edges": [[0, 1, 1]] * m, "tree": [[0, 1, m]], "flows": [flow]}
    path = write("c.json", json.dumps(document))
    assert (
        subprocess.run(["sh", "-c", 'ulimit -s 128 && "$@"', "sh", program, path]).returncode == 0
    )


@pytest.mark.slow
def test_weights_beyond_pythons_limit_on_digits(check, tmp_path):
    edges = [(0, 1, Decimal("1e-999")), (1, 2, 10**3400)]
    assert_tree(graph_of(3, edges), edges, certificate=tmp_path / "c.json")
    assert check((tmp_path / "c.json").read_text()).returncode == 0


@pytest.fixture(scope="module")
def lemon(tmp_path_factory):
    if not field.can_build("lemon"):
        pytest.skip("needs a compiler, and Debian's LEMON and JSON library")
    built = field.build("lemon", tmp_path_factory.mktemp("lemon"), "-O0")

    def tree(n, edges):
        request = json.dumps({"problem": "gomory-hu", "n": n, "edges": edges})
        reply = subprocess.check_output([built], input=f"{request}\n", text=True)
        return json.loads(reply)["result"]

    return tree


def real_cases():
    for name in families.REAL:
        for library in ("dpgh", "igraph", "lemon"):
            quick = library == "dpgh" or (library == "igraph" and not name.startswith("us_"))
            yield pytest.param(name, library, marks=() if quick else pytest.mark.slow)


@pytest.mark.parametrize(("name", "library"), list(real_cases()))
def test_real_graphs_are_accepted(accepts, shared, request, name, library):
    named = dpgh.read_graph(shared / "graphs" / f"{name}.csv")
    in_python = {"dpgh": exact_gomory_hu, "igraph": igraph_gomory_hu}
    solve = in_python.get(library) or request.getfixturevalue(library)
    assert accepts(graph_of(named.n, named.edges), solve(named.n, list(named.edges)))


# Wrong trees, with the best evidence that can be forged for them


def with_maximum_flows(n, edges, tree):
    oracle, flows = Oracle(n, edges), []
    for a, b, _ in tree:
        amounts = oracle.max_flow(a, b)[1].tolist() if a != b else []
        flows.append([[position, x] for position, x in enumerate(amounts) if x])
    return SMALL | {"n": n, "edges": edges, "tree": tree, "flows": flows}


def side_weights(edges, tree):
    sides = (brute.component(tree[:i] + tree[i + 1 :], a) for i, (a, _, _) in enumerate(tree))
    return [int(brute.weight(edges, side)) for side in sides]


def revalued(tree, values):
    return [(a, b, value) for (a, b, _), value in zip(tree, values, strict=True)]


def forgeries(n, edges, tree):
    """Where a side is heavier than the maximum flow, each tries to hide that in another way."""
    honest, oracle = with_maximum_flows(n, edges, tree), Oracle(n, edges)
    heavy, light = side_weights(edges, tree), [oracle.min_cut(a, b)[0] for a, b, _ in tree]
    by_sides = honest | {"tree": revalued(tree, heavy)}
    yield from (honest, by_sides, honest | {"tree": revalued(tree, light)})

    def hiding(change):
        rows = zip(tree, honest["flows"], heavy, light, strict=True)
        flows = [f if k == most else change(a, b, f, k, most) for (a, b, _), f, k, most in rows]
        return by_sides | {"flows": flows}

    def along_a_path(a, b, amount):
        graph = networkx.Graph([(u, v, {"at": i}) for i, (u, v, _) in enumerate(edges)])
        if not (a in graph and b in graph and networkx.has_path(graph, a, b)):
            return []
        steps = networkx.utils.pairwise(networkx.shortest_path(graph, a, b))
        found = [(graph[u][v]["at"], u) for u, v in steps]
        return [[i, amount if edges[i][0] == u else -amount] for i, u in found]

    def filled(end, sign):
        return [[i, sign * w * ((u == end) - (v == end))] for i, (u, v, w) in enumerate(edges)]

    yield hiding(lambda a, b, f, k, most: [[i, x * k // (most or 1)] for i, x in f])
    yield hiding(lambda a, b, f, k, most: f + f)
    yield hiding(lambda a, b, f, k, most: f + along_a_path(a, b, k - most))
    yield hiding(lambda a, b, f, k, most: [*f, [len(edges), k - most]])
    yield hiding(lambda a, b, f, k, most: [[i, -x] for i, x in f])
    yield hiding(lambda a, b, f, k, most: filled(a, 1) + filled(b, -1))
    yield hiding(lambda a, b, f, k, most: [])
    provable = [f for f, k, most in zip(honest["flows"], heavy, light, strict=True) if k == most]
    yield by_sides | {"flows": provable}


def is_exact(document):
    """By trying every cut of the document's own graph."""
    n, edges, tree = document["n"], document["edges"], document["tree"]
    if len(tree) != n - 1 or brute.component(tree, 0) != set(range(n)):
        return False
    if any(max(u, v) >= n or w < 0 for u, v, w in edges):
        return False
    return brute.tree_errors(n, edges, tree) == (0, 0)


WRONG_TREES = [each for each in ZOO if (each.problem, each.caught_by) == ("gomory-hu", "cuts")]


@pytest.mark.parametrize("fault", WRONG_TREES, ids=lambda fault: fault.name)
def test_the_wrong_trees_of_the_zoo_are_rejected(check, fault):
    tried = 0
    for case in sample(strategies.cases("gomory-hu", 8, "int"), 200, 0):
        tree = fault.function(case.n, case.edges)
        if (
            len(tree) == case.n - 1
            and verify_tree(graph_of(case.n, case.edges), tree).verdict == "pass"
        ):
            continue
        for document in forgeries(case.n, case.edges, tree):
            assert check(document).returncode == 1, document
            tried += 1
        if tried == 165:
            break
    assert tried == 165


def small_graph_and_tree(coins):
    """With loops, parallel edges and zeros. The tree's values are mostly those of its sides."""
    n = coins.randint(3, 5)
    edges = [(*coins.choices(range(n), k=2), coins.randint(0, 3)) for _ in range(n + 1)]
    order = coins.sample(range(n), n)
    tree = [(order[v], order[coins.randrange(v)], 0) for v in range(1, n)]
    values = [weight + (coins.random() < 0.05) for weight in side_weights(edges, tree)]
    return n, edges, revalued(tree, values)


def test_certify_accepts_exactly_the_trees_that_verify_passes(check, tmp_path):
    coins, verdicts, path = Random(4), Counter(), tmp_path / "c.json"
    for _ in range(200):
        n, edges, tree = small_graph_and_tree(coins)
        verdict = verify_tree(graph_of(n, edges), tree, certificate=path).verdict
        verdicts[verdict] += 1
        status = check(with_maximum_flows(n, edges, tree)).returncode
        assert (verdict, status) == (("pass", 0) if path.exists() else ("violation", 1))
        if path.exists():
            assert check(path.read_text()).returncode == 0
            path.unlink()
    assert min(verdicts["pass"], verdicts["violation"]) >= 30


def alter(document, coins):
    """Change one number, or drop, repeat or move one item, anywhere in the three lists."""
    items = document[coins.choice(["edges", "tree", "flows", "flows"])]
    while items and isinstance(inner := coins.choice(items), list) and coins.random() < 0.8:
        items = inner
    if not items:
        return
    at = coins.randrange(len(items))
    if isinstance(items[at], int):
        changed = coins.choice([items[at] + 1, items[at] - 1, -items[at], 2 * items[at], 0])
        items[at] = changed if at == len(items) - 1 else abs(changed)
    else:
        item = items.pop(at)
        for _ in range(coins.randrange(3)):
            items.insert(coins.randint(0, len(items)), json.loads(json.dumps(item)))


@pytest.mark.parametrize("count", [100, pytest.param(1000, marks=pytest.mark.slow)])
def test_no_altered_certificate_of_a_wrong_tree_is_accepted(check, count):
    statuses = Counter()

    @seeded(count)
    @given(st.integers(0, 2**32).map(Random), st.integers(1, 3))
    def holds(coins, changes):
        for forged in forgeries(*small_graph_and_tree(coins)):
            document = json.loads(json.dumps(forged))
            for _ in range(changes):
                alter(document, coins)
            result = check(document)
            statuses[result.returncode] += 1
            assert result.returncode == 1 or (result.returncode == 0 and is_exact(document))
            assert "the checker refuses it" not in result.stdout  # it has a reason for each

    holds()
    assert statuses.total() >= 11 * count and statuses[0] >= count // 10


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"n": 0, "edges": [], "tree": [], "flows": []}, "at least one vertex"),
        ({"n": 10**18}, f"has {10**18 - 1} edges, not 2"),
        ({"edges": [*EDGES, [0, 10**18, 0]]}, f"edges[2]: vertex {10**18} is not below n"),
        ({"edges": [*EDGES, [0, 0, -1]]}, "edges[2]: the weight is negative"),
        ({"tree": [[0, 2, 1], [1, 3, 3]]}, "tree[1]: vertex 3 is not below n"),
        ({"tree": [[0, 2, 1]] * 2, "flows": [[[0, 1]]] * 2}, "does not join vertex 1"),
        ({"flows": [[[0, 1]]]}, "2 edges need one flow each, but there are 1"),
        ({"tree": [[0, 2, 1 + 2**64], [1, 2, 3]]}, f"its side weighs 1, not {1 + 2**64}"),
        ({"flows": [[[0, 1], [2, 0]], [[1, 3]]]}, "uses edges[2], which is not there"),
        ({"flows": [[[0, 1], [0, 1]], [[1, 3]]]}, "of 2 exceeds the weight of edges[0]"),
        ({"flows": [[[0, 1]], [[1, -3]]]}, "1-2: its flow takes 3 out of vertex 2, not -3"),
    ],
)
def test_a_rejection_names_its_cause(check, changes, words):
    result = check(SMALL | changes)
    assert result.returncode == 1 and words in result.stdout


# The parser


def test_every_spelling_of_the_json_is_read(check):
    extra = {"vertices": ["é", "😀", '"\\\n\0'], "more": [{"n": 1.5e-30}, None, True, False, {}]}
    plain = json.dumps(SMALL)
    for text in (
        json.dumps(extra | SMALL, separators=(",", ":")),
        json.dumps(SMALL | extra, sort_keys=True, indent="\t", ensure_ascii=False),
        "\ufeff" + json.dumps(SMALL, indent=2).replace("\n", "\r\n") + "\r\n",
        plain.replace('"n"', '"\\u006E"').replace("/", "\\/"),
        plain.replace("[[0, 1]]", "[[1, -0], [0, 3], [0, -2]]"),
    ):
        assert check(text).returncode == 0, text


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"n": 3', '"n": 3,\n "\\u006e": 3', 'line 2, column 2: a second key "n"'),
        ('"n": 3', '"n": 3.0', "n must be an integer"),
        ('"n": 3', '"n": "3"', "n must be an integer"),
        ('"n": 3', '"n": 03', "column 40: expected a comma or }"),
        ('"n": 3', '"n": NaN', "expected a JSON value"),
        ('"n": 3', f'"n": {2**64 + 3}', "n is negative or far too large"),
        ('"n": 3', f'"n": {"9" * 10**5}', "n is negative or far too large"),
        ('"n": 3', '"N": 3', 'the key "n" is missing'),
        ('"n": 3', f'"n": 3, "deep": {"[" * 10**5}', "levels of nesting"),
        ('"n": 3', '"n": 3, "a": "\\x"', "expected an escape"),
        ('"n": 3', '"n": 3, "é": "\n"', "line 1, column 48: expected a closing quote"),
        ("[1, 2, 3]", "[1, 2, 3e0]", "edges[1][2] must be an integer"),
        ("[1, 2, 3]", "[-1, 2, 3]", "edges[1][0] is negative"),
        ("[1, 2, 3]", "[1, 2]", "edges[1] must be [u, v, weight]"),
        ("[1, 2, 3]", "[1, 2, 3],", "expected a JSON value"),
        ("[[1, 3]]", "[1, 3]", "flows[1][0] must be [position, amount]"),
        ("[[1, 3]]", "null", "flows[1] must be a list"),
        ("/1", "/2", 'expected the format "dpgh.certificate/1", not "dpgh.certificate/2"'),
        ("}", "} {}", "more text follows the JSON"),
    ],
    ids=lambda text: text[:30],
)
def test_a_malformed_file_gets_its_cause_and_place(check, old, new, words):
    assert_refused(check(json.dumps(SMALL).replace(old, new)), words)


def test_a_file_that_is_cut_short_is_refused(check):
    text = json.dumps(SMALL)
    for length in range(len(text)):
        assert_refused(check(text[:length]), "but the file ends")
