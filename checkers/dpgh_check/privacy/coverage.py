"""What an audit saw: the graphs on which the target answered, and why it did not on others."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import comb

from dpgh_check.privacy.observer import Observer
from dpgh_check.words import counted, labelled


def gap(pairs: Sequence[Observer]) -> str | None:
    """Why too little was seen for a pass, if so."""
    wanted = [each for each in pairs if not each.skipped]
    failed = [each for each in wanted if not each.answered]
    if pairs and not wanted:
        return "the target skipped every pair; try --min-vertices, --assume, --graph or --pair"
    if not failed or 2 * len(failed) < len(wanted):
        return None
    where = "" if len(pairs) == 1 else f"on {len(failed)} of {len(wanted)} pairs "
    return f"{where}most calls gave no answer to judge ({_cause(failed)})"


def lines(pairs: Sequence[Observer]) -> list[str]:
    answered = [each for each in pairs if each.answered]
    failed = [each for each in pairs if not (each.answered or each.skipped)]
    found = [labelled("tried", _graphs(answered))] if answered else []
    if skipped := len(pairs) - len(answered) - len(failed):
        found.append(labelled("skipped", f"{counted(skipped, 'pair')}, at the target's wish"))
    if failed:
        found.append(labelled("no answer", f"{_sizes(failed)} ({_cause(failed)})"))
    if long := [each for each in answered if each.partly_seen]:
        found.append(labelled("unseen", f"on {_sizes(long)}, the far end of a very long output"))
    return found


def failures(observer: Observer, swapped: bool) -> str:
    """So that an event about an error quotes it."""
    graphs = ["on the graph ", "on the neighbour "]
    where = graphs[min(observer.failed_on) ^ swapped] if len(observer.failed_on) == 1 else ""
    return f"calls {where}failed with {_cause([observer]).removeprefix('an error: ')}"


def _cause(observers: Sequence[Observer]) -> str:
    [(text, _)] = sum((each.unanswered for each in observers), Counter[str]()).most_common(1)
    return text if len(text) <= 300 else f"{text[:300]}..."


def _graphs(pairs: Sequence[Observer]) -> str:
    cases = [case for each in pairs for case in (each.board.pair.first, each.board.pair.second)]
    weights = {weight for case in cases for *_, weight in case.edges}
    densities = (round(100 * len(x.edges) / comb(x.n, 2) / (1 + x.directed)) for x in cases)
    kind = "whole and fractional" if any(weight % 1 for weight in weights) else "whole"
    return f"{_sizes(pairs)}, {_span(densities)}% dense, with {kind} weights of {_span(weights)}"


def _sizes(pairs: Sequence[Observer]) -> str:
    sizes = _span(each.board.pair.first.n for each in pairs)
    return f"{counted(len(pairs), 'pair')} of {sizes} vertices"


def _span(numbers: Iterable[float]) -> str:
    ordered = sorted(numbers)
    ends = (f"{x:.2g}" if x % 1 or x > 10**6 else f"{x:,.0f}" for x in (ordered[0], ordered[-1]))
    return " to ".join(dict.fromkeys(ends))
