"""What an audit saw: the graphs on which the target answered, and why it did not on others."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import comb

from dpgh_check.graphs.neighbours import relation_line
from dpgh_check.privacy.search import Candidate, Search
from dpgh_check.report import Check
from dpgh_check.words import counted, labelled


def added_to(check: Check, search: Search) -> Check:
    """The check with what was tried. If too little was, a pass becomes inconclusive."""
    tried, calls, figures = search.tried, search.observer.calls, check.figures.copy()
    if check.verdict != "violation":
        if gap := _gap(tried):
            figures.pop("epsilon_refutable", None)
            figures.pop("one_sided_refutable", None)
            check = replace(check, verdict="inconclusive", summary=gap, details=())
        check = replace(check, details=[*_lines(tried), *check.details])
    effort = f"{calls:,} calls on {counted(len(tried), 'pair')}"
    summary = f"{check.summary} [{effort} of {tried[0].pair.neighbours} neighbours]"
    most = max((each.pair.first.n for each in tried if each.answered), default=0)
    figures.update({"samples": calls, "pairs": len(tried), "max_vertices": most})
    return replace(check, summary=summary, figures=figures)


def cause(unanswered: Counter[str]) -> str:
    text = unanswered.most_common(1)[0][0]
    return text if len(text) <= 300 else f"{text[:300]}..."


def _gap(candidates: Sequence[Candidate]) -> str | None:
    """Why too little was seen for a pass, if so."""
    wanted = [candidate for candidate in candidates if not candidate.skipped]
    if not wanted:
        return "the target skipped every pair; give it graphs with --graph or --pair"
    failed = [candidate for candidate in wanted if not candidate.answered]
    if 2 * len(failed) < len(wanted):
        return None
    where = (
        "most calls"
        if len(candidates) == 1
        else f"on {len(failed)} of {len(wanted)} pairs most calls"
    )
    return f"{where} gave no answer to judge ({_cause_among(failed)})"


def _lines(candidates: Sequence[Candidate]) -> list[str]:
    answered = [candidate for candidate in candidates if candidate.answered]
    failed = [
        candidate for candidate in candidates if not (candidate.answered or candidate.skipped)
    ]
    found = [relation_line(candidates[0].pair.neighbours)]
    if answered:
        found.append(labelled("tried", _graphs(answered)))
    if skipped := len(candidates) - len(answered) - len(failed):
        found.append(labelled("skipped", f"{counted(skipped, 'pair')}, at the target's wish"))
    if failed:
        found.append(labelled("no answer", f"{_sizes(failed)} ({_cause_among(failed)})"))
    if long := [candidate for candidate in answered if candidate.partly_seen]:
        found.append(labelled("unseen", f"on {_sizes(long)}, the far end of a very long output"))
    return found


def _cause_among(candidates: Sequence[Candidate]) -> str:
    unanswered = sum((candidate.unanswered for candidate in candidates), Counter[str]())
    return cause(unanswered) if unanswered else "no call was made"


def _graphs(candidates: Sequence[Candidate]) -> str:
    cases = [
        case for candidate in candidates for case in (candidate.pair.first, candidate.pair.second)
    ]
    weights = {weight for case in cases for *_, weight in case.edges}
    densities = (round(100 * len(case.edges) / comb(case.n, 2)) for case in cases)
    kind = "whole and fractional" if any(weight % 1 for weight in weights) else "whole"
    return (
        f"{_sizes(candidates)}, {_span(densities)}% dense, with {kind} weights of {_span(weights)}"
    )


def _sizes(candidates: Sequence[Candidate]) -> str:
    sizes = _span(candidate.pair.first.n for candidate in candidates)
    return f"{counted(len(candidates), 'pair')} of {sizes} vertices"


def _span(numbers: Iterable[float]) -> str:
    ordered = sorted(numbers)
    ends = (f"{x:.2g}" if x % 1 or x > 10**6 else f"{x:,.0f}" for x in (ordered[0], ordered[-1]))
    return " to ".join(dict.fromkeys(ends))
