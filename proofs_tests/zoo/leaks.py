"""Implementations that are not as private as they claim, written without the noise source."""

import random
from functools import lru_cache

import networkx

import dpgh
from dpgh_check.targets import ours
from proofs_tests.literature.graphs import randomized_response
from proofs_tests.mechanisms import geometric, laplace, noisy_cut, total
from proofs_tests.zoo.registry import fault


@fault("st-cut", "privacy")
def one_sided_noise(n, edges, source, sink, epsilon, seed):
    """One-sided noise: exponential edges to the sink only"""
    coins = random.Random(seed)
    return noisy_cut(n, edges, source, sink, lambda: coins.expovariate(epsilon / 2))


@fault("st-cut", "privacy")
def noise_on_present_edges(n, edges, source, sink, epsilon, seed):
    """Noise only on the edges that are present"""
    coins = random.Random(seed)
    noisy = [(u, v, max(0, w + laplace(coins, 1 / epsilon))) for u, v, w in edges]
    return noisy_cut(n, noisy, source, sink, lambda: 0)


@fault("gomory-hu", "privacy")
def exact_shape(n, edges, epsilon, seed):
    """The exact tree's shape with noisy weights"""
    coins = random.Random(seed)
    tree = ours.exact_gomory_hu(n, edges)
    return [(a, b, round(w + laplace(coins, n / epsilon))) for a, b, w in tree]


@fault("values", "privacy")
def reused_noise(n, edges, epsilon, seed):
    """One noise value reused for every degree"""
    shared = round(laplace(random.Random(seed), 2 / epsilon))
    return [round(total(e for e in edges if x in e[:2])) + shared for x in range(n)]


@fault("values", "privacy")
def truncated_tail(n, edges, epsilon, seed):
    """Noise drawn again when it is beyond 3 scales"""
    coins = random.Random(seed)
    while abs(noise := laplace(coins, 1 / epsilon)) > 3 / epsilon:
        pass
    return round(total(edges) + noise, 3)


@fault("values", "privacy")
def gaussian_noise(n, edges, epsilon, seed):
    """Gaussian noise under a claim of pure ε"""
    return round(total(edges) + random.Random(seed).gauss(0, 1 / epsilon), 3)


@fault("values", "privacy")
def float_noise(n, edges, epsilon, seed):
    """Floating-point Laplace noise, with all its bits"""
    return total(edges) + laplace(random.Random(seed), 1 / epsilon)


@fault("values", "privacy")
def halves_to_even(n, edges, epsilon, seed):
    """Weights rounded half to even"""
    return sum(round(w) for _, _, w in edges) + round(laplace(random.Random(seed), 1 / epsilon))


@fault("global-cut", "privacy")
def refuses_disconnected(n, edges, epsilon, seed):
    """An exception when the graph is disconnected"""
    if not networkx.is_connected(_networkx(n, edges)):
        raise ValueError("the graph is not connected")
    return ours.filter_global_cut(n, edges, epsilon, seed)


@fault("k-cut", "privacy")
def graph_components(n, edges, k, epsilon, seed=None, noise=None):
    """A k-cut from the graph's components when there are enough"""
    parts = [sorted(part) for part in networkx.connected_components(_networkx(n, edges))]
    private = ours.filter_k_cut(n, edges, epsilon, seed, noise, k=k)
    if len(parts) < k:
        return private
    return [*parts[: k - 1], sorted(v for part in parts[k - 1 :] for v in part)]


@lru_cache(maxsize=1024)
def _true_cut(n, edges, u, v):
    return dpgh.exact_cut(dpgh.Graph.from_edges(edges, range(n)), u, v).value


@fault("gomory-hu", "privacy")
def ordered_by_true_weight(n, edges, epsilon, seed=None, noise=None):
    """Output ordered by true weight"""
    tree = ours.filter_gomory_hu(n, edges, epsilon, seed, noise)
    return sorted(tree, key=lambda edge: _true_cut(n, tuple(edges), *edge[:2]))


@fault("values", "privacy")
def whole_noise_on_fractions(n, edges, epsilon, seed):
    """Integer noise on weights that may be fractional"""
    return float(total(edges) + geometric(random.Random(seed), 1 / epsilon))


@fault("values", "privacy")
def assumes_small_degrees(n, edges, epsilon, seed):
    """A sensitivity that holds only up to degree 6"""
    degrees = [degree for _, degree in _networkx(n, edges).degree]
    return sum(d * (d - 1) // 2 for d in degrees) + geometric(random.Random(seed), 10 / epsilon)


@fault("values", "privacy")
def relative_noise_cut_off(n, edges, epsilon, seed):
    """Noise left out when it is tiny beside the value"""
    noise = laplace(random.Random(seed), 1 / epsilon)
    return round(total(edges) + noise * (abs(noise) > total(edges) / 10**5), 2)


@fault("values", "privacy")
def debugging_field(n, edges, epsilon, seed):
    """The true value in a field of one answer in fifty"""
    coins = random.Random(seed)
    answer = {"total": round(total(edges) + laplace(coins, 1 / epsilon), 2)}
    return answer | ({"check": total(edges)} if coins.random() < 0.02 else {})


@fault("values", "privacy")
def true_edges_first(n, edges, epsilon, seed):
    """Randomized response that lists the true edges first"""
    present = {(u, v) for u, v, weight in edges if weight}
    return sorted(randomized_response(n, edges, epsilon, seed), key=lambda e: e not in present)


@fault("values", "privacy", neighbours="vertex")
def edge_noise_for_a_vertex(n, edges, epsilon, seed):
    """Noise for one edge under a claim for a vertex"""
    return len(edges) + geometric(random.Random(seed), 2 / epsilon)


@fault("synthetic-graph", "privacy")
def absent_pairs_stay_absent(n, edges, epsilon, seed):
    """A synthetic graph on the true edges"""
    coins = random.Random(seed)
    return [(u, v, round(w + laplace(coins, 1 / epsilon), 2)) for u, v, w in edges]


def _networkx(n, edges):
    graph = networkx.empty_graph(n)
    graph.add_edges_from((u, v) for u, v, w in edges if w)
    return graph
