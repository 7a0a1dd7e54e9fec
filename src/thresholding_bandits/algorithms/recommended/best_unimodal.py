"""The recommended unimodal algorithm: find any arm above the threshold, then search to each side of it."""

import math

import numpy as np

from ..base import Pull, Rng, hot, jitable
from ..parts.index_policy import STOP, follow_index
from . import best_monotone
from .best_monotone import interval_around

BATCHES_AN_ARM = 6
TOLL = 0.7
SURE = 3.0


def least_budget(arms: int, sigma: float) -> int:
    return arms + 3 * best_monotone.least_budget(arms, sigma)


@hot
def promise(total: float, count: int, settings: tuple[float, float]) -> float:
    toll, sure = settings
    return STOP if total > sure * math.sqrt(count) else total - toll * count


@jitable
def find_anchor(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> tuple[int, int]:
    """The arm likeliest to be above, and the samples spent.

    It always samples the arm with the highest sum of (sample − threshold − toll). The toll makes it give up
    on an arm that sits at the threshold.
    """
    batch = max(1, budget // (BATCHES_AN_ARM * arms))
    toll = TOLL * sigma * math.sqrt(arms / budget)
    sure = (math.sqrt(2 * math.log(arms)) + SURE) * sigma / math.sqrt(batch)
    tally = follow_index(pull, arms, budget // batch, batch, threshold, rng, promise, (toll, sure))
    stopped_early = tally.batches < budget // batch
    return tally.leader if stopped_early else int(np.argmax(tally.totals)), tally.batches * batch


@jitable
def best_unimodal(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    # Finding the peak costs in proportion to K, and the crossings to log K.
    peak_share = 1 / (1 + 2 * math.sqrt(math.log(arms + 1) / arms))
    anchor, spent = find_anchor(pull, arms, max(arms, int(budget * peak_share)), threshold, sigma, rng)
    return interval_around(pull, arms, anchor, budget - spent, threshold, sigma, False)
