"""The test of the events that the search chose, on samples that had no part in choosing them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from dpgh_check.graphs.neighbours import Pair
from dpgh_check.privacy.bounds import REFUTED, PrivacyClaim, loss_bound
from dpgh_check.privacy.coverage import cause
from dpgh_check.privacy.events import Event, FeatureTable, Floats, OneOf
from dpgh_check.privacy.guessing import Guess
from dpgh_check.privacy.observer import SKIPPED, Observer, why_unanswered
from dpgh_check.privacy.power import Effort, surprising_hits, worth
from dpgh_check.privacy.search import Candidate, Search
from dpgh_check.records import Distributions, Evidence, Figures, Witness, witness_on
from dpgh_check.report import Check
from dpgh_check.words import labelled

_BITS_HINT = "this shows only in the low bits of floats; --no-float-bits turns the check off"
_MOST_SHOWN = 5000


@dataclass
class EventCounts:
    """Each list is by graph, with first the one on which the event was guessed the likelier."""

    pair: Pair
    guess: Guess
    unanswered: Counter[str]
    hits: list[int] = field(default_factory=lambda: [0, 0])
    calls: list[int] = field(default_factory=lambda: [0, 0])
    labels: list[Counter[str]] = field(default_factory=lambda: [Counter(), Counter()])
    scores: list[list[Floats]] = field(default_factory=lambda: [[], []])

    def add(self, graph: int, table: FeatureTable) -> None:
        graph ^= self.guess.swapped
        last = self.guess.event.conditions[-1]
        if not isinstance(last, OneOf):
            self.scores[graph].append(last.scores(table))
        elif self.calls[graph] < _MOST_SHOWN:
            self.labels[graph].update(table.texts(last.feature))
        self.hits[graph] += int(self.guess.event.holds(table).sum())
        self.calls[graph] += len(table.rows)

    def distributions(self) -> Distributions:
        """What the event looks at, on each graph: shares by label, or a histogram."""
        last = self.guess.event.conditions[-1]
        feature = getattr(last, "feature", "the fitted score")
        if isinstance(last, OneOf):
            total = self.labels[0] + self.labels[1]
            labels = sorted(total, key=lambda x: (-total[x] * (1 + 9 * (x in last.labels)), x))[:12]
            shares = [[seen[x] / max(1, seen.total()) for x in labels] for seen in self.labels]
            chosen = [label in last.labels for label in labels]
            return {"feature": feature, "labels": labels, "shares": shares, "chosen": chosen}
        scores = [np.concatenate([np.empty(0), *batches]) for batches in self.scores]
        known = np.concatenate(scores)
        known = known[np.isfinite(known)]
        low, high = np.quantile(known, [0.002, 0.998]) if len(known) else (0, 0)
        margin = max(high - low, abs(high) * 1e-9) / 80 or 0.5
        bins = np.linspace(low - margin, high + margin, 42)
        shares = [(np.histogram(x, bins)[0] / max(1, len(x))).round(5).tolist() for x in scores]
        span = [getattr(last, "low", getattr(last, "threshold", None)), getattr(last, "high", None)]
        return {"feature": feature, "bins": bins.tolist(), "shares": shares, "span": span}


def confirm(
    search: Search, claim: PrivacyClaim, calls: int, alpha: float, bits_alpha: float
) -> list[Check]:
    """The main check and, if the target returns floats, the float-bits check. They share α."""
    bits_candidate = max(search.remaining, key=lambda candidate: candidate.bits_promise)
    bits = bits_candidate.guesses.in_float_bits
    if bits:
        alpha -= bits_alpha
    candidate, shares = _chosen(search, claim, alpha)
    guesses, own_bits = [guess for guess, _ in shares], candidate.guesses.in_float_bits
    apart: list[EventCounts] = []
    if own_bits and (
        bits_candidate is candidate or bits_candidate.bits_promise <= claim.epsilon / 2
    ):
        guesses.append(own_bits)  # one set of calls serves both
    elif bits:
        apart = count(search.observer, bits_candidate.pair, [bits], calls // 4)
        calls -= calls // 4
    all_counts = count(search.observer, candidate.pair, guesses, calls) + apart

    problem = candidate.pair.first.problem
    found = [
        conclude(f"{problem} privacy", counts, claim, alpha * share)
        for counts, (_, share) in zip(all_counts, shares, strict=False)
    ]
    refuting = [check for check in found if check.verdict == "violation"]
    if refuting:  # then the leak does not need the low bits to show
        return [max(refuting, key=lambda check: check.figures["epsilon_lower_bound"])]
    main = _with_power(
        found[0], Effort(claim, alpha, candidate.calls / 2, calls / 2), all_counts[0]
    )
    if not bits:
        return [main]
    in_bits = conclude(f"{problem} float bits", all_counts[-1], claim, bits_alpha)
    if in_bits.verdict == "violation":
        return [main, replace(in_bits, details=[*in_bits.details, _BITS_HINT])]
    return [main, replace(in_bits, evidence=None, brief="float bits")]


def _chosen(
    search: Search, claim: PrivacyClaim, alpha: float
) -> tuple[Candidate, list[tuple[Guess, float]]]:
    """The pair to test, and its events with their shares of α.

    Rare outputs that only one graph gave have little promise, since a few samples cannot show that
    the other never gives them. They get their turn when no common event promises a refutation.
    The thresholds and shares here decide only the power: any choice leaves the test valid.
    """
    candidate = max(search.remaining, key=lambda candidate: candidate.promise)
    if candidate.guesses.best.promise > 1.3 * claim.epsilon:
        return candidate, [(candidate.guesses.best, 1.0)]
    rare = max(search.remaining, key=lambda candidate: candidate.one_sided_hits)
    striking = rare.one_sided_hits >= surprising_hits(claim)
    if striking and candidate.guesses.best.promise <= claim.epsilon:
        effort = Effort(claim, alpha, rare.calls / 2, search.planned.calls / 2)
        if effort.refutes(min(1, 2 * rare.one_sided_hits / effort.searched), 0):
            candidate = rare
    others = [
        guess
        for guess in candidate.guesses.one_sided
        if guess.event != candidate.guesses.best.event
    ]
    share = 0.0
    if others:
        share = 0.2 if striking and candidate is rare else 0.03
    return candidate, [
        (candidate.guesses.best, 1 - share),
        *((g, share / len(others)) for g in others),
    ]


def _with_power(check: Check, effort: Effort, counts: EventCounts) -> Check:
    if check.verdict != "pass":
        return check
    words, figures = worth(effort, counts.hits[0] / max(1, counts.calls[0]))
    if not figures:
        summary = f"these calls are too few to refute {effort.claim}, even on a total leak"
        return replace(check, verdict="inconclusive", summary=summary)
    brief = "ε not refuted"
    if "epsilon_refutable" in figures:
        brief += f" ({figures['epsilon_refutable'] / effort.claim.epsilon:.1f}ε would be)"
    details = [labelled("power", words)]
    return replace(check, details=details, figures=check.figures | figures, brief=brief)


# One event on one pair


def count(
    observer: Observer, pair: Pair, guesses: Sequence[Guess], calls: int
) -> list[EventCounts]:
    """A fair coin picks the graph for each call, as `loss_bound` needs."""
    heads = observer.seeds.getrandbits(calls).bit_count()
    unanswered = Counter[str]()
    all_counts = [EventCounts(pair, guess, unanswered) for guess in guesses]
    for _, graph, rows in observer.observe([(pair, (heads, calls - heads))], "test"):
        table = FeatureTable(rows)
        unanswered.update(why_unanswered(rows))
        for counts in all_counts:
            counts.add(graph, table)
    return all_counts


def conclude(name: str, counts: EventCounts, claim: PrivacyClaim, alpha: float) -> Check:
    pair = counts.pair.swapped() if counts.guess.swapped else counts.pair
    (hits, other), (on_graph, on_neighbour), calls = counts.hits, counts.calls, sum(counts.calls)
    bound = loss_bound(claim, hits, other, (on_graph, on_neighbour), alpha)
    reach = loss_bound(claim, calls / 2, 0, (calls / 2, calls / 2), alpha)
    figures = Figures(epsilon=claim.epsilon, delta=claim.delta, alpha=alpha)
    figures["neighbours"] = pair.neighbours
    figures["epsilon_lower_bound"], figures["epsilon_reach"] = _down(bound), _down(reach)
    fields: Witness = {
        "kind": "privacy",
        "neighbour_edges": pair.second.edges,
        "changed": pair.changed,
        "neighbours": pair.neighbours,
        "delta": claim.delta,
        "alpha": alpha,
        "event": str(counts.guess.event),
        "conditions": counts.guess.event.saved(),
        "hits": counts.hits,
        "calls": counts.calls,
    }
    record = witness_on(pair.first.request(), fields)
    evidence = Evidence(distributions=counts.distributions())
    check = Check(name, "inconclusive", "", (), figures, None, evidence | {"best": record})
    if SKIPPED in counts.unanswered:
        figures["epsilon_lower_bound"] = 0.0
        return replace(check, summary="the target skipped a graph of the pair that was tested")
    if bound > claim.epsilon:
        summary = f"{claim} is refuted: the loss is at least {_down(bound)} (α = {alpha:.2g})"
        seen = f"{hits:,} of {on_graph:,} calls on the graph, {other:,} of {on_neighbour:,}"
        details = [
            labelled("graph", pair.first),
            labelled("neighbour", f"the same, but {pair.difference()}"),
            labelled("event", counts.guess.event),
            labelled("counts", f"{seen} on the neighbour"),
        ]
        if any(weight % 1 for case in (pair.first, pair.second) for *_, weight in case.edges):
            details.append("if the claim is for whole weights only, give --weights int")
        return Check(
            name, "violation", summary, details, figures, record, evidence, failure=REFUTED
        )
    if 2 * counts.unanswered.total() >= calls:
        why = cause(counts.unanswered)
        return replace(check, summary=f"most calls gave no answer to judge ({why})")
    if reach <= claim.epsilon:
        most = f"these calls could show a loss of {reach:.2f} at most"
        return replace(check, summary=f"{most}, too little to refute {claim}")
    summary = f"{claim} is not refuted; the loss is at least {_down(bound)}"
    return replace(check, verdict="pass", summary=summary)


def retest(
    name: str,
    observer: Observer,
    pair: Pair,
    event: Event,
    claim: PrivacyClaim,
    calls: int,
    alpha: float,
) -> Check:
    """A saved pair and event, on fresh calls."""
    observer.probe(pair.first)
    [counts] = count(observer, pair, [Guess(0, event, swapped=False)], calls)
    check = conclude(name, counts, claim, alpha)
    effort = f"{observer.calls:,} calls on the saved pair of {pair.neighbours} neighbours"
    return replace(check, summary=f"{check.summary} [{effort}]")


def _down(bound: float) -> float:
    return int(bound * 1000) / 1000
