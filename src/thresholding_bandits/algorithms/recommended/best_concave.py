"""The recommended concave algorithm: climb to an arm above the threshold, then search to each side of it."""

import math

import numpy as np

from ..base import Pull, Rng, ceil_log2, jitable
from . import best_monotone
from .best_monotone import interval_around

CLIMB_SHARE = 0.5
APART = 2.5  # standard errors at which two arms count as different
SURE = 4.0  # standard errors at which an arm counts as above


def least_budget(arms: int, sigma: float) -> int:
    return 6 * best_monotone.least_budget(arms, sigma)


@jitable
def climb(pull: Pull, arms: int, budget: int, threshold: float, sigma: float) -> tuple[int, int]:
    """An arm that is surely above or else near the peak, and the samples spent.

    It samples the quartiles of an interval until one is lower than another, and drops all beyond that one.
    If none is, concavity keeps the peak close to their level.
    """
    low, high, spent = 0, arms - 1, 0
    first_batch = max(1, budget // (60 * ceil_log2(arms + 1)))
    best = high // 2
    totals, count = np.zeros(3), 0
    while low < high and spent + 3 <= budget:
        width = high - low
        quartiles = (low + width // 4, low + width // 2, high - width // 4)
        batch = min(max(first_batch, count // 2), (budget - spent) // 3)
        for which in range(3):
            totals[which] += batch * (pull(quartiles[which], batch) - threshold)
        count += batch
        spent += 3 * batch
        top = int(np.argmax(totals))
        best = quartiles[top]
        error = sigma * math.sqrt(count)
        if totals[top] > SURE * error:
            break
        for which in range(3):
            if totals[top] - totals[which] > APART * math.sqrt(2) * error:
                if quartiles[which] < best:
                    low = max(low, quartiles[which] + 1)
                elif quartiles[which] > best:
                    high = min(high, quartiles[which] - 1)
        if high - low < width:
            totals[:], count = 0.0, 0
    return best, spent


@jitable
def best_concave(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    anchor, spent = climb(pull, arms, int(budget * CLIMB_SHARE), threshold, sigma)
    return interval_around(pull, arms, anchor, budget - spent, threshold, sigma, True)
