"""Fresh calls of the target on one board, seen through their features."""

import pickle
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from dpgh_check import problems
from dpgh_check.graphs.boards import Board
from dpgh_check.graphs.neighbours import Pair
from dpgh_check.graphs.relations import RELATIONS
from dpgh_check.problems.answers import Malformed
from dpgh_check.problems.features import ANSWERS, PARTLY_SEEN, STATUS, Features
from dpgh_check.problems.places import Places
from dpgh_check.problems.table import FeatureTable, Mask
from dpgh_check.targets.calls import Outcome
from dpgh_check.targets.pool import Pool, Seeds

SKIPPED = "skipped the graph"
_MOST_REMEMBERED = 4096
_ERROR = "the error"


class Throws(NamedTuple):
    """A row for each coin of each call."""

    table: FeatureTable
    """What the outputs showed. No coin has a part in making it."""
    first: Mask
    """Whether the coin chose the first graph."""

    @staticmethod
    def joined(parts: Sequence["Throws"]) -> "Throws":
        tables = [part.table for part in parts]
        return Throws(FeatureTable.joined(tables), np.concatenate([part.first for part in parts]))


class Observer:
    def __init__(self, pool: Pool, seeds: Seeds, board: Board) -> None:
        self._pool, self._seeds, self.board = pool, seeds, board
        self.calls = 0
        self.unanswered = Counter[str]()
        """Why calls gave no answer, and how many."""
        self.failed_on: set[bool] = set()
        """On a pair: False for its first graph, and True for its second."""
        self.partly_seen = False
        self._describe = _describer(board.pair)

    @property
    def skipped(self) -> bool:
        return SKIPPED in self.unanswered

    @property
    def answered(self) -> bool:
        return not self.skipped and 2 * self.unanswered.total() < self.calls

    def throw(self, calls: int) -> Throws:
        """Each coin is fair and fresh."""
        self.calls += calls
        coins = np.random.default_rng(self._seeds.getrandbits(128))
        first = coins.random((calls, self.board.size)) < 0.5
        return self._of_many(first) if self.board.coins else self._of_one(int(first.sum()), calls)

    def _of_one(self, heads: int, calls: int) -> Throws:
        pair, pool = self.board.pair, self._pool
        batches = pool.batches(pair.first.request(), self._seeds.fresh(heads))
        batches += pool.batches(pair.second.request(), self._seeds.fresh(calls - heads))
        rows = list(map(self._describe, chain.from_iterable(pool.map(batches))))
        self._note(rows)
        self.failed_on |= {i >= heads for i, row in enumerate(rows) if row[STATUS] != ANSWERS}
        return Throws(FeatureTable(rows), np.arange(calls) < heads)

    def _of_many(self, first: Mask) -> Throws:
        case, coins = self.board.pair.first, self.board.coins
        graphs = [self.board.edges(throw) for throw in first.tolist()]
        batches = self._pool.batches(case.request(), self._seeds.fresh(len(graphs)), graphs)
        outcomes = list(chain.from_iterable(self._pool.map(batches)))
        failed = [self._describe(outcome) for outcome in outcomes if outcome.error is not None]
        self._note(failed)
        public = list(case.weights) if RELATIONS[self.board.pair.neighbours].public else []
        places = Places(case.n, list(chain.from_iterable(coins)), public)
        columns = places.columns([outcome.value for outcome in outcomes], len(coins[0]))
        if all(np.isnan(column).all() for column in columns.values()):
            self.unanswered["nothing at the pairs of the coins"] += len(outcomes) - len(failed)
        return Throws(FeatureTable([{}] * first.size, columns), first.ravel())

    def _note(self, rows: Sequence[Features]) -> None:
        self.partly_seen |= any(PARTLY_SEEN in row for row in rows)
        self.unanswered.update(
            f"{row[STATUS]}: {row[_ERROR]}" if row.get(_ERROR) else str(row[STATUS])
            for row in rows
            if row[STATUS] != ANSWERS
        )


def _describer(pair: Pair) -> Callable[[Outcome], Features]:
    features = problems.named(pair.first.problem).features(pair.first, pair.changed)
    seen: dict[bytes, Features] = {}

    def of_answer(answer: object) -> Features:
        return {STATUS: ANSWERS, **features(answer)}

    def describe(outcome: Outcome) -> Features:
        if outcome.skipped:
            return {STATUS: SKIPPED}
        if outcome.error is not None:
            return {STATUS: "an error", _ERROR: outcome.error}
        try:
            if len(seen) == _MOST_REMEMBERED:  # answers that seldom repeat
                return of_answer(outcome.value)
            key = pickle.dumps(outcome.value)  # equality would take 1, 1.0 and True for one answer
            return seen.get(key) or seen.setdefault(key, of_answer(outcome.value))
        except Malformed as flaw:
            status = "answered in the wrong form"
            return {STATUS: status, "the output": str(outcome), _ERROR: str(flaw)}

    return describe
