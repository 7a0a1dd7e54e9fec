"""Concave means: outside two arms that may go above, push the chords' extensions under threshold + ε."""

import math

from ...base import ceil_log2
from ...jit import hot, jitable
from ...stats.assumptions import MANY_ARMS
from ...stats.concavity import extended
from .state import Goal, Intervals, Limits, Requests, Seen, ask, batch_towards, gap_at, has_unasked, intervals_at
from .unimodal import OPTIMISM, unimodal

PIVOT = 0.5  # in ε: an arm that seems no lower than this is cheaper to put above than to bound its neighbours by
LONGEST_REACH = 0.5  # of a chord's length. A longer extension multiplies the noise too much, so a new arm is cheaper.


@hot
def _cap(seen: Seen, own: list[Intervals], cell: int, most_reach: float) -> tuple[float, int, int, float]:
    """The best bound on the arms after entry `cell`; its chord's near and far entries; and its reach, in chords."""
    reach, best = abs(seen.sampled[cell + 1] - seen.sampled[cell]) - 1, (math.inf, -1, -1, 0.0)
    for far in range(len(own)):
        near = cell if far <= cell else cell + 1
        run = (seen.sampled[near] - seen.sampled[far]) * (1 if far <= cell else -1)
        ratio = extended(-1.0, max(run, 1), 0.0, reach)
        if run > 0 and ratio <= most_reach:
            bound = max(own[near].upper, extended(own[far].lower, run, own[near].upper, reach))
            if bound < best[0] or best[1] < 0:
                best = (bound, near, far, ratio)
    return best


@jitable
def _uncapped(seen: Seen, own: list[Intervals], epsilon: float) -> list[int]:
    """What may still be ε above the threshold: 2i for entry i, and 2i + 1 for the arms after it."""
    top, first, last = 0, 0, 2 * len(own) - 2
    for at in range(len(own)):
        top = at if own[at].lower > own[top].lower else top
    for at in range(len(own)):
        if own[at].upper < min(epsilon, own[top].lower):  # beyond the peak
            first, last = (2 * at + 1, last) if at < top else (first, min(last, 2 * at - 1))
    found = [0 for _ in range(0)]
    for part in range(first, last + 1):
        at = part // 2
        if (
            has_unasked(seen, at) and _cap(seen, own, at, math.inf)[0] >= epsilon
            if part % 2
            else own[at].upper >= epsilon
        ):
            found.append(part)
    return found


@jitable
def _between(low: int, high: int) -> int:
    """A crossing need only be known to a fraction of its distance from the end, so far apart it is a log scale."""
    octaves = ceil_log2(high + 1) - ceil_log2(low + 1)
    return max(low, 1) << (octaves // 2) if octaves > 3 else low + (high - low) // 2


@jitable
def _narrow_cell(seen: Seen, goal: Goal, own: list[Intervals], cell: int, epsilon: float, batches: list[int]) -> bool:
    """Note a batch that lowers the bound on a cell, or say that the cell is better split."""
    _, near, far, ratio = _cap(seen, own, cell, LONGEST_REACH)
    if near < 0:
        return True
    gap, far_gap = gap_at(seen, goal, near), gap_at(seen, goal, far)
    centre = gap + max(0.0, gap - far_gap) * ratio
    by_near, by_far = (own[near].upper - gap) * (1 + ratio), (far_gap - own[far].lower) * max(ratio, 1e-9)
    if centre >= OPTIMISM * (by_near + by_far) or not by_near + by_far:
        return True
    at = near if by_near / seen.tallies[near].n >= by_far / seen.tallies[far].n else far
    batches[at] = max(batches[at], batch_towards(seen.tallies[at].n, by_near + by_far, max(epsilon - centre, epsilon)))
    return False


@jitable
def concave(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    if goal.arms <= MANY_ARMS:
        return unimodal(seen, goal, epsilon, requests)
    arms, count, last_arm = seen.arms, len(seen.arms), goal.arms - 1
    if not count or arms[0] > 0 or arms[-1] < last_arm:
        ask(requests, last_arm if count and arms[0] == 0 else 0, 1)
        return Limits(0, 0, 0, 0)
    own = [intervals_at(seen, goal, at) for at in range(count)]
    open_parts = _uncapped(seen, own, epsilon)
    first, last = (open_parts[0] // 2, (open_parts[-1] + 1) // 2) if len(open_parts) else (count, -1)
    proven_first, proven_last, start, stop = count, -1, count, -1
    for at in range(count):
        if own[at].lower >= -epsilon:
            proven_first, proven_last = min(proven_first, at), at
        if own[at].lower >= -epsilon or gap_at(seen, goal, at) >= -PIVOT * epsilon:  # keep the innermost that cover all
            start = at if at <= first or start == count else start
            stop = at if stop < last else stop
    if proven_first <= first and last <= proven_last:
        may_start, may_stop = (arms[proven_first], arms[proven_last] + 1) if proven_last >= 0 else (0, 0)
        if not len(open_parts):
            return Limits(0, 0, may_start, may_stop)
        return Limits(arms[first] + open_parts[0] % 2, arms[last] + 1 - open_parts[-1] % 2, may_start, may_stop)
    batches = [0] * count
    for at, needed in ((start, proven_first > start), (stop, proven_last < stop)):
        if needed and stop >= 0 and start <= last and stop >= first:
            gap = gap_at(seen, goal, at)
            batches[at] = batch_towards(seen.tallies[at].n, gap - own[at].lower, gap + epsilon)
    for part in open_parts:
        at = part // 2
        if 2 * start <= part <= 2 * stop:
            continue
        if part % 2 == 0:
            gap = gap_at(seen, goal, at)
            batches[at] = max(batches[at], batch_towards(seen.tallies[at].n, own[at].upper - gap, epsilon - gap))
        elif _narrow_cell(seen, goal, own, at, epsilon, batches):
            low, high = arms[at], arms[at + 1]
            split = _between(low, high) if at + 1 == start else low + (high - low) // 2
            ask(requests, last_arm - _between(last_arm - high, last_arm - low) if at == stop else split, 1)
    for at in range(count):
        if batches[at]:
            ask(requests, arms[at], batches[at])
    return Limits(0, 0, 0, 0)
