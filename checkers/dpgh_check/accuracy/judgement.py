"""How far one answer is from the optimum."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from dpgh.model.numbers import Weight
from dpgh_check.answers import Side
from dpgh_check.oracle.flow import Oracle

RELATIVE_TOLERANCE = Fraction(1, 10**12)


def tolerance(oracle: Oracle, answer_has_floats: bool = False) -> Weight:
    """Nothing for integers. With a float in the graph or the answer, 10⁻¹² of the total weight."""
    return oracle.total * RELATIVE_TOLERANCE if oracle.has_fractions or answer_has_floats else 0


@dataclass(frozen=True)
class Flaw:
    """An error, and the words and sides that show it."""

    error: Weight
    summary: str = ""
    details: Sequence[str] = ()
    returned: Sequence[Side] = ()
    best: Sequence[Side] = ()


@dataclass(frozen=True)
class Judgement:
    cut: Flaw
    value: Flaw | None
    tolerance: Weight

    def beyond(self, bound: Weight) -> Flaw | None:
        """The flaw that the bound does not excuse, if there is one."""
        if self.value is not None and self.value.error > bound + self.tolerance:
            return self.value
        return self.cut if self.cut.error > bound + self.tolerance else None

    def figures(self) -> dict[str, Weight]:
        values = {} if self.value is None else {"max_value_error": self.value.error}
        return {"max_cut_error": self.cut.error, **values}
