import pytest

import dpgh_check
from dpgh_check import Check, Report
from dpgh_check.targets import ours
from proofs_tests.zoo import slips


def names(report):
    return [check.name for check in report.checks]


@pytest.mark.parametrize(
    "target", ["dpgh-filter", "dpgh-classic", "dpgh-synthetic", "dpgh-values", "dpgh-exponential"]
)
def test_the_filter_and_the_baselines_pass_their_audits(target):
    problem = "gomory-hu" if target == "dpgh-filter" else None
    report = dpgh_check.assert_all(target, problem, examples=25, samples=2500)
    assert any(name.endswith("privacy") for name in names(report))


def test_all_runs_what_applies():
    small = {"examples": 20, "samples": 2000, "seed": 0}
    assert names(dpgh_check.assert_all(ours.exact_st_cut, "st-cut", **small)) == ["st-cut"]
    report = dpgh_check.check_all(slips.scale_one, "st-cut", epsilon=1, **small)
    assert names(report) == [f"st-cut {x}" for x in ("form", "privacy", "lower bound", "replay")]
    assert report.verdict == "violation"


@pytest.mark.slow
def test_the_readme_command():
    report = dpgh_check.assert_all("dpgh")
    assert len(report.checks) >= 50 > 30 >= len(str(report).splitlines())


def test_many_targets_get_a_line_each_and_details_for_failures():
    def check(target, name, verdict):
        details, figures = [f"about {name}"], {"examples": 7}
        return Check(name, verdict, "so", details, figures, target=target, algorithm=target)

    checks = [check("a", "x", "pass"), check("a", "y", "pass"), check("b", "z", "violation")]
    assert str(Report(checks)).splitlines() == [
        "PASS  a  x; y",
        "VIOLATION  b  see below for 1 of 1 check",
        "",
        "== b",
        "VIOLATION  z: so",
        "  about z",
        "",
        "violation: 2 of 3 checks passed",
    ]
    assert "  about x\n  figures   examples 7" in str(Report(checks, verbose=True))
