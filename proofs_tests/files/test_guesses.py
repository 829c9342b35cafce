"""What is not known to be a weight, or a decimal mark, is a recorded guess or a refusal."""

import json
import warnings
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dpgh import InputError, read_graph
from proofs_tests.conftest import assert_refused, seeded

TOWNS = ["Kiel", "Linz", "Metz", "Nice"]
ENDS = [("Kiel", "Linz"), ("Linz", "Metz"), ("Metz", "Nice")]


def table(column, weights=(40, 7, 12), delimiter=",", first=False):
    rows = [("from", "to", column), *((*e, str(w)) for e, w in zip(ENDS, weights, strict=True))]
    return "".join(delimiter.join((w, a, b) if first else (a, b, w)) + "\n" for a, b, w in rows)


@pytest.fixture
def read(write):
    """The graph of a text, and the warnings about it."""

    def reader(text, vertices=TOWNS, **options):
        with warnings.catch_warnings(record=True, action="always") as caught:
            graph = read_graph(write("g.txt", text), vertices=vertices, **options)
        return graph, " ".join(str(warning.message) for warning in caught)

    return reader


@pytest.mark.parametrize("name", ["weight", "W", "Counts", "capacities", "edge_weight", "flow"])
def test_a_word_for_weights_is_public(read, name):
    graph, said = read(table(name))
    assert (graph.total_weight, graph.layout_inferred, said) == (59, False, "")


@pytest.mark.usefixtures("same_examples")
@seeded(300)
@given(
    words=st.lists(
        st.sampled_from(["age", "passengers", "p", "body", "weight", "value", "count", "id"])
        | st.text("bdgkmxzß", min_size=2, max_size=5),
        min_size=1,
        max_size=2,
    ).filter(lambda words: words not in (["weight"], ["value"], ["count"])),
    weights=st.tuples(*[st.integers(0, 10**12)] * 3),
    first=st.booleans(),
    listed=st.booleans(),
)
def test_any_other_name_is_a_guess_until_an_option_names_it(read, words, weights, first, listed):
    name, vertices = "_".join(words), TOWNS if listed else None
    text = table(name, weights, first=first)
    try:
        graph, said = read(text, vertices)
    except InputError as error:
        said = str(error)
    else:
        assert graph.layout_inferred or (name == "id" and graph.total_weight == 3)
    assert name == "id" or ("--weight" in said and "--unweighted" in said)
    graph, said = read(text, vertices, weight=name)
    assert (graph.total_weight, graph.layout_inferred, said) == (sum(weights), False, "")


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize("name", ["passengers", "trips", "km", "trip_count"])
def test_a_likely_weight_is_still_read(read, name, first):
    graph, said = read(table(name, first=first))
    assert (graph.total_weight, graph.layout_inferred) == (59, True)
    assert f"{name!r} was taken for the weight" in said


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("imsi", (1, 2, 3)),
        ("patient", (40, 7, 12)),
        ("ticket_no", (40, 7, 12)),
        ("caller", (15555550101, 15555550177, 15555550142)),
        ("konto", ("0042", "0977", "0310")),
        ("seen", (20240105, 20240219, 20240301)),
        ("traveller", (7311, 2048, 5590)),
    ],
)
def test_an_identifier_is_refused(read, name, values):
    text = table(name, values, first=True)
    with pytest.raises(InputError, match=f"'{name}' .* --weight, or pass --unweighted"):
        read(text)
    graph, _ = read(text, unweighted=True)
    assert (graph.total_weight, graph.layout_inferred) == (3, False)


def test_the_command_publishes_no_identifier_and_marks_a_guess(run, write):
    write("v.txt", "\n".join(TOWNS))
    write("phones.csv", table("mobile", (15555550101, 15555550177, 15555550142), first=True))
    write("ages.csv", table("age"))
    words = ["--epsilon=1", "--method=filter", "--vertices=v.txt"]
    assert_refused(run("dpgh", "tree", "phones.csv", *words), "--unweighted")
    guessed = run("dpgh", "tree", "ages.csv", *words)
    assert json.loads(guessed.stdout)["privacy"]["layout_inferred"] is True
    assert "'age' was taken for the weight" in guessed.stderr


def test_a_p_value_does_not_beat_another_number(read):
    with pytest.raises(InputError, match="cannot tell which"):
        read("from,to,reads,q_value\nKiel,Linz,80,0.01\nLinz,Metz,9,0.2\n")


@pytest.mark.parametrize(
    ("delimiter", "weights", "total"),
    [
        ("\t", ("7,300", "1,000,050", "45"), 1007395),
        ("\t", ("7,300", "0.5", "45"), Fraction("7345.5")),
        ("\t", ("7,301", "0,5", "45"), Fraction("52.801")),
        ("\t", ("7,300", "2,050", "45"), 9395),
        (" ", ("7,300", "2,050", "45"), 9395),
        (";", ("7.300", "2.050", "45"), 9395),
        (";", ("1,250", "2,5", "4"), Fraction("7.75")),
        (",", ('"7,300"', '"2,050"', "45"), 9395),
        ("\t", ("7,301", "2,055", "45"), None),
        ("\t", ("7.300", "2.050", "45"), None),
        (";", ("7,300", "2,050", "45"), None),
        (";", ("7.301", "2.055", "45"), None),
    ],
)
@pytest.mark.parametrize("vertices", [TOWNS, None])
def test_thousands_are_a_guess_or_a_refusal(read, delimiter, weights, total, vertices):
    text = table("weight", weights, delimiter)
    if total is None:
        with pytest.raises(InputError, match=r"line 2: .* --decimal"):
            read(text, vertices)
        return
    graph, _ = read(text, vertices)
    option, mark = graph.layout_options.split()
    assert (graph.total_weight, graph.layout_inferred, option) == (total, True, "--decimal")
    public, _ = read(text, vertices, decimal=mark)
    assert (public, public.layout_inferred) == (graph, False)


def test_points_in_a_plain_csv_are_decimals_whatever_the_other_rows_hold(read):
    for last, words in (("45", "line 2: '7.300' could have"), ("4.5", "")):
        graph, said = read(table("weight", ("7.300", "2.050", last)))
        assert (graph.edges[0][2], graph.layout_inferred) == (Fraction("7.3"), False)
        assert words in said if words else not said


@pytest.mark.parametrize("columns", [None, "1,2,3", "from,to,weight"])
def test_columns_keep_the_check_of_a_rows_width(read, columns):
    with pytest.raises(InputError, match="line 3 has 4 cells where 3 are expected"):
        read(table("weight", (5, "7,300", 45)), columns=columns)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Kiel,Linz,5\nLinz,Metz,7,300\n", {"columns": "1,2,3"}),
        ("Kiel,Linz,5,bus\nLinz,Metz,7,300,bus\n", {"columns": "1,2,3"}),
        ("from,to,weight,note\nKiel,Linz,7,300,\nLinz,Metz,5,\n", {}),
    ],
)
def test_a_weight_that_may_be_split_is_warned_of(read, text, options):
    line = text[: text.index("300")].count("\n") + 1
    assert f"line {line} has more cells" in read(text, **options)[1]
    assert read(text.replace("7,300", "7300"), **options)[1] == ""


def test_a_delimiter_at_the_end_of_every_row_is_no_split(read):
    graph, said = read("from,to,weight,year\nKiel,Linz,7,1999,\nLinz,Metz,5,2004,\n")
    assert (graph.total_weight, said) == (12, "")


@pytest.mark.parametrize("options", [{}, {"columns": "from,to,weight", "header": True}])
@pytest.mark.parametrize("vertices", [list("123"), None])
@pytest.mark.parametrize("delimiter", " \t,")
def test_the_row_names_of_r(read, options, vertices, delimiter):
    text = '"from" "to" "weight"\n"1" 3 1 8\n"2" 1 2 6\n"3" 2 3 20\n'.replace(" ", delimiter)
    assert read(text, vertices, **options)[0].edges == ((0, 1, 6), (0, 2, 8), (1, 2, 20))


def test_edges_above_a_header_are_not_lost_in_silence(read):
    assert "line 1 was left out" in read("Kiel,Nice\n" + table("weight"), None)[1]
    with pytest.raises(InputError, match="line 2: the weight 'weight'"):
        read("Kiel,Nice,3\n" + table("weight"), None)


@pytest.mark.parametrize("header", ["place", "Town", "city_name", "STADT"])
def test_a_header_in_the_vertex_list_is_warned_of(read, write, header):
    _, said = read(table("weight"), write("v.txt", "\n".join([header, *TOWNS])))
    assert f"no row names {header!r}" in said


@pytest.mark.parametrize("delimiter", ",;\t ")
def test_a_second_column_in_the_vertex_list_is_named(read, write, delimiter):
    listed = write("v.txt", "".join(f"{town}{delimiter}{i}\n" for i, town in enumerate(TOWNS)))
    with pytest.raises(InputError, match="second column"):
        read(table("weight"), listed)


@pytest.mark.parametrize("rest", ["", "Kiel\tLinz\n"])
def test_a_row_of_listed_vertices_is_no_comment(write, rest):
    graph = read_graph(write("g.tsv", f"#go\tKiel\n{rest}"), vertices=["#go", *TOWNS])
    assert graph.total_weight == 1 + bool(rest)
