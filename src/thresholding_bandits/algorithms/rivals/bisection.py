"""Naive binary search (Appendix H.1): equal batches, and no way back from a wrong turn."""

from ...base import Pull, Rng, ceil_log2
from ...jit import jitable


@jitable
def least_budget(arms: int, sigma: float) -> int:
    return ceil_log2(arms + 1)


@jitable
def bisection(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    batch = budget // least_budget(arms, sigma)
    low, high = 0, arms
    while low < high:
        middle = low + (high - low) // 2
        if pull(middle, batch) >= threshold:
            high = middle
        else:
            low = middle + 1
    return range(low, arms)
