"""The search for a pair and an event. Calls go to the pairs that look most promising."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from dpgh_check.graphs.neighbours import Pair
from dpgh_check.privacy.guessing import NO_GUESS, Guesser, Guesses, PlannedTest
from dpgh_check.privacy.observer import SKIPPED, Observer, why_unanswered
from dpgh_check.problems.features import PARTLY_SEEN, Features

_LEAST_CALLS_FOR_A_PAIR = 30
_FIRST_SHARE = 0.3
_CLEAR_GAP = 2.8
_COST_OF_A_VERTEX = 0.003
"""Of two equally promising pairs, the smaller is cheaper to run and easier to read."""


@dataclass(eq=False)
class Candidate:
    """A pair, what it has returned so far, and the best events for it."""

    pair: Pair
    samples: tuple[list[Features], list[Features]] = field(default_factory=lambda: ([], []))
    guesses: Guesses = field(default_factory=Guesses)
    calls: int = 0
    unanswered: Counter[str] = field(default_factory=Counter)
    """Why calls gave no answer, and how many."""
    partly_seen: bool = False

    @property
    def skipped(self) -> bool:
        return SKIPPED in self.unanswered

    @property
    def answered(self) -> bool:
        return not self.skipped and 2 * self.unanswered.total() < self.calls

    @property
    def promise(self) -> float:
        return self.guesses.best.promise - _COST_OF_A_VERTEX * min(40, self.pair.first.n)

    @property
    def bits_promise(self) -> float:
        return (self.guesses.in_float_bits or NO_GUESS).promise

    @property
    def one_sided_hits(self) -> int:
        return max((guess.hits for guess in self.guesses.one_sided), default=0)


@dataclass
class Search:
    observer: Observer
    planned: PlannedTest
    float_bits: bool
    tried: list[Candidate] = field(default_factory=list)
    remaining: list[Candidate] = field(default_factory=list)
    """The candidates of the last round, except those that the target skips."""

    def on_one(self, pair: Pair, calls: int) -> None:
        self.tried = [Candidate(pair)]
        self._round(self.tried, calls, thorough=True)

    def among(self, saved: Sequence[Pair], pairs: Iterator[Pair], calls: int) -> None:
        """One round tries many pairs, and three more narrow them down."""
        end = self.observer.calls + calls
        each = max(_LEAST_CALLS_FOR_A_PAIR, int(calls**0.5))
        count = max(1, int(calls * _FIRST_SHARE / each))
        self.tried = [
            Candidate(pair) for pair in dict.fromkeys([*saved[:count], *islice(pairs, count)])
        ]
        self._round(self.tried, min(calls, each * len(self.tried)), thorough=False)
        for rounds_left, kept in ((3, max(3, count // 4)), (2, max(2, count // 15)), (1, 1)):
            share = (end - self.observer.calls) // rounds_left
            self._round(self._promising(kept), share, thorough=rounds_left == 1)

    def _round(self, candidates: Sequence[Candidate], calls: int, thorough: bool) -> None:
        for dropped in {*self.remaining} - {*candidates}:
            dropped.samples = [], []
        each = calls // max(1, 2 * len(candidates))
        plan = [(candidate.pair, (each, each)) for candidate in candidates]
        for number, graph, rows in self.observer.observe(plan, "search"):
            candidate = candidates[number]
            candidate.samples[graph].extend(rows)
            candidate.calls += len(rows)
            candidate.unanswered += why_unanswered(rows)
            candidate.partly_seen |= any(PARTLY_SEEN in row for row in rows)
        self.remaining = [candidate for candidate in candidates if not candidate.skipped]
        for candidate in self.remaining:
            if candidate.calls:
                candidate.guesses = Guesser(*candidate.samples, self.planned).guesses(
                    thorough, self.float_bits
                )

    def _promising(self, count: int) -> list[Candidate]:
        """The best, and always the simplest: a small or rare leak shows only after many calls."""
        if not self.remaining:
            return []
        kept = sorted(self.remaining, key=lambda candidate: -candidate.promise)[:count]
        kept += [candidate for candidate in self.remaining if candidate.answered][:1]
        kept.append(max(self.remaining, key=lambda candidate: candidate.one_sided_hits))
        in_bits = max(self.remaining, key=lambda candidate: candidate.bits_promise)
        if in_bits.bits_promise > in_bits.promise:
            kept.append(in_bits)
        widest = max(self.remaining, key=lambda candidate: candidate.guesses.width_gap)
        if widest.guesses.width_gap > _CLEAR_GAP:
            kept.append(widest)
        return [candidate for candidate in self.remaining if candidate in kept]
