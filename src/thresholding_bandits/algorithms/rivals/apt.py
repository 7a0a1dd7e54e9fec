"""APT (Locatelli, Gutzeit and Carpentier, ICML 2016): pull the arm with the least √n (|μ̂ − τ| + precision)."""

import math

from ...base import Mask, Pull, Rng
from ...jit import hot, jitable
from ..parts.index_policy import follow_index


@hot
def urgency(total: float, count: int, precision: float) -> float:
    return -math.sqrt(count) * (abs(total) / count + precision)


@jitable
def apt(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng, precision: float) -> Mask:
    return follow_index(pull, arms, budget, threshold, rng, urgency, precision).totals >= 0
