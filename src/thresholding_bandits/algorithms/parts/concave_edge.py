"""Probabilistic bisection on a log scale, for where concave means cross the threshold on one side of an anchor.

The *anchor* is a sampled arm that is taken to be above, and *outwards* is away from it. Concave means flatten as they
rise. So if an arm at a distance d from the crossing is a little below the threshold, the arms within a fraction of d
of the crossing are nearer to the threshold still, and cost little to mislabel. The crossing is thus needed only to
within a fraction of d. The prior is mostly uniform in log d, and its entropy is log log K, not log K.

The posterior only chooses where to sample, and no guarantee rests on it: see docs/reproducing/algorithms.md.
"""

import math
from typing import NamedTuple

from ...jit import cold, hot, jitable
from ...stats.arm_stats import SampledArms
from .cuts import portion, scaled

SURE_ERRORS = 2.5  # standard errors by which an arm's side of the threshold is taken to be sure
LEAST_SPLIT_WEIGHT = 0.15  # a lighter stretch between two sampled arms gets no new one
UNIFORM_SHARE = 0.15  # of the prior, which is uniform in the distance itself and not in its logarithm
QUANTILE = 0.58  # outwards from the anchor: an arm that is below tells more, as it may be far below
LEAST_SPREAD = 1e-3  # the two crossings share the batches in proportion to their spreads, which may not both be 0


class ConcaveState(NamedTuple):
    """For each sampled arm: its statistics, its standard error (∞ if unknown), and the log-odds that it is above."""

    stats: SampledArms
    errors: list[float]
    log_odds: list[float]
    boundaries: list[int]  # these two are working space for `edge_beside`, which may not allocate
    weights: list[float]


class Edge(NamedTuple):
    """A summary of the posterior on one of the two crossings."""

    log_bayes_factor: float  # for a crossing drawn from the prior, against no arm outwards of the anchor being above
    spread: float  # the posterior's standard deviation, in the logarithm of the distance
    to_sample: int  # the arm at the posterior's QUANTILE
    inside: int  # the index of the outermost sampled arm that is taken to be above


@cold
def make_room(state: ConcaveState, index: int) -> None:
    """Lengthen the other lists, after an arm was inserted into `stats` at this index."""
    state.errors.insert(index, 0.0)
    state.log_odds.insert(index, 0.0)
    state.boundaries.append(0)
    state.weights.append(0.0)


@jitable
def last_above(state: ConcaveState, inside: int, outwards: int, reach: float) -> int:
    """An arm on the chord from the sampled arm `inside`, which is above, to the next sampled arm outwards.

    Concave means lie over that chord, whose ends are each lowered by a standard error. With a `reach` of 1, this is the
    last arm at which the chord is above the threshold. With 2, it is the last at which the chord is no further below
    the threshold than `inside` is above it, so that neither label can lose more than the other.
    """
    stats, errors = state.stats, state.errors
    arm, outside = stats[inside].arm, inside + outwards
    if not 0 <= outside < len(stats):
        return arm
    height, depth = stats[inside].gap - errors[inside], max(0.0, errors[outside] - stats[outside].gap)
    if height <= 0:
        return arm
    width = abs(stats[outside].arm - arm)
    return arm + outwards * min(portion(width, min(1.0, reach * height / (height + depth))), width - 1)


@jitable
def foot_of(state: ConcaveState, anchor: int, outwards: int, typical_gap: float) -> tuple[int, int, int]:
    """The *foot*, which the log scale starts from: (its index, how many arms from it inwards are below, resolution).

    The foot is the sampled arm nearest the anchor that is surely below. If there is none, it is the outermost, and
    the count is 0. Inwards of the foot, concave means lie under the line through it and any arm further out, so all
    arms are below until that line meets the threshold. That takes a few small batches however steeply the means drop,
    where a posterior would pay for each bit of the steepness.

    `typical_gap` is the least distance from the threshold that the budget can detect. Over `resolution` arms the means
    rise by less than that, so the prior need not tell such arms apart.
    """
    stats, errors = state.stats, state.errors
    end = 0 if outwards < 0 else len(stats) - 1
    foot, upper_bound = anchor, 0.0
    while foot != end and upper_bound >= 0:
        foot += outwards
        upper_bound = stats[foot].gap + SURE_ERRORS * errors[foot]
    if upper_bound >= 0:
        return foot, 0, 1
    arm = stats[foot].arm
    surely_below = resolution = 1
    # An arm is always left to sample, in case the line is wrong. It can be if an arm could not be measured, and a
    # neighbour was sampled in its place.
    most = abs(last_above(state, foot - outwards, outwards, 1.0) - arm) - 1
    for further_out in range(foot + outwards, end + outwards, outwards):
        rise = upper_bound - stats[further_out].gap + SURE_ERRORS * errors[further_out]
        run = abs(stats[further_out].arm - arm)
        arms_per_gap = scaled(run, typical_gap / rise, abs(stats[anchor].arm - arm)) if rise > 0 else -1
        if arms_per_gap >= resolution - 1:  # the flattest line so far, which is the tightest bound
            resolution = arms_per_gap + 1
            surely_below = max(surely_below, scaled(run, -upper_bound / rise, most))
    return foot, surely_below, resolution


@jitable
def log_ratio(high: int, low: int) -> float:
    """log(high/low), for integers that may not fit a float, and that may be close together."""
    return math.log(high) - math.log(low) if high - low > low else max(math.log1p((high - low) / low), 1e-300)


@hot
def _weigh_cells(state: ConcaveState, anchor: int, outwards: int, cells: int) -> tuple[float, float, float]:
    """Fill `weights` with the posterior, unnormalised. Returns their total, log(what they were divided by), spread."""
    _, _, log_odds, boundaries, weights = state
    log_likelihood, highest = -log_odds[anchor], 0.0
    for cell in range(cells):
        log_likelihood += log_odds[anchor + outwards * cell]
        highest = max(highest, log_likelihood)
    log_likelihood = -log_odds[anchor]
    whole_log_width = log_ratio(boundaries[0], boundaries[cells])
    total = offset = first_moment = second_moment = 0.0  # on the log scale, from the anchor
    for cell in range(cells):
        log_likelihood += log_odds[anchor + outwards * cell]
        arms = boundaries[cell] - boundaries[cell + 1]
        log_width = log_ratio(boundaries[cell], boundaries[cell + 1])
        share_of_arms = arms / (boundaries[0] - boundaries[cells])
        prior = (1 - UNIFORM_SHARE) * log_width / whole_log_width + UNIFORM_SHARE * share_of_arms
        weights[cell] = prior * math.exp(log_likelihood - highest)
        middle = offset + log_width / 2
        variance_within = log_width**2 / 12 if arms > 1 else 0.0
        total += weights[cell]
        first_moment += weights[cell] * middle
        second_moment += weights[cell] * (middle**2 + variance_within)
        offset += log_width
    return total, highest, math.sqrt(max(second_moment / total - (first_moment / total) ** 2, LEAST_SPREAD**2))


@hot
def edge_beside(state: ConcaveState, anchor: int, outwards: int, typical_gap: float) -> Edge:
    """The posterior on the crossing in the direction `outwards` (±1) from the anchor, which is an index of `stats`.

    An arm's *coordinate* is its distance from the foot, shifted so that the first arm that may be above has the
    coordinate `resolution`. Cell c holds the crossings that make the c-th sampled arm from the anchor the last one
    above. Their coordinates run from boundaries[c + 1] up to, but not including, boundaries[c].
    """
    stats, _, _, boundaries, weights = state
    foot, surely_below, resolution = foot_of(state, anchor, outwards, typical_gap)
    origin, shift = stats[foot].arm, resolution - surely_below
    cells = abs(foot - anchor) + (surely_below == 0)
    for cell in range(cells):
        boundaries[cell] = abs(stats[anchor + outwards * cell].arm - origin) + shift + 1
    boundaries[cells] = resolution
    total, log_divisor, spread = _weigh_cells(state, anchor, outwards, cells)

    cell, to_go = 0, total * QUANTILE
    while weights[cell] < to_go and cell < cells - 1:
        to_go -= weights[cell]
        cell += 1
    low, high = boundaries[cell + 1], boundaries[cell]
    share = max(0.0, 1 - to_go / weights[cell])  # of the way from low to high
    if weights[cell] < LEAST_SPLIT_WEIGHT * total or high - low == 1:
        # Sample the nearer of the cell's two sampled arms again. The last cell has only its inner one to offer.
        chosen = high - 1 if share > 0.5 else low - (cell < cells - 1)
    elif high - low > low:  # wide enough for the log scale to matter
        chosen = low + scaled(low, math.expm1(min(share * log_ratio(high, low), 700)), high - 1 - low)
    else:
        chosen = low + portion(high - 1 - low, share)
    return Edge(log_divisor + math.log(total), spread, origin - outwards * (chosen - shift), anchor + outwards * cell)
