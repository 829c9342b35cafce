"""`recheck`: run the witnesses of a saved report again, on the code as it is now."""

from collections.abc import Callable
from dataclasses import replace

from dpgh.errors import InputError
from dpgh.files.text import located
from dpgh.files.trees import read_claimed_tree
from dpgh.model.graph import Graph
from dpgh_check.api import check_noise
from dpgh_check.cuts import check as cuts
from dpgh_check.cuts.verify import verify_tree
from dpgh_check.flags import taking
from dpgh_check.noise import check as noise
from dpgh_check.options import RecheckOptions, TargetLike
from dpgh_check.privacy import check as privacy
from dpgh_check.records import Witness
from dpgh_check.replay import check as replay
from dpgh_check.report import Check, Report, keeping
from dpgh_check.reports.saved import read_report
from dpgh_check.running import Job, chosen_seed, run_jobs
from dpgh_check.selfcheck.check import recheck_job
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.targets.resolve import resolve

_RECHECKS: dict[str, Callable[[str, Witness, Pool, Seeds], Check]] = {
    "cuts": cuts.recheck,
    "breakdown": cuts.recheck,
    "privacy": privacy.recheck,
    "lower-bound": privacy.recheck,
    "replay": replay.recheck,
}


@taking(RecheckOptions)
def recheck_report(options: RecheckOptions) -> Report:
    """This starts the target that the report names, unless another is given.

    A statistical witness is tested on fresh samples. For a report of `verify`, the target is the
    file of a tree.
    """
    saved = [(each, each.witness) for each in read_report(options.path).checks if each.witness]
    if not saved:
        raise InputError(f"{options.path}: the report has no witness to run again")
    options = replace(options, seed=chosen_seed(options.seed))
    checks: list[Check] = []
    with keeping(checks, options.seed):
        for number, (check, witness) in enumerate(saved):
            if all(earlier != witness for _, earlier in saved[:number]):  # as tests of noise share
                checks += _again(
                    check.name, witness, options.target or check.target, options
                ).checks
    return Report(checks, options.seed)


def _again(
    name: str, witness: Witness, target: TargetLike | None, options: RecheckOptions
) -> Report:
    if witness["kind"] == "tree":
        with located(options.path):
            return _tree(witness, target)
    if "probe" in witness:
        return run_jobs([recheck_job(witness)], options)
    if target is None:
        raise InputError(f"{options.path}: the report names no target; give one with --target")
    if witness["kind"] == "noise":
        return check_noise(
            target,
            witness["scale"],
            law=witness["law"],
            samples=witness["samples"],
            alpha=witness["alpha"],
            float_bits=witness["float_bits"],
            seed=options.seed,
            jobs=options.jobs,
            timeout=options.timeout,
            scheduler=options.scheduler,
        )
    again = _RECHECKS[witness["kind"]] if witness["problem"] != "noise" else noise.recheck
    job = Job(
        name,
        resolve(target, witness["problem"]),
        lambda pool, seeds, _: [again(name, witness, pool, seeds)],
    )
    return run_jobs([job], options)


def _tree(witness: Witness, tree_file: TargetLike | None) -> Report:
    names = witness["vertices"]
    graph = Graph.from_edges([(names[u], names[v], w) for u, v, w in witness["edges"]], names)
    if tree_file is None or tree_file == "-" or callable(tree_file):
        raise InputError("give the file of the tree with --target")
    report = verify_tree(graph, read_claimed_tree(tree_file), witness["max_error"])
    return Report([replace(check, target=str(tree_file)) for check in report.checks])
