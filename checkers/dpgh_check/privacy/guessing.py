"""Choosing the events that promise the best bound on fresh samples.

Everything here is a guess from calls whose coins were shown. Only later calls give evidence.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import log, sqrt

import numpy as np
import scipy  # it loads `special` on first use

from dpgh_check.privacy.claims import Lines, PrivacyClaim
from dpgh_check.privacy.event_families import (
    Bends,
    Counts,
    EventFamily,
    absences,
    at_ends,
    at_medians,
    at_quantiles,
    intervals,
    label_sets,
    thresholds,
)
from dpgh_check.privacy.events import Between, Condition, Event, OneOf
from dpgh_check.problems.features import STATUS
from dpgh_check.problems.table import (
    FINEST_BIT,
    GRIDS,
    ITEM,
    LAST_BITS,
    FeatureTable,
    Floats,
    Mask,
    off_grid,
    text,
)

CAUTION = 2.3
"""Standard errors taken off an estimate, for being the best of many. With less, a lucky handful of
samples in a far tail too often beats a sound event."""
_MOST_COINS = 160_000
"""A board of many coins is played for no loss so close to the claim that it needs more."""


@dataclass(frozen=True)
class Guess:
    event: Event
    swapped: bool
    """Whether the event is the likelier on the second graph."""
    promise: float = 0.0
    """By about how much the last calls will pass the claim, as a loss. It allows for luck."""
    estimate: float = 1.0
    error: float = 0.0
    """The same without that allowance, and its standard error."""
    hits: int = 0
    """How often it was seen on the graph where it is the likelier."""
    in_float_bits: bool = False

    def hope(self, luck: float) -> float:
        return self.estimate + luck * self.error


NO_GUESS = Guess(Event((OneOf(STATUS, ("an error",)),)), False, -1000.0, -1000.0)


@dataclass(frozen=True)
class PlannedTest:
    """The size of the last bet, should it be on this guess."""

    lines: Lines
    coins: int
    alpha: float

    @staticmethod
    def of(claim: PrivacyClaim, calls: int, at_once: int, alpha: float) -> "PlannedTest":
        """A few lines are enough to guess by. A round gains little from more than 8 coins."""
        lines = Lines(*(x[len(x) // 8 :: 3, None] for x in claim.lines()))
        coins = calls * (at_once if claim.is_pure else min(8, at_once))
        return PlannedTest(lines, max(1, calls, min(_MOST_COINS, coins)), alpha)

    def promises(self, hits: Counts, other: Counts, each: float, caution: float | Floats) -> Floats:
        """The excess loss in `each` coins a graph, less what luck gave and the test will lose."""
        excess, other = np.maximum(hits - self.lines.intercepts * each, 1e-3), other + 1
        total = excess + other
        share = _wilson(excess / total, total, caution)
        share = _wilson(share, total * self.coins / (2 * each), -scipy.special.ndtri(self.alpha))
        promises: Floats = (np.log(share / (1 - share)) - np.log(self.lines.slopes)).max(axis=0)
        return promises


def _wilson(share: Floats, count: Counts, z: float | Floats) -> Floats:
    """Wilson's lower limit for a share, `z` standard errors down."""
    pull = z**2 / (2 * count)
    limit: Floats = share**2 / (share + pull + np.sqrt(pull * (pull + 2 * share * (1 - share))))
    return limit


# The guesses for one pair

_MOST_LABELS = 40
_MOST_IN_A_MODEL = 24
_RARE_EVENTS = 3
_CAUTION_OF_A_MODEL = 1.3
_PLAINNESS = 0.02
"""What an event gives up for a further condition: it wins only by being better."""

_Offer = tuple[tuple[Condition, ...], EventFamily]
"""A family, within the outputs that meet some conditions."""


@dataclass(frozen=True)
class Guesses:
    best: Guess = NO_GUESS
    one_sided: Sequence[Guess] = ()
    """Events that only one of the graphs gave, the most often seen first."""
    in_float_bits: Guess | None = None
    """None if no output had a fractional part."""
    width_gap: float = 0.0
    """Noise whose width follows the graph leaks in its tails, long before an event shows it."""

    def all(self) -> list[Guess]:
        others = [*self.one_sided, self.in_float_bits]
        return [self.best, *(x for x in others if x and x.event != self.best.event)]


class Guesser:
    """The coins of one board so far, and what the outputs showed at each."""

    def __init__(self, table: FeatureTable, first: Mask, planned: PlannedTest) -> None:
        self._table, self._first, self._planned = table, first, planned
        labels, numbers = self._table.names()
        self._labels = labels[:_MOST_LABELS]
        self._columns = {name: self._table.numbers(name) for name in numbers}
        self._gaps = screened(self._columns, self._first)
        self._luck = 2 * log(max(1, len(self._gaps) / 20))

    def guesses(self, thorough: bool, float_bits: bool) -> Guesses:
        if self._first.all() or not self._first.any():
            return Guesses()
        offers: list[_Offer] = [((), family) for family in self._families(thorough)]
        for given in self._conditions() if thorough else ():
            offers += [((given,), family) for family in self._within(given)]
        bits: list[_Offer] = [((), family) for family in self._of_bits()] if float_bits else []
        outputs = [name for name in self._gaps if name.startswith("output")][:4]
        widths = [width_gap(self._table.numbers(name), self._first) for name in outputs]
        in_bits = replace(self._best(bits), in_float_bits=True) if bits else None
        return Guesses(self._best(offers), _one_sided(offers), in_bits, max(widths, default=0.0))

    def _best(self, offers: Sequence[_Offer]) -> Guess:
        found = []
        for given, family in offers:
            for promise, index in self._picks(family):
                found.append((promise - _PLAINNESS * len(given), given, family, index))
        if not found:
            return NO_GUESS
        promise, given, family, index = max(found, key=lambda entry: entry[0])
        hits, other = family.hits[index], family.other[index]
        estimate = self._promises(family, hits, other, 0).item()
        event, error = Event((*given, family.member(index))), sqrt(1 / (hits + 1) + 1 / (other + 1))
        return Guess(event, family.swapped, promise, estimate, error, int(hits))

    def _picks(self, family: EventFamily) -> Iterator[tuple[float, int]]:
        """The member that looked best, and the one that a model prefers, which had no luck."""
        promises, luck = partial(self._promises, family), self._luck + family.luck
        seen = promises(family.hits, family.other, np.sqrt(CAUTION**2 + luck))
        yield float(seen.max()), int(seen.argmax())
        if family.expected:
            index = int(promises(*family.expected, 0.5).argmax())
            caution = np.sqrt(_CAUTION_OF_A_MODEL**2 + luck)
            yield promises(family.hits[index], family.other[index], caution).item(), index

    def _promises(
        self, family: EventFamily, hits: Counts, other: Counts, caution: float | Floats
    ) -> Floats:
        """As if the coins had fallen equally often each way."""
        each = len(self._first) / 2
        mine = np.count_nonzero(self._first ^ family.swapped)
        hits, other = hits * (each / mine), other * (each / (2 * each - mine))
        return self._planned.promises(hits, other, each, caution)

    def _families(self, thorough: bool) -> Iterator[EventFamily]:
        table, first = self._table, self._first
        for name in self._labels:
            yield from label_sets(table, name, first)
        for name in list(self._gaps)[: 16 if thorough else 4]:
            yield from intervals(name, table.numbers(name), first)
            if name in self._columns and not ITEM.fullmatch(name):  # the length tells of an item
                yield from absences(name, table.numbers(name), first)
        for names, bends in dict.fromkeys(self._models(thorough)):
            if len(names) > 1 or (thorough and names):
                columns = {name: table.numbers(name) for name in names}
                yield from thresholds(columns, first, bends, held_out=thorough)

    def _models(self, thorough: bool) -> Iterator[tuple[tuple[str, ...], Bends]]:
        """Which numbers to combine: those that tell more than chance would, and a few beyond."""
        chance = 1.5 + sqrt(2 * log(1 + len(self._gaps)))
        direct = tuple(name for name in self._gaps if is_direct(name))[:_MOST_IN_A_MODEL]
        telling = tuple(name for name, gap in self._gaps.items() if gap > chance)
        yield direct[: max(2, len({*direct} & {*telling}))], at_medians
        if thorough:
            yield direct[:1], at_medians
            yield direct[: 2 + len({*direct} & {*telling})], at_medians
            yield direct, at_ends
            yield telling[:6], at_quantiles

    def _conditions(self) -> Iterator[Condition]:
        """Within a common shape, or where a rare flag is up, a number may tell the graphs apart."""
        flags: list[tuple[int, Condition]] = []
        shapes: list[Condition] = []
        for name in self._labels:
            labels, codes = self._table.labels(name)
            counts = np.bincount(codes)
            order = np.argsort(-counts, kind="stable")[: len(labels) * (len(labels) > 1)]
            common = [code for code in order[:4] if counts[code] > len(codes) / 20]
            shapes += [OneOf(name, (text(labels[code]),)) for code in common]
            if 1 < len(labels) <= 4:
                flags.append((counts.min(), OneOf(name, (text(labels[order[-1]]),))))
        for name in list(self._gaps)[:300]:
            x = self._table.numbers(name)
            if len(np.unique(x[:50])) <= 3:
                values, counts = np.unique(x[~np.isnan(x)], return_counts=True)
                if 0 < len(values) <= 3:
                    rarest = float(values[counts.argmin()])
                    flags.append((counts.min(), Between(name, rarest, rarest)))
        rare = sorted((flag for flag in flags if flag[0] > 8), key=lambda flag: flag[0])
        yield from [*shapes[:6], *(condition for _, condition in rare[:3])]

    def _within(self, given: Condition) -> Iterator[EventFamily]:
        among = given.holds(self._table)
        if among.any():
            columns = {name: self._table.numbers(name)[among] for name in list(self._gaps)[:300]}
            telling = [name for name in screened(columns, self._first[among]) if name in columns]
            for name in telling[:3]:
                yield from intervals(name, columns[name], self._first[among])

    def _of_bits(self) -> Iterator[EventFamily]:
        direct = [name for name in self._gaps if is_direct(name)][:8]
        for name in [name for name in direct if np.nansum(self._table.numbers(name) % 1)][:3]:
            yield from label_sets(self._table, LAST_BITS + name, self._first)
            finest = self._table.numbers(FINEST_BIT + name)
            yield from intervals(FINEST_BIT + name, finest, self._first)


def _one_sided(offers: Sequence[_Offer]) -> list[Guess]:
    found = []
    for given, family in offers:
        hits = np.where(family.other == 0, family.hits, 0)
        found.append((int(hits.max()), given, family, int(hits.argmax())))
    found.sort(key=lambda entry: -entry[0])
    return [
        Guess(Event((*given, family.member(index))), family.swapped, hits=hits)
        for hits, given, family, index in found[:_RARE_EVENTS]
        if hits
    ]


# A quick look at all the numbers of an output, to find the few worth a close one

_QUANTILES = np.array([0.03, 0.2, 0.4, 0.6, 0.8, 0.97])
_AT_ONCE = 256
_SURE = 4.5


def is_direct(name: str) -> bool:
    """Whether a feature is a part of the output, and not a summary of several."""
    return name.startswith(("output", "["))


def screened(columns: Mapping[str, Floats], first: Mask) -> dict[str, float]:
    """The columns that vary, by how many standard errors apart the graphs are, the farthest first.

    A column's place between the points of a grid joins them where it clearly tells more.
    """
    found: dict[str, float] = {}
    every = list(columns)
    for names in (every[i : i + _AT_ONCE] for i in range(0, len(every), _AT_ONCE)):
        block = np.array([columns[name] for name in names])
        gaps = _gaps(block, first)
        found |= {name: gap for name, gap in zip(names, gaps.tolist(), strict=True) if gap >= 0}
        direct = np.flatnonzero([is_direct(name) for name in names])
        for prefix, step in GRIDS.items():
            more = _gaps(off_grid(block[direct], step), first)
            for i in np.flatnonzero(more > np.maximum(_SURE, gaps[direct] + 1)):
                found[prefix + names[direct[i]]] = float(more[i])
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def width_gap(x: Floats, first: Mask) -> float:
    """By how many standard errors a number's spread about its own centre differs by graph."""
    one, two = (np.sqrt(np.abs(part - np.median(part))) for part in (x[first], x[~first]))
    error = np.sqrt(one.var() / len(one) + two.var() / len(two))
    return float(abs(one.mean() - two.mean()) / error) if error > 0 else 0.0


def _gaps(block: Floats, first: Mask) -> Floats:
    """For each row of the block, the widest gap at a few thresholds, or −1 if it is constant."""
    block = np.where(np.isnan(block), -np.inf, block)
    gaps = np.full(len(block), -1.0)
    varied = np.flatnonzero(block.min(axis=1) < block.max(axis=1))
    one, two = block[varied][:, first], block[varied][:, ~first]
    sample = np.sort(block[varied, :: max(1, len(first) // 200)], axis=1)
    marks = sample[:, (_QUANTILES * sample.shape[1]).astype(int)]
    # Past the other graph's greatest or least value lie the outputs that only one graph gave.
    top = np.minimum(*(x.max(axis=1, initial=-np.inf) for x in (one, two)))
    bottom = np.maximum(*(x.min(axis=1, initial=np.inf) for x in (one, two)))
    limits = np.column_stack([marks, top])[:, :, None], np.column_stack([marks, bottom])[:, :, None]
    a, b = (
        np.hstack([(x[:, None] > limits[0]).sum(axis=2), (x[:, None] < limits[1]).sum(axis=2)])
        for x in (one, two)
    )
    share = first.mean()
    spread = np.sqrt(share * (1 - share) * (a + b) * (1 - (a + b) / len(first)) + 0.25)
    gaps[varied] = (np.abs(a - share * (a + b)) / spread).max(axis=1)
    return gaps
