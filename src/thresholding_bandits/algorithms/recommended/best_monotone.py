"""The recommended monotone algorithm: query the median of a posterior on the crossing, then cut safely."""

import math

from ..base import Pull, Rng, View, ceil_log2, jitable, leftwards, rightwards
from ..parts.crossing import follow_median, new_crossing, observe, pace_for
from ..parts.cuts import even_cuts
from ..parts.safest_cut import safest_cut

BATCHES_A_BIT = 5
EXTRA_BATCHES = 20
HELD_BACK = 2  # batches


def least_budget(arms: int, sigma: float) -> int:
    return 2 * ceil_log2(arms + 1)


@jitable
def count_below(pull: Pull, view: View, budget: int, threshold: float, sigma: float) -> int:
    """How many arms of the view are below the threshold, if its means increase."""
    crossing = new_crossing(view, even_cuts(view.size), pace_for(math.log(view.size + 1), view.size, budget))
    batches = BATCHES_A_BIT * ceil_log2(view.size + 1) + EXTRA_BATCHES
    held_back = HELD_BACK * budget // batches
    follow_median(pull, crossing, budget - held_back, batches - HELD_BACK, budget, threshold, sigma)
    cut = safest_cut(crossing.readings, crossing.evidence, view.size, sigma)
    if held_back and cut in (0, view.size):
        # Means that run the other way drive the search to one end, and only the other end can show that.
        observe(pull, crossing, 0 if cut else view.size - 1, held_back, threshold, sigma)
    else:
        follow_median(pull, crossing, held_back, HELD_BACK, budget, threshold, sigma)
    return safest_cut(crossing.readings, crossing.evidence, view.size, sigma)


@jitable
def best_increasing(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(count_below(pull, rightwards(0, arms), budget, threshold, sigma), arms)


@jitable
def best_decreasing(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(arms - count_below(pull, leftwards(arms - 1, arms), budget, threshold, sigma))
