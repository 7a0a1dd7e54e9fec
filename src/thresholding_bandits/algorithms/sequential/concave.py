"""The sequential search for concave means. Proof of its stopping rule: docs/proofs/certificate.md, section 4.

A concave curve lies under the extension of any of its chords. So the line from one sampled arm's lower bound through
another's upper bound caps all the arms beyond, sampled or not. The search samples until every arm is either capped
under τ + ε, or lies between two arms that may be labelled above. A *cell* is the unsampled arms between two entries.
"""

import math

from ...base import ceil_log2
from ...jit import hot, jitable
from ...stats.assumptions import MANY_ARMS
from ...stats.concavity import extended
from .state import (
    Goal,
    Intervals,
    Limits,
    PlannedBatches,
    SearchState,
    all_intervals,
    ask,
    batch_towards,
    gap_at,
    has_unasked,
)
from .unimodal import OPTIMISM, unimodal

PIVOT = 0.5  # in ε: an arm that seems no lower than this is cheaper to put above than to bound its neighbours by
LONGEST_REACH = 0.5  # of a chord's length. A longer extension multiplies the noise too much, so a new arm is cheaper.


@hot
def _cap(state: SearchState, own: list[Intervals], cell: int, most_reach: float) -> tuple[float, int, int, float]:
    """The lowest cap on the cell after entry `cell`, from chords that are extended by at most `most_reach` lengths.

    Returns the cap, the chord's near and far entries (−1 if there is no chord), and its extension in lengths.
    """
    reach = abs(state.sampled[cell + 1] - state.sampled[cell]) - 1
    best = (math.inf, -1, -1, 0.0)
    for far in range(len(own)):
        near = cell if far <= cell else cell + 1
        run = (state.sampled[near] - state.sampled[far]) * (1 if far <= cell else -1)
        ratio = extended(-1.0, max(run, 1), 0.0, reach)
        if run > 0 and ratio <= most_reach:
            bound = max(own[near].upper, extended(own[far].lower, run, own[near].upper, reach))
            if bound < best[0] or best[1] < 0:
                best = (bound, near, far, ratio)
    return best


@jitable
def _uncapped(state: SearchState, own: list[Intervals], epsilon: float) -> list[int]:
    """The *parts* that may still be ε above the threshold: 2i for entry i, and 2i + 1 for the cell after it."""
    top = 0  # the entry with the highest lower bound
    first, last = 0, 2 * len(own) - 2
    for index in range(len(own)):
        top = index if own[index].lower > own[top].lower else top
    for index in range(len(own)):
        if own[index].upper < min(epsilon, own[top].lower):  # beyond the peak
            first, last = (2 * index + 1, last) if index < top else (first, min(last, 2 * index - 1))
    found = [0 for _ in range(0)]
    for part in range(first, last + 1):
        index = part // 2
        if part % 2:
            is_open = has_unasked(state, index) and _cap(state, own, index, math.inf)[0] >= epsilon
        else:
            is_open = own[index].upper >= epsilon
        if is_open:
            found.append(part)
    return found


@jitable
def _between(low: int, high: int) -> int:
    """The arm that splits a cell, on a log scale: a crossing matters only to a share of its distance from the end."""
    octaves = ceil_log2(high + 1) - ceil_log2(low + 1)
    return max(low, 1) << (octaves // 2) if octaves > 3 else low + (high - low) // 2


@jitable
def _narrow_cell(
    state: SearchState, goal: Goal, own: list[Intervals], cell: int, epsilon: float, batches: list[int]
) -> bool:
    """Add to `batches` one that lowers the cap on a cell, or return True if a new arm in the cell is better."""
    _, near, far, ratio = _cap(state, own, cell, LONGEST_REACH)
    if near < 0:
        return True
    gap, far_gap = gap_at(state, goal, near), gap_at(state, goal, far)
    centre = gap + max(0.0, gap - far_gap) * ratio
    by_near, by_far = (own[near].upper - gap) * (1 + ratio), (far_gap - own[far].lower) * max(ratio, 1e-9)
    if centre >= OPTIMISM * (by_near + by_far) or not by_near + by_far:
        return True
    index = near if by_near / state.tallies[near].n >= by_far / state.tallies[far].n else far
    batches[index] = max(
        batches[index], batch_towards(state.tallies[index].n, by_near + by_far, max(epsilon - centre, epsilon))
    )
    return False


@jitable
def concave(state: SearchState, goal: Goal, epsilon: float, planned: PlannedBatches) -> Limits:
    if goal.arms <= MANY_ARMS:
        return unimodal(state, goal, epsilon, planned)
    arms, count, last_arm = state.arms, len(state.arms), goal.arms - 1
    if not count or arms[0] > 0 or arms[-1] < last_arm:
        ask(planned, last_arm if count and arms[0] == 0 else 0, 1)
        return Limits(0, 0, 0, 0)
    own = all_intervals(state, goal)
    open_parts = _uncapped(state, own, epsilon)
    first, last = (open_parts[0] // 2, (open_parts[-1] + 1) // 2) if len(open_parts) else (count, -1)
    proven_first, proven_last = count, -1  # the outermost entries that may be labelled above
    start, stop = count, -1  # the innermost two that look high enough for that, and enclose the open parts
    for index in range(count):
        if own[index].lower >= -epsilon:
            proven_first, proven_last = min(proven_first, index), index
        if own[index].lower >= -epsilon or gap_at(state, goal, index) >= -PIVOT * epsilon:
            start = index if index <= first or start == count else start
            stop = index if stop < last else stop
    if proven_first <= first and last <= proven_last:  # every arm has a label
        may_start, may_stop = (arms[proven_first], arms[proven_last] + 1) if proven_last >= 0 else (0, 0)
        if not len(open_parts):
            return Limits(0, 0, may_start, may_stop)
        return Limits(arms[first] + open_parts[0] % 2, arms[last] + 1 - open_parts[-1] % 2, may_start, may_stop)
    batches = [0] * count
    for index, needed in ((start, proven_first > start), (stop, proven_last < stop)):
        if needed and stop >= 0 and start <= last and stop >= first:
            gap = gap_at(state, goal, index)
            batches[index] = batch_towards(state.tallies[index].n, gap - own[index].lower, gap + epsilon)
    for part in open_parts:
        index = part // 2
        if 2 * start <= part <= 2 * stop:
            continue
        if part % 2 == 0:
            gap = gap_at(state, goal, index)
            batches[index] = max(
                batches[index], batch_towards(state.tallies[index].n, own[index].upper - gap, epsilon - gap)
            )
        elif _narrow_cell(state, goal, own, index, epsilon, batches):
            low, high = arms[index], arms[index + 1]
            split = _between(low, high) if index + 1 == start else low + (high - low) // 2
            ask(planned, last_arm - _between(last_arm - high, last_arm - low) if index == stop else split, 1)
    for index in range(count):
        if batches[index]:
            ask(planned, arms[index], batches[index])
    return Limits(0, 0, 0, 0)
