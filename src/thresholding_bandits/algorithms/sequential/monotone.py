"""The posterior on a crossing, and the pooled bets, kept in step with the samples.

The posterior is that of a step whose height the samples can only just locate. That height falls as they add up, so
every arm is weighed anew each time that they double. In between, only the arms that were sampled are.
"""

import math
from typing import NamedTuple

from ...base import LEARN, View, arm_at, ceil_log2, leftwards, rightwards
from ...jit import cold, hot, jitable
from ...stats.arm_stats import Reading, noise_near
from ...stats.assumptions import Ruler
from ...stats.best_fit import reading_of
from ...stats.confidence_sequences import NO_BET, bet_on, coin_nats, pooled_limits
from ...stats.tallies import Pool, seems_noise_free
from ..parts.cuts import MAX_EVIDENCE, median_cell, reweigh, split, weigh_anew
from ..parts.probabilistic_bisection import NO_ARM, Crossing, Pace, evidence_of, next_arm, unchecked_end
from .state import Goal, Limits, Requests, Seen, Weighed, ask, intervals_at, is_exact, unweighed

NATS_A_LOG = 1.0  # the step's height is that at which the samples so far hold so many nats, times log K
STEADY_WEIGHT = 1.2  # of a sample from an arm that has shown no noise, which may be a coin that seldom turns
SETUP_WEIGHT = 1.5
EXACT_NATS = 1e4
MOST_ARMS = 2**20  # more are paced like these, since a smooth curve needs no finer a search


class Side(NamedTuple):
    """Arms along which the means rise. Their entries run from `first` in the same direction."""

    arms: View
    first: int
    entries: int


@jitable
def entry_on(side: Side, rank: int) -> int:
    return side.first + side.arms.direction * rank


@jitable
def steering_sigma(goal: Goal) -> float:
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
    is_noise_free = is_exact(goal) or (goal.ruler.learnt and seems_noise_free(pool))
    steady = EXACT_NATS if is_noise_free else STEADY_WEIGHT * nats_a_sample * to_find_exactly
    return Pace(math.sqrt(nats_a_sample), steady, 0.0)


@jitable
def _won_on(reading: Reading, ruler: Ruler) -> float:
    """On bounded samples, the nats that a bettor has won against the arm's being at the threshold."""
    chance = (ruler.threshold - ruler.least) / ruler.width if ruler.width else 0.0
    if not 0 < chance < 1:
        return 0.0
    return coin_nats(min(max(chance + reading.gap / ruler.width, 0.0), 1.0), float(reading.samples), chance)


@hot
def weighed_on(seen: Seen, side: Side) -> Weighed:
    return seen.weighed[int(side.arms.direction < 0)]


@hot
def _weigh_entry(seen: Seen, goal: Goal, side: Side, rank: int) -> None:
    ((_, _, pace, readings, evidence), bets, _), at = weighed_on(seen, side), entry_on(side, rank)
    odds = evidence_of(readings[rank], noise_near(readings, rank, steering_sigma(goal)), pace)
    evidence[rank] = math.copysign(min(max(abs(odds), _won_on(readings[rank], goal.ruler)), EXACT_NATS), odds)
    bets[rank] = NO_BET
    if goal.shares.pooled < math.inf and seen.sampled[at] == seen.arms[at]:  # a stand-in's samples count once
        bets[rank] = bet_on(goal.ruler, seen.pool[0], readings[rank].arm, seen.tallies[at], goal.shares.pooled)


@cold
def _set_pace(seen: Seen, goal: Goal, side: Side) -> None:
    which, pool = int(side.arms.direction < 0), seen.pool[0]
    weighed = seen.weighed[which] if seen.weighed[which].crossing.arms.size == side.arms.size else unweighed(side.arms)
    arms, cuts, _, readings, evidence = weighed.crossing
    crossing = Crossing(arms, cuts, _pace(goal, arms.size, pool), readings, evidence)
    seen.weighed[which] = Weighed(crossing, weighed.bets, pool.overall.n)


@cold
def _make_room(weighed: Weighed, rank: int, reading: Reading) -> None:
    split(weighed.crossing.cuts, rank, reading.arm + 1)
    weighed.crossing.readings.insert(rank, reading)
    weighed.crossing.evidence.insert(rank, 0.0)
    weighed.bets.insert(rank, NO_BET)


@hot
def weigh(seen: Seen, goal: Goal, side: Side, anew: bool) -> bool:
    """Bring the side up to date, and say whether every entry was weighed anew."""
    pool, (origin, direction, size, _), weighed = seen.pool[0], side.arms, weighed_on(seen, side)
    is_stale = pool.overall.n >= 2 * weighed.spent or seems_noise_free(pool)
    if anew := anew or is_stale or weighed.crossing.arms.size != size:
        _set_pace(seen, goal, side)
    weighed = weighed_on(seen, side)
    _, cuts, _, readings, evidence = weighed.crossing
    for rank in range(side.entries):
        at = side.first + direction * rank
        place = (seen.arms[at] - origin) * direction
        is_new = rank == len(readings) or readings[rank].arm != place
        if anew or is_new or readings[rank].samples != seen.tallies[at].n:
            reading = reading_of(place, seen.tallies[at], goal.ruler.threshold)
            if is_new:
                _make_room(weighed, rank, reading)
            readings[rank], earlier = reading, evidence[rank]
            if not anew:
                _weigh_entry(seen, goal, side, rank)
                reweigh(cuts, place, evidence[rank] - earlier)
                anew = abs(evidence[rank] - earlier) > MAX_EVIDENCE  # more than `reweigh` takes in
    if anew:
        for rank in range(side.entries):
            _weigh_entry(seen, goal, side, rank)
        weigh_anew(cuts, evidence)
    return anew


BATCHES_A_BIT = 10  # for each factor of e in the samples
BATCHES_AN_ARM = 16  # likewise, in one arm's


@hot
def _proven(seen: Seen, goal: Goal, side: Side, weighed: Weighed, cell: int, epsilon: float) -> tuple[int, int]:
    above_from, below_to = pooled_limits(weighed.bets, side.arms.size, goal.shares.pooled)
    for rank in range(max(cell - 1, 0), min(cell + 1, side.entries) if goal.ends_when_sure else 0):
        lower, upper, _, _ = intervals_at(seen, goal, entry_on(side, rank))
        place = weighed.crossing.readings[rank].arm
        above_from = min(above_from, place) if lower >= -epsilon else above_from
        below_to = max(below_to, place + 1) if upper < epsilon else below_to
    return above_from, below_to


@hot
def _review(seen: Seen, goal: Goal, side: Side, epsilon: float, requests: Requests) -> tuple[int, int]:
    weighed = weighed_on(seen, side)
    crossing, sigma, is_whole = weighed.crossing, steering_sigma(goal), side.arms.size == goal.arms
    cell, before = median_cell(crossing.cuts)
    low, high = crossing.cuts.edges[cell] - 1, crossing.cuts.edges[cell + 1] - 1
    above_from, below_to = _proven(seen, goal, side, weighed, cell, epsilon)
    if above_from <= below_to:
        place = unchecked_end(crossing, sigma) if is_whole else NO_ARM
    else:
        place = next_arm(crossing, (cell, before), goal.setup_cost, sigma, is_whole)
        if 0 <= low <= place <= high == low + 1 < side.arms.size and (below_to > low) != (above_from <= high):
            place = high if below_to > low else low  # only one of the two still needs samples
    own = 0
    for rank in (0, cell - 1, cell, side.entries - 1):  # an arm that is not new is an end, or beside the median
        if 0 <= rank < side.entries and crossing.readings[rank].arm == place:
            own = crossing.readings[rank].samples
    if place != NO_ARM and not (own and is_exact(goal)):
        batch = max(
            seen.pool[0].overall.n // (BATCHES_A_BIT * ceil_log2(min(goal.arms, MOST_ARMS) + 1)), own // BATCHES_AN_ARM
        )
        # Among very many arms the median is always a new one, and only repeats show the noise.
        pieces = 2 if goal.ruler.learnt and not own else 1
        for _ in range(pieces):
            ask(requests, arm_at(side.arms, place), 1 if is_exact(goal) else 1 + batch // pieces)
    return above_from, below_to


@jitable
def review_side(seen: Seen, goal: Goal, side: Side, epsilon: float, requests: Requests) -> tuple[int, int]:
    """The first place that may go above, and how many may go below. It is sure if the first is no more."""
    if side.arms.size == 0:
        return 0, 0
    asked, anew = len(requests), False
    while True:
        anew = weigh(seen, goal, side, anew)
        limits = _review(seen, goal, side, epsilon, requests)
        if anew or len(requests) > asked or goal.shares.pooled == math.inf:
            return limits
        anew = True  # bets that rest on an earlier estimate of σ prove nothing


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
