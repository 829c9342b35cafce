"""The arguments of every reshaping and measurement, drawn by Hypothesis."""

from fractions import Fraction

from hypothesis import strategies as st

from dpgh import SecretGraph
from dpgh.cuts.shape import Shape

DELTA = Fraction(1, 2)
"""A budget that no program here exhausts."""
RESHAPINGS = ["contract", "split", "without_pairs_at", "plus_edges"]
MEASUREMENTS = [name for name in vars(SecretGraph) if name.startswith(("noisy_", "choose_"))]


def lists(elements, count):
    return st.lists(elements, min_size=count, max_size=count)


def vertices(n):
    return st.integers(0, n - 1)


@st.composite
def shapes(draw, n):
    """A tree on some of the vertices, with its edges in any order and either direction."""
    nodes = draw(st.permutations(range(n)))[draw(vertices(n)) :]
    edges = [(v, draw(st.sampled_from(nodes[:i]))) for i, v in enumerate(nodes) if i]
    edges = [tuple(draw(st.permutations(edge))) for edge in draw(st.permutations(edges))]
    owner = [v if v in nodes else draw(st.sampled_from(nodes)) for v in range(n)]
    return Shape(tuple(edges), tuple(owner))


def reshaping(draw, name, n):
    if name == "plus_edges":
        return [draw(lists(each, 3)) for each in (vertices(n), vertices(n), st.integers(0, 9))]
    return [draw(vertices(n) if name == "without_pairs_at" else lists(vertices(n), n))]


def measuring(draw, name, n):
    """The keywords of a measurement, all but the scale."""
    order, cut = draw(st.permutations(range(n))), draw(st.integers(1, max(1, n - 1)))
    rest = order[cut : draw(st.integers(cut + 1, n + 1))]
    inside = lists(lists(st.booleans(), n), 3)
    match name:
        case "noisy_min_cut":
            return {"sources": order[:cut], "sinks": rest}
        case "noisy_cut_weights":
            disjoint = st.just([order[:cut], rest[:1], rest[1:]])
            return {"sides": draw(disjoint | st.lists(st.sets(vertices(n)), max_size=3))}
        case "noisy_tree_cuts":
            shape = draw(shapes(n))
            return {"shape": shape, "gains": draw(lists(st.integers(0, 2), len(shape.edges)))}
        case "noisy_tree_differences":
            shape = draw(shapes(n))
            return {"shape": shape, "root": draw(st.sampled_from(shape.owner))}
        case "noisy_tree_error" | "choose_worst_edge":
            edges = [(v, draw(st.sampled_from(order[:i]))) for i, v in enumerate(order) if i]
            if name == "noisy_tree_error" and draw(st.booleans()):
                return {"edges": edges, "weights": draw(lists(st.integers(0, 4), n - 1))}
            return {"edges": edges}
        case "noisy_min_cut_values":
            return {"source": order[0], "sinks": rest}
        case "noisy_pairs_at":
            return {"vertex": order[0]}
        case "noisy_heavy_pairs":
            return {"threshold": draw(st.integers(0, 3))}
        case "noisy_global_cut":
            return {"delta": DELTA / 32}
        case "choose_cut":
            return {"inside": draw(inside)}
        case "choose_padding":
            counts, target = lists(st.integers(0, 3), 3), draw(st.integers(0, 30))
            given = {"inside": inside, "crossings": counts, "paddings": counts}
            return {key: draw(each) for key, each in given.items()} | {"target": target}
    return {}
