"""What each call and scope really costs on two inputs, and what the kernel charged for it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import exp
from operator import sub
from typing import NamedTuple

from dpgh_check.replay.tape import Draw, KernelUse, Tape, pair_weights

WHOLE_RUN = -1


def charge(call: Draw, other: Draw) -> Fraction | None:
    """The loss of one call, or None if its private input is the same in both runs."""
    one, two = call.private, other.private
    if one is None or two is None:
        return None
    if isinstance(one, Mapping) and isinstance(two, Mapping):
        keys = list({key for key, _ in one.items() ^ two.items()})
        moves = [one.get(key, 0) - two.get(key, 0) for key in keys]
    else:
        keys, moves = [], list(map(sub, one, two))
    if not any(moves):
        return None
    if call.operation == "noisy_min_cut":
        terminals = {*call.public["sources"], *call.public["sinks"]}
        cost = sum(abs(move) * len({*p} - terminals) for p, move in zip(keys, moves, strict=True))
    else:
        cost = max(moves) - min(moves) if call.operation == "choose" else sum(map(abs, moves))
    return Fraction(cost, call.public["scale"])


@dataclass(frozen=True)
class Losses:
    calls: Sequence[Draw]
    charges: dict[int, Fraction]
    """By place on the tape, for each call that the changed edge reached."""
    spent: dict[int, Fraction]
    """Likewise for each scope, and for `WHOLE_RUN`."""

    @staticmethod
    def of(calls: Sequence[Draw], others: Sequence[Draw]) -> "Losses":
        charges, spent = {}, defaultdict[int, Fraction](Fraction)
        for place, (call, other) in enumerate(zip(calls, others, strict=True)):
            if (cost := charge(call, other)) is not None:
                charges[place] = cost
                for scope in (WHOLE_RUN, *call.scopes):
                    spent[scope] += cost
        return Losses(calls, charges, dict(spent))

    def delta(self) -> float:
        """A global cut that is within d of an ε-DP one, in total variation, has δ = (1 + e^ε)·d.

        Its ε is at most twice the charge of its second choice.
        """
        return sum(
            _at_most_one(-odds) + _at_most_one(2 * cost - odds)
            for place, cost in self.charges.items()
            if (odds := self.calls[place].public.get("log_odds")) is not None
        )

    def reached_in_parallel(self) -> list[int]:
        """Sibling scopes with one `parallel` label that the changed edge reached, if several."""
        groups = defaultdict(list)
        for scope in self.spent.keys() - {WHOLE_RUN}:
            if (label := self.calls[scope].public["parallel"]) is not None:
                groups[self.calls[scope].scopes, label].append(scope)
        return min((sorted(group) for group in groups.values() if len(group) > 1), default=[])

    def dearest(self, scope: int) -> list[int]:
        inside = [p for p in self.charges if scope in (WHOLE_RUN, *self.calls[p].scopes)]
        return sorted(inside, key=lambda place: -self.charges[place])


def _at_most_one(exponent: Fraction) -> float:
    return exp(max(Fraction(-700), min(exponent, Fraction(0))))


def path(calls: Sequence[Draw], scopes: Sequence[int]) -> str:
    return " > ".join(calls[scope].public["name"] for scope in scopes) or "the whole run"


# The independent check of the kernel's ledger


class Bill(NamedTuple):
    places: Sequence[int]
    """Of the calls on the tape that it is for."""
    moved: Fraction
    charged: Fraction


def bills(tape: Tape, other: Tape, real: Mapping[int, Fraction]) -> list[Bill]:
    """One for each measurement and one for each secret graph, from each call's real loss.

    The change is that of the secret graph's own input, which the target may have made from its
    edges in any way.
    """
    found = []
    for one, two in zip(tape.measured, other.measured, strict=False):
        if (one.graph.n, one.graph.resolution) == (two.graph.n, two.graph.resolution):
            units = _change(one, two)
            due = [sum(cost(*pair) * by for pair, by in units.items()) for cost, _ in one.notes]
            for places, charged in [*_measurements(one, due), (one.draws, sum(due))]:
                moved = sum(real.get(place, 0) for place in places)
                found.append(Bill(places, Fraction(moved), Fraction(charged)))
    return found


def _change(one: KernelUse, two: KernelUse) -> dict[tuple[int, int], Fraction]:
    before, after = pair_weights(one.graph), pair_weights(two.graph)
    return {
        pair: Fraction(abs(before.get(pair, 0) - after.get(pair, 0)), one.graph.resolution)
        for pair, _ in before.items() ^ after.items()
    }


def _measurements(
    measured: KernelUse, due: Sequence[Fraction | int]
) -> list[tuple[Sequence[int], Fraction | int]]:
    """Each charge with the draw that follows it.

    Noisy pairs are paid for at once and drawn when they are read. So charges that overlap are
    taken together, and pairs that come in several blocks count only in the total.
    """
    ends = [start for _, start in measured.notes[1:]] + [len(measured.draws)]
    found: list[tuple[Sequence[int], Fraction | int]] = []
    first = 0
    for last, end in enumerate(ends[: len(due)]):
        start, count = measured.notes[first][1], last + 1 - first
        if end - start >= count:
            if end - start == count:
                found.append((measured.draws[start:end], sum(due[first : last + 1])))
            first = last + 1
    return found
