"""What every test of a sampler is given, and what it finds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from dpgh_check.noise.laws import Floats, Law


@dataclass(frozen=True)
class Samples:
    calls: Sequence[Floats]
    """What each call returned. A file is one call."""
    law: Law

    @cached_property
    def x(self) -> Floats:
        return np.concatenate(self.calls)


class Finding(NamedTuple):
    p_value: float
    """Under the law, it is at most α with probability at most α."""
    words: str
    enough: bool = True
    """Whether there were samples enough for a pass to mean something."""
    evidence: Mapping[str, Any] | None = None


Test = Callable[[Samples, float], Finding]
"""From samples and α."""


def worst(findings: Sequence[Finding], otherwise: str, alpha: float) -> Finding:
    """Several tests as one, by Bonferroni's correction. A rejection speaks in its own words."""
    if not findings:
        return Finding(1, "too few samples", enough=False)
    least = min(findings, key=lambda finding: finding.p_value)
    p_value = min(1, least.p_value * len(findings))
    return Finding(p_value, least.words if p_value <= alpha else otherwise)
