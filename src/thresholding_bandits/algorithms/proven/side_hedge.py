"""Hedge between two bisections, so that its bound holds for increasing means of any size. See docs/proofs/sides.md."""

from ...base import Pull, Rng, rightwards
from ...jit import jitable
from .sides import count_below, least_side_budget, side_for


def least_budget(arms: int, sigma: float) -> int:
    return least_side_budget(arms)


@jitable
def side_hedge(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(count_below(pull, rightwards(0, arms), side_for(arms, budget, 0), threshold, sigma, rng), arms)
