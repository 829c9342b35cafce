"""What a probe returns, or raises."""

from collections.abc import Sequence
from typing import NamedTuple

from dpgh_check.records import Figures
from dpgh_check.selfcheck.releases import Input
from dpgh_check.words import labelled, show_edges


class ProbePass(NamedTuple):
    """A pass. Its words say what the probe could have seen."""

    words: str
    figures: Figures
    details: Sequence[str] = ()


class ProbeFailure(Exception):
    def __init__(self, words: str, *requests: Input) -> None:
        super().__init__(words)
        self.details = [
            labelled(
                label,
                f"n={r.n}, ε={float(r.epsilon):g}, resolution {r.resolution}, "
                f"edges {show_edges([(u, v, float(w)) for u, v, w in r.edges]) or 'none'}",
            )
            for label, r in zip(("input", "other"), requests, strict=False)
        ]
