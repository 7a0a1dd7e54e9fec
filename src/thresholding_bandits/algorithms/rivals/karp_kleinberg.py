"""A fixed-budget form of Karp and Kleinberg's multiplicative weights (SODA 2007). In docs/reproducing/algorithms.md."""

import math

from ...base import Pull, Rng, ceil_log2, sort_short
from ...jit import jitable
from ...stats.arm_stats import index_of, no_stats, record
from ...stats.best_fit import best_run
from ..parts.cuts import even_cuts, median_arm, median_cell, reweigh

TOSSES_A_BIT = 8
STEP = math.log(3)  # weights go up by 1 + ½ or down by 1 − ½
SHORTLIST = 5


@jitable
def toss_count(arms: int) -> int:
    return TOSSES_A_BIT * ceil_log2(arms + 1)


def least_budget(arms: int, sigma: float) -> int:
    return 2 * toss_count(arms)


@jitable
def karp_kleinberg(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    tosses = toss_count(arms)
    batch = (budget - budget // 4) // tosses
    cuts = even_cuts(arms)
    tossed = []
    for _ in range(tosses):
        arm = median_arm(cuts, median_cell(cuts))
        mean = pull(arm, batch)
        heads = mean > threshold or (mean == threshold and rng.random() < 0.5)
        reweigh(cuts, arm, STEP if heads else -STEP)
        tossed.append(arm)

    late = tossed[tosses // 2 :]
    sort_short(late)
    stats = no_stats()
    batch = (budget - batch * tosses) // SHORTLIST
    median = late[len(late) // 2]
    for arm in (late[len(late) // 4], max(median - 1, 0), median, min(median + 1, arms - 1), late[-len(late) // 4]):
        record(stats, index_of(stats, arm), pull(arm, batch) - threshold, batch)
    sums = [arm_stats.gap * arm_stats.samples for arm_stats in stats]
    return best_run(stats, sums, arms, sigma, True, False)
