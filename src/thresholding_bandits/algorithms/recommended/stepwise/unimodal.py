"""Unimodal means: search each side of an arm that is surely high, and until there is one, work on the cheapest proof.

A proof has two arms that may go above. Outside them, the two neighbours may go below, and every arm would if it were
the peak, which takes less.
"""

import math

from ....inference.assumptions import FEW_ARMS
from ...base import jitable, leftwards, rightwards
from .monotone import Side, review_side
from .state import Goal, Limits, Requests, Seen, batch_towards, gap_at, has_unasked, interval_at

OPTIMISM = 0.2  # of a radius, which is about one standard error
HOPELESS = 0.05  # of a radius: the least room that a cost is reckoned with
OTHERS_TO_A_LEADER = 4  # samples of the cheapest proof, for each that may make an anchor of the highest arm
ABOVE, BELOW, BELOW_AS_PEAK = range(3)


@jitable
def _task(seen: Seen, goal: Goal, at: int, claim: int, epsilon: float) -> tuple[float, int]:
    """A hopeful guess at the samples that a claim about an entry still needs, and the next batch towards it."""
    (lower, upper), gap = interval_at(seen, goal, at, claim == BELOW_AS_PEAK), gap_at(seen, goal, at)
    if lower >= -epsilon if claim == ABOVE else upper < epsilon:
        return 0.0, 0
    radius, room = (gap - lower, gap + epsilon) if claim == ABOVE else (upper - gap, epsilon - gap)
    if radius in (0.0, math.inf):
        return (1.0 if radius else 1e100), 1
    n, hoped = seen.tallies[at].n, max(room / radius + OPTIMISM, HOPELESS)
    return max(1.0, n * (1 / hoped**2 - 1)), batch_towards(n, radius, max(room, epsilon))


@jitable
def _cheapest_proof(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    count = len(seen.arms)
    tasks = [_task(seen, goal, each // 3, each % 3, epsilon) for each in range(3 * count)]
    before, after = [0.0] * (count + 1), [0.0] * (count + 1)  # the cost of clearing so many entries at that end
    for at in range(count):
        before[at + 1] = before[at] + tasks[3 * at + BELOW_AS_PEAK][0]
        after[at + 1] = after[at] + tasks[3 * (count - 1 - at) + BELOW_AS_PEAK][0]
    least, start, stop = before[count], 0, 0
    opening, opens_at, may_start, may_stop = math.inf, 0, goal.arms, 0
    for at in range(count):
        own = tasks[3 * at + ABOVE][0]
        left = before[at - 1] + tasks[3 * (at - 1) + BELOW][0] if at else 0.0
        right = after[count - 2 - at] + tasks[3 * (at + 1) + BELOW][0] if at < count - 1 else 0.0
        if min(left, opening) + own + right < least:
            least, start, stop = min(left, opening) + own + right, at if left <= opening else opens_at, at + 1
        if left + own <= opening:
            opening, opens_at = left + own, at
        if own == 0:
            may_start, may_stop = min(may_start, seen.arms[at]), seen.arms[at] + 1
    for at in range(count):
        if not start < at < stop - 1:
            claim = ABOVE if start <= at < stop else BELOW if stop and at in (start - 1, stop) else BELOW_AS_PEAK
            if tasks[3 * at + claim][1]:
                requests.append((seen.arms[at], tasks[3 * at + claim][1]))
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
    lower = interval_at(seen, goal, leader, False)[0] if leader >= 0 else -math.inf
    if lower >= epsilon:
        return _around(seen, goal, leader, epsilon, requests)
    # From coarse to fine, so that a broad peak shows before every arm has been tried.
    if not len(seen.arms) or seen.arms[0] > 0:
        requests.append((0, 1))
    elif seen.arms[-1] < goal.arms - 1:
        requests.append((goal.arms - 1, 1))
    for at in range(len(seen.arms) - 1):
        if has_unasked(seen, at):
            requests.append(((seen.arms[at] + seen.arms[at + 1]) // 2, 1))
    limits = Limits(0, 0, 0, 0) if len(requests) else _cheapest_proof(seen, goal, epsilon, requests)
    if len(requests) and leader >= 0 and len(seen.arms) > FEW_ARMS:
        gap, others = gap_at(seen, goal, leader), 0
        for _, n in requests:
            others += n
        wanted = batch_towards(seen.tallies[leader].n, gap - lower, gap - epsilon)
        requests.append((seen.arms[leader], min(wanted, 1 + others // OTHERS_TO_A_LEADER)))
    return limits
