"""Cliffs: leaks at one threshold on the true data, which neighbours drawn by chance never straddle.

Two distant graphs may give outputs of different kinds: a feature never varies on one, and is seldom
the same on the other. Bisecting a path of neighbours between them finds where that changes. The
pair found is only a guess, which the game then plays like any other.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, product, zip_longest
from math import isqrt

from dpgh_check.graphs.boards import Board
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.neighbours import Pair
from dpgh_check.graphs.paths import GraphPath, paths
from dpgh_check.graphs.scope import Scope
from dpgh_check.privacy.game import Game
from dpgh_check.privacy.observer import SKIPPED, Observer
from dpgh_check.problems.features import STATUS
from dpgh_check.problems.table import ABSENT

Kind = dict[str, Sequence[object]]
"""For each feature, what it was in each of a few calls."""
_CLIFFS_ON_A_PATH = 2


def cliffs(game: Game, scope: Scope, most_calls: int) -> Iterator[Board]:
    """Features that are fixed at both ends go first: those seldom differ in a private output."""
    spared, each = game.calls_left - most_calls, min(12, max(4, most_calls // 80))

    @cache
    def kind(case: Case, look: int = 0) -> Kind:
        if game.calls_left - each < spared:
            return {}
        game.count(each)
        rows = (
            Observer(game.pool, game.seeds, Board(Pair(case, case, (0, 1)))).throw(each).table.rows
        )
        found: Kind = {}
        for name in dict.fromkeys(chain.from_iterable(rows)):
            seen = [row.get(name, ABSENT) for row in rows]
            if lists := [x for x in seen if isinstance(x, array)]:
                found |= {f"{name}{i}": x for i, x in enumerate(zip_longest(*lists))}
            else:
                found[name] = seen
        return found

    for both_fixed, path in product((True, False), list(paths(scope))):
        if names := _apart(kind(path.start), kind(path.end), both_fixed):  # perhaps by chance
            again = _apart(kind(path.start, 1), kind(path.end, 1), both_fixed)
            names = [name for name in names if name in again]
        for _ in range(_CLIFFS_ON_A_PATH if names else 0):
            pair = _bisected(path, kind, names[0], both_fixed)
            one, two = kind(pair.first), kind(pair.second)
            apart = {*_apart(one, two, True), *_apart(one, two, False)}
            if apart and SKIPPED not in [*one[STATUS], *two[STATUS]] and pair.is_within(scope):
                yield Board(pair)
            if not (names := [name for name in names[1:] if name not in apart]):
                break


def _bisected(path: GraphPath, kind: Callable[[Case], Kind], name: str, both_fixed: bool) -> Pair:
    """A threshold is seldom far from the light end, so a long stretch is split near that."""
    low, high, start = 0, path.steps, _fixed(kind(path.start), name)
    while high - low > 1:
        middle = isqrt((low + 1) * high) if high > 4 * (low + 1) else (low + high) // 2
        if not (seen := kind(path.at(middle))):  # the calls have run out
            break
        here = _fixed(seen, name)
        is_alike = here == start if both_fixed else (here is None) == (start is None)
        low, high = (middle, high) if is_alike else (low, middle)
    return path.step(low)


def _fixed(kind: Kind, name: str) -> object:
    """None if the feature varied. One that is absent throughout is fixed too."""
    seen = kind.get(name, [ABSENT])
    return seen[0] if len(set(seen)) == 1 else None


def _apart(one: Kind, two: Kind, both_fixed: bool) -> list[str]:
    found = []
    for name in one | two if one and two else ():
        first, second = _fixed(one, name), _fixed(two, name)
        value, seen = (first, two.get(name, [])) if second is None else (second, one.get(name, []))
        is_seldom = value is not None and 3 * seen.count(value) <= 2 * len(seen)
        if first != second and is_seldom and both_fixed == (None not in (first, second)):
            found.append(name)
    return found
