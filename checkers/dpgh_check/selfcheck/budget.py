"""A release spends no more than the ε that it was asked for, and says of itself what is so."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import log, sqrt
from random import Random
from typing import NamedTuple
from unittest.mock import patch

import dpgh
from dpgh import setting
from dpgh.errors import AbortError
from dpgh.model.numbers import DEFAULT_RESOLUTION
from dpgh_check.replay.losses import WHOLE_RUN, Losses
from dpgh_check.replay.tape import Diverged, Draw, Tape
from dpgh_check.selfcheck import inputs
from dpgh_check.selfcheck.findings import ProbeFailure, ProbePass
from dpgh_check.selfcheck.releases import RELEASES, Document, Input, Release

Cost = Callable[[int, int], Fraction]


class _Tape(Tape):
    """It also keeps what the kernel charged."""

    def __init__(self, seed: int, recording: Sequence[Draw] | None) -> None:
        super().__init__(seed, recording)
        self.costs: list[Cost] = []

    def note_charge(self, cost: Cost) -> None:
        super().note_charge(cost)
        self.costs.append(cost)


class TapedRelease(NamedTuple):
    document: Document
    tape: _Tape


def taped(
    release: Release, request: Input, seed: int, recording: TapedRelease | None = None
) -> TapedRelease:
    tape = _Tape(seed, recording and recording.tape.calls)
    with patch.object(setting, "NoiseSource", lambda *_: tape):
        try:
            return TapedRelease(release.document(request), tape)
        except AbortError as error:
            return TapedRelease({"abort": str(error)}, tape)
        except Diverged:
            return TapedRelease({"diverged at": str(tape.calls[-1])}, tape)


def check_budget(name: str, rng: Random, alpha: float) -> ProbePass:
    release = RELEASES[name]
    tried = list(inputs.varied(rng, release.most_vertices))
    distant = inputs.graphs(rng, [request.n for request in tried], 1000)
    shares = [
        share
        for request, edges in zip(tried, distant, strict=True)
        for share in _shares(release, request, replace(request, edges=edges), rng)
    ]
    if not any(shares):
        raise ProbeFailure("no changed pair ever reached the noise source")
    most = max(shares)
    higher = "any higher charge" if most > 0.995 else f"{1 / most:.2f} times that"
    return ProbePass(
        f"{len(shares)} neighbours replay alike and pay at most {most:.0%} of ε; "
        f"{higher}, or another ε in the record, would show",
        {"examples": len(shares), "max_charge": most},
    )


def _shares(release: Release, request: Input, distant: Input, rng: Random) -> Iterator[float]:
    """For each neighbour, the share of ε that its pair was charged."""
    seed = rng.getrandbits(32)
    run, number = taped(release, request, seed), request.graph.index
    record = run.document.get("privacy", {"epsilon": request.epsilon})
    if record["epsilon"] != request.epsilon:
        raise ProbeFailure(f"the release records ε = {float(record['epsilon']):g}", request)
    for other in (distant, replace(request, edges=[])):
        _replayed(release, other, seed, run, request)
    for (u, v), neighbour in inputs.neighbours(rng, request).items():
        again = _replayed(release, neighbour, seed, run, request)
        moved = Losses.of(run.tape.calls, again.tape.calls).spent.get(WHOLE_RUN, 0)
        charged = sum(cost(number(f"v{u}"), number(f"v{v}")) for cost in run.tape.costs)
        words = f"one more unit on v{u}-v{v}"
        if moved > charged:
            raise ProbeFailure(
                f"{words} costs {float(moved):g}, but pays {float(charged):g}", request
            )
        if charged > record.get("epsilon_spent", charged):
            raise ProbeFailure(
                f"{words} pays {float(charged):g}, more than the release records", request
            )
        spent = min(charged, _composed(run, release.delta)) if release.delta else charged
        if spent > request.epsilon:
            raise ProbeFailure(f"it spends more than its ε: {words} pays {float(spent):g}", request)
        yield float(spent / request.epsilon)


def _replayed(
    release: Release, other: Input, seed: int, run: TapedRelease, request: Input
) -> TapedRelease:
    again = taped(release, other, seed, run)
    keys = sorted(run.document.keys() | again.document.keys())
    differing = [
        key for key in keys if repr(run.document.get(key)) != repr(again.document.get(key))
    ]
    if differing or len(again.tape.calls) != len(run.tape.calls):
        where = again.document.get("diverged at") or ", ".join(differing) or "the number of draws"
        words = f"with the same noisy answers, another graph gives another release, in {where}"
        raise ProbeFailure(words, request, other)
    return again


def _composed(run: TapedRelease, delta: Fraction) -> Fraction:
    """The ε that goes with δ for values that each move by 1, by concentrated privacy."""
    counts: Counter[Fraction] = Counter()
    for call in run.tape.calls:
        if call.operation == "laplace":
            counts[call.public["scale"]] += call.public["count"]
    unit = run.document["privacy"]["resolution"]
    rho = sum(count * float(unit / scale) ** 2 / 2 for scale, count in counts.items())
    return Fraction((rho + 2 * sqrt(rho * log(1 / delta))) * (1 - 1e-12))


# Its record: the seed, the resolution and the guarantee

_SEEDS = (0, 1, 2**70)


def check_record(name: str, rng: Random, alpha: float) -> ProbePass:
    release = RELEASES[name]
    for seed, n, resolution in zip(_SEEDS, (9, 12, 2), (1, 1000, DEFAULT_RESOLUTION), strict=True):
        grid = resolution if release.any_resolution else DEFAULT_RESOLUTION
        request = Input(n, inputs.graphs(rng, [n])[0], Fraction(1, 2), grid, seed)
        document = taped(release, request, seed).document
        if "abort" in document:
            continue
        record = document["privacy"]
        if record["private"] or not any("seed" in words for words in document["warnings"]):
            raise ProbeFailure(
                f"with the seed {seed}, it does not say that it is not private", request
            )
        if record["resolution"] != grid:
            raise ProbeFailure(f"it records the resolution {record['resolution']}", request)
        _check_guarantee(release, request, record.get("guarantee", {}))
    words = (
        f"{len(_SEEDS)} seeded releases warn, and state the resolution and bound that they should"
    )
    return ProbePass(words, {"examples": len(_SEEDS)})


def _check_guarantee(release: Release, request: Input, stated: Document) -> None:
    """It is the proved bound or, if the run certified its own, no larger."""
    if release.bound is None:
        return
    n, epsilon, grid = request.n, request.epsilon, request.resolution
    proved = vars(dpgh.error_bound(n=n, epsilon=epsilon, resolution=grid, **release.bound(request)))
    for key, bound in proved.items():
        value = stated.get(key)
        if value != bound and not (stated.get("certified") and key != "beta" and value < bound):
            shown = [x if x is None else float(x) for x in (value, bound)]
            raise ProbeFailure(f"it states {key} = {shown[0]}, where {shown[1]} is proved", request)
