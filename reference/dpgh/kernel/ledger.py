"""The ledger: what each input pair has paid, kept by subgraph. It never sees a weight."""

import os
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm
from threading import Lock

import numpy as np

from dpgh.cuts.integers import ROOM, Indices, Integers
from dpgh.errors import BudgetSpentError, InputError
from dpgh.kernel.charges import Charge
from dpgh.kernel.trace import Trace, before_splits

Entry = tuple[Trace, Charge]
"""A subgraph that no split has made, and the ε that its pairs paid for one measurement."""

Accounts = dict[Trace, dict[bytes, tuple[Integers, Integers]]]
"""For each subgraph and each way to group it, the groups and the sum of the loads."""

_FIRST_CELLS, _BLOCK_CELLS = 2**12, 2**19


class Ledger:
    def __init__(self, n: int, epsilon: Fraction, delta: Fraction = Fraction(0)) -> None:
        self._n, self.epsilon = n, epsilon
        self._delta_left = delta  # every pair pays the same
        self._entries: list[Entry] = []
        self._ceiling = Fraction(0)  # no pair has paid more, so most charges need no search
        self._reached = True  # whether some pair has paid the ceiling
        self._lock, self._process = Lock(), os.getpid()

    def turn(self) -> int:
        """A number that grows with every charge."""
        if os.getpid() != self._process:
            raise InputError("a forked process would spend the same budget again")
        return len(self._entries)

    def spend(self, trace: Trace, charges: Sequence[Charge], delta: Fraction = Fraction(0)) -> None:
        """Enter all of the charges or, if they would take any pair past ε or δ, none."""
        self.turn()
        entries = [before_splits(trace, charge) for charge in charges]
        with self._lock:
            if delta > self._delta_left:
                raise BudgetSpentError(
                    f"refused: this measurement needs δ = {float(delta)}, and the graph's `delta` "
                    f"has {float(self._delta_left)} left"
                )
            ceiling = sum((c.unit * _most_load(c) for _, c in entries), self._ceiling)
            if searched := ceiling > self.epsilon:
                ceiling = worst_pair(self._n, self._entries + entries)
            if ceiling > self.epsilon:
                shown = float(min(ceiling, Fraction(10**300)))
                raise BudgetSpentError(
                    f"refused: this measurement would bring a pair's cost to "
                    f"{shown}, past the budget of {float(self.epsilon)}"
                )
            self._entries += entries
            self._delta_left -= delta
            self._ceiling, self._reached = ceiling, searched

    def spent(self) -> Fraction:
        with self._lock:
            if not self._reached:
                self._ceiling = min(self._ceiling, worst_pair(self._n, self._entries))
                self._reached = True
            return self._ceiling


def _most_load(charge: Charge) -> int:
    return 2 * int(charge.load[charge.load.argmax()])


def worst_pair(n: int, entries: Sequence[Entry]) -> Fraction:
    """The most that a pair paid: exact if 60 bits can hold the sums, and else rounded upward."""
    entries = [entry for entry in entries if _most_load(entry[1])]
    denominator = lcm(*(charge.unit.denominator for _, charge in entries))
    units = [c.unit.numerator * denominator // c.unit.denominator for _, c in entries]
    total = sum(unit * _most_load(c) for unit, (_, c) in zip(units, entries, strict=True))
    step = max(gcd(*units), 1 + total // ROOM)
    accounts: Accounts = defaultdict(dict)
    own = np.zeros(n, dtype=np.int64)
    for unit, (trace, charge) in zip(units, entries, strict=True):
        key, load = charge.group.tobytes(), _in_steps(charge.load, unit, step)
        accounts[trace][key] = charge.group, load + accounts[trace].get(key, (0, 0))[1]
        own[trace.members] += load[trace.image]
    # A pair pays at most the loads of its two ends, so the first few rows often settle it.
    order, height, worst = np.argsort(-own), 1 + _FIRST_CELLS // n, 0
    while len(order) > 1 and own[order[:2]].sum() > worst:
        worst = max(worst, int(_paid(n, accounts, order, height).max()))
        order, height = order[height:], 1 + _BLOCK_CELLS // n
    return Fraction(worst * step, denominator)


def _in_steps(load: Integers, unit: int, step: int) -> Integers:
    """⌈load · unit / step⌉. A step exceeds total / ROOM, so any pair's sum of these fits int64."""
    if unit % step == 0:
        return np.array(load * (unit // step), dtype=np.int64)
    return np.array((load.astype(object) * unit + step - 1) // step, dtype=np.int64)


def _paid(n: int, accounts: Accounts, order: Indices, height: int) -> Integers:
    """What each of the first vertices of `order` has paid with each of them all."""
    table = np.zeros((min(height, len(order)), len(order)), dtype=np.int64)
    places = np.full(n, -1)
    places[order] = np.arange(len(order))
    for trace, account in accounts.items():
        place = places[trace.members]
        place, image = place[place >= 0], trace.image[place >= 0]
        if not (row := place < height).any():
            continue
        # Most members may be merged into one vertex, and the pairs within that pay nothing.
        [size] = {len(group) for group, _ in account.values()}
        merged = image == np.bincount(image).argmax()
        for rows, columns in ((row & ~merged, slice(None)), (row & merged, ~merged)):
            a, of_row = np.unique(image[rows], return_inverse=True)
            paid = np.zeros((len(a), size), dtype=np.int64)
            for group, load in account.values():
                paid += (group[a, None] != group) * (load[a, None] + load)
            table[place[rows, None], place[columns]] += paid[:, image[columns]][of_row]
    return table
