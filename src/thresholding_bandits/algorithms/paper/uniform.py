"""Uniform (Algorithm 6): the same number of samples from each arm."""

import numpy as np

from ...base import Mask, Pull, Rng
from ...jit import jitable


def least_budget(arms: int, sigma: float) -> int:
    return arms


@jitable
def uniform(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> Mask:
    batch = budget // arms
    above = np.empty(arms, np.bool_)
    for arm in range(arms):
        above[arm] = pull(arm, batch) >= threshold
    return above
