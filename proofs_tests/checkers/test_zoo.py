import pytest

from proofs_tests.zoo.catalogue import ZOO
from proofs_tests.zoo.registry import BUDGETS


@pytest.mark.parametrize("fault", ZOO, ids=lambda fault: fault.name)
def test_every_fault_is_caught(fault):
    reports = (fault.run(fault.caught_by, budget) for budget in BUDGETS[fault.caught_by])
    caught = next(report for report in reports if report.verdict == "violation")
    if fault.caught_by != "cuts":  # not by crashing
        assert all(check.witness["kind"] != "breakdown" for check in caught.checks if check.witness)


def test_the_zoo_is_large_enough():
    assert len({fault.name for fault in ZOO}) >= 25
