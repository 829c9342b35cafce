"""Every theorem compiles, and assumes just what the paper map says."""

import re

import pytest

from proofs_tests.coq.running import SOURCES, declared
from proofs_tests.coq.statements import PINNED, THEOREMS, hypotheses, statements
from proofs_tests.proofs.test_map import MAP, ROWS

PROVED = {row["Theorem"]: row for row in ROWS if "Theorem" in row}
[AXIOMS_OF_THE_REALS] = re.findall(r"(?s)\*\*Axioms\.\*\*(.*?)\n\n", MAP)
AXIOMS = {"none": set(), "reals": set(re.findall(r"`(\w+\.\w+)`", AXIOMS_OF_THE_REALS))}


def test_the_map_has_a_row_for_each_theorem():
    assert sorted(PROVED) == sorted(THEOREMS)
    assert not declared("Corollary|Proposition|Property|Fact|Remark|Example|Program")
    assert {row["Axioms"] for row in PROVED.values()} == set(AXIOMS)


@pytest.mark.parametrize("kind", AXIOMS)
def test_nothing_is_admitted(coq, kind):
    names = [name for name, row in PROVED.items() if row["Axioms"] == kind]
    assert coq.axioms(SOURCES, names) == AXIOMS[kind]


def test_no_other_lemma_is_admitted():
    """One that no theorem uses would not show above."""
    for path in SOURCES.values():
        assumed = r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture)\b"
        assert not re.search(assumed, path.read_text("utf-8")), path


def test_the_map_names_each_hypothesis(coq):
    named = {
        name: 0 if row["Hypotheses"] == "none" else len(row["Hypotheses"].split(";"))
        for name, row in PROVED.items()
    }
    assert hypotheses(coq, THEOREMS) == named


def test_no_statement_or_definition_has_changed(coq):
    assert statements(coq) == PINNED.read_text("utf-8"), "see statements.py"


def test_an_admitted_lemma_would_show(coq):
    cheat = "Lemma gap : False. Admitted.\nTheorem all : 0 = 1. Proof. destruct gap. Qed."
    assert coq.axioms(["Cuts"], ["submodular", "all"], cheat) == {"gap"}


def test_the_hypothesis_of_a_section_would_show(coq):
    cheat = (
        "Section S. Variable k : nat. Hypothesis quiet : k <> k.\n"
        "Theorem all : k = O -> k = 1%nat. Proof. now destruct quiet. Qed. End S."
    )
    assert hypotheses(coq, ["all"], cheat) == {"all": 2}
