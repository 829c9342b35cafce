"""Implementations that return wrong cuts."""

import dpgh
from dpgh_check.targets import ours
from proofs_tests.zoo.registry import fault


def _cut(n, edges, source, sink):
    return dpgh.exact_cut(dpgh.Graph.from_edges(edges, range(n)), source, sink)


@fault("gomory-hu", "cuts")
def flow_equivalent_tree(n, edges):
    """Gusfield's flow-equivalent tree in place of his cut tree"""
    parent, tree = [0] * n, []
    for s in range(1, n):
        cut = _cut(n, edges, s, parent[s])
        tree.append((s, parent[s], cut.value))
        parent = [
            s if v > s and v in cut.side and p == parent[s] else p for v, p in enumerate(parent)
        ]
    return tree


@fault("gomory-hu", "cuts")
def forest(n, edges):
    """Tree edges of weight 0 left out"""
    return [edge for edge in ours.exact_gomory_hu(n, edges) if edge[2]]


@fault("st-cut", "cuts")
def truncated_weights(n, edges, source, sink):
    """Weights truncated to integers"""
    return _cut(n, [(u, v, int(w)) for u, v, w in edges], source, sink).side


@fault("st-cut", "cuts")
def weights_in_32_bits(n, edges, source, sink):
    """Weights wrapped at 32 bits"""
    return _cut(n, [(u, v, w % 2**32) for u, v, w in edges], source, sink).side


@fault("st-cut", "cuts")
def vertices_from_edges(n, edges, source, sink):
    """The vertex set taken from the edges"""
    return dpgh.exact_cut(dpgh.Graph.from_edges(edges), source, sink).side


@fault("isolating-cuts", "cuts")
def lone_terminals(n, edges, terminals):
    """Each terminal isolated on its own"""
    return [[terminal] for terminal in terminals]


@fault("global-cut", "cuts")
def lightest_vertex(n, edges):
    """The vertex of least degree as the global cut"""
    return [min(range(n), key=lambda x: sum(w for u, v, w in edges if x in (u, v)))]


@fault("k-cut", "cuts", factor=2)
def heaviest_edges(n, edges, k):
    """The tree's heaviest edges removed for a k-cut"""
    tree = dpgh.Tree(tuple(range(n)), [(a, b, -w) for a, b, w in ours.exact_gomory_hu(n, edges)])
    return dpgh.min_k_cut(tree, k)


@fault("st-cut", "cuts", epsilon=1, bound="6*n/epsilon")
def too_much_noise(n, edges, source, sink, epsilon, seed):
    """Noise 20n times what the claimed error bound allows for"""
    return ours.paper_st_cut(n, edges, epsilon / (20 * n), seed, source=source, sink=sink)
