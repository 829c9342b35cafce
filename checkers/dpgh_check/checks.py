"""The checks as functions. Each mirrors a command, and returns its `Report`.

A target is a function, or any TARGET of the command line. A function object runs in this process,
on one core and without a time limit; name it as "module:function" to have it isolated.
"""

from dataclasses import replace
from pathlib import Path

from dpgh.model.graph import GraphLike
from dpgh_check import defaults
from dpgh_check.jobs import (
    Real,
    cuts_job,
    noise_job,
    noise_law,
    privacy_job,
    probability,
    replay_job,
    traits,
)
from dpgh_check.noise.audit import run_tests
from dpgh_check.noise.sample_files import read_samples
from dpgh_check.running import Job, run_jobs
from dpgh_check.targets.built_in import BUILT_INS
from dpgh_check.targets.pool import Execution
from dpgh_check.targets.target import TargetLike, built_in, problems_of
from dpgh_check.verdicts import Report


def check_cuts(
    target: TargetLike,
    problem: str | None = None,
    *,
    epsilon: Real | None = None,
    bound: str | None = None,
    beta: Real | None = None,
    factor: Real | None = None,
    weights: str | None = None,
    examples: int = defaults.EXAMPLES,
    max_vertices: int | None = None,
    alpha: Real = defaults.ALPHA,
    seed: int | None = None,
    jobs: int | None = None,
    timeout: float = defaults.TIMEOUT,
    scheduler: str | None = None,
) -> Report:
    """Hold the target to exact answers or, with `epsilon`, to `bound` on all but a share β."""
    problems = problems_of(target, problem)
    planned = [
        cuts_job(
            target,
            each,
            epsilon=epsilon,
            bound=bound,
            alpha=probability(alpha, "alpha") / len(problems),
            count=examples,
            beta=beta,
            factor=factor,
            weights=weights,
            max_vertices=max_vertices,
        )
        for each in problems
    ]
    return run_jobs(planned, seed, Execution(jobs, timeout, scheduler))


def check_privacy(
    target: TargetLike,
    problem: str | None = None,
    *,
    epsilon: Real | None = None,
    delta: Real | None = None,
    samples: int = defaults.PRIVACY_SAMPLES,
    alpha: Real = defaults.ALPHA,
    pair: tuple[GraphLike, GraphLike] | None = None,
    float_bits: bool = True,
    weights: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    timeout: float = defaults.TIMEOUT,
    scheduler: str | None = None,
) -> Report:
    """Try to refute a privacy claim within `samples` calls. A pass certifies nothing."""
    problems = problems_of(target, problem)
    planned = [
        privacy_job(
            target,
            each,
            epsilon=epsilon,
            delta=delta,
            samples=samples // len(problems) or samples,
            alpha=probability(alpha, "alpha") / len(problems),
            float_bits=float_bits,
            pair=pair,
            weights=weights,
        )
        for each in problems
    ]
    return run_jobs(planned, seed, Execution(jobs, timeout, scheduler))


def check_replay(
    target: TargetLike,
    problem: str | None = None,
    *,
    epsilon: Real | None = None,
    examples: int = defaults.REPLAY_EXAMPLES,
    weights: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    timeout: float = defaults.TIMEOUT,
    scheduler: str | None = None,
) -> Report:
    """Audit, call by call, an algorithm that draws through its `noise` keyword."""
    planned = [
        replay_job(target, each, epsilon=epsilon, count=examples, weights=weights)
        for each in problems_of(target, problem)
    ]
    return run_jobs(planned, seed, Execution(jobs, timeout, scheduler))


def check_noise(
    target: TargetLike | Path,
    scale: Real,
    *,
    law: str | None = None,
    samples: int = defaults.NOISE_SAMPLES,
    alpha: Real = defaults.ALPHA,
    float_bits: bool = True,
    seed: int | None = None,
    jobs: int | None = None,
    timeout: float = defaults.TIMEOUT,
    scheduler: str | None = None,
) -> Report:
    """Test a sampler, or all the samples in a file, against a Laplace law."""
    level, expected = probability(alpha, "alpha"), noise_law(target, law, scale)
    if isinstance(target, Path) or _names_a_file(target):
        checks = run_tests(read_samples(str(target), expected), level, float_bits)
        return Report([replace(check, target=str(target)) for check in checks])
    job = noise_job(target, expected, samples, level, float_bits)
    return run_jobs([job], seed, Execution(jobs, timeout, scheduler))


def _names_a_file(target: TargetLike) -> bool:
    if not isinstance(target, str) or built_in(target) or target.startswith("cmd:"):
        return False
    return ":" not in target or Path(target).is_file()


def check_all(
    target: TargetLike,
    problem: str | None = None,
    *,
    epsilon: Real | None = None,
    delta: Real | None = None,
    bound: str | None = None,
    beta: Real | None = None,
    factor: Real | None = None,
    weights: str | None = None,
    examples: int | None = None,
    samples: int | None = None,
    alpha: Real = defaults.ALPHA,
    float_bits: bool = True,
    seed: int | None = None,
    jobs: int | None = None,
    timeout: float = defaults.TIMEOUT,
    scheduler: str | None = None,
) -> Report:
    """Every check that applies. "dpgh" without a problem stands for all of our algorithms."""
    whole_reference = target == "dpgh" and problem is None
    targets = (
        [name for name in BUILT_INS if name.startswith("dpgh")] if whole_reference else [target]
    )
    subjects = [(each, task) for each in targets for task in problems_of(each, problem)]
    level = probability(alpha, "alpha") / (2 * len(subjects) + whole_reference)
    planned: list[Job] = []
    if whole_reference:
        law = noise_law(target, None, 2.5)
        planned.append(noise_job(target, law, defaults.NOISE_SAMPLES, level, float_bits))
    for each, task in subjects:
        known = traits(each)
        private = known.method is not None or (epsilon is not None and not whole_reference)
        budget = epsilon if private else None
        if task != "values":
            count = examples or (200 if whole_reference else defaults.EXAMPLES)
            planned.append(
                cuts_job(
                    each,
                    task,
                    epsilon=budget,
                    bound=bound,
                    alpha=level,
                    count=count,
                    weights=weights,
                    beta=beta,
                    factor=factor,
                    form_only=True,
                )
            )
        if private or task == "values":
            calls = samples or (6000 if whole_reference else defaults.PRIVACY_SAMPLES)
            planned.append(
                privacy_job(
                    each,
                    task,
                    epsilon=budget,
                    delta=delta,
                    samples=calls,
                    alpha=level,
                    float_bits=float_bits,
                    weights=weights,
                )
            )
        if private and not (delta and float(delta)) and not known.delta:  # replay adds up pure ε
            count = examples or (60 if whole_reference else defaults.REPLAY_EXAMPLES)
            planned.append(
                replay_job(each, task, epsilon=budget, count=count, weights=weights, optional=True)
            )
    return run_jobs(planned, seed, Execution(jobs, timeout, scheduler))
