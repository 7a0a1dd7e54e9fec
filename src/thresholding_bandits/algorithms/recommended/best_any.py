"""The recommended algorithm for unstructured means: sample the arms whose labels are least settled."""

import math

from ...base import Mask, Pull, Rng
from ...jit import hot, jitable
from ..parts.passes import make_passes, survey_of

BATCHES_AN_ARM = 10
BATCHES_A_NAT = 4  # more arms need surer labels, and so finer steps
PATIENCE = 0.22


@hot
def unsettled(total: float) -> float:
    return -abs(total)


@jitable
def best_any(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> Mask:
    """Sample the arms with the least |Σ (sample − threshold)| + toll × samples.

    The toll stops arms that sit at the threshold, whose label costs nothing, from using up the budget.
    """
    batch = max(1, budget // (arms * int(BATCHES_AN_ARM + BATCHES_A_NAT * math.log(arms))))
    survey, batches = survey_of(pull, arms, batch, threshold, sigma, rng), budget // batch
    make_passes(
        pull, survey, batches - arms, unsettled, PATIENCE * math.sqrt(arms * math.log(arms + 1) / batches), math.inf
    )
    return survey.totals >= 0
