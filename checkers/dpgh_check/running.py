"""What every check of a target shares: its seed, its processes, its memory, and breakdowns."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from dpgh.model.numbers import as_probability
from dpgh.progress import track
from dpgh_check.graphs.case import Case
from dpgh_check.memory import Database, Memory, known_failures
from dpgh_check.options import OnGraphs, Real, Running
from dpgh_check.records import Witness, witness_on
from dpgh_check.report import Check, Report, keeping
from dpgh_check.targets.pool import Execution, Pool, Seeds, SharedStream
from dpgh_check.targets.resolve import Target
from dpgh_check.targets.worker import Breakdown
from dpgh_check.words import labelled


@dataclass(frozen=True)
class Job:
    """A check whose arguments are known to be good, ready to run."""

    name: str
    target: Target
    body: Callable[[Pool, Seeds, Memory], Sequence[Check]]
    """It may be run a second time."""
    other_names: Sequence[str] = ()
    """Of the checks that it may return."""
    remembers: bool = True
    by_counting: Callable[[Check], bool] = lambda _: True
    """Whether a violation rests on the samples being independent, once the pool was probed."""
    algorithm: str = ""
    one_copy: bool = False


def run_jobs(jobs: Sequence[Job], options: Running) -> Report:
    """Each job recalls what earlier runs found, runs on processes of its own, and is remembered."""
    seed = chosen_seed(options.seed)
    execution = Execution(options.jobs, options.timeout, options.scheduler)
    known, database = _open_memory(jobs, options)
    checks: list[Check] = []
    with keeping(checks, seed):
        for job, excused in zip(track(jobs, "checks"), known, strict=True):
            name, target = job.name, job.target.name
            memory = Memory(known=excused)
            if database and job.remembers:
                memory = replace(database.recall(name, target), known=excused)
            found = [replace(each, target=target) for each in _run(job, seed, memory, execution)]
            if database and job.remembers:
                database.keep(name, target, found)
            for check in memory.applied_to(found):
                checks.append(replace(check, algorithm=check.algorithm or job.algorithm))
    return Report(checks, seed)


def _open_memory(
    jobs: Sequence[Job], options: Running
) -> tuple[list[list[Check]], Database | None]:
    """The known failures of each job, and the database."""
    known: list[list[Check]] = [[] for _ in jobs]
    if not isinstance(options, OnGraphs):
        return known, None
    if options.known is not None:
        subjects = [(job.target.name, [job.name, *job.other_names]) for job in jobs]
        known = known_failures(options.known, subjects)
    return known, None if options.database is None else Database(options.database)


def _run(job: Job, seed: int, memory: Memory, execution: Execution) -> Sequence[Check]:
    try:
        with Pool(job.target, execution, job.one_copy) as pool:
            found = job.body(pool, Seeds(f"{seed}/{job.name}"), memory)
            if any(check.verdict == "violation" and job.by_counting(check) for check in found):
                pool.require_independence()
            return found
    except Breakdown as breakdown:
        check = broken_down(job.name, breakdown)
        if not memory.is_known(check):
            return [check]
        return [check, Check(job.name, "inconclusive", "the check ends at that known failure")]
    except SharedStream:
        return _run(replace(job, one_copy=True), seed, memory, execution)


def chosen_seed(seed: int | None) -> int:
    """The report names it, so that any run can be repeated."""
    return secrets.randbits(31) if seed is None else seed


def broken_down(name: str, breakdown: Breakdown) -> Check:
    request, output = breakdown.request, breakdown.error_output
    details = [labelled("input", Case.from_request(request) if "n" in request else request)]
    for stream, text in (("stdout", breakdown.output), ("stderr", output)):
        if text:
            details.append(labelled(stream, "\n".join(text.split("\n")[-12:])))
    witness = witness_on(
        request, Witness(kind="breakdown", seed=breakdown.seed, error_output=output)
    )
    summary = f"the target {breakdown.reason}"
    return Check(name, "violation", summary, details, witness=witness, failure=breakdown.failure)


def too_slow(name: str, breakdown: Breakdown) -> Check:
    """On a large graph, slow and stuck look the same."""
    size = f"{breakdown.request['n']:,} vertices and {len(breakdown.request['edges']):,} edges"
    hint = "it may only be slow; raise --timeout, or keep to smaller graphs"
    return Check(name, "inconclusive", f"on {size} the target {breakdown.reason}", [hint])


def probability(value: Real, what: str) -> float:
    return float(as_probability(value, what))
