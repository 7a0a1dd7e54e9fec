"""The search for one crossing: sample near the median of a posterior on it.

The posterior is that of a step whose height the samples can only just locate. That height falls as they add up, so
each arm's evidence is weighed anew before each batch.
"""

import math
from typing import NamedTuple

from ...inference.pooled_bets import pooled_limits
from ...inference.tallies import UNSAMPLED
from ..base import ceil_log2, jitable
from ..parts.cuts import portion
from .state import Goal, Limits, Requests, Seen, gap_at, interval_at, is_exact

HEIGHT = 0.65
STEADY_NATS = 1.5
EXACT_NATS = 1e4
BATCHES_A_BIT = 10  # for each factor of e in the samples
NEW_ARM_ODDS = 5.0  # an arm is sampled again until its side is this likely, and the set-up's cost adds to that
LOOK_BACK = 16  # an end that might show a reversed direction gets one sample in so many
SHOWS, PROVES = 2.0, 6.0  # standard errors


class Side(NamedTuple):
    """`size` arms from `origin` in `direction`, along which the means rise. Their entries start at `first`."""

    origin: int
    direction: int
    size: int
    first: int
    entries: int


@jitable
def _place(seen: Seen, side: Side, rank: int) -> int:
    """How far along the side its entry of this rank is. There is a fence just off each end."""
    if not 0 <= rank < side.entries:
        return -1 if rank < 0 else side.size
    return (seen.arms[side.first + side.direction * rank] - side.origin) * side.direction


@jitable
def _noise(seen: Seen, goal: Goal) -> float:
    """The noise as it was measured, since a given σ is only a bound on that; 0 if nothing shows it."""
    spread = seen.pool[0].overall.spread
    return spread.norm / math.sqrt(spread.repeats) if spread.norm and spread.repeats > 3 else goal.ruler.sigma


@jitable
def _weights(seen: Seen, goal: Goal, side: Side) -> list[float]:
    """The posterior chance that the crossing is before the first entry, before the second, and so on."""
    nats, noise = math.log(side.size + 1), _noise(seen, goal)
    spent = max(seen.pool[0].overall.n + goal.setup_cost * nats, goal.horizon, 1.0)
    slope = 2 * max(goal.p[0] * math.sqrt(2 * nats / spent), goal.p[3] * goal.epsilon / noise) / noise if noise else 0.0
    steady = EXACT_NATS if is_exact(goal) else STEADY_NATS * (nats + math.log(spent)) / spent
    logs, against, before = [0.0] * (side.entries + 1), 0.0, -1
    for rank in range(side.entries + 1):
        place = _place(seen, side, rank)
        logs[rank], before = math.log(place - before) - against, place
        if rank < side.entries:
            at = side.first + side.direction * rank
            tally, gap = seen.tallies[at], gap_at(seen, goal, at)
            odds = slope * abs(gap)
            if not noise or (tally.spread.repeats and not tally.spread.norm):  # at least a coin that seldom turns
                odds = max(odds, steady)
            against += min(tally.n * odds, EXACT_NATS) * (1 if gap >= 0 else -1)
    top, total = -math.inf, 0.0
    for each in logs:
        top = max(top, each)
    for rank in range(len(logs)):
        logs[rank] = math.exp(logs[rank] - top)
        total += logs[rank]
    return [each / total for each in logs]


@jitable
def _batch(seen: Seen, goal: Goal) -> int:
    return 1 if is_exact(goal) else 1 + seen.pool[0].overall.n // (int(goal.p[2]) * ceil_log2(goal.arms + 1))


@jitable
def _pooled(seen: Seen, goal: Goal, side: Side) -> tuple[int, int]:
    places, tallies = [0 for _ in range(0)], [UNSAMPLED for _ in range(0)]
    for rank in range(side.entries):
        at = side.first + side.direction * rank
        if seen.sampled[at] == seen.arms[at]:  # a stand-in's samples count once
            places.append(_place(seen, side, rank))
            tallies.append(seen.tallies[at])
    return pooled_limits(goal.ruler, seen.pool[0], places, tallies, side.size, goal.shares.pooled)


@jitable
def review_side(seen: Seen, goal: Goal, side: Side, epsilon: float, requests: Requests) -> tuple[int, int]:
    """The first place that may go above, and how many may go below. It is sure if the first is no more."""
    if side.size == 0:
        return 0, 0
    weights, cell, before = _weights(seen, goal, side), 0, 0.0
    while cell < side.entries and before + weights[cell] < 0.5:
        before += weights[cell]
        cell += 1
    low, high, after = _place(seen, side, cell - 1), _place(seen, side, cell), 1 - before - weights[cell]
    above_from, below_to = _pooled(seen, goal, side) if goal.shares.pooled < math.inf else (side.size, 0)
    for rank in range(max(cell - 1, 0), min(cell + 1, side.entries)):
        lower, upper = interval_at(seen, goal, side.first + side.direction * rank, False)
        above_from = min(above_from, _place(seen, side, rank)) if lower >= -epsilon else above_from
        below_to = max(below_to, _place(seen, side, rank) + 1) if upper < epsilon else below_to
    if above_from <= below_to and goal.ends_when_sure:
        return above_from, below_to
    place = low if before > after or high == side.size else high  # the more doubtful of the two
    if high - low > 1 and max(before, after) * (1 + goal.p[1] + goal.setup_cost) < 1:
        place = low + portion(high - low, (0.5 - before) / weights[cell] + 1 / (high - low) / 2)
        place = min(max(place, low + 1), high - 1)
    elif high - low == 1 and (below_to > low) != (above_from <= high):
        place = high if below_to > low else low
    requests.append((side.origin + side.direction * max(place, 0), _batch(seen, goal)))
    return above_from, below_to


@jitable
def _errors(seen: Seen, goal: Goal, at: int) -> float:
    """An entry's gap, in standard errors. One that has shown no noise counts as a coin that keeps falling one way."""
    tally, gap, noise = seen.tallies[at], gap_at(seen, goal, at), _noise(seen, goal)
    if noise:
        return gap / noise * math.sqrt(tally.n)
    return (PROVES if is_exact(goal) else SHOWS + tally.n / 4) * (1 if gap >= 0 else -1)


@jitable
def _unchecked_end(seen: Seen, goal: Goal, side: Side) -> int:
    """An end that needs samples, or −1. Until both sides have shown, the means might run the other way."""
    lowest, highest, spent = 0.0, 0.0, seen.pool[0].overall.n
    for at in range(len(seen.arms)):
        errors = _errors(seen, goal, at)
        lowest, highest = min(lowest, errors), max(highest, errors)
    for end, at, sign in ((0, 0, -side.direction), (goal.arms - 1, len(seen.arms) - 1, side.direction)):
        n = seen.tallies[at].n if seen.arms[at] == end else 0
        if min(highest, -lowest) <= SHOWS and (n == 0 or (n * LOOK_BACK < spent and not is_exact(goal))):
            return end
        # This end reads as the other one should, and the other as this one should.
        wrong, other = -sign * _errors(seen, goal, at), sign * _errors(seen, goal, len(seen.arms) - 1 - at)
        if 0 < 2 * n < spent and SHOWS < wrong < PROVES and other > SHOWS:
            return end
    return -1


@jitable
def _review(seen: Seen, goal: Goal, side: Side, epsilon: float, requests: Requests) -> tuple[int, int]:
    found, last = review_side(seen, goal, side, epsilon, requests), goal.arms - 1
    is_at_an_end = len(requests) > 0 and not (0 < requests[0][0] < last or is_exact(goal))
    end = _unchecked_end(seen, goal, side) if len(seen.arms) and (is_at_an_end or not len(requests)) else -1
    if end >= 0:
        del requests[:]
        requests.append((end, _batch(seen, goal)))
    return found


@jitable
def increasing(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    above_from, below_to = _review(seen, goal, Side(0, 1, goal.arms, 0, len(seen.arms)), epsilon, requests)
    return Limits(below_to, goal.arms, above_from, goal.arms)


@jitable
def decreasing(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    side = Side(goal.arms - 1, -1, goal.arms, len(seen.arms) - 1, len(seen.arms))
    above_from, below_to = _review(seen, goal, side, epsilon, requests)
    return Limits(0, goal.arms - below_to, 0, goal.arms - above_from)
