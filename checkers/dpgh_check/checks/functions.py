"""The checks as functions. Each mirrors a command, and returns its `Report`.

A target is a function, or any TARGET of the command line. A function object runs in this process,
on one core and without a time limit; name it as "module:function" to have it isolated.
"""

from dataclasses import replace
from pathlib import Path

from dpgh_check.core.arguments import execution, probability
from dpgh_check.core.flags import taking
from dpgh_check.core.options import CutsOptions, NoiseOptions, PrivacyOptions, ReplayOptions
from dpgh_check.core.running import run_jobs
from dpgh_check.cuts.job import cuts_job
from dpgh_check.noise.audit import run_tests
from dpgh_check.noise.job import noise_job, noise_law
from dpgh_check.noise.sample_files import read_samples
from dpgh_check.privacy.job import calls_allowed, privacy_job
from dpgh_check.replay.job import replay_job
from dpgh_check.targets.target import TargetLike, built_in, problems_of
from dpgh_check.verdicts import Report


@taking(CutsOptions)
def check_cuts(options: CutsOptions) -> Report:
    """Hold the target to exact answers or, with `epsilon`, to `bound` on all but a share β."""
    problems = problems_of(options.target, options.problem)
    each = replace(options, alpha=probability(options.alpha, "alpha") / len(problems))
    planned = [cuts_job(each, problem) for problem in problems]
    return run_jobs(planned, options.seed, execution(options))


@taking(PrivacyOptions)
def check_privacy(options: PrivacyOptions) -> Report:
    """Try to refute a privacy claim within `samples` calls. A pass certifies nothing."""
    problems = problems_of(options.target, options.problem)
    samples = calls_allowed(options)
    each = replace(
        options,
        samples=samples // len(problems) or samples,
        alpha=probability(options.alpha, "alpha") / len(problems),
    )
    planned = [privacy_job(each, problem) for problem in problems]
    return run_jobs(planned, options.seed, execution(options))


@taking(ReplayOptions)
def check_replay(options: ReplayOptions) -> Report:
    """Audit, call by call, an algorithm that draws through its `noise` keyword."""
    planned = [replay_job(options, each) for each in problems_of(options.target, options.problem)]
    return run_jobs(planned, options.seed, execution(options))


@taking(NoiseOptions)
def check_noise(options: NoiseOptions) -> Report:
    """Test a sampler, or all the samples in a file, against a Laplace law."""
    target = options.target
    if isinstance(target, Path) or _names_a_file(target):
        level = probability(options.alpha, "alpha")
        checks = run_tests(read_samples(str(target), noise_law(options)), level, options.float_bits)
        return Report([replace(check, target=str(target)) for check in checks])
    return run_jobs([noise_job(options, target)], options.seed, execution(options))


def _names_a_file(target: TargetLike) -> bool:
    if not isinstance(target, str) or built_in(target) or target.startswith("cmd:"):
        return False
    return ":" not in target or Path(target).is_file()
