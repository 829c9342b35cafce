"""Files saved by a release must keep opening, and a seeded release is the same everywhere.

Never rewrite a file in saved/. If a correction changes a seeded release, add a new file for it.
"""

import json
from dataclasses import replace
from pathlib import Path

import jsonschema
import pytest

import dpgh
import dpgh_check
from dpgh_check.cuts.vectors import vectors
from dpgh_check.reports.saved import schema_text
from proofs_tests import families

SAVED = Path(__file__).parent / "saved"
RELEASES = {
    "tree-paper-star.json": (1, "paper"),
    "tree-paper-deep.json": (10**9, "paper"),
    "tree-filter.json": (0.7, "filter"),
}


def release(name):
    epsilon, method = RELEASES[name]
    return dpgh.private_tree(families.nested(13), epsilon, method=method, seed=2408)


@pytest.mark.parametrize("name", RELEASES)
def test_seeded_releases(name, tmp_path):
    """Today's file is the saved one, with more said about its privacy and a corrected bound."""
    tree, saved = release(name), dpgh.read_tree(SAVED / name)
    dpgh.write_tree(tree, tmp_path / name)
    assert dpgh.read_tree(tmp_path / name) == tree
    said = {key: tree.privacy[key] for key in saved.privacy}
    assert said["guarantee"] == pytest.approx(saved.privacy["guarantee"], rel=0.001)
    as_then = replace(tree, privacy=said | {"guarantee": saved.privacy["guarantee"]})
    dpgh.write_tree(as_then, tmp_path / name)
    assert (tmp_path / name).read_text() == (SAVED / name).read_text()
    assert saved == as_then


def test_a_saved_measured_error_is_still_read():
    """Seeded auto releases are not pinned, since they rest on floats."""
    tree = dpgh.read_tree(SAVED / "tree-auto.json")
    assert dpgh.stated_error(tree).max_cut_error == tree.privacy["measured_error"]["at_most"]
    assert "measured error" in dpgh_check.assert_tree(families.nested(13), tree).checks[0].summary


def test_trees_saved_before_it_answer_by_their_guarantee():
    assert dpgh.stated_error(dpgh.read_tree(SAVED / "tree-paper-star.json")).source == "guarantee"


@pytest.mark.parametrize("name", ["cuts", "privacy", "board", "replay", "noise"])
def test_saved_reports_run_again(name):
    assert dpgh_check.recheck_report(SAVED / f"report-{name}.json", seed=0).verdict == "violation"


def test_saved_vectors_keep_their_ids():
    saved = json.loads((SAVED / "vectors.json").read_text())
    jsonschema.validate(saved, json.loads(schema_text("vectors")))
    now = json.loads(json.dumps(vectors()["vectors"], default=float))
    assert all(vector in now for vector in saved["vectors"])
