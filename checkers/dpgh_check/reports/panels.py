"""What the pictures of a witness show: the returned cut beside the best, or two neighbours."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from dpgh.model.numbers import Number, Weight
from dpgh_check.graphs.boards import Board
from dpgh_check.records import Cost, ExactEdge, Witness, as_cost, as_edges
from dpgh_check.reports.layout import Pair, Points, positions
from dpgh_check.words import show_number

Edges = Sequence[tuple[int, int, Number]]
Sides = Sequence[Sequence[int]]
MOST_LABELS = 18
_MOST_UNMERGED, _MOST_VERTICES = 16, 60


@dataclass(frozen=True)
class Panel:
    title: str
    caption: str
    names: Sequence[object]
    edges: Edges
    at: Points
    terminals: Collection[int] = ()
    directed: bool = False
    parts: Mapping[int, int] = field(default_factory=dict)
    """The number of each coloured vertex's colour."""
    marked: Collection[Pair] = ()
    """The edges of the cut, or those that changed."""
    is_best: bool = False
    flow: Mapping[Pair, Number] | None = None
    at_fault: Collection[int] = ()


def panels(witness: Witness) -> list[Panel]:
    """All have their vertices in the same places. There are none if the graph is too large."""
    names: Sequence[str | int] = witness.get("vertices") or range(witness.get("n", 0))
    has_cut = witness.get("returned_sides") or witness.get("best_sides")
    by_sides = "returned_flow" not in witness and "returned_pairs" not in witness
    if has_cut and by_sides and _is_crowded(witness, len(names)):
        witness = _merged(witness, names)
        names = witness["vertices"]
    if not 0 < len(names) <= _MOST_VERTICES:
        return []
    edges, other = witness["edges"], witness.get("neighbour_edges", witness.get("other_edges"))
    if "coins" in witness:
        other = Board.from_witness(witness).pair.second.edges
    returned = [*witness.get("returned_edges", ()), *witness.get("returned_flow", ())]
    drawn = [*edges, *(other or ()), *returned]
    at = positions(len(names), [(u, v) for u, v, _ in drawn])
    graph = Panel("The graph", "", names, edges, at, _terminals(witness), "directed" in witness)
    if has_cut:
        return _cuts(graph, witness)
    if other is None:
        return [graph]
    changed = {(u, v) for u, v, _ in _as_set(edges) ^ _as_set(other)}
    graph = replace(graph, marked=changed, caption="dashed edges differ")
    title = "Its neighbour" if "neighbour_edges" in witness else "The other graph"
    if "coins" in witness:
        title = "With every coin turned"
    return [graph, replace(graph, title=title, edges=other)]


def _as_set(edges: Edges) -> set[tuple[int, int, Number]]:
    return {(u, v, weight) for u, v, weight in edges}


def _terminals(witness: Witness) -> list[int]:
    ends = [witness["source"], witness["sink"]] if "source" in witness else []
    return [*ends, *witness.get("terminals", ()), *witness.get("pair", ())]


def _cuts(graph: Panel, witness: Witness) -> list[Panel]:
    returned, best = witness.get("returned_sides", []), witness.get("best_sides", [])
    value = witness.get("returned_value")
    said = [] if value is None else [f"the value {show_number(value)}"]
    found = []
    if "returned_edges" in witness:
        answer = replace(graph, edges=witness["returned_edges"])
        found.append(_cut(answer, "Returned edges", returned, *said))
        said = []
    if "returned_flow" in witness:
        found.append(_flow(graph, witness["returned_flow"], witness.get("at_fault", ())))
    elif "returned_pairs" in witness:
        found.append(_edge_set(graph, witness["returned_pairs"], witness.get("at_fault", ())))
    elif returned:
        title = "That cut in the graph" if found else "Returned"
        found.append(_cut(graph, title, returned, *said))
    elif said:
        found.append(replace(graph, title="Returned", caption=f"{said[0]}, and no side"))
    if best:
        found.append(replace(_cut(graph, "Best", best), is_best=True))
    return found


def _cut(graph: Panel, title: str, sides: Sides, *said: str) -> Panel:
    if not sides:
        return replace(graph, title=title, caption="".join(said))
    parts = {v: number for number, side in enumerate(sides) for v in side}
    across = _across(graph.edges, parts, graph.directed)
    caption = ", and ".join([*said, f"a cut of weight {show_number(_total(across))}"])
    marked = {(u, v) for u, v, _ in across}
    return replace(graph, title=title, caption=caption, parts=parts, marked=marked)


def _flow(graph: Panel, rows: Edges, at_fault: Sequence[int]) -> Panel:
    panel = replace(graph, title="Returned flow", flow={(u, v): amount for u, v, amount in rows})
    caption = "each label is flow/capacity; red is at fault"
    if len(at_fault) == 2:
        return replace(panel, caption=caption, marked=[(at_fault[0], at_fault[1])])
    return replace(panel, caption=caption, at_fault=at_fault)


def _edge_set(graph: Panel, pairs: Sequence[Sequence[int]], at_fault: Sequence[int]) -> Panel:
    marked = {(u, v) for u, v in pairs} | {(v, u) for u, v in pairs if not graph.directed}
    weight = _total([edge for edge in graph.edges if tuple(edge[:2]) in marked])
    caption = f"edges of weight {show_number(weight)}"
    if at_fault:
        caption += f"; look at {'-'.join(map(str, at_fault))}"
    return replace(graph, title="Returned", caption=caption, marked=marked, at_fault=at_fault)


def _total(edges: Edges) -> Cost:
    return sum(as_cost(weight) for _, _, weight in edges)


def _across(edges: Edges, parts: Mapping[int, int], directed: bool) -> Edges:
    crossing = [edge for edge in edges if parts.get(edge[0]) != parts.get(edge[1])]
    return [edge for edge in crossing if edge[0] in parts or not directed]


def _sides(witness: Witness) -> list[set[int]]:
    sides = [*witness.get("returned_sides", ()), *witness.get("best_sides", ())]
    return [set(side) for side in sides]


def _is_crowded(witness: Witness, n: int) -> bool:
    """Too many vertices to tell apart, or too many edges in a cut to show their weights."""
    graphs = witness["edges"], witness.get("returned_edges", ())
    return n > _MOST_UNMERGED or any(
        len({frozenset((u, v)) for u, v, _ in edges if (u in side) != (v in side)}) > MOST_LABELS
        for edges in graphs
        for side in _sides(witness)
    )


def _merged(witness: Witness, names: Sequence[str | int]) -> Witness:
    """Vertices that no cut of the witness parts become one. Each cut keeps its weight."""
    sides, groups = _sides(witness), dict[tuple[bool, ...], list[int]]()
    for v in range(len(names)):
        groups.setdefault(tuple(v in side for side in sides), []).append(v)
    group = {v: number for number, members in enumerate(groups.values()) for v in members}

    def summed(edges: Iterable[tuple[int, int, Number]]) -> list[ExactEdge]:
        totals: dict[Pair, Cost] = {}
        for u, v, weight in edges:
            a, b = (group[u], group[v]) if directed else sorted((group[u], group[v]))
            totals[a, b] = totals.get((a, b), 0) + as_cost(weight)
        return [(a, b, cast(Weight, total)) for (a, b), total in totals.items() if a != b]

    def grouped(sides: Sides) -> Sides:
        return [sorted({group[v] for v in side}) for side in sides]

    directed, terminals = "directed" in witness, _terminals(witness)
    merged = Witness(
        edges=as_edges(summed(witness["edges"])),
        returned_sides=grouped(witness.get("returned_sides", ())),
        best_sides=grouped(witness.get("best_sides", ())),
    )
    if directed:
        merged["directed"] = True
    if "returned_value" in witness:
        merged["returned_value"] = witness["returned_value"]
    if "returned_edges" in witness:
        merged["returned_edges"] = summed(witness["returned_edges"])
    firsts = [next((v for v in terminals if v in each), each[0]) for each in groups.values()]
    merged["terminals"] = [group[v] for v in terminals]
    merged["vertices"] = [
        f"{names[first]} and\n{len(each) - 1:,} more" if each[1:] else names[first]
        for first, each in zip(firsts, groups.values(), strict=True)
    ]
    return merged
