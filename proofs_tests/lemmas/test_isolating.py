"""The private cut, and the lemma on Algorithm 1 with the claims inside it."""

from unittest.mock import patch

import pytest

from dpgh.paper import bounds
from dpgh.paper.budget import rounds
from dpgh.paper.isolating import private_isolating_cuts
from dpgh.paper.st_cut import private_min_cut
from proofs_tests.lemmas.harness import BETA, EPSILON, PER_STEP, Honest, Tally, Worst, instances

SOURCES = pytest.mark.parametrize("source", [Honest, Worst])


def noise_level(n):
    return bounds.cut_error(n, PER_STEP, BETA)


def isolate(case, noise, active=()):
    return private_isolating_cuts(case.secret(noise), case.terminals, active, EPSILON, BETA)


@SOURCES
def test_cut_errs_by_at_most_its_noise(source):
    tally = Tally()
    for case in instances(150, noise_level):
        noise, (s, *sinks) = source(case.seed), case.terminals[:3]
        side = private_min_cut(case.secret(noise), [s], sinks, EPSILON)
        assert s in side
        assert side.isdisjoint(sinks)
        tally.bound(case, case.weight(side) - case.cut(s, *sinks)[0], noise.cuts[0][1])
        assert source is Honest or noise.cuts[0][1] <= noise_level(case.graph.n)
    tally.require(could_fail=75, errs=10)


@SOURCES
def test_claims_of_the_isolating_cuts_lemma(source):
    """With E the noise that each cut really drew, so that they must hold on every run."""
    tally = Tally()
    for case in instances(200, noise_level):
        noise, terminals, everything = source(case.seed), case.terminals, set(range(case.graph.n))
        sides = isolate(case, noise)
        values, best = zip(*case.isolating(terminals), strict=True)
        *cuts, (_, last_noise) = noise.cuts
        assert len(cuts) == rounds(len(terminals))
        regions, held = [everything] * len(terminals), sum(values)
        for i, (cut, drawn) in enumerate(cuts):  # the first claim: a round loses 2E
            regions = [w - cut if r >> i & 1 else w & cut for r, w in enumerate(regions)]
            now = sum(case.weight(w & s) for w, s in zip(regions, best, strict=True))
            tally.bound(case, now - held, 2 * drawn)
            held = now
        lost = 2 * sum(drawn for _, drawn in cuts)
        assert held <= sum(values) + lost  # the second
        assert all(w & {*terminals} == {r} for r, w in zip(terminals, regions, strict=True))
        assert sum(map(len, regions)) == len(set().union(*regions))  # the third
        within = [case.cut(r, *everything - w)[0] for r, w in zip(terminals, regions, strict=True)]
        assert sum(within) <= sum(values) + lost  # the fourth
        assert all(r in s <= w for r, s, w in zip(terminals, sides, regions, strict=True))
        tally.bound(case, sum(map(case.weight, sides)) - sum(within), last_noise)
    tally.require(could_fail=300, errs=25)


def oversized_sides():
    """How often a side passes 0.9|U| though the best is within 0.5|U|, and how often it could."""
    found, tally = 0, Tally()
    for case in instances(500, lambda n: 3 * noise_level(n)):
        n, terminals = case.graph.n, case.terminals[:3]
        active = [v for v in range(n) if v not in terminals[1:]][: 2 + case.seed % n]
        sides = private_isolating_cuts(
            case.secret(Worst(case.seed)), terminals, active, EPSILON, BETA
        )
        values, best = zip(*case.isolating(terminals), strict=True)
        limit = bounds.isolating_error(n, len(terminals), len(active), PER_STEP, BETA)
        tally.bound(case, sum(map(case.weight, sides)) - sum(values), limit)
        for side, optimum in zip(sides, best, strict=True):
            if 2 * len(optimum & {*active}) <= len(active):
                found += 10 * len(side & {*active}) > 9 * len(active)
    return found, tally


def test_size_guarantee_and_total_error():
    found, tally = oversized_sides()
    assert found == 0
    tally.require(could_fail=80, errs=20)


def test_size_guarantee_fails_without_the_penalty():
    with patch.object(bounds, "penalty", lambda slack, active: 0):
        assert oversized_sides()[0] >= 5
