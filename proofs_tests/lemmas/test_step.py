"""The lemma on Algorithm 2."""

from collections import Counter
from fractions import Fraction
from math import exp
from unittest.mock import patch

import pytest

from dpgh import GridGraph, NoiseSource, SecretGraph
from dpgh.paper import bounds, budget
from dpgh.paper.step import private_step
from proofs_tests import families
from proofs_tests.lemmas.harness import BETA, EPSILON, PER_STEP, Honest, Tally, Worst, instances


def step_error(n):
    return bounds.step_error(n, n, PER_STEP, BETA)


def step(case, noise, epsilon=EPSILON):
    graph = case.secret(noise, epsilon)
    return private_step(graph, case.terminals[0], case.terminals, epsilon, BETA)


def samples(case, noise):
    """The terminals of each level but the source, from the coins that the run drew."""
    others = case.terminals[1:]
    rows = [noise.coins[i : i + len(others)] for i in range(0, len(noise.coins), len(others))]
    return [[v for v, coin in zip(others, row, strict=True) if coin == 0] for row in rows]


def check_first_part(source):
    tally = Tally()
    for case in instances(120, step_error):
        noise, (s, *_), active = source(case.seed), case.terminals, {*case.terminals}
        found, n = step(case, noise), case.graph.n
        assert sum(map(len, found.values())) == len(set().union(*found.values()))
        for v, side in found.items():
            assert v in side
            assert s not in side
            assert 10 * len(side & active) <= 9 * len(active)
            limit = bounds.step_error(n, len(active), PER_STEP, BETA)
            tally.bound(case, case.weight(side) - case.cut(v, s)[0], limit)
        excess = min(
            sum(case.weight(side) - case.cut(v, s, *{*level} - {v})[0] for v, side in found.items())
            for level in samples(case, noise)
            if found.keys() <= {*level}
        )
        assert excess <= bounds.gamma_iso(n, len(active), PER_STEP, BETA)
    return tally


@pytest.mark.parametrize("source", [Honest, Worst])
def test_sides_are_nearly_minimum_cuts(source):
    check_first_part(source).require(could_fail=120, errs=20)


def test_first_part_fails_when_every_side_is_accepted():
    with patch.object(bounds, "allowance", lambda *_: 10**40), pytest.raises(AssertionError):
        check_first_part(Honest)


def test_sides_cover_many_terminals():
    """On average |D| ≥ e⁻⁴·|D*|/levels, under the worst noise. In all it is far more."""
    tally = Counter()
    for case in instances(30, step_error):
        (s, *others), active = case.terminals, {*case.terminals}
        small = sum(2 * len(case.cut(v, s)[1] & active) <= len(active) for v in others)
        runs = [step(case, Worst(seed)) for seed in range(8)]
        for v, side in (item for found in runs for item in found.items()):
            assert v in side & {*others} and s not in side
        covered = sum(len(side & active) for found in runs for side in found.values()) / len(runs)
        assert covered >= exp(-4) * small / budget.levels(len(active))
        tally.update(could_fail=small > 0 and step_error(case.graph.n) < case.oracle.total)
    assert tally["could_fail"] >= 15


def test_without_noise_the_step_is_the_exact_one():
    """It returns the level whose isolating cuts, where they are minimum cuts, cover the most."""
    later = 0
    for case in instances(120, lambda n: 1000):
        noise, (s, *_), active = Honest(case.seed), case.terminals, {*case.terminals}
        found, expected = step(case, noise, Fraction(10**12)), []
        for level in samples(case, noise):
            cuts = zip(level, case.isolating([s, *level])[1:], strict=True) if level else []
            good = {v: side for v, (value, side) in cuts if value == case.cut(v, s)[0]}
            expected.append({v: x for v, x in good.items() if len(x & active) <= 0.9 * len(active)})
        assert len(expected) == len(active).bit_length()
        assert found == max(expected, key=lambda e: sum(len(x & active) for x in e.values()))
        later += found != expected[0]
    assert later >= 10


def test_a_step_can_find_nothing():
    """So the paper's count of at most n − 1 steps is too low, and its β of 1/n³ is not used."""
    graph = GridGraph.from_edges(3, families.rising_path(3).edges)
    secrets = [SecretGraph(graph, 10**12, NoiseSource(seed)) for seed in range(20)]
    runs = [private_step(secret, 0, range(3), Fraction(10**12), BETA) for secret in secrets]
    assert {} in runs
    assert any(runs)
