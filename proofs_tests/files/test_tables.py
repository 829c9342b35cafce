"""Edge lists and matrices as people save them."""

import gzip
from fractions import Fraction

import pytest

import dpgh
from dpgh import Graph, read_graph
from dpgh.errors import EncodingGuessWarning

pytestmark = pytest.mark.filterwarnings("ignore:.* was taken for the weight")

CLEAN = "source,target,weight\n007,NA,1234.5\nNA,Zürich,2\nZürich,x,30\n"
EDGES = [("007", "NA", Fraction("1234.5")), ("NA", "Zürich", 2), ("Zürich", "x", 30)]
BODY = CLEAN.partition("\n")[2]
SAME = {
    "clean": CLEAN,
    "no header": BODY,
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "split accent": CLEAN.replace("ü", "u\u0308", 1),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "  "),
    "spaces and a tab": "007 NA\t1234.5\nNA Zürich\t2\nZürich x\t30",
    "pipes": CLEAN.replace(",", "|"),
    "semicolons": CLEAN.replace(",", ";").replace("1234.5", "1.234,5"),
    "spaces and decimal commas": BODY.replace(",", " ")
    .replace("4.5", "4,5")
    .replace("2\n", "2,0\n"),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "swiss": CLEAN.replace("1234.5", "1'234.5"),
    "exponent": CLEAN.replace("1234.5", "1.2345E+03"),
    "excel hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "header case": " Source , TARGET ,Weight \n" + BODY,
    "value": "from,to,value\n" + BODY,
    "other names": "city 1,city 2,passengers\n" + BODY,
    "other order": "trips,b,a\n1234.5,007,NA\n2,NA,Zürich\n30,Zürich,x\n",
    "more columns": ",year,to,from,flow\n0,99,007,NA,1234.5\n1,99,NA,Zürich,2\n2,99,Zürich,x,30",
    "titles": "Trips, 2024\nExported by us,,\n,,\n" + CLEAN,
    "title in words": "Trips between towns\n" + CLEAN.replace(",", " "),
    "comments": "# made today\n% 3 4\n" + CLEAN.replace("2\n", "2\n# a,b,3\n") + "// end",
    "commented header": "# weight source target\n1234.5 007 NA\n2 NA Zürich\n30 Zürich x\n",
    "empty rows": "\n\n" + CLEAN.replace("\n", ",\n,,,\n \n"),
    "quoted": '"007","NA","1234.5"\n"NA", "Zürich",2\nZürich,x,30',
    "networkx": "007 NA {'weight': 1234.5}\nNA Zürich {'weight': 2}\nZürich x {'weight': 30}",
    "reversed and loops": CLEAN.replace("x,30", "x,10\nx,Zürich,20\nx,x,99"),
    "matrix": ",007,NA,Zürich,x\n007,0,1234.5,0,0\nNA,1234.5,,2,0\nZürich,0,2,0,30\nx,0,0,30,",
    "matrix, no corner": "007 NA Zürich x\n007 0 1234.5 0 0\nNA 1234.5 0 2 0\n"
    "Zürich 0 2 0 30\nx 0 0 30 0",
    "matrix, top only": "007,NA,Zürich,x\n0,1234.5,0,0\n1234.5,0,2,0\n0,2,0,30\n0,0,30,0",
}


def content(graph):
    return graph.vertices, graph.edges


@pytest.mark.parametrize("name", SAME)
def test_the_same_graph(name, write):
    assert content(read_graph(write("g.txt", SAME[name]))) == content(Graph.from_edges(EDGES))


def test_legacy_encodings(write):
    with pytest.warns(EncodingGuessWarning, match="--encoding"):
        assert "Zürich" in read_graph(write("g.csv", CLEAN.encode("cp1252")))
    assert "Юг" in read_graph(write("g.csv", "Юг,b,1".encode("cp1251")), encoding="cp1251")


@pytest.mark.parametrize(
    ("text", "words", "options", "total"),
    [
        ("a;b;1.234\nb;c;2", "line 1: '1.234' .* --decimal", {"decimal": ","}, 1236),
        ("a\tb\t1,234", "--decimal", {"decimal": "."}, 1234),
        ("from,to,cost,km\na,b,1,5", "--weight", {"weight": "km"}, 5),
        ("from,to,year\na,b,1999", "--unweighted", {"unweighted": True}, 1),
        ("a b 1 1700000000\nb c 2 1700000001", "--columns", {"columns": "1,2,3"}, 3),
        ("x,y,z\n1,2,3\n2,3,4\n7,7,7\n1,1,1", None, {"columns": "z,y,x"}, 3),
        ("a,b,1\n#tag,b,2", "line 2 .* --comment", {"comment": "none"}, 3),
        ("0 1 2\n1 0 3\n2 3 0", "--format edges or --format matrix", {"format": "matrix"}, 6),
        ("0 1 0 0\n0 0 2 0\n0 0 0 3\n0 0 0 0", "--repeats", {"repeats": "sum"}, 6),
        ("Source,Target,Type\na,b,U\nb,c,U\nc,d,U", "--unweighted", {"unweighted": True}, 3),
        ("p,q,road\nr,s,lane\nt,u,path", "--header", {"header": False, "columns": "1,2"}, 3),
        ("origin,dest,2010\na,b,5", "--header", {"header": True}, 5),
        ("0,1,2\na,b,5", "--header", {"header": True, "columns": "1,2,3"}, 5),
        ("from,to,edge_id\na,b,7", "--unweighted", {"unweighted": True}, 1),
        ("u,v,start,end,count\n1,2,8,9,5", "--columns", {"columns": "u,v,count"}, 5),
        ("a\tb\t1.234\nb\tc\t3,0", "line 1: '1.234' .* --decimal", {"decimal": ","}, 1237),
        ("a,b,1\n//srv,b,2", "--comment '//'", {"comment": "//"}, 1),
        ("1 2\n1 3\n2 3", None, {}, 3),
        ("s a\nsource sink\na b", None, {}, 3),
        ("node1,node2\na,b", "--header", {"header": True}, 1),
        ("3 2\n1 2 5\n2 3 5\n1 3 5\n3 1 5", "line 1: the weight is missing", {"skip_rows": 1}, 20),
        ("3 2\n2\n1 3\n2", "line 2|METIS", {"format": "metis"}, 2),
    ],
)
@pytest.mark.filterwarnings("ignore:.* looks like a header")
def test_what_is_ambiguous_names_its_option(write, text, words, options, total):
    path = write("g.txt", text)
    if words:
        with pytest.raises(dpgh.InputError, match=words):
            read_graph(path)
    assert read_graph(path, **options).total_weight == total


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN + "a,b,\n", "line 5: the weight is missing"),
        (CLEAN + "a,b\n", "line 5: the weight is missing"),
        ("a,b,\nc,d,1\ne,f,2", "line 1: the weight is missing"),
        ("a b\nc d 1", "line 1: the weight is missing"),
        ("a b 1\nc d\ne f\ng h", "line 1 has 3 cells"),
        ("from,to,weight\na,b,\nc,d,", "line 2: the weight is missing"),
        ("a,b,NA\nc,d,1", "line 1: the weight 'NA'"),
        ("a,b,\n" + CLEAN + "a,b,inf", "line 6: the weight 'inf'"),
        ("source,target,weight\na,b,\nb,c,unknown\nd,e,3", "line 2: the weight is missing"),
        ("target,weight\na,1\nb,2", "could be a header"),
        (CLEAN + "Total,,1266.5", "line 5: an edge needs two vertices"),
        (CLEAN + "a,b,1,234", "line 5 has 4 cells"),
        (CLEAN + 'a,"b,1\nc,d,2', "line 5: broken quotes"),
        (CLEAN + "a,b,1e999999999", "exponent"),
        (CLEAN + "a,b," + "9" * 5000, "limit"),
        (CLEAN.encode() + b"\xfc,b,1", "line 5 is not UTF-8"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged gzip"),
        (b"PK\x03\x04", "save the table as CSV"),
        ("", "no vertices"),
    ],
)
def test_refusals_name_the_cause_and_the_place(write, text, words):
    with pytest.raises(dpgh.InputError, match=f"g.csv: .*{words}"):
        read_graph(write("g.csv", text))


def test_repeats_and_loops(write):
    path = write("g.csv", "a,b,1\nb,a,2\nc,c,9\nd,a,0\n")
    assert content(read_graph(path)) == (("a", "b", "c", "d"), ((0, 1, 3),))
    assert read_graph(path, repeats="max").total_weight == 2
    with pytest.raises(dpgh.InputError, match="line 2: b-a repeats line 1"):
        read_graph(path, repeats="error")
    with pytest.raises(dpgh.InputError, match="line 3: a loop"):
        read_graph(path, loops="error")


def test_the_public_vertex_set(write):
    graph = read_graph(write("g.csv", "source,target\n"), vertices=write("v.txt", '"a, c"\nb\n\n'))
    assert (content(graph), graph.vertices_inferred) == ((("a, c", "b"), ()), False)
    with pytest.raises(dpgh.InputError, match="line 1: 'z' is not in the list"):
        read_graph(write("g.csv", "a,z,1"), vertices=["a", "b"])
    with pytest.raises(dpgh.InputError, match="looks like a header"):
        read_graph(write("g.csv", "a,b,1"), vertices=write("v.txt", "name\na\nb"))
