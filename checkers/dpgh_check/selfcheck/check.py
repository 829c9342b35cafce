"""What `all dpgh` adds: probes of the functions and commands that users of `dpgh` run.

`releases.py` lists those. Each probe takes a subject, coins and its share of α, and returns a
`ProbePass` or raises a `ProbeFailure`. It runs in a process of the pool, since it patches `dpgh`.
"""

import traceback
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from random import Random
from typing import NamedTuple, cast

from dpgh.errors import InputError
from dpgh.progress import track
from dpgh_check.memory import Memory
from dpgh_check.records import Request, Witness
from dpgh_check.report import Check
from dpgh_check.running import Job
from dpgh_check.selfcheck import accuracy, budget, ledger, measured, randomness
from dpgh_check.selfcheck.findings import ProbeFailure, ProbePass
from dpgh_check.selfcheck.releases import RELEASES
from dpgh_check.targets.calls import Batch, Function, Outcome
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.targets.resolve import Target


class Probe(NamedTuple):
    run: Callable[[str, Random, float], ProbePass]
    subjects: Collection[str]
    part: str
    """What it is a probe of, in the summary."""
    skipped_with: str | None = None
    """The check whose kind of work it does."""


_RELEASES, _KERNEL, SAMPLER = "every release", "the kernel", "the sampler"
PROBES = {
    "budget": Probe(budget.check_budget, RELEASES, _RELEASES, "replay"),
    "unseeded": Probe(randomness.check_unseeded, RELEASES, _RELEASES),
    "record": Probe(budget.check_record, RELEASES, _RELEASES),
    "accuracy": Probe(accuracy.check_accuracy, RELEASES, _RELEASES, "cuts"),
    "measured error": Probe(measured.check_statement, measured.MEASURING, _RELEASES, "cuts"),
    "tree error": Probe(measured.check_tree_error, ["SecretGraph"], _KERNEL, "cuts"),
    "refusals": Probe(ledger.check_refusals, ["SecretGraph"], _KERNEL, "replay"),
    "worst pair": Probe(ledger.check_worst_pair, ["SecretGraph"], _KERNEL),
    "shortcuts": Probe(accuracy.check_shortcuts, ["exact_tree"], _KERNEL, "cuts"),
    "copies": Probe(randomness.check_copies, ["NoiseSource"], SAMPLER),
    "law": Probe(randomness.check_law, randomness.LAWS, SAMPLER),
    "sampler": Probe(randomness.check_sampler, (), SAMPLER),  # at the scales that are in use
}
_REQUEST = Request(problem="release")
_TARGET = Target("dpgh", f"{__name__}:probe")


def probes_job(alpha: float, skip: Collection[str]) -> Job:
    def body(pool: Pool, seeds: Seeds, _: Memory) -> list[Check]:
        [[scales]] = pool.map([Batch(_REQUEST, [0], _scales)])
        pairs = [(kind, subject) for kind, each in PROBES.items() for subject in each.subjects]
        pairs += [("sampler", scale) for scale in cast(list[str], scales.value)]
        planned = [
            Witness(probe=kind, subject=subject, alpha=alpha / len(pairs), seed=seed)
            for (kind, subject), seed in zip(pairs, seeds.fresh(len(pairs)), strict=True)
            if PROBES[kind].skipped_with not in skip
        ]
        return _run(pool, planned)

    return Job("releases", _TARGET, body, remembers=False, by_counting=lambda _: False)


def recheck_job(witness: Witness) -> Job:
    if witness["probe"] not in PROBES:
        raise InputError(f"the report names an unknown probe, {witness['probe']!r}")
    return replace(probes_job(0, ()), body=lambda pool, seeds, _: _run(pool, [witness]))


def _run(pool: Pool, planned: Sequence[Witness]) -> list[Check]:
    batches = [Batch(_REQUEST, [each["seed"]], partial(_probe, each)) for each in planned]
    done = zip(track(batches, "releases"), pool.map(batches), strict=True)
    return [cast(Check, outcome.value) for _, (outcome,) in done]


def _probe(plan: Witness, function: Function, request: Request, seed: int) -> Outcome:
    return Outcome(function(plan["probe"], plan["subject"], plan["alpha"], seed))


def _scales(function: Function, request: Request, seed: int) -> Outcome:
    return Outcome([str(scale) for scale in randomness.scales_in_use()])


def probe(kind: str, subject: str, alpha: float, seed: int) -> Check:
    name = f"{subject} {kind}"
    if kind == "sampler":
        name = f"sampler at scale {randomness.shown(subject)}"
    witness = Witness(kind="own", probe=kind, subject=subject, alpha=alpha, seed=seed)
    check = Check(name, "violation", "", witness=witness, algorithm=PROBES[kind].part, brief=kind)
    try:
        words, figures, details = PROBES[kind].run(subject, Random(seed), alpha)
    except ProbeFailure as failure:
        return replace(check, summary=str(failure), details=failure.details)
    except Exception as error:
        places = [place.rstrip() for place in traceback.format_tb(error.__traceback__)[-2:]]
        return replace(check, summary=f"it raised {type(error).__name__}: {error}", details=places)
    return replace(
        check, verdict="pass", summary=words, details=details, figures=figures, witness=None
    )
