"""Index for an anchor, then Sides: the proven unimodal algorithm. See docs/proofs/unimodal.md."""

import math
from bisect import bisect_left

import numpy as np

from ...base import Pull, Rng
from ...jit import jitable
from .index import nearly_best
from .sides import interval_around, least_side_budget, side_for


@jitable
def odds_of_sides(arms: int) -> float:
    """Their budget over Index's."""
    return 2 * math.exp((math.log(math.log(arms + 1)) - math.log(arms)) / 3)


@jitable
def budget_of_sides(arms: int, budget: int) -> int:
    return int(budget * (odds_of_sides(arms) / (1 + odds_of_sides(arms))))


def least_budget(arms: int, sigma: float) -> int:
    def enough(budget: int) -> bool:
        sides = budget_of_sides(arms, budget)
        return sides // 2 >= least_side_budget(arms) and budget - sides >= 2 * arms

    return max(2 * arms, bisect_left(range(2**62), True, key=enough))


@jitable
def index_hedge(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    sides = budget_of_sides(arms, budget)
    anchor = nearly_best(pull, np.arange(arms), budget - sides, threshold, sigma, rng)
    return interval_around(pull, arms, anchor, side_for(arms, sides // 2, 0), threshold, sigma, rng)
