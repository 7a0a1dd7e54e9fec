"""The recommended concave algorithm: climb to an arm above the threshold, then search to each side of it."""

import math

from ..base import Pull, Rng, View, arm_at, ceil_log2, jitable, leftwards, rightwards
from ..parts.crossing import Crossing, follow_median, log_odds, new_crossing, pace_for, sample_into
from ..parts.cuts import log_scale_cuts, portion, reweigh
from ..parts.readings import Noise, Reading, Readings, is_steady, no_readings, noise_near, place_of, score
from ..parts.safest_cut import safest_cut
from . import best_monotone

GRID = 4  # spaces between the first arms of the climb
CLIMB_BATCHES = 60
TOLL = 1.3  # in σ/√T
APART = 2.5  # standard errors by which a fall must be sure
ROOM = 1.4  # in σ/√T: a rise that is not worth a new arm
SURE = 1.2  # standard errors at which an arm counts as above
# Shares of the budget:
PATIENCE = 0.085  # between two new arms, at most
EARLY = 0.05  # that an arm needs, to count as above
LATE = 0.11  # the same, once CLIMB_SHARE is spent
CLIMB_SHARE = 0.88

CLIFF = 15.0  # standard errors of a glance, below the threshold
MARGIN = 4.0  # the same, by which the line is kept on the safe side
CLIFF_GLANCES = 300  # would spend the budget
CLIFF_STEPS = 24
MOST_GROWTH = 2.0**20  # of a step, which must fit a float

SIDE_NATS = 0.6  # in log log K
FINE_NATS = 0.7  # to place a crossing within its octave
SIDE_BATCHES = 24
GLANCES_A_BIT = 5
NO_ARM = -1


def least_budget(arms: int, sigma: float) -> int:
    return 6 * best_monotone.least_budget(arms, sigma)


@jitable
def arm_to_add(readings: Readings, place: int, sigma: float, room: float) -> int:
    """A new arm beside the highest one, if the means could rise there by more than `room`; otherwise NO_ARM.

    Concave means can rise on one side only as steeply as they fall on the other. Halving the wider side tightens that.
    """
    top = readings[place]
    left, right = readings[max(place - 1, 0)], readings[min(place + 1, len(readings) - 1)]
    if max(left.gap, right.gap) > top.gap:
        return NO_ARM
    far = NO_ARM
    for near, opposite in ((left, right), (right, left)):
        behind = near if opposite.arm == top.arm else opposite
        width, run = abs(near.arm - top.arm), abs(behind.arm - top.arm)
        fall = top.gap - behind.gap - APART * sigma * math.sqrt(1 / top.samples + 1 / behind.samples)
        if width > 1 and fall > room * (run / width):
            far, room = (behind.arm if run > width + 1 else near.arm), fall * (width / run)
    return far if far == NO_ARM else top.arm + (far - top.arm) // 2


@jitable
def is_above(reading: Reading, noise: Noise, least: int, sure: float) -> bool:
    """It takes `least` samples, since one of the many early glances would be lucky."""
    if is_steady(reading, noise):
        return reading.gap >= 0 and reading.samples >= least + 4
    return reading.samples >= least and score(reading.gap, reading.samples, noise) > sure


@jitable
def climb(pull: Pull, arms: int, budget: int, threshold: float, sigma: float) -> tuple[Readings, int, int]:
    """Sample a grid, which is refined around its highest arm, until an arm is surely above or the budget ends.

    The next batch goes to the arm with the highest sum of (sample − threshold − toll). Returns the readings, the
    place among them of the arm that is above, or NO_ARM, and the samples spent.
    """
    readings, unit = no_readings(), 1 / math.sqrt(budget)
    glance = max(1, budget // (16 * ceil_log2(arms + 1) + 32))
    batch, spent = max(1, budget // CLIMB_BATCHES), 0
    for point in range(GRID + 1):
        arm = (arms - 1) // GRID * point + ((arms - 1) % GRID * point + GRID // 2) // GRID
        sample_into(pull, arm, glance, threshold, sigma, readings, place_of(readings, arm))
        spent += glance
    place, refined_at = len(readings) // 2, 0
    noise = noise_near(readings, place, sigma)
    while spent < budget:
        best, toll = -math.inf, TOLL * unit * noise.sigma
        for each in range(len(readings)):
            promise = readings[each].samples * (readings[each].gap - toll)
            place, best = (each, promise) if promise > best else (place, best)
        noise = noise_near(readings, place, sigma)
        # Late in the climb, any arm that is above on enough samples will do: the sides need the rest.
        least, sure = (EARLY, SURE) if spent < CLIMB_SHARE * budget else (LATE, 0.0)
        if is_above(readings[place], noise, int(least * budget), sure):
            return readings, place, spent
        # Now and then the grid is refined on the samples' word alone, in case σ overstates the noise.
        doubt = noise.sigma if spent < refined_at + PATIENCE * budget else 0.0
        arm = arm_to_add(readings, place, doubt, ROOM * unit * doubt)
        if arm != NO_ARM:
            refined_at = spent
            place = place_of(readings, arm)
        size = min(max(glance, min(readings[place].samples, batch)), budget - spent)
        sample_into(pull, readings[place].arm, size, threshold, sigma, readings, place)
        spent += size
    for each in range(len(readings)):
        place = each if readings[each].gap > readings[place].gap else place
    exact = noise_near(readings, place, sigma).sigma == 0
    return readings, place if exact and readings[place].gap >= 0 else NO_ARM, spent


@jitable
def past_cliff(
    pull: Pull, view: View, readings: Readings, glance: int, budget: int, threshold: float, sigma: float
) -> tuple[View, int]:
    """The view without its first arms, if they are far below, and the samples spent.

    Concave means lie under the line through two of them, so all is below until that line meets the threshold. Following
    it takes a few glances however steep the cliff is, where a posterior would pay for each bit of its steepness.
    """
    near = behind = readings[place_of(readings, view.origin)]
    passed, spent = 0, 0
    while spent + glance <= min(budget, CLIFF_STEPS * glance):
        error = noise_near(readings, place_of(readings, near.arm), sigma).sigma / math.sqrt(min(glance, behind.samples))
        if error == 0 or near.gap > -CLIFF * error:
            break
        ratio = (-near.gap - MARGIN * error) / (max(0.0, near.gap - behind.gap) + MARGIN * error)
        step = max(1.0, abs(near.arm - behind.arm) * min(ratio, MOST_GROWTH))
        if step >= view.size - passed or passed + int(step) >= view.size:
            break
        arm = arm_at(view, passed + int(step))
        place = place_of(readings, arm)
        sample_into(pull, arm, glance, threshold, sigma, readings, place)
        spent += glance
        if readings[place].gap >= 0:
            break
        behind, near, passed = near, readings[place], passed + int(step)
    return View(near.arm, view.direction, view.size - passed, 0), spent


@jitable
def side_after(view: View, climbed: Readings, budget: int, sigma: float) -> Crossing:
    """The search on one side of the anchor, which starts from what the climb saw.

    Concave means need the crossing only to within a fraction of its distance from the end. The prior is therefore
    even in the logarithm of that distance, and holds log log K nats, not log K.
    """
    cuts = log_scale_cuts(view.size)
    side = new_crossing(view, cuts, pace_for(SIDE_NATS * math.log(8 * len(cuts.weights)), view.size, budget))
    for step in range(len(climbed)):
        place = step if view.direction > 0 else len(climbed) - 1 - step
        seen = climbed[place]
        at = (seen.arm - view.origin) * view.direction
        if 0 <= at <= view.size:  # the anchor too, whose gap decides the label of unsampled arms beside it
            side.readings.append(Reading(at, seen.samples, seen.gap, seen.scatter, seen.batches))
            side.evidence.append(log_odds(seen, noise_near(climbed, place, sigma), side.pace))
        if 0 <= at < view.size:
            reweigh(cuts, at, side.evidence[-1])
    return side


@jitable
def nats_to_find(side: Crossing) -> float:
    nats = FINE_NATS if side.arms.size else 0.0
    for weight in side.cuts.weights:
        nats -= weight * math.log(weight) if weight > 0 else 0.0
    return nats


@jitable
def count_below(pull: Pull, side: Crossing, budget: int, threshold: float, sigma: float) -> int:
    if side.arms.size == 0:
        return 0
    octaves = ceil_log2(side.arms.size + 1)
    glance = max(1, budget // (GLANCES_A_BIT * (octaves + 1)))
    follow_median(pull, side, budget, SIDE_BATCHES + 3 * ceil_log2(octaves), glance, threshold, sigma)
    return safest_cut(side.readings, side.evidence, side.arms.size, sigma)


@jitable
def best_concave(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    readings, place, spent = climb(pull, arms, budget, threshold, sigma)
    if place == NO_ARM:
        return range(0)
    anchor, left, glance = readings[place].arm, budget - spent, max(1, budget // CLIFF_GLANCES)
    low, spent = past_cliff(pull, rightwards(0, anchor), readings, glance, left // 4, threshold, sigma)
    left -= spent
    high, spent = past_cliff(
        pull, leftwards(arms - 1, arms - 1 - anchor), readings, glance, left // 3, threshold, sigma
    )
    left -= spent
    typical = 1 + max(left // 2, budget // 16)
    rising, falling = side_after(low, readings, typical, sigma), side_after(high, readings, typical, sigma)
    share = portion(left, nats_to_find(rising) / max(FINE_NATS, nats_to_find(rising) + nats_to_find(falling)))
    start = low.origin + count_below(pull, rising, share, threshold, sigma)
    return range(start, high.origin + 1 - count_below(pull, falling, left - share, threshold, sigma))
