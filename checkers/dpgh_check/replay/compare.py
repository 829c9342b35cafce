"""Record one run and replay it on other graphs. This runs in the target's own process."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import zip_longest
from math import floor
from typing import Literal, NamedTuple

from dpgh.model.numbers import exact
from dpgh_check.records import Edge, Request
from dpgh_check.replay.losses import WHOLE_RUN, Bill, Losses, bills, path
from dpgh_check.replay.tape import Diverged, Tape
from dpgh_check.targets import calls
from dpgh_check.targets.calls import Function, Outcome
from dpgh_check.targets.plain import Entries, unseen
from dpgh_check.words import labelled

_FLOAT_SLACK = 1 + Fraction(1, 10**9)
"""A scale worked out in floats may be a last bit too small."""


FaultKind = Literal["diverged", "undercharged", "overspent", "not parallel"]


class Fault(NamedTuple):
    kind: FaultKind
    summary: str
    details: Sequence[str]
    other: int = 0
    """Which of the other graphs showed it."""


class Comparison(NamedTuple):
    faults: Sequence[Fault] = ()
    """The first of each kind."""
    spent: float = 0.0
    """The most that any neighbour was charged."""
    depth: int = 0
    replays: int = 0
    """On so many other graphs the run was alike."""
    neighbours: int = 0
    billed: int = 0
    """So many of those were neighbours, and on so many the kernel's charges were checked."""
    error: str | None = None
    unseen: str | None = None
    """A part of the result that cannot be compared."""
    only_nan: bool = False
    repeatable: bool = True


class Run(NamedTuple):
    tape: Tape
    outcome: Outcome | None
    """None if it left the recording."""

    def looks_like(self, other: "Run") -> bool:
        """To someone who sees only what is public."""
        return self._shown() == other._shown()

    def repeats(self, other: "Run") -> bool:
        mine, theirs = ([call.private for call in run.tape.calls] for run in (self, other))
        return self.looks_like(other) and mine == theirs

    def _shown(self) -> tuple[int, str]:
        return len(self.tape.calls), repr(self.outcome and self.outcome[:2])


def replay_once(
    function: Function,
    request: Request,
    seed: int,
    others: Sequence[tuple[Sequence[Edge], bool]],
    wanted: FaultKind | None = None,
    controls: int = 0,
) -> Outcome:
    """`others` lists edges, and whether they are a neighbour's. The outcome is a `Comparison`.

    It ends at a fault of the `wanted` kind. That counts only if `controls` more replays show no
    coins of the target's own.
    """
    recording = Recording(function, request, seed)
    tape, result = recording.run.tape, recording.outcome
    found = Comparison(
        depth=len({c.public["parallel"] for c in tape.calls if c.public.get("parallel")}),
        error=result.trace or result.error,
        unseen=unseen(result.value),
        only_nan=set(_are_nan(result.value)) == {True},
    )
    for number, (edges, is_neighbour) in enumerate(() if result.skipped else others):
        run = recording.replay(edges)
        if run.outcome and run.outcome.skipped:
            continue
        fault = _divergence(recording.run, run)
        if is_neighbour and not fault:
            losses = Losses.of(tape.calls, run.tape.calls)
            due = bills(tape, run.tape, losses.charges)
            fault = (
                _undercharged(losses, due)
                or _overspent(losses, request["epsilon"])
                or _past_delta(losses, request.get("delta", 0))
                or _not_parallel(losses)
            )
            found = found._replace(
                spent=max(found.spent, float(losses.spent.get(WHOLE_RUN, 0))),
                neighbours=found.neighbours + 1,
                billed=found.billed + any(bill.places for bill in due),
            )
        if not fault:
            found = found._replace(replays=found.replays + 1)
        elif fault.kind == wanted:
            if controls and recording.has_own_coins(edges, run, controls):
                return Outcome(found._replace(faults=(), repeatable=False))
            return Outcome(found._replace(faults=[fault._replace(other=number)]))
        elif wanted is None and all(fault.kind != each.kind for each in found.faults):
            found = found._replace(faults=[*found.faults, fault._replace(other=number)])
    return Outcome(found)


def _are_nan(value: object) -> Iterator[bool]:
    if isinstance(value, tuple):
        for item in value:
            yield from _are_nan(item[1] if isinstance(value, Entries) else item)
    else:
        yield value != value


def _divergence(recorded: Run, replayed: Run) -> Fault | None:
    if replayed.looks_like(recorded):
        return None
    calls, others = recorded.tape.calls, replayed.tape.calls
    where = f"in the result, after the same {len(calls)} calls and answers"
    before, after = str(recorded.outcome), str(replayed.outcome)
    if replayed.outcome is None or len(calls) != len(others):
        place = len(others) - (replayed.outcome is None)
        first, second = list(zip_longest(calls, others))[place]
        where = f"call {place + 1}, in {path(calls, (first or second).scopes)}"
        before = str(first or "the end of the run")
        after = str(second or f"the end of the run, with {after}")
    details = [labelled("where", where), labelled("recorded", before), labelled("replayed", after)]
    return Fault("diverged", "the run depends on the graph outside the noise source", details)


def _undercharged(losses: Losses, due: Sequence[Bill]) -> Fault | None:
    for places, moved, charged in due:
        if moved > charged:
            place = max(places, key=lambda each: losses.charges.get(each, 0))
            call = losses.calls[place]
            where = f"call {place + 1}, {call}, in {path(losses.calls, call.scopes)}"
            if len(places) > 1:
                where += f", and {len(places) - 1} more"
            charge = f"{float(charged):.6g}, where the real loss is {float(moved):.6g}"
            summary = "a measurement moves by more than the kernel charged"
            cause = "most likely an argument, such as a side or a tree, depends on the graph"
            details = [labelled("where", where), labelled("charge", charge), cause]
            return Fault("undercharged", summary, details)
    return None


def _overspent(losses: Losses, epsilon: float) -> Fault | None:
    """The innermost scope that spends more than it declares."""
    calls = losses.calls
    for scope in sorted(losses.spent, reverse=True):
        whole = scope == WHOLE_RUN
        declared = exact(epsilon, "epsilon") if whole else calls[scope].public["epsilon"]
        if losses.spent[scope] > declared * _FLOAT_SLACK:
            name = path(calls, () if whole else (*calls[scope].scopes, scope))
            spent = f"declares {float(declared):.6g} and spends {float(losses.spent[scope]):.6g}"
            dearest = [
                labelled("charge", f"{float(losses.charges[p]):.6g} for call {p + 1}, {calls[p]}")
                for p in losses.dearest(scope)[:3]
            ]
            details = [labelled("scope", f"{name} {spent}"), *dearest]
            return Fault("overspent", "a scope spends more than it declares", details)
    return None


def _past_delta(losses: Losses, delta: float) -> Fault | None:
    if losses.delta() <= delta * _FLOAT_SLACK:
        return None
    line = labelled("delta", f"the claim is {delta:.6g}, and global cuts need {losses.delta():.6g}")
    return Fault("overspent", "the run needs a larger δ than it claims", [line])


def _not_parallel(losses: Losses) -> Fault | None:
    if not (scopes := losses.reached_in_parallel()):
        return None
    first = losses.calls[scopes[0]]
    where = f"{first.public['parallel']!r} in {path(losses.calls, first.scopes)}"
    starts = ", ".join(str(scope + 1) for scope in scopes)
    line = labelled("scopes", f"{len(scopes)} with the label {where}, opened by calls {starts}")
    return Fault("not parallel", "the changed edge reaches more than one parallel scope", [line])


# Runs on one recording, and whether anything but the graph tells them apart


class Recording:
    def __init__(self, function: Function, request: Request, seed: int) -> None:
        self._function, self._request, self._seed = function, request, seed
        self._replays = 0
        tape = Tape(seed)
        self.outcome = calls.call(function, request, seed, noise=tape)
        self.run = Run(tape, self.outcome)

    def replay(self, edges: Sequence[Edge]) -> Run:
        """Each time with another `seed`, so that randomness from outside the source shows."""
        calls.pulse()
        self._replays += 1
        tape, seed = Tape(self._seed, self.run.tape.calls), self._seed ^ self._replays
        try:
            request: Request = {**self._request, "edges": edges}
            return Run(tape, calls.call(self._function, request, seed, noise=tape))
        except Diverged:
            return Run(tape, None)

    def has_own_coins(self, edges: Sequence[Edge], run: Run, controls: int) -> bool:
        """Could coins of the target's own explain what it did on these edges?

        Noise may be too weak to show on either graph. So it is also sought where it decides most:
        with every weight 0, and at the step between the two graphs where the run changes.
        """
        return not all(
            self.replay(graph).repeats(first)
            for graph, first in self._places(edges, run)
            for _ in range(controls)
        )

    def _places(self, edges: Sequence[Edge], run: Run) -> Iterator[tuple[Sequence[Edge], Run]]:
        alike, unlike = self._request["edges"], edges
        yield from ((alike, self.run), (unlike, run))
        nothing = [(u, v, 0 * w) for u, v, w in edges if _listed(alike) == _listed(edges)]
        yield nothing, self.replay(nothing)
        found = {}
        while not run.looks_like(self.run) and (middle := _between(alike, unlike)) is not None:
            again = self.replay(middle)
            same = again.looks_like(self.run)
            alike, unlike = (middle, unlike) if same else (alike, middle)
            found[same] = middle, again
        yield from found.values()


def _listed(edges: Sequence[Edge]) -> set[tuple[int, int]]:
    return {(u, v) for u, v, _ in edges}


def _between(one: Sequence[Edge], two: Sequence[Edge]) -> list[Edge] | None:
    """A graph about halfway, or None if only one pair differs and it cannot be halved."""
    first, second = ({(u, v): w for u, v, w in edges} for edges in (one, two))
    middle = {pair: first.get(pair, 0) for pair in sorted({*first, *second})}
    close = []
    for pair, a in middle.items():
        b = second.get(pair, 0)
        if min(a, b) < (half := floor(a + b) // 2) < max(a, b):
            middle[pair] = half
        elif a != b:
            close.append(pair)
    middle |= {pair: second.get(pair, 0) for pair in close[1::2]}
    if all(weight == first.get(pair, 0) for pair, weight in middle.items()):
        return None
    kind, public = type([*one, *two][0][2]), first.keys() == second.keys()
    return [(u, v, kind(w)) for (u, v), w in middle.items() if w or public]
