from fractions import Fraction
from importlib.util import find_spec

import numpy as np
import pytest

import dpgh
from dpgh_check import Report, assert_noise, check_noise, recheck_report
from dpgh_check.noise.check import run_tests
from dpgh_check.noise.dependence import independence
from dpgh_check.noise.families import FAMILIES
from dpgh_check.noise.samples import Law, Samples
from dpgh_check.options import LAWS
from dpgh_check.reports.page import to_html
from dpgh_check.targets.samplers import numpy_noise
from proofs_tests.zoo import samplers


def failing(report):
    return {check.name.removeprefix("noise ") for check in report.checks if check.verdict != "pass"}


@pytest.mark.parametrize("scale", [0.4, 3, 1e6])
def test_our_sampler_passes(scale):
    assert_noise("dpgh", scale, samples=100_000)


def test_opendp_passes():
    """OpenDP takes no seed. At this α the test fails once in a billion runs."""
    assert_noise("opendp", 2, samples=40_000, alpha=1e-9)


def test_numpy_has_the_shape_and_the_gaps():
    assert failing(check_noise("numpy", 2, seed=0)) == {"float gaps"}
    assert_noise(numpy_noise, 2, float_bits=False)
    assert_noise(lambda scale, size, seed: numpy_noise(scale, size, seed).round(), 2, law="rounded")


def test_a_sampler_without_gaps_passes():
    def dense(scale, size, seed):
        noise = dpgh.NoiseSource(seed).laplace([0] * size, int(scale) << 90)
        return [steps / 2**90 for steps in noise.tolist()]

    assert_noise(dense, 2, samples=40_000)


def in_steps(step, convert=float):
    def sampler(scale, size, seed):
        steps = dpgh.NoiseSource(seed).laplace([0] * size, Fraction(scale) / step)
        return [convert(k * step) for k in steps.tolist()]

    return sampler


def on_file(values, scale=2, float_bits=True):
    return Report(run_tests(Samples([values], Law("laplace", scale)), 1e-6, float_bits))


@pytest.mark.parametrize(
    ("step", "name"),
    [
        (1 / 32, "2^-5"),
        (2.0**-30, "2^-30"),
        (3 * 2.0**-44, "1.705302566e-13"),
        (0.005, "0.005"),
        (1e-12, "1e-12"),
        (1 / 7000, "0.0001428571429"),
    ],
)
def test_a_fine_grid_passes_and_is_named(step, name):
    report = on_file(np.round(numpy_noise(2, 100_000, 0) / step) * step)
    assert (failing(report), f"the grid of {name};" in str(report)) == (set(), True)


@pytest.mark.parametrize(
    "sampler", [in_steps(Fraction(1, 3**15), Fraction), in_steps(Fraction(1, 2**58))]
)
def test_exact_fractions_and_grids_finer_than_most_doubles(sampler):
    assert_noise(sampler, 0.75, samples=30_000)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda x: np.round(x * 4) / 4, "too coarse"),
        (lambda x: np.round(x * 2.0**50) / 2.0**50, "in the tails are logarithms"),
        (lambda x: np.array([float(f"{each:.5g}") for each in x]), "repeat an earlier one"),
        (lambda x: np.where(abs(x) < 1e-3, x, np.round(x * 2**30) / 2**30), "0 bit"),
    ],
)
def test_not_every_grid_closes_the_gaps(change, words):
    gaps = on_file(change(numpy_noise(2, 50_000, 0))).checks[-1]
    assert (gaps.verdict, words in gaps.summary) == ("violation", True)


@pytest.mark.parametrize(("bits", "grid"), [(16, 2**20), (12, 2**12), (14, 10**5)])
def test_a_short_uniform_leaves_gaps_in_a_grid(bits, grid):
    coins = np.random.default_rng(0)
    uniform = (coins.integers(2**bits, size=100_000) + 0.5) / 2**bits
    values = np.round(2 * np.log(uniform) * grid) / grid * coins.choice([-1, 1], 100_000)
    gaps = on_file(values).checks[-1]
    assert (gaps.verdict, gaps.figures["grid"]) == ("violation", pytest.approx(1 / grid))


def test_fractions_made_from_floats_keep_their_gaps():
    sampler = changed(lambda x: map(Fraction, x))
    assert failing(check_noise(sampler, 2, seed=0, samples=40_000)) == {"float gaps"}


@pytest.mark.parametrize("whole", [False, True])
def test_one_repeated_run_shows(whole):
    values = numpy_noise(2, 20_000, 1)
    values = values.round() if whole else values
    values[15_001:15_081] = -values[77:157]
    found = independence(Samples([values], Law("rounded" if whole else "laplace", 2)), 1e-6)
    assert (found.p_value <= 1e-6, "come again from sample 15," in found.words) == (True, True)


def test_dependence_at_a_long_distance_shows():
    values = numpy_noise(2, 60_000, 2).reshape(-1, 2, 1500)
    values[:, 1, ::3] = np.copysign(values[:, 1, ::3], values[:, 0, ::3])
    assert "samples 1,500 apart" in str(on_file(values.ravel(), float_bits=False))


def test_integers_that_went_through_doubles_lose_their_low_bits():
    settings = {"law": "discrete", "samples": 30_000, "seed": 0}
    through = changed(lambda x: [int(each) for each in x])
    assert failing(check_noise(through, 1e20, **settings)) == {"low bits"}
    assert_noise(in_steps(1, int), 1e20, **settings)


@pytest.mark.parametrize(
    ("name", "module", "words"),
    [
        ("python-dp", "pydp", "the grid of 2^-39"),
        pytest.param("diffprivlib", "diffprivlib", "PASS  noise scale", marks=pytest.mark.slow),
    ],
)
def test_other_libraries_have_the_law(name, module, words):
    """python-dp takes no seed. At this α its test fails once in ten billion runs."""
    if not find_spec(module):
        pytest.skip(f"needs {name}")
    report = check_noise(name, 2, samples=40_000, alpha=1e-10, seed=0, jobs=1)
    assert words in str(report)
    assert failing(report) <= ({"float gaps"} if name == "diffprivlib" else set())


def changed(change):
    return lambda scale, size, seed: change(numpy_noise(scale, size, seed))


@pytest.mark.parametrize(
    ("test", "sampler", "law"),
    [
        ("scale", samplers.scale_too_small, "laplace"),
        ("distribution", changed(lambda x: x), "discrete"),
        ("symmetry", changed(lambda x: x + 0.1), "laplace"),
        ("mass at zero", changed(np.round), "discrete"),
        ("mass at zero", changed(lambda x: x * (abs(x) > 0.01)), "laplace"),
        ("tails", changed(lambda x: x.clip(max=14)), "laplace"),
        ("tails", changed(lambda x: x.clip(min=-14)), "laplace"),
        ("independence", samplers.mirrored_pairs, "laplace"),
        ("independence", samplers.seeded_anew, "laplace"),
        ("shift ratio", changed(lambda x: 2 * np.round(x / 2)), "rounded"),
        ("sums", changed(lambda x: np.repeat(x, 32)[: len(x)]), "laplace"),
        ("float gaps", changed(lambda x: x.astype(np.float32)), "laplace"),
    ],
)
def test_each_test_can_fail(test, sampler, law):
    report = check_noise(sampler, 2, law=law, seed=0)
    assert {c.verdict for c in report.checks if c.name == f"noise {test}"} == {"violation"}


def test_false_alarms_stay_within_alpha():
    settings = {"samples": 10_000, "alpha": 0.05, "float_bits": False}
    reports = [check_noise(numpy_noise, 1, seed=seed, **settings) for seed in range(60)]
    assert sum(report.verdict == "violation" for report in reports) <= 7


def test_files_of_samples(write):
    values = numpy_noise(2, 30_000, 0)
    column = write("column.csv", "noise\n" + "".join(f"{x:.6f}\n" for x in values))
    assert_noise(column, 2, float_bits=False)
    assert failing(check_noise(str(write("list.json", str(values.tolist()))), 2)) == {"float gaps"}
    assert check_noise(write("few.txt", "0.5 -1.25 3"), 2).verdict == "inconclusive"
    for text, words in (
        ("1\nx\n", "line 2"),
        ("nan\n", "finite"),
        ("", "no samples"),
        ("i,noise\n0,1.5\n", "several columns"),
        ("1,5\n0,2\n-3,25\n", "decimal"),
    ):
        with pytest.raises(dpgh.InputError, match=words):
            check_noise(write("bad.txt", text), 2)


# The Gaussian laws


def normal(scale, size, seed):
    return np.random.default_rng(seed).normal(0, scale, size)


def discrete_normal(scale, size, seed):
    """By rejection from a discrete Laplace law, as Canonne, Kamath and Steinke draw it."""
    coins, width = np.random.default_rng(seed), int(scale) + 1
    up, down = coins.geometric(-np.expm1(-1 / width), (2, 5 * size + 200))
    chance = np.exp(-((abs(up - down) - scale**2 / width) ** 2) / (2 * scale**2))
    return (up - down)[coins.random(len(up)) < chance][:size]


def on_values(values, law, scale, alpha=1e-6, float_bits=True):
    samples = Samples([values.astype(float)], Law(law, scale), [values.tolist()])
    return Report(run_tests(samples, alpha, float_bits))


def violated(report):
    return {c.name.removeprefix("noise ") for c in report.checks if c.verdict == "violation"}


def test_every_law_on_offer_is_defined():
    assert tuple(FAMILIES) == LAWS


@pytest.mark.parametrize("scale", [0.1, 0.5, 3, 100, 100.5, 2000])
def test_the_discrete_gaussian_is_the_sum_of_its_masses(scale):
    points = np.arange(-int(15 * scale) - 2, int(15 * scale) + 3.0)
    masses = np.exp(-(points**2) / (2 * scale**2))
    expected, near = masses.cumsum() / masses.sum(), abs(points) <= 8 * scale + 1
    found = Law("discrete-gaussian", scale).at_most(points)
    np.testing.assert_allclose(found[near], expected[near], rtol=1e-10)


@pytest.mark.parametrize("scale", [0.1, 0.5, 1e6, 1e12])
def test_a_gaussian_passes_but_for_gaps_that_cannot_show(scale):
    report = on_values(normal(scale, 30_000, 0), "gaussian", scale)
    assert (report.verdict, failing(report)) == ("inconclusive", {"float gaps"})
    assert report.checks[-1].summary.endswith("--no-float-bits")


@pytest.mark.parametrize("scale", [0.5, 1, 20, 1e6, 1e12])
def test_a_discrete_gaussian_passes(scale):
    assert not failing(on_values(discrete_normal(scale, 30_000, 0), "discrete-gaussian", scale))


def test_nothing_but_zeros_is_no_evidence():
    report = on_values(discrete_normal(0.1, 30_000, 0), "discrete-gaussian", 0.1)
    assert report.verdict == "inconclusive"


@pytest.mark.parametrize("steps", [64, 1000, 2**30])
def test_a_gaussian_on_a_fine_grid_passes(steps):
    report = on_values(discrete_normal(steps, 30_000, 0) / steps, "gaussian", 1)
    assert (report.verdict, report.checks[0].figures["grid"]) == ("pass", pytest.approx(1 / steps))


@pytest.mark.parametrize(
    ("test", "size", "sampler"),
    [
        ("scale", 60_000, lambda size: normal(0.95 * 2, size, 0)),
        ("scale", 5000, lambda size: normal(2**2, size, 0)),
        ("shift ratio", 30_000, lambda size: numpy_noise(2 / 2**0.5, size, 0)),
        ("tails", 200_000, lambda size: normal(2, size, 0).clip(-7, 7)),
        ("independence", 5000, lambda size: np.tile(normal(2, (size // 4, 2), 0), 2).ravel()),
        ("sums", 30_000, lambda size: normal(2, size // 32, 0).repeat(32)),
        ("float gaps", 30_000, lambda size: normal(2, size, 0).astype(np.float32)),
        ("float gaps", 5000, lambda size: normal(16, size, 0).round() / 8),
        pytest.param(
            "distribution",
            2_000_000,
            lambda size: np.random.default_rng(0).uniform(-1, 1, (12, size)).sum(axis=0),
            marks=pytest.mark.slow,
        ),
    ],
)
def test_faults_of_a_gaussian(test, size, sampler):
    assert test in violated(on_values(sampler(size), "gaussian", 2))


@pytest.mark.parametrize(("scale", "size"), [(0.5, 5000), (1, 100_000)])
def test_a_rounded_gaussian_is_not_the_discrete_one(scale, size):
    report = on_values(normal(scale, size, 0).round(), "discrete-gaussian", scale)
    assert "mass at zero" in violated(report)


def test_a_discrete_gaussian_that_counts_zero_twice():
    values = discrete_normal(3, 20_000, 0)
    magnitudes = values[values >= 0]
    values = magnitudes * np.random.default_rng(1).choice([-1, 1], len(magnitudes))
    assert "mass at zero" in violated(on_values(values, "discrete-gaussian", 3))


def test_a_discrete_gaussian_that_went_through_doubles():
    report = on_values(normal(1e20, 30_000, 0).round(), "discrete-gaussian", 1e20)
    assert failing(report) == {"low bits"}


@pytest.mark.slow
@pytest.mark.parametrize("scale", [0.5, 3, 1e6])
@pytest.mark.parametrize(
    ("law", "sampler"), [("gaussian", normal), ("discrete-gaussian", discrete_normal)]
)
def test_gaussian_false_alarms_stay_within_alpha(law, sampler, scale):
    reports = [on_values(sampler(scale, 5000, seed), law, scale, 0.05) for seed in range(100)]
    assert sum(report.verdict == "violation" for report in reports) <= 10


@pytest.mark.slow
def test_the_discrete_gaussian_of_opendp_passes():
    """OpenDP takes no seed. At this α the test fails once in a billion runs."""
    dp = pytest.importorskip("opendp.prelude")
    dp.enable_features("contrib")
    space = dp.vector_domain(dp.atom_domain(T="i64")), dp.l2_distance(T="i64")
    for scale in (0.5, 3.0, 1e12):
        values = np.array(dp.m.make_gaussian(*space, scale=scale)([0] * 40_000))
        assert not failing(on_values(values, "discrete-gaussian", scale, 1e-9 / 3))


@pytest.mark.parametrize(
    ("law", "mended"), [("gaussian", normal), ("discrete-gaussian", discrete_normal)]
)
def test_a_gaussian_report_is_shown_and_rechecked(law, mended, write):
    settings = {"law": law, "samples": 20_000, "float_bits": False}
    report = check_noise("dpgh", 3, seed=0, jobs=1, **settings)
    assert (report.verdict, "The tails" in to_html(report)) == ("violation", True)
    path = write("report.json", report.to_json())
    assert recheck_report(path, mended, seed=1, jobs=1).verdict == "pass"
    column = write("column.txt", "\n".join(map(str, mended(3, 20_000, 0))))
    assert_noise(column, 3, law=law, float_bits=False)
