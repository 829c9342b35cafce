"""What the calls that showed no new failure are evidence of."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from dpgh_check import problems
from dpgh_check.cuts.claim import AccuracyClaim
from dpgh_check.cuts.tester import TIMED_OUT
from dpgh_check.cuts.trial import Trial
from dpgh_check.problems.judgement import Judgement
from dpgh_check.records import Figures
from dpgh_check.report import Check
from dpgh_check.words import counted, labelled


def summary(trials: Sequence[Trial], claim: AccuracyClaim, form_only: bool) -> Check:
    """With `form_only`, a target that claims no bound passes on well-formed answers."""
    taken = [trial for trial in trials if not trial.outcome.skipped]
    answered = [trial for trial in taken if not trial.failure]
    tested = [trial for trial in answered if not trial.vacuous]
    skipped, failed = len(trials) - len(taken), len(taken) - len(answered)
    vacuous, misses = len(answered) - len(tested), sum(trial.missed for trial in tested)
    worst = _worst(answered)
    figures = Figures(examples=len(trials), skipped=skipped, vacuous=vacuous, misses=misses)
    name = trials[0].case.problem
    check = Check(name, "inconclusive", "", _details(trials), figures | worst.figures())

    if 2 * skipped > len(trials):
        words = f"the target skipped {skipped:,} of {len(trials):,} graphs"
        return replace(check, summary=f"{words}; say what it needs with --assume and --weights")
    if 2 * (skipped + sum(trial.failure == TIMED_OUT for trial in trials)) > len(trials):
        return replace(check, summary="on most graphs the target gave no answer in time")
    if unseen := sorted(set(_origins(trials)) - set(_origins(taken))):
        return replace(check, summary=f"the target skipped every example from {unseen[0]}")
    largest = max(trial.case.n for trial in taken)
    graphs = f"{counted(len(taken), 'graph')} of up to {largest:,} vertices"
    if claim.unbounded:
        words = f"{vacuous} answers are well-formed; to judge them give --bound"
        check = replace(check, summary=words, details=[*worst.error_lines(), *check.details])
        return replace(check, name=f"{name} form", verdict="pass") if form_only else check
    judged = any(trial.judgement and trial.case.edges for trial in tested)
    if not judged and (vacuous or not failed):
        words = f"no answer on {graphs} had a bound below the graph's total weight to meet"
        return replace(check, summary=words, details=[*worst.error_lines(), *check.details])

    held, counts = "exact", []
    if approximate := claim.factor != 1 and problems.named(name).has_factor:
        held = f"within {claim.factor:g} times the optimum"
    if bounded := misses or any(trial.bound for trial in taken):
        held = f"{held} plus the bound" if approximate else "within the bound"
        counts += [f"{vacuous} vacuous", f"{misses} missed"]
    if skipped:
        counts.append(f"{skipped:,} skipped")
    if failed:
        held = "no new kind of failure"
        counts.append(f"{failed:,} failed in known ways")
    aside = f" ({', '.join(counts)})" if counts else ""
    is_exact = not (approximate or bounded)
    brief = f"{len(tested):,} graphs {'exact' if is_exact else 'in bound'}"
    return replace(check, verdict="pass", summary=f"{held} on {graphs}{aside}", brief=brief)


def _worst(trials: Sequence[Trial]) -> Judgement:
    judged = [trial.judgement for trial in trials if trial.judgement]
    cuts = [each.max_cut_error for each in judged if each.max_cut_error is not None]
    values = [each.max_value_error for each in judged if each.max_value_error is not None]
    return Judgement(max(cuts, default=None), max(values, default=None), ())


def _origins(trials: Sequence[Trial]) -> Counter[str]:
    return Counter(trial.case.origin for trial in trials if trial.case.origin)


def _details(trials: Sequence[Trial]) -> list[str]:
    notes = Counter(note for trial in trials if trial.judgement for note in trial.judgement.notes)
    reasons = Counter(str(t.outcome).partition(": ")[2] for t in trials if t.outcome.skipped)
    taken = [trial for trial in trials if not trial.outcome.skipped]
    return [
        *(labelled("tried", f"{n:,} from {source}") for source, n in _origins(taken).items()),
        *(labelled("skipped", f"{n:,}: {reason}") for reason, n in reasons.most_common(3)),
        *(labelled("note", f"on {counted(n, 'graph')} {note}") for note, n in notes.items()),
    ]
