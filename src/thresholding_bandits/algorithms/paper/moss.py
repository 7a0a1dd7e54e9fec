"""MOSS (Audibert and Bubeck, 2009) as the paper's SR: it recommends an arm in proportion to its pulls."""

import math

import numpy as np
from numpy.typing import NDArray

from ...base import Pull, Rng
from ...jit import hot, jitable
from ..parts.falling_level import leader_after

TABULATED_BONUSES = 1 << 16


@hot
def bonus(count: int, fair_share: float, sigma: float) -> float:
    return sigma * math.sqrt(4 * math.log(fair_share / count) / count) if count < fair_share else 0.0


@hot
def upper_bound(total: float, count: int, settings: tuple[NDArray[np.float64], float, float]) -> float:
    bonuses, fair_share, sigma = settings
    # A short table ends in 0. Reading that entry again saves a branch that the processor could not predict.
    last = len(bonuses) - 1
    extra = bonuses[np.uint64(min(count, last))] if count < TABULATED_BONUSES else bonus(count, fair_share, sigma)
    return total * (1 / count) + extra  # 1 / count need not wait for the sample


@jitable
def arm_pulled_after(pull: Pull, arms: int, budget: int, origin: float, sigma: float, rng: Rng, pulls: int) -> int:
    """Play MOSS, tuned for `budget`, for `pulls` ≥ `arms` pulls, and return the arm that it wants next.

    Means are taken from `origin`, which changes no choice, and keeps the indices' precision far from zero.
    """
    fair_share = budget / arms
    bonuses = np.zeros(min(int(fair_share) + 2, TABULATED_BONUSES))
    for count in range(1, len(bonuses)):
        bonuses[count] = bonus(count, fair_share, sigma)
    return leader_after(pull, arms, pulls, origin, rng, upper_bound, (bonuses, fair_share, sigma))


@jitable
def recommend(pull: Pull, arms: int, budget: int, origin: float, sigma: float, rng: Rng) -> int:
    """An arm drawn in proportion to the pulls is the arm pulled at a uniform moment, so stop there."""
    moment = int(rng.random() * budget)
    return moment if moment < arms else arm_pulled_after(pull, arms, budget, origin, sigma, rng, moment)
