"""The Laplace samplers of other libraries, each called the way its documentation shows."""

from typing import Any


def numpy_noise(scale: float, size: int, seed: int) -> object:
    import numpy as np

    return np.random.default_rng(seed).laplace(0, scale, size)


def opendp_noise(scale: float, size: int) -> object:
    import opendp.prelude

    dp: Any = opendp.prelude
    dp.enable_features("contrib")
    space = dp.vector_domain(dp.atom_domain(T="i64")), dp.l1_distance(T="i64")
    return dp.m.make_laplace(*space, scale=scale)([0] * size)


def diffprivlib_noise(scale: float, size: int, seed: int) -> list[float]:
    from diffprivlib.mechanisms import Laplace

    mechanism = Laplace(epsilon=1, sensitivity=scale, random_state=seed)
    return [mechanism.randomise(0) for _ in range(size)]


def python_dp_noise(scale: float, size: int) -> list[float]:
    from pydp.algorithms.numerical_mechanisms import LaplaceMechanism

    mechanism = LaplaceMechanism(epsilon=1, sensitivity=scale)
    return [mechanism.add_noise(0.0) for _ in range(size)]
