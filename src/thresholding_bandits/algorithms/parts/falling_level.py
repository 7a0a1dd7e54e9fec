"""The arm that an index policy pulls at a given moment, found on simulated arms without playing in its order.

Call the lowest index that an arm has had so far its priority. The policy makes its pulls in falling order of priority,
and an arm's priorities depend on its own samples alone. So arms can be run in memory order until each is below a
falling level, and the pulls put in order afterwards. That draws a few pulls past the moment, which are thrown away: on
the same samples, the answer is exactly the policy's. Real arms can't be drawn ahead, so they keep the policy's order.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload
from numpy.typing import NDArray

from ...base import Pull, Rng, extend_credit
from ...jit import hot, jitable
from .index_policy import IndexRule, follow_index, key_mask, key_of, random_order, with_key

BLOCK = 1024  # arms that are run together, within the processor's cache
STRAGGLERS = 64  # arms still above the level, which go on with the next block
LONGEST_SWEEP = 1 << 13
CREDIT = 1 << 61
Floats = NDArray[np.float64]


class Field(NamedTuple):
    totals: Floats
    counts: NDArray[np.uint32]
    priorities: Floats
    running: NDArray[np.uint32]  # room for the arms that are above the level
    mask: int
    origin: float


@hot
def _run_alone(
    pull: Pull, field: Field, level: float, made: Floats, size: int, limit: int, index: IndexRule, settings: Any
) -> tuple[int, int]:
    """The end of a sweep. Late in the budget, one arm makes most of the pulls."""
    arm = field.running[0]
    total, count, priority = field.totals[arm], int(field.counts[arm]), field.priorities[arm]
    key = key_of(priority, field.mask)
    while priority >= level and size < limit:
        made[np.uint64(size)] = priority
        total, count, size = total + (pull(arm, 1) - field.origin), count + 1, size + 1
        now = with_key(index(total, count, settings), key, field.mask)
        priority = now if now < priority else priority
    field.totals[arm], field.counts[arm], field.priorities[arm] = total, count, priority
    return size, int(priority >= level)


@hot
def _sweep(
    pull: Pull, field: Field, level: float, made: Floats, size: int, limit: int, index: IndexRule, settings: Any
) -> tuple[int, int]:
    """Run each arm to below the level, noting priorities in made[size:limit]. Returns the size, and the arms left."""
    totals, counts, priorities, running, mask, origin = field
    left = 0
    for start in range(0, len(totals), BLOCK):
        stop = min(start + BLOCK, len(totals))
        for each in range(start, stop):
            running[np.uint64(left)] = each
            left += priorities[np.uint64(each)] >= level  # counted, not branched on: the processor could not predict it
        while left > (STRAGGLERS if stop < len(totals) else 1):
            if size + left > limit:
                return size, left
            # A draw is a call, which empties the processor's registers, so the draws have a loop to themselves.
            for slot in range(left):
                made[np.uint64(size + slot)] = pull(running[np.uint64(slot)], 1)
            kept = 0
            for slot in range(left):
                arm, sample = running[np.uint64(slot)], made[np.uint64(size + slot)]
                total, count, before = totals[arm] + (sample - origin), int(counts[arm]) + 1, priorities[arm]
                now = with_key(index(total, count, settings), key_of(before, mask), mask)
                after = now if now < before else before
                totals[arm], counts[arm], priorities[arm] = total, count, after
                made[np.uint64(size + slot)] = before
                running[np.uint64(kept)] = arm
                kept += after >= level
            size, left = size + left, kept
    return _run_alone(pull, field, level, made, size, limit, index, settings) if left else (size, 0)


@hot
def _keep_between(values: Floats, size: int, low: float, high: float) -> int:
    kept = 0
    for slot in range(size):
        value = values[np.uint64(slot)]
        values[np.uint64(kept)] = value
        kept += (low < value) & (value < high)
    return kept


@hot
def _count_from(values: Floats, size: int, low: float) -> int:
    count = 0
    for slot in range(size):
        count += values[np.uint64(slot)] >= low
    return count


@hot
def _highest(values: Floats) -> float:
    """Two running maxima, so that neither waits for the other."""
    front, back = values[0], values[-1]
    for slot in range((len(values) + 1) // 2):
        early, late = values[np.uint64(slot)], values[np.uint64(len(values) - 1 - slot)]
        front, back = front if front > early else early, back if back > late else late
    return max(front, back)


@hot
def _ranked(values: Floats, size: int, rank: int) -> float:
    """The value with `rank` others before it, in falling order. np.partition takes seconds to compile."""
    pivot = values[0]
    while rank < size:
        pivot = values[size // 2]
        reached = _count_from(values, size, pivot)
        low, high = (pivot, math.inf) if rank < reached else (-math.inf, pivot)
        size, rank = _keep_between(values, size, low, high), rank if rank < reached else rank - reached
    return pivot


@jitable
def _with_room(values: Floats, size: int) -> Floats:
    larger = np.empty(2 * len(values))
    for slot in range(size):  # a slice's assignment takes seconds to compile
        larger[slot] = values[slot]
    return larger


@jitable
def leader_by_levels(
    pull: Pull, arms: int, pulls: int, origin: float, rng: Rng, index: IndexRule, settings: Any
) -> int:
    # One array holds the tie-break keys and then the running arms: at large K, fresh memory costs as much as the pulls.
    keys, mask = random_order(arms, rng), key_mask(arms)
    priorities = np.empty(arms)
    field = Field(np.empty(arms), np.empty(arms, np.uint32), priorities, keys, mask, origin)
    for arm in range(arms):
        total = pull(arm, 1) - origin
        field.totals[arm], field.counts[arm] = total, 1
        priorities[arm] = with_key(index(total, 1, settings), int(keys[arm]), mask)

    extend_credit(pull, CREDIT)
    # The pulls that a step of the level aims for:
    stride = max(arms // 2, min(arms, BLOCK), min(pulls // 16, LONGEST_SWEEP))
    made, size, to_go, this_step = np.empty(8 * stride), 0, pulls - arms, 0
    top = _highest(priorities)
    step = (top - min(priorities[0], priorities[-1])) / 3
    level = top - step
    while True:
        if size + 2 * stride > len(made):
            made = _with_room(made, size)
        before, limit = size, min(size + 2 * stride, size + max(to_go + 1, min(arms, 2 * BLOCK)))
        size, left = _sweep(pull, field, level, made, size, limit, index, settings)
        previous, this_step = top, this_step + size - before
        top = level if left == 0 and size > before else _highest(priorities)  # no priority is higher
        if left == 0:
            wanted_pulls = min(stride, max(arms // 2, to_go - size))
            step = (step or previous - top) * min(1.5, wanted_pulls / max(1, this_step))
            level, this_step = top - step, 0
        elif left > 1:  # several arms may never fall that far
            level, step = (top + min(priorities[field.running[0]], priorities[field.running[1]])) / 2, step / 2
        # No pull that is still to be made can come before those at or above the top.
        certain = _count_from(made, size, top)
        if certain > to_go:
            break
        size, to_go = _keep_between(made, size, -math.inf, top) if certain < size else 0, to_go - certain
    extend_credit(pull, size - to_go - CREDIT)

    key, leader = key_of(_ranked(made, size, to_go), mask), 0
    while key_of(priorities[leader], mask) != key:
        leader += 1
    return leader


def leader_after(pull: Pull, arms: int, pulls: int, origin: float, rng: Rng, index: IndexRule, settings: Any) -> int:
    """The arm with the highest `index(total, count, settings)` after `pulls` ≥ `arms` pulls."""
    if hasattr(pull, "extend_credit"):
        return leader_by_levels(pull, arms, pulls, origin, rng, index, settings)
    return follow_index(pull, arms, pulls, origin, rng, index, settings).leader


@overload(leader_after)
def _compiled_leader(
    pull: Pull, arms: int, pulls: int, origin: float, rng: Rng, index: IndexRule, settings: Any
) -> Any:
    return leader_by_levels  # a kernel's arms are always simulated
