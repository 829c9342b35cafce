"""The exact law of a program, by running it down every likely branch of its random choices."""

import heapq
from collections import defaultdict
from itertools import count

import numpy as np


class _Undecided(BaseException):
    pass


class Script:
    """Stands in for `RandomBits`, and follows a fixed list of choices."""

    def __init__(self, choices):
        self._choices = iter(choices)

    def branch(self, probabilities):
        choice = next(self._choices, None)
        if choice is None:
            raise _Undecided(probabilities)
        return choice

    def below(self, bound):
        return self.branch([1 / bound] * bound) if bound > 1 else 0

    def below_each(self, bound, size):
        return np.array([self.below(bound) for _ in range(size)], dtype=np.int64)


def law_of(program, remainder, most_runs=200_000):
    """Each output's probability over the branches run. Those not run weigh under `remainder`."""
    law, left, order = defaultdict(float), 1.0, count(1)
    frontier = [(-1.0, 0, ())]
    for _ in range(most_runs):
        if left < remainder:
            return law
        weight, _, choices = heapq.heappop(frontier)
        try:
            output = program(Script(choices))
        except _Undecided as fork:
            for choice, p in enumerate(fork.args[0]):
                heapq.heappush(frontier, (weight * p, next(order), (*choices, choice)))
        else:
            law[output] -= weight
            left += weight
    raise AssertionError(f"{left} of the probability is still unexplored")


def matches(law, expected, remainder):
    """No output is likelier than it should be, so none can fall short by more than the rest."""
    surplus = sum(max(0, p - expected(output)) for output, p in law.items())
    return surplus < 1e-12 and sum(law.values()) > 1 - remainder
