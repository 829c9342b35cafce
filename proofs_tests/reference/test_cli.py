import json
import os
import random
import subprocess

import pytest

from proofs_tests import families
from proofs_tests.conftest import assert_refused, command_line

GRAPH = "source,target,weight\na,b,90\nb,c,10.5\nc,d,70\n"


@pytest.fixture(autouse=True)
def graph_file(write):
    write("g.csv", GRAPH)
    write("v.txt", "a\nb\nc\nd\ne\n")


def test_release_then_query(run, tmp_path):
    made = run(
        "dpgh", "tree", "-", "--epsilon=1e15", "--vertices=v.txt", "-o", "t.json", stdin=GRAPH
    )
    assert (made.returncode, made.stdout, "warning" in made.stderr) == (0, "", False)

    def query(*words):
        return json.loads(run("dpgh", "query", "t.json", *words).stdout)

    assert query("d", "a")["value"] == 10.5
    error = json.loads((tmp_path / "t.json").read_text())["privacy"]["measured_error"]["at_most"]
    assert query("--global") == {
        "side": ["e"],
        "value": 0,
        "true_minimum": [0, error],
        "reaches_zero": True,
        "side_excess_at_most": error,
        "beta": 0.01,
        "bound": "measured_error",
    }
    assert query("--k", 3) == {"parts": [["a", "b"], ["c", "d"], ["e"]]}
    assert query("--all-pairs")["pairs"][:2] == [["a", "b", 90], ["a", "c", 10.5]]
    assert run("dpgh-check", "verify", "g.csv", "t.json", "--vertices=v.txt").returncode == 0
    assert_refused(run("dpgh", "query", "t.json", "a", "z"), "unknown vertex 'z'")
    assert_refused(run("dpgh", "query", "t.json", "a"), "ask for one of")


def test_cut_and_isolate(run):
    cut = run("dpgh", "cut", "g.csv", "--source=a", "--sink=c", "--sink=d", "--epsilon=100")
    assert json.loads(cut.stdout)["side"] == ["a", "b"]
    assert "--vertices" in cut.stderr
    sides = run("dpgh", "isolate", "g.csv", "--terminal=d", "--terminal=a", "--epsilon=100")
    assert json.loads(sides.stdout)["sides"] == {"a": ["a", "b"], "d": ["c", "d"]}


def test_the_weaker_default_names_the_better_method(run):
    made = run("dpgh", "tree", "g.csv", "--epsilon=1")
    error = json.loads(made.stdout)["privacy"]["measured_error"]["at_most"]
    assert "--method auto" in made.stderr
    assert f"within {error:,} of" in made.stderr
    assert "note" not in run("dpgh", "tree", "g.csv", "--epsilon=1", "--method=filter").stderr


@pytest.mark.parametrize("method", ["auto", "paper", "filter", "spectral"])
def test_a_shuffled_file_gives_the_same_bytes(run, write, method):
    edges, outputs = list(families.sparse(30, 90).edges), []
    for flip in (1, -1):
        random.Random(flip).shuffle(edges)
        write("s.csv", "".join("{},{},{}\n".format(*(u, v)[::flip], w / 10) for u, v, w in edges))
        outputs.append(
            run("dpgh", "tree", "s.csv", "--epsilon=1", "--seed=424242", "--method", method)
        )
    assert outputs[0].stdout == outputs[1].stdout
    assert json.loads(outputs[0].stdout)["privacy"]["private"] is False
    assert "424242" not in outputs[0].stdout


def test_messages_and_progress_do_not_depend_on_the_edges(run, write):
    write("v.txt", "".join(f"{v}\n" for v in range(60)))
    said = set()
    for m in (5, 900):
        write("s.csv", "".join(f"{u},{v},{w * 99}\n" for u, v, w in families.sparse(60, m).edges))
        words = "tree s.csv --vertices v.txt --epsilon 1 --method filter --progress"
        said.add(run("dpgh", *words.split()).stderr)
    [shown] = said
    assert "58/59" in shown


def test_a_name_that_the_output_cannot_keep_is_refused_before_the_release(run, write):
    write("odd.csv", "source,target,weight\na,b\x01,1\n")
    result = run("dpgh", "tree", "odd.csv", "--epsilon=1", "-o", "t.graphml")
    assert_refused(result, "graphml cannot keep the vertex name 'b\\x01'")
    assert "warning" not in result.stderr


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("dpgh tree g.csv --method exact", 0),
        ("dpgh query t.csv --all-pairs", 0),
        ("dpgh --help", 0),
        ("dpgh-check verify g.csv t.csv", 1),
    ],
)
@pytest.mark.parametrize("both", [False, True])
def test_a_closed_pipe_changes_no_status(tmp_path, write, words, status, both):
    write("t.csv", GRAPH.replace("90", "91"))
    reader, pipe = os.pipe()
    os.close(reader)
    errors = pipe if both else subprocess.PIPE
    result = subprocess.run(command_line(*words.split()), cwd=tmp_path, stdout=pipe, stderr=errors)
    os.close(pipe)
    assert result.returncode == status
    assert result.stderr in (None, b"", b"warning: an exact tree is not private\n")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        *((f"tree g.csv --epsilon {e}", "epsilon must") for e in ("0", "-1", "inf", "nan", "x")),
        ("tree g.csv", "--epsilon is needed"),
        ("tree g.csv --method exact --epsilon 1", "not private"),
        ("tree g.csv --epsilon 1 --resolution 0", "--resolution"),
        ("tree g.csv --epsilon 1 -o g.csv", "also an input"),
        ("tree g.csv --epsilon 1 -o no/t.json", "folder does not exist"),
        ("tree gone.csv --epsilon 1 -o t.xlsx", "cannot write t.xlsx"),  # before it is read
        ("synthesize gone.csv --epsilon 1 -o t.gml", "cannot write t.gml"),
        ("cut gone.csv --source a --sink b --epsilon 1 -o c.csv", "must be json"),
        ("isolate gone.csv --terminal a --terminal b --epsilon 1 -o c.tsv", "must be json"),
        ("query gone.json --global -o c.csv", "must be json"),
        ("tree gone.csv --epsilon 1", "gone.csv: cannot read it"),
        ("tree negative.csv --epsilon 1", "line 2: the weight -4 is negative"),
        ("tree nan.csv --epsilon 1", "line 1: the weight 'NaN'"),
        ("cut g.csv --source a --sink z --epsilon 1", "unknown vertex 'z'"),
        ("cut g.csv --source a --sink a --epsilon 1", "both"),
        ("isolate g.csv --terminal a --epsilon 1", "at least 2 terminals"),
        ("query v.txt --global", "v.txt: line 1"),
    ],
)
def test_bad_input(run, write, arguments, words):
    write("negative.csv", "a,b,1\nb,c,-4\n")
    write("nan.csv", "a,b,NaN\nb,c,4\n")
    assert_refused(run("dpgh", *arguments.split()), words)
