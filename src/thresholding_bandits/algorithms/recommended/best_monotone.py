"""The recommended monotone algorithm: query the median of a posterior on the crossing, then cut safely."""

import math

from ..base import Pull, Rng, View, arm_at, ceil_log2, jitable, leftwards, rightwards
from ..parts.cuts import even_cuts, log_scale_cuts, median_arm, reweigh
from ..parts.safest_cut import no_readings, record, safest_cut

BATCHES_A_BIT = 5
EXTRA_BATCHES = 20


def least_budget(arms: int, sigma: float) -> int:
    return 2 * ceil_log2(arms + 1)


@jitable
def count_below(pull: Pull, view: View, budget: int, threshold: float, sigma: float, concave: bool) -> int:
    """How many arms of the view are below the threshold, if its means increase.

    Concave means need the crossing only to within a fraction of its distance from the first arm. Their
    prior is therefore even in the logarithm of that distance, and holds log log K nats, not log K.
    """
    if view.size == 0:
        return 0
    cuts = log_scale_cuts(view.size) if concave else even_cuts(view.size)
    nats = math.log(8 * len(cuts.weights)) if concave else math.log(view.size + 1)
    # The posterior is that of a step whose height the budget can only just locate.
    height = sigma * math.sqrt(2 * nats / budget)
    readings = no_readings()
    for batches_left in range(min(budget, BATCHES_A_BIT * ceil_log2(view.size + 1) + EXTRA_BATCHES), 0, -1):
        batch = budget // batches_left
        budget -= batch
        place = median_arm(cuts)
        gap = pull(arm_at(view, place), batch) - threshold
        reweigh(cuts, place, 2 * batch * (height / sigma) * (gap / sigma))
        record(readings, place, gap, batch)
    return safest_cut(readings, view.size, sigma)


@jitable
def best_increasing(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(count_below(pull, rightwards(0, arms), budget, threshold, sigma, False), arms)


@jitable
def best_decreasing(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(arms - count_below(pull, leftwards(arms - 1, arms), budget, threshold, sigma, False))


@jitable
def interval_around(
    pull: Pull, arms: int, anchor: int, budget: int, threshold: float, sigma: float, concave: bool
) -> range:
    """Test a supposed peak on fresh samples and, if it is above, find the crossing on each side."""
    check = max(1, budget // 6)
    if pull(anchor, check) < threshold:
        return range(0)
    rising, falling = rightwards(0, anchor), leftwards(arms - 1, arms - 1 - anchor)
    share = (budget - check) // (2 if rising.size and falling.size else 1)
    start = count_below(pull, rising, share, threshold, sigma, concave)
    return range(start, arms - count_below(pull, falling, share, threshold, sigma, concave))
