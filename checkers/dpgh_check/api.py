"""The checks as functions, each of which mirrors a command, and as assertions for a test suite.

A target is a function, or any TARGET of the command line. A function object runs in this process,
on one core and without a time limit; name it as "module:function" to have it isolated.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from inspect import signature
from pathlib import Path
from typing import ParamSpec

import hypothesis

from dpgh.errors import InputError
from dpgh_check import problems
from dpgh_check.cuts.check import cuts_job
from dpgh_check.cuts.verify import verify_tree
from dpgh_check.flags import taking
from dpgh_check.noise.check import check_file, noise_job
from dpgh_check.options import (
    REPLAY_NEIGHBOURS,
    AllOptions,
    CutsOptions,
    NoiseOptions,
    PrivacyOptions,
    ReplayOptions,
)
from dpgh_check.privacy.check import calls_allowed, privacy_job
from dpgh_check.replay.check import replay_job
from dpgh_check.report import Report
from dpgh_check.running import Job, probability, run_jobs
from dpgh_check.targets.builtins import BUILT_INS
from dpgh_check.targets.resolve import names_a_file, problems_of, traits

P = ParamSpec("P")


@taking(CutsOptions)
def check_cuts(options: CutsOptions) -> Report:
    """Hold the target to exact answers or, with `epsilon`, to `bound` on all but a share β."""
    asked = problems_of(options.target, options.problem)
    each = replace(options, alpha=probability(options.alpha, "alpha") / len(asked))
    return run_jobs([cuts_job(each, problem) for problem in asked], options)


@taking(PrivacyOptions)
def check_privacy(options: PrivacyOptions) -> Report:
    """Try to refute a privacy claim within `samples` calls. A pass certifies nothing."""
    asked, samples = problems_of(options.target, options.problem), calls_allowed(options)
    each = replace(
        options,
        samples=samples // len(asked) or samples,
        alpha=probability(options.alpha, "alpha") / len(asked),
    )
    return run_jobs([privacy_job(each, problem) for problem in asked], options)


@taking(ReplayOptions)
def check_replay(options: ReplayOptions) -> Report:
    """Audit, call by call, an algorithm that draws through its `noise` keyword."""
    asked = problems_of(options.target, options.problem)
    return run_jobs([replay_job(options, problem) for problem in asked], options)


@taking(NoiseOptions)
def check_noise(options: NoiseOptions) -> Report:
    """Test a sampler, or all the samples in a file, against a Laplace or Gaussian law."""
    if isinstance(options.target, Path) or names_a_file(options.target):
        return check_file(options)
    return run_jobs([noise_job(options, options.target)], options)


# For the whole reference: what `cuts`, `privacy` and `replay` try, unless the options say.
_GRAPHS, _CALLS, _RUNS = 100, 6000, 30
_CALLS_OF_THE_CUT = 24_000
"""It is the cheapest to call, and every step of the paper's algorithm rests on it."""
_SAMPLED_VERTICES = 4
_READ_FROM_A_TREE = ("global-cut", "k-cut")


@taking(AllOptions)
def check_all(options: AllOptions) -> Report:
    """Every check that applies. "dpgh" without a problem stands for all of our algorithms."""
    target = options.target
    whole = target == "dpgh" and options.problem is None
    targets = [name for name in BUILT_INS if name.startswith("dpgh")] if whole else [target]
    subjects = [(each, task) for each in targets for task in problems_of(each, options.problem)]
    level = probability(options.alpha, "alpha") / (2 * len(subjects) + 2 * whole)

    planned = []
    for each, task in subjects:
        jobs = _jobs(replace(options, target=each, alpha=level), task, whole)
        planned += [replace(job, algorithm=f"{job.target.name} {task}") for job in jobs]
    if whole:
        from dpgh_check.selfcheck.check import SAMPLER, probes_job  # slow to load

        sampler = NoiseOptions(target, 2.5, alpha=level, float_bits=options.float_bits)
        planned.append(probes_job(level, options.skip))
        planned.append(replace(noise_job(sampler, target), algorithm=SAMPLER))
    if not planned:
        raise InputError("--skip leaves no check that applies to this target")
    return run_jobs(planned, options)


def _jobs(options: AllOptions, problem: str, whole: bool) -> Iterator[Job]:
    known, judged = traits(options.target), problems.named(problem).judge is not None
    private = known.method is not None or (options.epsilon is not None and not whole)
    skip = set(options.skip)
    if options.rho is not None or options.mu is not None:  # the other checks know only ε
        private, skip = True, skip | {"cuts", "replay"}
    options = runs = sampled = replace(options, epsilon=options.epsilon if private else None)
    if options.neighbours not in (None, *REPLAY_NEIGHBOURS):
        skip.add("replay")
    if whole:
        runs = replace(options, examples=options.examples or _RUNS)
        most = options.max_vertices or max(_SAMPLED_VERTICES, options.min_vertices or 0)
        calls = _CALLS_OF_THE_CUT if problem == "st-cut" else _CALLS
        sampled = replace(options, samples=options.samples or calls, max_vertices=most)
        options = replace(options, examples=options.examples or _GRAPHS)
        if problem in _READ_FROM_A_TREE and "gomory-hu" in known.functions:
            skip |= {"privacy", "replay"}  # they can leak no more than the tree, which is audited
    if judged and "cuts" not in skip:
        yield cuts_job(options, problem, form_only=True)
    if (private or not judged) and "privacy" not in skip:
        yield privacy_job(sampled, problem)
    # A δ of the target's own may stand for a composition that is better than adding up.
    adds_up = known.adds_up and (known.method is not None or not float(options.delta or 0))
    if private and adds_up and "replay" not in skip:
        yield replay_job(runs, problem, optional=True)


def _asserting(check: Callable[P, Report]) -> Callable[P, Report]:
    """The seed is 0 unless given, so a test is never flaky. An inconclusive check fails too."""
    parameters = signature(check).parameters

    @wraps(check)
    def assertion(*arguments: P.args, **keywords: P.kwargs) -> Report:
        __tracebackhide__ = True
        if "seed" in parameters:
            keywords.setdefault("seed", 0)
        if "examples" in parameters and not keywords.get("thorough"):
            keywords.setdefault("examples", _examples_of_the_profile())
        report = check(*arguments, **keywords)
        if report.verdict != "pass":
            failed = [str(each) for each in report.checks if each.label != "pass"]
            raise AssertionError(report if report.verbose else "\n".join([*failed, report.tally()]))
        return report

    return assertion


def _examples_of_the_profile() -> int | None:
    """A profile that sets no number has Hypothesis's own, which is too few for these checks."""
    profile = hypothesis.settings.get_profile(hypothesis.settings.get_current_profile_name())
    return None if profile.max_examples == 100 else profile.max_examples


assert_tree = _asserting(verify_tree)
assert_cuts = _asserting(check_cuts)
assert_privacy = _asserting(check_privacy)
assert_replay = _asserting(check_replay)
assert_noise = _asserting(check_noise)
assert_all = _asserting(check_all)
