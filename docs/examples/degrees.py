"""An algorithm written on the noise source, so that `dpgh-check replay` can audit it."""

import dpgh


def noisy_degrees(n, edges, epsilon, seed=None, noise=None):
    noise = noise or dpgh.NoiseSource(seed)
    graph = dpgh.GridGraph.from_edges(n, edges)  # whole numbers of grid steps
    degrees = [graph.cut_weight([v]) for v in range(n)]
    with noise.scope("degrees", epsilon):
        # An edge moves two degrees, each by at most `resolution` steps.
        noisy = noise.laplace(degrees, 2 * graph.resolution / epsilon)
    return [steps / graph.resolution for steps in noisy.tolist()]
