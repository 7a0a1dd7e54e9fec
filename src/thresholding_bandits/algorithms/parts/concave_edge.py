"""A posterior on where concave means cross the threshold, on one side of an arm that is taken to be above.

Concave means need the crossing only to within a share of its distance from any arm that is below. So the prior is even
in the logarithm of that distance, and holds log log K nats, not log K.
"""

import math
from typing import NamedTuple

from ...jit import cold, hot, jitable
from ...stats.arm_stats import Readings
from .cuts import portion, scaled

SURE_ERRORS = 2.5  # standard errors by which a reading is taken to be sure
LEAST_SPLIT_WEIGHT = 0.15  # a lighter stretch between two sampled arms gets no new one
EVEN_SHARE = 0.15  # of the prior, which is even in the distance itself
QUANTILE = 0.58  # outwards from the anchor: an arm that is below tells more, as it may be far below
LEAST_SPREAD = 1e-3  # so that a settled side's is not 0


class Seen(NamedTuple):
    """For each reading, its standard error, which is infinite if unknown, and the log-odds that its arm is above."""

    readings: Readings
    errors: list[float]
    evidence: list[float]
    fences: list[int]  # these two are room for `edge_beside` to work in
    weights: list[float]


class Edge(NamedTuple):
    log_odds: float  # of this side's evidence, against none of its arms being above
    spread: float  # the posterior's standard deviation, in the logarithm of the distance
    to_sample: int
    inside: int  # the place of the outermost reading that is taken to be above


@cold
def make_room(seen: Seen, place: int) -> None:
    """For a new reading."""
    seen.errors.insert(place, 0.0)
    seen.evidence.insert(place, 0.0)
    seen.fences.append(0)
    seen.weights.append(0.0)


@jitable
def last_above(seen: Seen, inside: int, outwards: int, reach: float) -> int:
    """The last arm at which the chord to the next reading has fallen by `reach` times its height.

    Concave means lie over that chord.
    """
    readings, errors = seen.readings, seen.errors
    arm, outside = readings[inside].arm, inside + outwards
    if not 0 <= outside < len(readings):
        return arm
    height, depth = readings[inside].gap - errors[inside], max(0.0, errors[outside] - readings[outside].gap)
    if height <= 0:
        return arm
    width = abs(readings[outside].arm - arm)
    return arm + outwards * min(portion(width, min(1.0, reach * height / (height + depth))), width - 1)


@jitable
def foot_of(seen: Seen, anchor: int, outwards: int, typical_gap: float) -> tuple[int, int, int]:
    """The nearest reading that is surely below, or else the last; how many arms from it on are below; and the scale.

    Means rise by less than the typical gap over that many arms, so the prior need not tell them apart.
    Concave means lie under the line through two of them, so all is below until that line meets the threshold. That
    takes a few glances however steep a cliff is, where a posterior would pay for each bit of its steepness.
    """
    readings, errors = seen.readings, seen.errors
    foot, end, ceiling = anchor, 0 if outwards < 0 else len(readings) - 1, 0.0
    while foot != end and ceiling >= 0:
        foot += outwards
        ceiling = readings[foot].gap + SURE_ERRORS * errors[foot]
    if ceiling >= 0:
        return foot, 0, 1
    arm, below, scale = readings[foot].arm, 1, 1
    # An arm is always left to sample, in case the line is wrong, as it can be where skipped arms have stand-ins.
    most = abs(last_above(seen, foot - outwards, outwards, 1.0) - arm) - 1
    for behind in range(foot + outwards, end + outwards, outwards):
        rise, run = ceiling - readings[behind].gap + SURE_ERRORS * errors[behind], abs(readings[behind].arm - arm)
        gentlest = scaled(run, typical_gap / rise, abs(readings[anchor].arm - arm)) if rise > 0 else -1
        if gentlest >= scale - 1:
            scale = gentlest + 1
            below = max(below, scaled(run, -ceiling / rise, most))
    return foot, below, scale


@jitable
def log_ratio(high: int, low: int) -> float:
    return math.log(high) - math.log(low) if high - low > low else max(math.log1p((high - low) / low), 1e-300)


@hot
def edge_beside(seen: Seen, anchor: int, outwards: int, typical_gap: float) -> Edge:
    """Cell c holds the crossings that make the c-th reading outwards from the anchor the last one above."""
    readings, _, evidence, fences, weights = seen
    foot, below, scale = foot_of(seen, anchor, outwards, typical_gap)
    origin, shift, cells = readings[foot].arm, scale - below, abs(foot - anchor) + (below == 0)
    # An arm's coordinate is its distance from the foot, plus the shift. Cell c is from fences[c + 1] up to fences[c].
    for cell in range(cells):
        fences[cell] = abs(readings[anchor + outwards * cell].arm - origin) + shift + 1
    fences[cells] = scale
    gathered, highest = -evidence[anchor], 0.0
    for cell in range(cells):
        gathered += evidence[anchor + outwards * cell]
        highest = max(highest, gathered)
    gathered, whole = -evidence[anchor], log_ratio(fences[0], scale)
    total = depth = moment = square = 0.0
    for cell in range(cells):
        gathered += evidence[anchor + outwards * cell]
        width = log_ratio(fences[cell], fences[cell + 1])
        prior = (1 - EVEN_SHARE) * width / whole + EVEN_SHARE * (
            (fences[cell] - fences[cell + 1]) / (fences[0] - scale)
        )
        weights[cell], middle = prior * math.exp(gathered - highest), depth + width / 2
        within = width**2 / 12 if fences[cell] - fences[cell + 1] > 1 else 0.0
        total, depth = total + weights[cell], depth + width
        moment, square = moment + weights[cell] * middle, square + weights[cell] * (middle**2 + within)
    cell, left = 0, total * QUANTILE
    while weights[cell] < left and cell < cells - 1:
        cell, left = cell + 1, left - weights[cell]
    low, high, share = fences[cell + 1], fences[cell], max(0.0, 1 - left / weights[cell])
    if weights[cell] < LEAST_SPLIT_WEIGHT * total or high - low == 1:
        # Just outside the last cell there is only the foot, and nothing to learn.
        chosen = high - 1 if share > 0.5 else low - (cell < cells - 1)
    elif high - low > low:
        chosen = low + scaled(low, math.expm1(min(share * log_ratio(high, low), 700)), high - 1 - low)
    else:
        chosen = low + portion(high - 1 - low, share)
    spread = math.sqrt(max(square / total - (moment / total) ** 2, LEAST_SPREAD**2))
    return Edge(highest + math.log(total), spread, origin - outwards * (chosen - shift), anchor + outwards * cell)
