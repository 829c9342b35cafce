"""How a faulty implementation is entered in the zoo, and how a check is run on it."""

from collections.abc import Callable
from dataclasses import dataclass

import dpgh_check

EPSILON = 1
SCALE = 3
BUDGETS = {
    "cuts": (20, 100, 500),
    "privacy": (2000, 20_000),
    "replay": (10, 50, 200),
    "noise": (20_000, 200_000),
}


@dataclass(frozen=True)
class Fault:
    function: Callable
    problem: str
    caught_by: str
    """The check that the tests hold to catching it."""
    options: dict

    @property
    def name(self) -> str:
        return self.function.__name__

    def run(self, check: str, budget: int, seed: int = 0) -> dpgh_check.Report:
        given = {"seed": seed, **(self.options if check == self.caught_by else {})}
        if check == "cuts":
            return dpgh_check.check_cuts(self.function, self.problem, examples=budget, **given)
        if check == "noise":
            return dpgh_check.check_noise(self.function, SCALE, samples=budget, **given)
        given = {"epsilon": EPSILON, **given}
        if check == "replay":
            return dpgh_check.check_replay(self.function, self.problem, examples=budget, **given)
        given = {"samples": budget, "stop_early": True, **given}
        return dpgh_check.check_privacy(self.function, self.problem, **given)


FAULTS: list[Fault] = []


def fault(problem: str, caught_by: str, **options) -> Callable:
    def enter(function: Callable) -> Callable:
        FAULTS.append(Fault(function, problem, caught_by, options))
        return function

    return enter
