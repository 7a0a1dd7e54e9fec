"""Random tie-breaking, for the policies that follow an index.

Each arm has a random seat, written over the last ⌈log₂ K⌉ bits of its index. One comparison then carries both the
index and its owner, and indices that agree in all other bits are ties, broken at random.
"""

import numpy as np
from numpy.typing import NDArray

from ...jit import hot, jitable
from ..base import Rng, ceil_log2


@jitable
def seat_mask(arms: int) -> int:
    return (1 << ceil_log2(arms)) - 1


@hot
def seated(index: float, seat: int, mask: int) -> float:
    return np.int64(np.float64(index).view(np.int64) & ~mask | seat).view(np.float64)


@hot
def seat_of(entry: float, mask: int) -> int:
    return int(np.float64(entry).view(np.int64) & mask)


@jitable
def random_order(arms: int, rng: Rng) -> NDArray[np.uint32]:
    order = np.empty(arms, np.uint32)
    for arm in range(arms):  # Fisher–Yates: rng.permutation adds seconds to each kernel's compilation
        place = np.uint64(rng.random() * (arm + 1))
        order[np.uint64(arm)] = order[place]
        order[place] = arm
    return order
