"""Noise on every pair of vertices: all of it as a matrix, or only the heavy pairs as a graph."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from dpgh.cuts.grid import GridGraph
from dpgh.cuts.integers import ROOM, Integers, integers
from dpgh.kernel import SecretGraph


@dataclass(frozen=True)
class NoisyPairs:
    kept: GridGraph
    """The pairs whose noisy weight is above the threshold."""
    degrees: Integers
    """Each vertex's noisy weights added up, kept or not: an unbiased estimate of its degree."""
    scale: Fraction
    """Of the noise, in grid steps."""


def noisy_pairs(graph: SecretGraph, scale: Fraction, threshold: int) -> NoisyPairs:
    """Costs 1/scale."""
    degrees = np.zeros(graph.n, dtype=np.int64)
    blocks = []
    for top, noisy in graph.noisy_pairs(scale):
        sums = noisy.sum(axis=0)
        sums[top : top + len(noisy)] += noisy.sum(axis=1)
        degrees = integers(degrees + sums)
        row, column = np.nonzero(noisy > threshold)
        blocks.append((row + top, column, noisy[row, column]))
    u, v, w = (np.concatenate(parts) for parts in zip(*blocks, strict=True))
    kept = GridGraph(graph.n, u, v, integers(w), graph.resolution)
    return NoisyPairs(kept, degrees, scale * graph.resolution)


def noisy_matrix(graph: SecretGraph, scale: Fraction) -> Integers:
    """All pairs, in a type in which no sum of them overflows. Costs 1/scale."""
    matrix: Integers = np.zeros((graph.n, graph.n), dtype=np.int64)
    total = int(scale * graph.resolution)
    for top, block in graph.noisy_pairs(scale):
        total += int(np.abs(block).sum())
        if total >= ROOM:
            matrix = matrix.astype(object, copy=False)
        rows = slice(top, top + len(block))
        matrix[rows] += block.astype(matrix.dtype)
        matrix[:, rows] += block.T.astype(matrix.dtype)
    return matrix


def pairs_above(matrix: Integers, threshold: int, resolution: int) -> GridGraph:
    rows, columns = np.nonzero(matrix > threshold)
    u, v = rows[rows < columns], columns[rows < columns]
    return GridGraph(len(matrix), u, v, integers(matrix[u, v]), resolution)
