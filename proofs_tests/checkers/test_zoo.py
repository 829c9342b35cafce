import re
from pathlib import Path

import pytest

from proofs_tests.zoo.catalogue import ZOO
from proofs_tests.zoo.registry import BUDGETS

TABLE = (Path(__file__).resolve().parents[2] / "docs/zoo.md").read_text("utf-8")
WITHIN = dict(re.findall(r"\| `(\w+)` \| `\w+` \| ([\d,]+) ", TABLE))


@pytest.mark.parametrize("fault", ZOO, ids=lambda fault: fault.name)
def test_every_fault_is_caught(fault):
    """The budgets below the one that the manual states are known to miss it."""
    least = int(WITHIN.get(fault.name, "0").replace(",", ""))
    budgets = [budget for budget in BUDGETS[fault.caught_by] if budget >= least]
    reports = (fault.run(fault.caught_by, budget) for budget in budgets)
    caught = next(report for report in reports if report.verdict == "violation")
    if fault.caught_by != "cuts":  # not by crashing
        assert all(check.witness["kind"] != "breakdown" for check in caught.checks if check.witness)


def test_the_zoo_is_large_enough():
    assert len({fault.name for fault in ZOO}) >= 25
