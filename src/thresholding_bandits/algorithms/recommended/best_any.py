"""The recommended algorithm for unstructured means: sample the arm whose label is least settled."""

import math

from ..base import Mask, Pull, Rng, hot, jitable
from ..parts.index_policy import follow_index

BATCHES_AN_ARM = 24
PATIENCE = 0.4


@hot
def unsettled(total: float, count: int, toll: float) -> float:
    return -abs(total) - toll * count


@jitable
def least_settled_first(
    pull: Pull, arms: int, budget: int, threshold: float, rng: Rng, batch: int, toll: float
) -> Mask:
    """Always sample the arm with the least |Σ (sample − threshold)| + toll × samples."""
    return follow_index(pull, arms, budget // batch, batch, threshold, rng, unsettled, toll).totals >= 0


@jitable
def best_any(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> Mask:
    """The toll stops arms that sit at the threshold, whose label costs nothing, from using up the budget."""
    batch = max(1, budget // (BATCHES_AN_ARM * arms))
    toll = PATIENCE * sigma * math.sqrt(arms * math.log(arms) / budget)
    return least_settled_first(pull, arms, budget, threshold, rng, batch, toll)
