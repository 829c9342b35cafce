"""Replay never charges the reference more than it declares."""

import pytest

import dpgh_check
from dpgh_check.targets import ours


@pytest.mark.parametrize(
    ("target", "problem", "least"),
    [
        (ours.paper_st_cut, "st-cut", 0.3),
        (ours.paper_isolating_cuts, "isolating-cuts", 0.3),
        (ours.filter_gomory_hu, "gomory-hu", 0.3),
        (ours.classic_gomory_hu, "gomory-hu", 0.2),
        (ours.synthetic_gomory_hu, "gomory-hu", 0.3),
        (ours.exponential_global_cut, "global-cut", 0.15),
    ],
)
def test_within_budget(target, problem, least):
    [check] = dpgh_check.assert_replay(target, problem, epsilon=0.3, examples=25).checks
    assert least <= check.figures["max_charge"] <= 0.3


def test_the_tree_is_within_budget_where_it_recurses_deeply():
    [check] = dpgh_check.assert_replay(
        ours.paper_gomory_hu, "gomory-hu", epsilon=2, examples=40
    ).checks
    assert check.figures["max_depth"] >= 4
    assert 1 < check.figures["max_charge"] <= 1.5
