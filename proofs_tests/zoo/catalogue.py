"""The whole zoo. `python -m proofs_tests.zoo.catalogue` prints which check catches each fault."""

import inspect

from proofs_tests.benchmarks.tables import header, row
from proofs_tests.zoo import leaks, samplers, slips, wrong_answers
from proofs_tests.zoo.registry import BUDGETS, FAULTS, Fault

MODULES = wrong_answers, leaks, slips, samplers
ZOO = [
    fault for module in MODULES for fault in FAULTS if fault.function.__module__ == module.__name__
]


def cost(fault: Fault, check: str) -> str:
    """The least of the budgets at which the check finds a violation."""
    if fault.caught_by in ("cuts", "noise") or check in ("cuts", "noise"):
        applies = check == fault.caught_by
    else:
        applies = check == "privacy" or "noise" in inspect.signature(fault.function).parameters
    if not applies:
        return ""
    caught = (b for b in BUDGETS[check] if fault.run(check, b).verdict == "violation")
    return next((f"{budget:,}" for budget in caught), "missed")


if __name__ == "__main__":
    header(
        "Mistake", "Name", "`cuts` graphs", "`privacy` calls", "`replay` runs", "`noise` samples"
    )
    for each in ZOO:
        row(each.function.__doc__, f"`{each.name}`", *(cost(each, check) for check in BUDGETS))
