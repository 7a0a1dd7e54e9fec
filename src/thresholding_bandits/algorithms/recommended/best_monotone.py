"""The recommended monotone algorithm: probabilistic bisection, and then the cut that fits the samples best.

Its last batches go to an arm on each side that they can make sure. Its worst case is measured, and not proven: see
docs/reproducing/algorithms.md.
"""

import math

from ...base import Pull, Rng, View, ceil_log2, leftwards, rightwards
from ...jit import jitable
from ...stats.best_fit import best_run
from ..parts.cuts import even_cuts, median_cell
from ..parts.probabilistic_bisection import NO_ARM, arm_to_certify, likelihood_for, new_crossing, next_arm, observe

BATCHES_A_BIT = 5
EXTRA_BATCHES = 20
CERTIFYING_BATCHES = 3  # for each side


def least_budget(arms: int, sigma: float) -> int:
    return 2 * ceil_log2(arms + 1)


@jitable
def count_below(pull: Pull, view: View, budget: int, threshold: float, sigma: float) -> int:
    """How many arms of the view are below the threshold, if its means increase."""
    crossing = new_crossing(view, even_cuts(view.size), likelihood_for(math.log(view.size + 1), view.size, budget))
    batches, position = BATCHES_A_BIT * ceil_log2(view.size + 1) + EXTRA_BATCHES, NO_ARM
    last_batches = 2 * CERTIFYING_BATCHES if budget >= batches else 0
    for left in range(min(budget, batches), 0, -1):
        batch = budget // left
        if left <= last_batches and left % CERTIFYING_BATCHES == 0:
            cut = best_run(crossing.stats, crossing.log_odds, view.size, sigma, True, False).start
            position = arm_to_certify(
                crossing, cut, -1 if left == last_batches else 1, CERTIFYING_BATCHES * batch, sigma
            )
        arm = next_arm(crossing, median_cell(crossing.cuts), 0.0, sigma, True) if position == NO_ARM else position
        observe(pull, crossing, arm, batch, threshold, sigma)
        budget -= batch
    return best_run(crossing.stats, crossing.log_odds, view.size, sigma, True, False).start


@jitable
def best_increasing(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(count_below(pull, rightwards(0, arms), budget, threshold, sigma), arms)


@jitable
def best_decreasing(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(arms - count_below(pull, leftwards(arms - 1, arms), budget, threshold, sigma))
