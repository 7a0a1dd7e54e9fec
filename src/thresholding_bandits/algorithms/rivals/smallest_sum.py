"""Always sample the arm whose sum is nearest zero: on three Gaussian arms, it beats Proposition 8."""

from ...base import Mask, Pull, Rng
from ...jit import hot, jitable
from ..parts.index_policy import follow_index


@hot
def nearness(total: float, count: int, unused: float) -> float:
    return -abs(total)


@jitable
def smallest_sum(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> Mask:
    return follow_index(pull, arms, budget, threshold, rng, nearness, 0.0).totals >= 0
