"""A minimum cut by a search around the source, which is quick when the sink is close at hand."""

Neighbours = dict[int, dict[int, int]]
"""For each node, the weight to each node next to it."""


def nearby_cut(
    graph: Neighbours, source: int, sink: int, patience: int
) -> tuple[int, set[int]] | None:
    """λ(source, sink) and the smallest source side, or None after `patience` steps.

    Every edge at the source is filled at once. What a neighbour cannot pass straight to the sink
    is its surplus, which goes by shortest paths to nodes that can. If some is left, all that it
    can reach is on the source's side.
    """
    given, to_sink = graph[source], graph[sink]
    value, flow = sum(given.values()), _Flow(graph, source, sink, patience)
    for node, weight in given.items():
        surplus = 0 if node == sink else weight - to_sink.get(node, 0)
        if surplus > 0:
            while surplus and node not in flow.side:
                surplus -= flow.sweep(node, surplus)
                if flow.patience < 0:
                    return None
            value -= surplus
    return value, flow.side


class _Spare(Neighbours):
    """What each edge can still carry. Only the nodes that a search comes to are copied."""

    def __init__(self, graph: Neighbours) -> None:
        self._graph = graph

    def __missing__(self, node: int) -> dict[int, int]:
        self[node] = around = self._graph[node].copy()
        return around


class _Flow:
    def __init__(self, graph: Neighbours, source: int, sink: int, patience: int) -> None:
        self._given, self._to_sink, self._sink = graph[source], graph[sink], sink
        self._spare = _Spare(graph)
        self._drained: dict[int, int] = {}
        self.side, self.patience = {source}, patience

    def sweep(self, start: int, surplus: int) -> int:
        """Send up to the surplus along one breadth-first tree. If none goes, the tree is stuck."""
        to_sink, side, sent = self._to_sink, self.side, 0
        queue, before = [start], {start: start, self._sink: start}
        for node in queue:
            if sent and not self._width(node, before):
                del before[node]  # another path may still lead there
                continue
            around = self._spare[node]
            self.patience -= len(around)
            if self.patience < 0:
                return sent
            for other, spare in around.items():
                if spare and other not in before and other not in side:
                    before[other] = node
                    queue.append(other)
                    if other in to_sink:
                        sent += self._drain(other, before, surplus - sent)
                        if sent == surplus:
                            return sent
                        if not self._width(node, before):
                            break
        if not sent:
            side.update(queue)
        return sent

    def _width(self, node: int, before: dict[int, int], most: int = 1) -> int:
        """How much, up to `most`, can still go along the tree's path to the node."""
        while (earlier := before[node]) != node:
            if (spare := self._spare[earlier][node]) < most:
                most = spare
            node = earlier
            self.patience -= 1
        return most

    def _drain(self, node: int, before: dict[int, int], most: int) -> int:
        """Send what fits along that path, and on to the sink."""
        drained = self._drained.get(node, 0)
        outlet = self._to_sink[node] - self._given.get(node, 0) - drained
        if outlet <= 0:
            return 0
        amount = self._width(node, before, min(most, outlet))
        self._drained[node] = drained + amount
        while (earlier := before[node]) != node:
            self._spare[earlier][node] -= amount
            self._spare[node][earlier] += amount
            node = earlier
            self.patience -= 2
        return amount
