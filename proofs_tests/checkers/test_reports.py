import json
from fractions import Fraction
from functools import partial
from html.parser import HTMLParser
from itertools import permutations
from xml.etree import ElementTree

import jsonschema
import pytest

import dpgh
import dpgh_check
from dpgh_check.cuts.claim import AccuracyClaim
from dpgh_check.cuts.trial import Call, assess
from dpgh_check.cuts.vectors import vectors
from dpgh_check.graphs.case import Case
from dpgh_check.reports.junit import to_junit
from dpgh_check.reports.page import to_html
from dpgh_check.reports.saved import schema_text
from dpgh_check.targets import ours
from dpgh_check.targets.calls import call
from proofs_tests import brute, flows, mechanisms
from proofs_tests.conftest import assert_refused
from proofs_tests.zoo import samplers, slips, wrong_answers

FAULTY_AND_MENDED = {
    "cuts": (
        lambda: dpgh_check.check_cuts(
            wrong_answers.flow_equivalent_tree, "gomory-hu", examples=50, seed=0
        ),
        "dpgh-exact",
    ),
    "bound": (
        lambda: dpgh_check.check_cuts(
            wrong_answers.too_much_noise, "st-cut", epsilon=1, bound="6*n", examples=20, seed=0
        ),
        "dpgh",
    ),
    "privacy": (
        lambda: dpgh_check.check_privacy(
            mechanisms.five_values,
            "values",
            epsilon=0.5,
            samples=6000,
            pair=mechanisms.PAIR,
            seed=0,
        ),
        lambda n, edges, seed: [round(x) for x in mechanisms.five_values(n, [], seed)],
    ),
    "lower bound": (
        lambda: dpgh_check.check_privacy(
            ours.exact_st_cut, "st-cut", epsilon=0.5, samples=2500, seed=0
        ),
        "dpgh",
    ),
    "replay": (
        lambda: dpgh_check.check_replay(
            slips.no_split_over_levels, "gomory-hu", epsilon=1, examples=10, seed=0
        ),
        "dpgh",
    ),
    "noise": (
        lambda: dpgh_check.check_noise(
            samplers.zero_twice, 3, law="discrete", samples=20_000, seed=0
        ),
        "dpgh",
    ),
}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for key, value in attributes if key.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("kind", FAULTY_AND_MENDED)
def test_a_violation_is_saved_shown_and_rechecked(kind, write):
    check, mended = FAULTY_AND_MENDED[kind]
    report = check()
    path = write("report.json", report.to_json())
    jsonschema.validate(json.loads(path.read_text()), json.loads(schema_text("report")))
    assert report.verdict == dpgh_check.recheck_report(path, seed=1).verdict == "violation"
    assert dpgh_check.recheck_report(path, mended, seed=1).verdict == "pass"

    page = Page(to_html(report))
    assert "svg" in page.tags
    assert all(link.startswith("#") for link in page.links)
    failures = ElementTree.fromstring(to_junit(report)).findall(".//failure")
    assert [f.text for f in failures] == [str(c) for c in report.checks if c.verdict == "violation"]


def test_a_breakdown_is_rechecked(write):
    def short(scale, size):
        return [0.5] * (size - 1)

    path = write("report.json", dpgh_check.check_noise(short, 1, seed=0).to_json())
    assert dpgh_check.recheck_report(path, short).verdict == "violation"
    assert dpgh_check.recheck_report(path, "numpy").verdict == "pass"


def test_names_stay_text():
    names = ["<script>", "$x^$", "]]>&\x01"]
    graph = dpgh.Graph.from_edges([(names[0], names[2], 1), (names[1], names[2], 3)])
    report = dpgh_check.verify_tree(graph, [(names[0], names[1], 1), (names[1], names[2], 3)])
    page = Page(to_html(report))
    assert "script" not in page.tags
    assert page.text.count("<script>") >= 3
    assert "<script>" in ElementTree.fromstring(to_junit(report)).find(".//failure").text


def test_verify_from_the_command_line(run, write, tmp_path):
    write("g.csv", "a,c,1\nb,c,3\n")
    write("t.txt", "a b 1\nb c 3\n")
    wrong = run(
        "dpgh-check", "verify", "g.csv", "t.txt", "--json", "--junit=r.xml", "--html=r.html"
    )
    [check] = json.loads(wrong.stdout)["checks"]
    assert (wrong.returncode, check["max_cut_error"], check["max_value_error"]) == (1, 1, 0)
    assert {path.name for path in tmp_path.iterdir()} == {"g.csv", "t.txt", "r.xml", "r.html"}
    assert run("dpgh-check", "verify", "g.csv", "t.txt", "--max-error=1").returncode == 0
    write("r.json", wrong.stdout)
    assert run("dpgh-check", "recheck", "r.json").returncode == 1
    write("t.txt", "a c 1\nb c 3\n")
    assert run("dpgh-check", "recheck", "r.json").returncode == 0
    write("t.txt", "a c 1\nb c 3\nb a 1\n")
    assert "not a tree" in run("dpgh-check", "verify", "g.csv", "t.txt").stdout
    write("t.txt", "a c 1\nz c 3\n")
    assert_refused(run("dpgh-check", "verify", "g.csv", "t.txt"), "other vertices")


def test_a_pair_from_files(run, write):
    write("one.csv", "source,target,weight\ns,t,0\n")
    write("two.csv", "source,target,weight\nu,v,1\n")
    arguments = (
        "privacy dpgh --problem st-cut --pair one.csv two.csv --samples 4000 --seed 0 --json"
    )
    assert_refused(run("dpgh-check", *arguments.split()), "'s' is only in one.csv")
    arguments += f" --vertices {write('names.txt', chr(10).join('stuv')).name}"
    [check] = json.loads(run("dpgh-check", *arguments.split()).stdout)["checks"]
    assert (check["verdict"], check["evidence"]["best"]["changed"]) == ("pass", [2, 3])
    assert check["epsilon_lower_bound"] > 0.3


def test_vectors(run):
    document = json.loads(run("dpgh-check", "vectors").stdout, parse_float=Fraction)
    jsonschema.validate(
        json.loads(json.dumps(document, default=float)),
        json.loads(run("dpgh-check", "schema", "vectors").stdout),
    )
    by_id = {vector["id"]: vector for vector in document["vectors"]}
    assert len(by_id) == len(document["vectors"]) >= 70
    for vector in by_id.values():
        case, [expected] = Case.from_request(vector), vector["expect"].values()

        def least(source, *sinks, case=case):
            return brute.min_cut(case.n, case.edges, [source], sinks)[0]

        def leaving(side, case=case):
            return sum(w for u, v, w in case.edges if u in side and v not in side)

        assert case.problem in document["rules"]
        assert case.directed == case.problem.startswith("directed-")
        if case.directed:
            pairs = [case.terminals] if case.terminals else permutations(range(case.n), 2)
            sides = [side for s, t in pairs for side in brute.sides(case.n, [s], [t])]
            assert expected == min(map(leaving, sides))
        elif case.problem == "gomory-hu":
            assert expected == [[p, q, least(p, q)] for p, q, _ in expected]
        elif case.problem == "isolating-cuts":
            assert expected == [least(r, *{*case.terminals} - {r}) for r in case.terminals]
        elif case.problem in ("st-cut", "max-flow"):
            assert expected == least(*case.terminals)
        else:
            assert expected == brute.min_k_cut(case.n, case.edges, case.k)


@pytest.mark.parametrize(
    ("name", "faulty"),
    [
        ("gomory-hu/flow-equivalent", wrong_answers.flow_equivalent_tree),
        ("gomory-hu/reparenting", wrong_answers.flow_equivalent_tree),
        ("gomory-hu/disconnected", wrong_answers.forest),
        ("st-cut/below-one", wrong_answers.truncated_weights),
        ("st-cut/above-32-bits", wrong_answers.weights_in_32_bits),
        ("st-cut/isolated-last", wrong_answers.vertices_from_edges),
        ("global-cut/bridge", wrong_answers.lightest_vertex),
        ("directed-st-cut/one-way", wrong_answers.arcs_as_edges),
        ("directed-st-cut/entering", wrong_answers.arcs_as_edges),
        ("directed-global-cut/only-entering", wrong_answers.first_vertex_only_a_source),
        ("max-flow/excess", wrong_answers.excess_left_behind),
        ("max-flow/detour", partial(flows.maximum_flow, undo=False)),
        ("max-flow/residual-above-31-bits", wrong_answers.type_chosen_by_weights),
    ],
)
def test_a_vector_catches_its_mistake(name, faulty):
    [vector] = [each for each in vectors()["vectors"] if each["id"] == name]
    problem = vector["problem"].removeprefix("directed-").replace("max-flow", "st-cut")
    case = Case.from_request(vector | {"problem": problem})
    assert assess(Call(case, 0), call(faulty, case.request(), 0), AccuracyClaim()).failure
