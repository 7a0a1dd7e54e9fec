"""MTB, CTB and UTB, each with its main idea taken out. They are controls, which show what that idea is worth."""

import math

from ...base import Pull, Rng, rightwards
from ...jit import jitable
from . import ctb, mtb, utb


@jitable
def mtb_without_backtracking(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    """The walk always follows its middle arm downwards, so it can't undo a wrong turn."""
    return range(mtb.count_below(pull, rightwards(0, arms), budget, threshold, sigma, rng, False), arms)


@jitable
def ctb_with_linear_sets(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    """Each end is searched for among all the arms of its half of the interval, and not among log K of them."""
    return ctb.ctb(pull, arms, budget, threshold, sigma, rng, True)


def least_budget_with_linear_sets(arms: int, sigma: float) -> int:
    return ctb.least_budget(arms, sigma, linear=True)


@jitable
def utb_with_uniform_sampling(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    """MOSS's quarter of the budget is shared equally among the arms, and the highest sample mean is the peak."""
    peak, highest = 0, -math.inf
    for arm in range(arms):
        mean = pull(arm, budget // 4 // arms)
        if mean > highest:
            peak, highest = arm, mean
    return utb.interval_around(peak, pull, arms, budget, threshold, sigma, rng)
