"""Uniform integers, the only randomness that the samplers use."""

import hashlib
import os
import secrets

import numpy as np
from numpy.typing import NDArray

_BUFFER = 512

_spare_words: list[int] = []
"""The system's bits are buffered here and never in an object, so a copy has none to repeat."""
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_spare_words.clear)


def _system_bits(width: int) -> int:
    if width > 64:
        return secrets.randbits(width)
    while True:
        try:
            return _spare_words.pop() >> (64 - width)  # one step, so threads cannot share a word
        except IndexError:
            _spare_words.extend(memoryview(os.urandom(8 * _BUFFER)).cast("Q").tolist())


class RandomBits:
    """Bits from the operating system or, given a seed, from SHAKE-256 in counter mode.

    The seeded stream depends on no library's generator, so it is the same on every platform.
    """

    def __init__(self, seed: int | str | None = None) -> None:
        self._seed = seed
        self._blocks = 0
        self._pool = 0
        self._pool_size = 0

    def below(self, bound: int) -> int:
        """Uniform on 0..bound-1, by rejection."""
        width = (bound - 1).bit_length()
        while width:
            draw = _system_bits(width) if self._seed is None else self._seeded_bits(width)
            if draw < bound:
                return draw
        return 0

    def below_each(self, bound: int, count: int) -> NDArray[np.int64]:
        """`count` independent integers, each uniform on 0..bound-1, for a bound below 2⁶³."""
        if bound == 1:
            return np.zeros(count, dtype=np.int64)
        size = 1 if bound <= 2**4 else 4 if bound <= 2**28 else 8
        words = np.frombuffer(self._bytes(size * count), dtype=f"<u{size}")
        quotients = words // bound
        draws: NDArray[np.int64] = (words - quotients * bound).astype(np.int64)
        # The last, incomplete run of `bound` words would favour small values.
        rejected = np.flatnonzero(quotients >= 256**size // bound)
        if len(rejected):
            draws[rejected] = self.below_each(bound, len(rejected))
        return draws

    def _seeded_bits(self, width: int) -> int:
        while self._pool_size < width:
            self._pool |= int.from_bytes(self._bytes(_BUFFER // 8), "little") << self._pool_size
            self._pool_size += _BUFFER
        draw = self._pool & ((1 << width) - 1)
        self._pool >>= width
        self._pool_size -= width
        return draw

    def _bytes(self, count: int) -> bytes:
        if self._seed is None:
            return os.urandom(count)
        self._blocks += 1
        return hashlib.shake_256(f"{self._seed}/{self._blocks}".encode()).digest(count)
