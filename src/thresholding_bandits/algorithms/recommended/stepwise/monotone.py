"""The monotone search with no budget to plan by, and what it takes to be sure of a crossing.

Its posterior is that of a step whose height the samples can only just locate. That height falls as they add up, so each
arm's evidence is weighed anew before each batch.
"""

import math
from typing import NamedTuple

from ....inference.assumptions import Ruler
from ....inference.guess import reading_of
from ....inference.intervals import coin_nats
from ....inference.pooled_bets import pooled_limits
from ....inference.tallies import UNSAMPLED, Pool
from ...base import LEARN, View, arm_at, ceil_log2, jitable, leftwards, rightwards
from ...parts.crossing import Crossing, Pace, evidence_of
from ...parts.cuts import cuts_between, median_cell
from ...parts.next_arm import NO_ARM, next_arm, unchecked_end
from ...parts.readings import Reading, Readings, no_readings, noise_near_each
from .state import Goal, Limits, Requests, Seen, interval_at, is_exact

NATS_A_LOG = 1.0  # the step's height is that at which the samples so far hold so many nats, times log K
STEADY_WEIGHT = 1.2  # of a sample from an arm that has shown no noise, which may be a coin that seldom turns
SETUP_WEIGHT = 1.5
BATCHES_A_BIT = 10  # for each factor of e in the samples
BATCHES_AN_ARM = 16  # likewise, in one arm's
EXACT_NATS = 1e4
MOST_ARMS = 2**20  # more are paced like these, since a smooth curve needs no finer a search


class Side(NamedTuple):
    """Arms along which the means rise. Their entries run from `first` in the same direction."""

    arms: View
    first: int
    entries: int


@jitable
def _entry(side: Side, rank: int) -> int:
    return side.first + side.arms.direction * rank


@jitable
def _steering_sigma(goal: Goal) -> float:
    """Bounds give only a loose σ."""
    return LEARN if goal.ruler.width else goal.ruler.sigma


@jitable
def _pace(goal: Goal, arms: int, pool: Pool) -> Pace:
    nats = math.log((arms if goal.horizon else min(arms, MOST_ARMS)) + 1)
    spent = goal.horizon if goal.horizon else max(pool.overall.n + goal.setup_cost * nats, 1.0)
    # Each step of the search must be sure enough to repay a new arm, so a set-up's cost calls for a taller step.
    nats_a_sample = nats * NATS_A_LOG * (1 + SETUP_WEIGHT * math.log1p(goal.setup_cost)) / spent
    # An arm with no noise is settled only by its own repeats, which come once the crossing is found exactly.
    to_find_exactly = math.log(arms + 1) / nats * (1 + math.log(spent) / nats)
    is_noise_free = is_exact(goal) or (goal.ruler.learnt and pool.three_repeated and not pool.overall.spread.norm)
    steady = EXACT_NATS if is_noise_free else STEADY_WEIGHT * nats_a_sample * to_find_exactly
    return Pace(math.sqrt(nats_a_sample), steady, 0.0)


@jitable
def _won_on(reading: Reading, ruler: Ruler) -> float:
    """On bounded samples, the nats that a bettor has won against the arm's being at the threshold."""
    chance = (ruler.threshold - ruler.least) / ruler.width if ruler.width else 0.0
    if not 0 < chance < 1:
        return 0.0
    return coin_nats(min(max(chance + reading.gap / ruler.width, 0.0), 1.0), float(reading.samples), chance)


@jitable
def _crossing(seen: Seen, goal: Goal, side: Side) -> Crossing:
    readings, evidence = no_readings(), [0.0] * side.entries
    pace = _pace(goal, side.arms.size, seen.pool[0])
    for rank in range(side.entries):
        at = _entry(side, rank)
        place = (seen.arms[at] - side.arms.origin) * side.arms.direction
        readings.append(reading_of(place, seen.tallies[at], goal.ruler.threshold))
    for rank, noise in enumerate(noise_near_each(readings, _steering_sigma(goal))):
        odds = evidence_of(readings[rank], noise, pace)
        evidence[rank] = math.copysign(min(max(abs(odds), _won_on(readings[rank], goal.ruler)), EXACT_NATS), odds)
    return Crossing(side.arms, cuts_between(readings, evidence, side.arms.size), pace, readings, evidence)


@jitable
def _proven(seen: Seen, goal: Goal, side: Side, readings: Readings, cell: int, epsilon: float) -> tuple[int, int]:
    above_from, below_to = side.arms.size, 0
    if goal.shares.pooled < math.inf:
        places, tallies = [0] * 0, [UNSAMPLED] * 0
        for rank in range(side.entries):
            at = _entry(side, rank)
            if seen.sampled[at] == seen.arms[at]:  # a stand-in's samples count once
                places.append(readings[rank].arm)
                tallies.append(seen.tallies[at])
        above_from, below_to = pooled_limits(goal.ruler, seen.pool[0], places, tallies, above_from, goal.shares.pooled)
    for rank in range(max(cell - 1, 0), min(cell + 1, side.entries) if goal.ends_when_sure else 0):
        lower, upper = interval_at(seen, goal, _entry(side, rank), False)
        above_from = min(above_from, readings[rank].arm) if lower >= -epsilon else above_from
        below_to = max(below_to, readings[rank].arm + 1) if upper < epsilon else below_to
    return above_from, below_to


@jitable
def review_side(seen: Seen, goal: Goal, side: Side, epsilon: float, requests: Requests) -> tuple[int, int]:
    """The first place that may go above, and how many may go below. It is sure if the first is no more."""
    if side.arms.size == 0:
        return 0, 0
    crossing, sigma, is_whole = _crossing(seen, goal, side), _steering_sigma(goal), side.arms.size == goal.arms
    cell = median_cell(crossing.cuts)[0]
    low, high = crossing.cuts.edges[cell] - 1, crossing.cuts.edges[cell + 1] - 1
    above_from, below_to = _proven(seen, goal, side, crossing.readings, cell, epsilon)
    if above_from <= below_to:
        place = unchecked_end(crossing, sigma) if is_whole else NO_ARM
    else:
        place = next_arm(crossing, goal.setup_cost, sigma, is_whole)
        if 0 <= low <= place <= high == low + 1 < side.arms.size and (below_to > low) != (above_from <= high):
            place = high if below_to > low else low  # only one of the two still needs samples
    own = 0
    for reading in crossing.readings:
        own = reading.samples if reading.arm == place else own
    if place != NO_ARM and not (own and is_exact(goal)):
        batch = max(
            seen.pool[0].overall.n // (BATCHES_A_BIT * ceil_log2(min(goal.arms, MOST_ARMS) + 1)), own // BATCHES_AN_ARM
        )
        # Among very many arms the median is always a new one, and only repeats show the noise.
        pieces = 2 if goal.ruler.learnt and not own else 1
        for _ in range(pieces):
            requests.append((arm_at(side.arms, place), 1 if is_exact(goal) else 1 + batch // pieces))
    return above_from, below_to


@jitable
def increasing(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    side = Side(rightwards(0, goal.arms), 0, len(seen.arms))
    above_from, below_to = review_side(seen, goal, side, epsilon, requests)
    return Limits(below_to, goal.arms, above_from, goal.arms)


@jitable
def decreasing(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    side = Side(leftwards(goal.arms - 1, goal.arms), len(seen.arms) - 1, len(seen.arms))
    above_from, below_to = review_side(seen, goal, side, epsilon, requests)
    return Limits(0, goal.arms - below_to, 0, goal.arms - above_from)
