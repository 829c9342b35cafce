"""Minimum cuts between a vertex and a sink close to it, certified by a flow that fills them."""

from collections.abc import Collection
from itertools import pairwise

from dpgh_check.oracle.flow import OracleError

Weights = dict[int, dict[int, int]]
"""For each vertex, the weight to each of its neighbours."""

Moves = dict[tuple[int, int], int]
"""How much goes from one vertex to another. Neither is the source or the sink."""


def close_cut(
    weights: Weights, source: int, sink: int, effort: int
) -> tuple[int, Collection[int]] | None:
    """The minimum cut's weight and source side, unless it takes more steps than the effort.

    The source's edges bring their whole weights to its neighbours, the moves pass some on, and
    each vertex gives the sink what their edge allows. No cut is lighter than what arrives.
    """
    offered, exits = weights[source], weights[sink]
    short = {v: w - exits.get(v, 0) for v, w in offered.items() if w > exits.get(v, 0)}
    short.pop(sink, None)
    if not short:
        return sum(offered.values()), [source]
    found = _find_moves(weights, source, sink, short, effort)
    if found is None:
        return None
    moves, side = found
    held, sound = offered.copy(), source in side and sink not in side
    arrived = held.pop(sink, 0)
    for (a, b), amount in moves.items():
        inner = a != source != b and a != sink != b
        sound = sound and inner and abs(amount - moves.get((b, a), 0)) <= weights[a].get(b, 0)
        held[a], held[b] = held.get(a, 0) - amount, held.get(b, 0) + amount
    arrived += sum([min(amount, exits.get(v, 0)) for v, amount in held.items()])
    value = sum([w for v in side for other, w in weights[v].items() if other not in side])
    if not sound or min(held.values()) < 0 or arrived != value:
        raise OracleError(f"the flow from {source} does not certify its cut")
    return value, side


def _find_moves(
    weights: Weights, source: int, sink: int, unsent: dict[int, int], effort: int
) -> tuple[Moves, Collection[int]] | None:
    """`unsent` is what each neighbour of the source cannot give to the sink itself.

    Each sweep grows a forest from those, and fills the branches whose tip can give more.
    """
    if sum([len(weights[v]) for v in unsent]) > effort:
        return None
    offered, exits = weights[source], weights[sink]
    room: Weights = {}
    taken: dict[int, int] = {}
    moves: Moves = {}
    while True:
        reached, branches, stuck = {source, sink, *unsent}, [[v] for v in unsent], True
        for branch in branches:
            tip, start = branch[0], branch[-1]
            free, hops = unsent.get(start, 0), [*pairwise(branch)]
            for lower, upper in hops:
                if room[upper][lower] < free:
                    free = room[upper][lower]
            if not free:
                reached.remove(tip)
                continue
            if tip not in room:
                room[tip] = weights[tip].copy()
            effort -= len(room[tip]) + 3 * len(branch)
            if effort < 0:
                return None
            for vertex, width in room[tip].items():
                if not width or vertex in reached:
                    continue
                spare = exits.get(vertex, 0) - offered.get(vertex, 0) - taken.get(vertex, 0)
                if spare > 0:
                    amount, stuck = min(free, width, spare), False
                    if vertex not in room:
                        room[vertex] = weights[vertex].copy()
                    for lower, upper in [(vertex, tip), *hops]:
                        room[upper][lower] -= amount
                        room[lower][upper] += amount
                        moves[upper, lower] = moves.get((upper, lower), 0) + amount
                    taken[vertex] = taken.get(vertex, 0) + amount
                    free, effort = free - amount, effort - 3 * len(branch)
                    unsent[start] -= amount
                    if not free:
                        break
                reached.add(vertex)
                branches.append([vertex, *branch])
            if not unsent[start]:
                del unsent[start]
                if not unsent:
                    return moves, [source]
        if stuck:
            return moves, reached - {sink}
