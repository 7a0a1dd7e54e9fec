"""The recommended concave algorithm: climb to an arm above the threshold, then search to each side of it."""

import math

from ..base import Pull, Rng, View, ceil_log2, jitable, leftwards, rightwards
from ..parts.crossing import follow_median, log_odds, new_crossing, pace_for, sample_into
from ..parts.cuts import log_scale_cuts, reweigh
from ..parts.readings import Noise, Reading, Readings, is_steady, no_readings, noise_near, place_of, score
from ..parts.safest_cut import safest_cut
from . import best_monotone

CLIMB_SHARE = 0.75
CLIMB_BATCHES = 60
TOLL = 2.9
APART = 1.5  # standard errors at which two arms count as different
ROOM = 1.3
SURE = 2.0  # standard errors at which an arm counts as above
GRID = 4
EARLY = 2.0
LATE = 0.3
SIDE_NATS = 1.0
LEAN = 0.3
SIDE_BATCHES = 24
NO_ARM = -1


def least_budget(arms: int, sigma: float) -> int:
    return 6 * best_monotone.least_budget(arms, sigma)


@jitable
def arm_to_add(readings: Readings, place: int, noise: Noise, room: float) -> int:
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
        fall = top.gap - behind.gap - APART * noise.sigma * math.sqrt(1 / top.samples + 1 / behind.samples)
        if width > 1 and fall > room * (run / width):
            far, room = (behind.arm if run > width + 1 else near.arm), fall * (width / run)
    return far if far == NO_ARM else top.arm + (far - top.arm) // 2


@jitable
def is_above(reading: Reading, noise: Noise, batch: int, sure: float) -> bool:
    """Few samples count for less, since one of the many early looks would be lucky."""
    if is_steady(reading, noise):
        return reading.gap >= 0 and reading.samples > 2 * batch + 4
    return score(reading.gap, reading.samples, noise) > sure * math.sqrt(1 + EARLY * batch / reading.samples)


@jitable
def climb(pull: Pull, arms: int, budget: int, threshold: float, sigma: float) -> tuple[Readings, int]:
    """Sample a grid, which is refined around its highest arm, until an arm is surely above or the budget ends.

    The next batch goes to the arm with the highest sum of (sample − threshold − toll). Returns the samples spent too.
    """
    readings, unit = no_readings(), 1 / math.sqrt(budget)
    glance = max(1, budget // (16 * ceil_log2(arms + 1) + 32))
    batch, spent = max(1, int(budget / CLIMB_BATCHES)), 0
    grid = int(GRID)
    for point in range(grid + 1):
        arm = (arms - 1) // grid * point + ((arms - 1) % grid * point + grid // 2) // grid
        sample_into(pull, arm, glance, threshold, sigma, readings, place_of(readings, arm))
        spent += glance
    place = len(readings) // 2
    noise = noise_near(readings, place, sigma)
    while spent < budget:
        best, toll = -math.inf, TOLL * unit * noise.sigma
        for each in range(len(readings)):
            promise = readings[each].samples * (readings[each].gap - toll)
            place, best = (each, promise) if promise > best else (place, best)
        noise = noise_near(readings, place, sigma)
        if is_above(readings[place], noise, batch, SURE if spent < CLIMB_SHARE * budget else LATE):
            break
        arm = arm_to_add(readings, place, noise, ROOM * unit * noise.sigma)
        if arm != NO_ARM:
            place = place_of(readings, arm)
        size = min(max(glance, min(readings[place].samples, batch)), budget - spent)
        sample_into(pull, readings[place].arm, size, threshold, sigma, readings, place)
        spent += size
    return readings, spent


@jitable
def count_below(pull: Pull, view: View, climbed: Readings, budget: int, threshold: float, sigma: float) -> int:
    """The crossing on one side of the anchor. The search starts from what the climb saw.

    Concave means need the crossing only to within a fraction of its distance from the end. The prior is therefore
    even in the logarithm of that distance, and holds log log K nats, not log K.
    """
    if view.size == 0:
        return 0
    cuts = log_scale_cuts(view.size)
    octaves = len(cuts.weights)
    crossing = new_crossing(view, cuts, pace_for(SIDE_NATS * math.log(8 * octaves), view.size, budget))
    for place in range(len(climbed)) if view.direction > 0 else range(len(climbed) - 1, -1, -1):
        seen = climbed[place]
        at = (seen.arm - view.origin) * view.direction
        if at < view.size:
            crossing.readings.append(Reading(at, seen.samples, seen.gap, seen.scatter, seen.batches))
            crossing.evidence.append(log_odds(seen, noise_near(climbed, place, sigma), crossing.pace))
            reweigh(cuts, at, crossing.evidence[-1])
    glance = max(1, budget // (5 * octaves))
    follow_median(pull, crossing, budget, int(SIDE_BATCHES) + 3 * ceil_log2(octaves), glance, threshold, sigma)
    return safest_cut(crossing.readings, crossing.evidence, view.size, sigma)


@jitable
def best_concave(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    readings, spent = climb(pull, arms, budget, threshold, sigma)
    place = 0
    for each in range(len(readings)):
        if readings[each].gap * readings[each].samples > readings[place].gap * readings[place].samples:
            place = each
    anchor = readings[place]
    if anchor.gap < 0:
        return range(0)
    lean = LEAN * noise_near(readings, place, sigma).sigma / math.sqrt(budget)
    rising, falling = rightwards(0, anchor.arm), leftwards(arms - 1, arms - 1 - anchor.arm)
    share = (budget - spent) // (2 if rising.size and falling.size else 1)
    start = count_below(pull, rising, readings, share, threshold - lean, sigma)
    return range(start, arms - count_below(pull, falling, readings, share, threshold - lean, sigma))
