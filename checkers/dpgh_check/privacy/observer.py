"""Fresh calls of the target, seen through their features."""

import pickle
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from dpgh.progress import track
from dpgh_check import problems
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.neighbours import Pair
from dpgh_check.problems.answers import Malformed
from dpgh_check.problems.features import ANSWERS, STATUS, Features
from dpgh_check.targets.calls import Outcome
from dpgh_check.targets.pool import PROBE_CALLS, Pool, Seeds

SKIPPED = "skipped the graph"
_MOST_REMEMBERED = 4096
_ERROR = "the error"


@dataclass
class Observer:
    pool: Pool
    seeds: Seeds
    calls: int = 0

    def probe(self, case: Case) -> None:
        self.pool.probe(case.request(), self.seeds.fresh(PROBE_CALLS))
        self.calls += PROBE_CALLS

    def observe(
        self, plan: Sequence[tuple[Pair, tuple[int, int]]], label: str
    ) -> Iterator[tuple[int, int, list[Features]]]:
        """From pairs and the calls for each graph, batches: which pair, which graph, and rows."""
        batches = [
            (number, graph, batch)
            for number, (pair, counts) in enumerate(plan)
            for graph, case in enumerate((pair.first, pair.second))
            for batch in self.pool.batches(case.request(), self.seeds.fresh(counts[graph]))
        ]
        self.calls += sum(sum(counts) for _, counts in plan)
        describers = [describer(pair) for pair, _ in plan]
        results = self.pool.map(batch for *_, batch in batches)
        for (number, graph, _), outcomes in zip(track(batches, label), results, strict=True):
            yield number, graph, list(map(describers[number], outcomes))


def describer(pair: Pair) -> Callable[[Outcome], Features]:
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


def why_unanswered(rows: Sequence[Features]) -> Counter[str]:
    """Why calls gave no answer."""
    return Counter(
        f"{row[STATUS]}: {row[_ERROR]}" if row.get(_ERROR) else str(row[STATUS])
        for row in rows
        if row[STATUS] != ANSWERS
    )
