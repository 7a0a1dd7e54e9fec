"""The monotone search with no budget to plan by, and what it takes to be sure of a crossing."""

import math

from ....inference.pooled_bets import pooled_limits
from ....jit import hot, jitable
from ...base import arm_at, ceil_log2, leftwards, rightwards
from ...parts.cuts import median_cell
from ...parts.next_arm import NO_ARM, next_arm, unchecked_end
from .state import Goal, Limits, Requests, Seen, Weighed, ask, intervals_at, is_exact
from .weighing import MOST_ARMS, Side, entry_on, steering_sigma, weigh, weighed_on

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
