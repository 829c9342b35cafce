"""The right reading of each kind of file that people have, or the refusal that names its cause."""

import bz2
import lzma
import shlex
from fractions import Fraction

import networkx
import pytest

import dpgh
from dpgh import Graph, read_graph
from dpgh.cli.main import tree
from dpgh.errors import DoubtfulFileWarning
from dpgh_check import check_noise

pytestmark = pytest.mark.filterwarnings("ignore:.* was taken for the weight")

EDGES = [(0, 1, 4), (1, 2, Fraction("2.5")), (2, 3, 9), (0, 2, 1)]
WORDS, FROM_0, FROM_1 = ("Kiel", "Linz", "Metz", "Nice"), tuple("0123"), tuple("1234")
ROWS = "Kiel,Linz,4\nLinz,Metz,2.5\nMetz,Nice,9\nKiel,Metz,1\n"
NUMBERED = "1 2 4\n2 3 2.5\n3 4 9\n1 3 1\n"
SQUARE = "0 4 1 0\n4 0 2.5 0\n1 2.5 0 9\n0 0 9 0\n"
LABELLED = ",Kiel,Linz,Metz,Nice\nKiel,0,4,1,0\nLinz,4,0,2.5,0\nMetz,1,2.5,0,9\nNice,0,0,9,0\n"
PAJEK = '*Vertices 4\n1 "Kiel" 0.1 0.2\n2 "Linz"\n3 Metz\n4 "Nice"\n'


def each(form, text=ROWS, separator=","):
    return "".join(form.format(*line.split(separator)) + "\n" for line in text.splitlines())


def by_networkx(generate, key="weight", **more):
    graph = networkx.Graph()
    for i, j, weight in EDGES:
        graph.add_edge(WORDS[i], WORDS[j], **{key: 2.5 if weight % 1 else weight}, **more)
    return "\n".join(generate(graph))


def with_default(graph):
    graph.graph["edge_default"] = {"weight": 1}
    return networkx.generate_graphml(graph)


SAME = {
    "bare matrix": (FROM_0, SQUARE),
    "bare matrix with loops": (FROM_0, SQUARE.replace("0 4 1", "7 4 1")),
    "bare matrix with dashes": (FROM_0, "- 4 1 0\n4 - 2.5 0\n1 2.5 - 9\n0 0 9 -\n"),
    "matrix with blanks": (WORDS, LABELLED.replace(",0", ",")),
    "matrix with NA": (WORDS, LABELLED.replace("Kiel,0", "Kiel,NA")),
    "numbered matrix": (FROM_1, " ,1,2,3,4\n1,,4,1,0\n2,4,,2.5,0\n3,1,2.5,,9\n4,0,0,9,\n"),
    "columns in another order": (
        WORDS,
        ",Nice,Kiel,Linz,Metz\nKiel,0,0,4,1\nLinz,0,4,0,2.5\nMetz,9,1,2.5,0\nNice,0,0,0,9\n",
    ),
    "pivot table": (WORDS, "Sum of trips,Column Labels,,,\nRow Labels" + LABELLED),
    "row of totals": (WORDS, LABELLED + "Total,5,6.5,12.5,9\n"),
    "both totals": (
        WORDS,
        ",Kiel,Linz,Metz,Nice,All\nKiel,0,4,1,0,5\nLinz,4,0,2.5,0,6.5\nMetz,1,2.5,0,9,12.5\n"
        "Nice,0,0,9,0,9\nAll,5,6.5,12.5,9,33\n",
    ),
    "an id named like a weight": (WORDS, "from,to,count_id,riders\n" + each("{},{},77,{}")),
    "a time beside the weight": (WORDS, "from,to,unixtime,km\n" + each("{},{},1600000000,{}")),
    "an end that starts with w": (FROM_1, "w_tract h_tract people\n" + NUMBERED),
    "i j cost": (FROM_1, "i j cost\n" + NUMBERED),
    "pandas' index": (FROM_1, ",u,v,w\n0,1,2,4\n1,2,3,2.5\n2,3,4,9\n3,1,3,1\n"),
    "bz2": (WORDS, bz2.compress(ROWS.encode())),
    "xz": (WORDS, lzma.compress(ROWS.encode())),
    "dimacs max": (FROM_1, "c x\np max 4 4\nn 1 s\nn 4 t\n" + each("a {} {} {}", NUMBERED, " ")),
    "dimacs edge": (FROM_1, "p edge 4 4\ne 1 2 4\nc between\ne 2 3 2.5\ne 3 4 9\ne 1 3\n"),
    "pajek": (WORDS, f"*Network x\n{PAJEK}*Arcs\n1 2 4 c Red\n2 3 2.5\n*Edges\n3 4 9\n1 3 c Red"),
    "pajek lists": (WORDS, f"{PAJEK}*Edgeslist\n1 2 3\n*Edges\n1 2 3\n2 3 2.5\n3 4 9\n"),
    "pajek matrix": (FROM_1, f"*Vertices 4\n*Matrix\n{SQUARE}*Partition p\n*Vertices 4\n1\n1\n"),
    "pajek by networkx": (WORDS, by_networkx(networkx.generate_pajek)),
    "gexf": (WORDS, by_networkx(networkx.generate_gexf, lanes=2)),
    "gexf with a capacity": (WORDS, by_networkx(networkx.generate_gexf, "capacity")),
    "graphml with two keys": (WORDS, by_networkx(with_default)),
    "graphml with a group": (
        WORDS,
        by_networkx(networkx.generate_graphml)
        .replace('<node id="Kiel" />', '<node id="Kiel"><graph>')
        .replace('<node id="Metz" />', '</graph></node><node id="Metz" />'),
    ),
    "gml with lists": (WORDS, by_networkx(networkx.generate_gml, tags=[1, 2])),
    "dicts": (WORDS, by_networkx(networkx.generate_edgelist, "capacity", kind="a, {b}")),
    "dicts after commas": (WORDS, each("{},{},{{'weight': np.float64({})}}")),
    "mtx": (FROM_1, "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n" + NUMBERED),
    "metis": (FROM_1, "4 4 1\n2 4 3 1\n1 4 3 2.5\n1 1 2 2.5 4 9\n3 9\n"),
}


def path_of(write, name, content):
    return write("g.graph" if name == "metis" else "g.txt", content)


@pytest.mark.parametrize("name", SAME)
def test_the_same_graph_with_and_without_the_list(write, name):
    names, content = SAME[name]
    expected = Graph.from_edges((names[i], names[j], weight) for i, j, weight in EDGES)
    path = path_of(write, name, content)
    assert read_graph(path) == read_graph(path, vertices=names) == expected


@pytest.mark.filterwarnings("ignore::dpgh.errors.EncodingGuessWarning")
@pytest.mark.parametrize("name", [name for name in SAME if isinstance(SAME[name][1], str)])
def test_saved_another_way(write, name):
    text = SAME[name][1].replace("Nice", "Nîmes")
    clean = read_graph(path_of(write, name, text))
    others = [text.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")]
    others += [text.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")]
    if name.startswith(("bare", "dimacs", "pajek m", "pajek l", "mtx", "metis")):
        others += [text.replace(" ", separator) for separator in "\t,;"]
    for content in others:
        assert read_graph(path_of(write, name, content)) == clean, content


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("name", SAME)
def test_the_offered_options_make_the_layout_public(write, name, listed):
    names, content = SAME[name]
    path, vertices = path_of(write, name, content), names if listed else None
    guessed = read_graph(path, vertices=vertices)
    assert guessed.layout_inferred == bool(guessed.layout_options)
    given = tree.make_context("tree", ["-", *shlex.split(guessed.layout_options)]).params
    options = {key: given[key] for key in vars(dpgh.files.options.ReadOptions())}
    fixed = read_graph(path, vertices=vertices, **options)
    assert (fixed, fixed.layout_inferred) == (guessed, False)


@pytest.mark.parametrize(
    ("name", "vertices", "layout"),
    [
        ("bare matrix", False, True),
        ("matrix with blanks", True, False),
        ("dimacs max", False, False),
        ("pajek", True, False),
        ("graphml with two keys", True, False),
        ("dicts", True, True),
        ("xz", True, True),
    ],
)
def test_what_came_from_the_private_file_is_recorded(write, name, vertices, layout):
    graph = read_graph(write("g.txt", SAME[name][1]))
    assert (graph.vertices_inferred, graph.layout_inferred) == (vertices, layout)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3 4 0\n1 2 9\n2 3 9\n3 1 9\n1 2 9\n", "line 1 looks like the counts"),
        ("3 4\n1 2\n2 3\n3 1\n2 1\n1 3\n", "line 1 looks like the counts"),
        ('p,"q,r"\nq,"r,p"\nr,"p,q"\n', "adjacency list"),
        ("from,to,km\np,q,1,5\nq,r,2,5\n", "names 3 columns, but most rows have 4"),
        ("/* x */\nstrict digraph {\n a -> b\n}", "DOT, .* gv2gml"),
        ("@nodes\nlabel\n1\n2\n@arcs\n\t\tcap\n1\t2\t3", "LGF"),
        ("# Kiel\nLinz 4\nMetz 1\n# Linz\nMetz 2", "LGL"),
        ("# 1\n2\n3\n# 2\n3", "LGL"),
        ("1 Kiel\n2 Linz\n3 Metz\n#\n1 2\n2 3", "TGF"),
        ("1 2 3 4\n2 3\n3 4\n4", "adjacency list"),
        ("1 2 3\n2 1 3\n3 1 2", "adjacency list"),
        ("Kiel: Linz\nLinz: Metz\nMetz: Nice", "adjacency list"),
        ("a b\nb c\nc", "adjacency list"),
        ("a 2\nb {}\nc {}\nb 0\nc 0", "adjacency list"),
        ("1 2 1\n2 3\n3 1 2", "line 2: the weight is missing"),
        ("0\n4 0\n1 2 0\n3 7 9 0", "half of a matrix"),
        ("3 2\n1 2\n2 1\n2 3\n3 2", "counts"),
        ("LEDA.GRAPH\nstring\nint", "LEDA"),
        ('{"nodes": [], "adjacency": []}', "adjacency JSON"),
        ("p min 2 1\na 1 2 0 4 1", "DIMACS problem 'min'"),
        ("p max 2 2\na 1 2 4", "line 1 promises 2 edges, but there are 1"),
        ("p max 2 1\na 1 3 4", "line 2: there is no vertex 3"),
        (f"{PAJEK}*Edges\n1 2 NA", "line 7: the weight 'NA'"),
        ("1 5 6\n5 1 7\n6 7 1", "edge list or a matrix"),
        ("4\n" + SQUARE, "counts .* --skip-rows 1"),
        ("4 4\n" + NUMBERED, "counts .* --skip-rows 1"),
        ("% sizes\n4 3\n1 2\n2 3\n3 4", "counts .* --skip-rows 2"),
        ("from,to,DateTime\na,b,1600000000", "'DateTime' sounds like a time"),
        (LABELLED.replace(",Nice", ",Nice.1"), "names differ: 'Nice.1' .* 'Nice'"),
        (LABELLED.rpartition("Nice")[0], "3 rows and 4 columns"),
        (LABELLED.replace("Linz,4", "Linz,?"), "line 3, column 'Kiel': the weight '\\?'"),
        (",5,6,7\n5,,8,9\n6,8,,4\n7,9,4,", "names or the weights of a matrix"),
        (",a,b,c,Σ\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nΣ,3,5,6,14", "look like totals"),
        (ROWS + "Total,Total,16.5", "line 5 .* total"),
        ("a b {'weight': 1}\nb c {}", "line 2: the weight is missing"),
        ("a b {'weight': print(1)}", "not a finite number"),
        (bz2.compress(ROWS.encode())[:-5], "damaged bz2"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_refusal_names_its_cause(write, text, words):
    with pytest.raises(dpgh.InputError, match=words):
        read_graph(write("g.txt", text))


@pytest.mark.parametrize(
    ("text", "vertices", "words"),
    [
        ("0,71,72\n1,72,73\n2,73,74\n3,71,74\n4,71,73\n", None, "column 1 like ids"),
        ("a b 1600000000\nb c 1600000060", None, "column 3 .* times"),
        ("a b 1\nb c 2\nc d 3\nd a 4\na c 5", None, "column 3 .* ids"),
        ("source,target\n7,8.0\n8,9", None, "'8.0' and '8'"),
        ("a,d\nsource,target\na,b\nb,c", None, "line 2 was read as an edge"),
        ("0 1 2\n1 0 2\n2 2 0", "012", "edge list or a matrix"),
        ("from,to\nto,a", ["from", "to", "a"], "line 1 was read as an edge"),
    ],
)
def test_a_warn_of_is_a_warning(write, text, vertices, words):
    with pytest.warns(DoubtfulFileWarning, match=words):
        read_graph(write("g.txt", text), vertices=vertices and list(vertices))


@pytest.mark.parametrize("top", ["Kiell,Linz,3\n", "x,y,3\n", "x,y,bus\nz,y,bus\n"])
def test_a_misspelt_edge_is_no_header(write, top):
    with pytest.raises(dpgh.InputError, match=r"line 1: .* not in the list"):
        read_graph(write("g.csv", top + ROWS), vertices=WORDS, unweighted=True)


def test_a_two_mode_matrix(write):
    graph = read_graph(write("g.net", "*Vertices 3 1\n*Matrix\n5 7\n"))
    assert graph.edges == ((0, 1, 5), (0, 2, 7))


def test_names_as_they_were_meant(write):
    spaces = read_graph(write("g.csv", "La Paz,b,1\nLa\u00a0Paz,c,1\nc\u200b,b,1"))
    assert spaces.vertices == ("La Paz", "b", "c")
    gml = 'graph [ node [ id 1 label "Q&copy" ] node [ id 2 label "&#233;&amp;&ouml;" ] ]'
    assert read_graph(write("g.gml", gml)).vertices == ("Q&copy", "é&ö")
    xml = '<graphml><graph><node id="e\u0301"/><edge source="e\u0301" target="e\u0301"/></graph>'
    assert read_graph(write("g.xml", f"{xml}</graphml>"), vertices=["é"]).vertices == ("é",)
    quoted = read_graph(write("g.csv", 'source,target,weight\n"a\n% b",c,1'))
    assert quoted.vertices == ("a\n% b", "c")
    assert read_graph(write("g.csv", "a,b,weight\nb,a,3"), vertices=["a", "b"]).total_weight == 3


def test_the_chosen_columns_are_said(run, write):
    write("g.csv", "year,riders,to,from\n" + each("1999,{2},{0},{1}"))
    said = run("dpgh", "tree", "g.csv", "--method=exact").stderr
    assert "note: g.csv: the ends are 'from' and 'to'; the weight is 'riders'" in said


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "#WERT!", "1.#INF", "NA", '""', "1,,2"])
@pytest.mark.parametrize("line", [1, 3])
def test_a_bad_cell_among_samples(write, cell, line):
    lines = ["0.25", "# a remark", "-1.5 #another"]
    lines.insert(line - 1, cell)
    with pytest.raises(dpgh.InputError, match=f"line {line}: "):
        check_noise(write("samples.txt", "\n".join(lines)), 1)
