"""The recommended algorithm for unstructured means: sample the arms whose labels are least settled."""

import math

from ...base import Mask, Pull, Rng
from ...jit import hot, jitable
from ..parts.passes import make_passes, survey_of

BATCHES_AN_ARM = 10
BATCHES_A_LOG_K = 4  # more arms need surer labels, and so finer steps
PENALTY = 0.22


@hot
def nearness_to_zero(total: float) -> float:
    return -abs(total)


@jitable
def best_any(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> Mask:
    """Sample the arms with the least |Σ (sample − threshold)| + penalty × samples.

    The penalty stops arms that sit at the threshold, whose label costs nothing, from using up the budget.
    """
    batch = max(1, budget // (arms * int(BATCHES_AN_ARM + BATCHES_A_LOG_K * math.log(arms))))
    survey, batches = survey_of(pull, arms, batch, threshold, sigma, rng), budget // batch
    make_passes(
        pull,
        survey,
        batches - arms,
        nearness_to_zero,
        PENALTY * math.sqrt(arms * math.log(arms + 1) / batches),
        math.inf,
    )
    return survey.totals >= 0
