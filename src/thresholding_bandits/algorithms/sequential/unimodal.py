"""Unimodal means: search each side of an arm that is surely high, and until there is one, work on the cheapest proof.

A proof has two arms that may go above. Outside them, the two neighbours may go below, and every arm would if it were
the peak, which takes less.
"""

import math

from ...base import leftwards, rightwards
from ...jit import hot, jitable
from ...stats.assumptions import FEW_ARMS
from .monotone import Side, review_side
from .state import Goal, Intervals, Limits, Requests, Seen, ask, batch_towards, gap_at, has_unasked, intervals_at

OPTIMISM = 0.2  # of a radius, which is about one standard error
HOPELESS = 0.05  # of a radius: the least room that a cost is reckoned with
OTHERS_TO_A_LEADER = 4  # samples of the cheapest proof, for each that may make an anchor of the highest arm
ABOVE, BELOW, BELOW_AS_PEAK = range(3)


@hot
def _task(own: Intervals, gap: float, claim: int, epsilon: float) -> tuple[float, float]:
    """The radius that keeps a claim about an entry open, and the room that it has; or a room of ∞ if it is proven."""
    if claim == ABOVE:
        return gap - own.lower, math.inf if own.lower >= -epsilon else gap + epsilon
    upper = own.upper_as_peak if claim == BELOW_AS_PEAK else own.upper
    return upper - gap, math.inf if upper < epsilon else epsilon - gap


@hot
def _cost(seen: Seen, goal: Goal, at: int, claim: int, epsilon: float) -> float:
    """A hopeful guess at the samples that a claim still needs."""
    radius, room = _task(seen.intervals[at], gap_at(seen, goal, at), claim, epsilon)
    if room == math.inf:
        return 0.0
    if radius == 0 or radius == math.inf:
        return 1.0 if radius else 1e100
    return max(1.0, seen.tallies[at].n * ((radius / max(room + OPTIMISM * radius, HOPELESS * radius)) ** 2 - 1))


@hot
def _cheapest_run(seen: Seen, goal: Goal, epsilon: float) -> tuple[int, int]:
    """The start and stop of the entries that the cheapest proof puts above.

    One pass keeps the least cost of the entries so far: if all are cleared as peaks, if the last is just before the
    run, if the run is open, if the last ends it, and if it has ended.
    """
    cleared, before, opened, ending, ended = 0.0, 0.0, math.inf, math.inf, math.inf
    opens_at, ending_run, ended_run = 0, (0, 0), (0, 0)
    for at in range(len(seen.arms)):
        intervals_at(seen, goal, at)  # brings them up to date
        above, below = _cost(seen, goal, at, ABOVE, epsilon), _cost(seen, goal, at, BELOW, epsilon)
        as_peak = _cost(seen, goal, at, BELOW_AS_PEAK, epsilon)
        ended += as_peak
        if ending + below < ended:
            ended, ended_run = ending + below, ending_run
        ending, ending_run = min(before, opened) + above, (at if before <= opened else opens_at, at + 1)
        if before + above <= opened:
            opened, opens_at = before + above, at
        before, cleared = cleared + below, cleared + as_peak
    return (0, 0) if cleared <= min(ended, ending) else ended_run if ended <= ending else ending_run


@hot
def _cheapest_proof(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    (start, stop), may_start, may_stop = _cheapest_run(seen, goal, epsilon), goal.arms, 0
    for at in range(len(seen.arms)):
        if seen.intervals[at].lower >= -epsilon:
            may_start, may_stop = min(may_start, seen.arms[at]), seen.arms[at] + 1
        claim = ABOVE if start <= at < stop else BELOW if stop and start - 1 <= at <= stop else BELOW_AS_PEAK
        radius, room = _task(seen.intervals[at], gap_at(seen, goal, at), claim, epsilon)
        if room < math.inf and not start < at < stop - 1:
            ask(requests, seen.arms[at], batch_towards(seen.tallies[at].n, radius, max(room, epsilon)) if radius else 1)
    return Limits(seen.arms[start], seen.arms[stop - 1] + 1 if stop else 0, may_start, may_stop)


@jitable
def _around(seen: Seen, goal: Goal, anchor: int, epsilon: float, requests: Requests) -> Limits:
    """An arm that is lower than the anchor is beyond the peak, so the arms further out are lower still."""
    arm, count, arms = seen.arms[anchor], len(seen.arms), goal.arms
    may_start, must_start = review_side(seen, goal, Side(rightwards(0, arm), 0, anchor), epsilon, requests)
    falling = Side(leftwards(arms - 1, arms - 1 - arm), count - 1, count - 1 - anchor)
    may_skip, must_skip = review_side(seen, goal, falling, epsilon, requests)
    return Limits(must_start, arms - must_skip, may_start, arms - may_skip)


@jitable
def unimodal(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    leader, lead = -1, 0.0
    for at in range(len(seen.arms)):
        own = (gap_at(seen, goal, at) - epsilon) * math.sqrt(seen.tallies[at].n)
        if own >= lead:
            leader, lead = at, own
    lower = intervals_at(seen, goal, leader).lower if leader >= 0 else -math.inf
    if lower >= epsilon:
        return _around(seen, goal, leader, epsilon, requests)
    # From coarse to fine, so that a broad peak shows before every arm has been tried.
    if not len(seen.arms) or seen.arms[0] > 0:
        ask(requests, 0, 1)
    elif seen.arms[-1] < goal.arms - 1:
        ask(requests, goal.arms - 1, 1)
    for at in range(len(seen.arms) - 1):
        if has_unasked(seen, at):
            ask(requests, (seen.arms[at] + seen.arms[at + 1]) // 2, 1)
    limits = Limits(0, 0, 0, 0) if len(requests) else _cheapest_proof(seen, goal, epsilon, requests)
    if len(requests) and leader >= 0 and len(seen.arms) > FEW_ARMS:
        gap, others = gap_at(seen, goal, leader), 0
        for _, n in requests:
            others += n
        wanted = batch_towards(seen.tallies[leader].n, gap - lower, gap - epsilon)
        ask(requests, seen.arms[leader], min(wanted, 1 + others // OTHERS_TO_A_LEADER))
    return limits
