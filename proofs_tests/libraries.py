"""One list of edges, as each library that we take graphs from would hold it."""

import igraph
import networkx
import pandas
from scipy import sparse


def table(edges):
    return pandas.DataFrame(edges, columns=["source", "target", "weight"])


def by_networkx(edges):
    return networkx.from_pandas_edgelist(table(edges), edge_attr=True)


def square_table(edges):
    return networkx.to_pandas_adjacency(by_networkx(edges))


def matrix(edges):
    graph = by_networkx(edges)
    return networkx.to_numpy_array(graph, sorted(graph))


NAMED = {
    "networkx": by_networkx,
    "igraph": lambda edges: igraph.Graph.TupleList(edges, weights=True),
    "table of edges": table,
    "square table": square_table,
}
NUMBERED = {"array": matrix, "sparse matrix": lambda edges: sparse.csr_array(matrix(edges))}
"""Their rows are in the order of the sorted names."""
