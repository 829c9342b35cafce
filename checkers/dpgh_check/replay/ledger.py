"""What each call and scope costs on two real inputs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from dpgh_check.replay.tape import Call

WHOLE_RUN = -1


def charge(call: Call, other: Call) -> Fraction | None:
    """The loss of one call, or None if its private input is the same in both runs."""
    if call.operation == "noisy_min_cut":
        terminals = {*call.public["sources"], *call.public["sinks"]}
        pairs = {pair for pair, _ in call.private.items() ^ other.private.items()}
        moves = [call.private.get(pair, 0) - other.private.get(pair, 0) for pair in pairs]
        cost = sum(abs(move) * len({*p} - terminals) for p, move in zip(pairs, moves, strict=True))
    else:
        moves = [a - b for a, b in zip(call.private or (), other.private or (), strict=True)]
        cost = max(moves) - min(moves) if call.operation == "choose" else sum(map(abs, moves))
    return Fraction(cost, call.public["scale"]) if any(moves) else None


@dataclass(frozen=True)
class Ledger:
    calls: Sequence[Call]
    charges: dict[int, Fraction]
    """By place on the tape, for each call that the changed edge reached."""
    spent: dict[int, Fraction]
    """Likewise for each scope, and for `WHOLE_RUN`."""

    @staticmethod
    def of(calls: Sequence[Call], others: Sequence[Call]) -> "Ledger":
        charges, spent = {}, defaultdict[int, Fraction](Fraction)
        for place, (call, other) in enumerate(zip(calls, others, strict=True)):
            if (cost := charge(call, other)) is not None:
                charges[place] = cost
                for scope in (WHOLE_RUN, *call.scopes):
                    spent[scope] += cost
        return Ledger(calls, charges, dict(spent))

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


def path(calls: Sequence[Call], scopes: Sequence[int]) -> str:
    return " > ".join(calls[scope].public["name"] for scope in scopes) or "the whole run"
