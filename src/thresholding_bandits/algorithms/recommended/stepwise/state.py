"""What a review is given, and what it gives back."""

import math
from typing import NamedTuple

from ....inference.assumptions import Assumptions, Ruler, Shares
from ....inference.intervals import interval, single_nats
from ....inference.tallies import EMPTY_POOL, UNSAMPLED, Pool, Tally, with_batch
from ...base import jitable
from ...parts.readings import gap_from

LEAST_REPEATS = 7  # of an arm, before a learnt σ can settle it
LEAST_GROWTH, MOST_GROWTH = 0.04, 0.6  # of an arm's samples, in one batch
Requests = list[tuple[int, int]]  # (arm, n)


class Goal(NamedTuple):
    arms: int
    ruler: Ruler
    shares: Shares
    epsilon: float
    ends_when_sure: bool
    setup_cost: float
    horizon: float  # the samples that will be spent, if that is known, and else 0


def goal_of(assumed: Assumptions, delta: float | None, setup_cost: float = 0.0, budget: int | None = None) -> Goal:
    """With no δ, the search goes on until its budget is spent or it is stopped."""
    epsilon = assumed.aim * (1 - 1e-9)  # the certificate may round the other way
    horizon = float(budget or 0) if delta is None else 0.0
    return Goal(
        assumed.arms, assumed.ruler, assumed.shares(delta or 0.5), epsilon, delta is not None, setup_cost, horizon
    )


class Seen(NamedTuple):
    """An entry for each arm that was asked for, in order."""

    arms: list[int]
    sampled: list[int]  # the arm itself or, if that was skipped, the one that stands in for it
    tallies: list[Tally]
    pool: list[Pool]  # just one, in a box


class Limits(NamedTuple):
    """A sure answer holds the arms from must_start up to must_stop, and none outside may_start to may_stop."""

    must_start: int
    must_stop: int
    may_start: int
    may_stop: int


@jitable
def nothing_seen() -> Seen:
    # numba can't type a bare []
    return Seen([0 for _ in range(0)], [0 for _ in range(0)], [UNSAMPLED for _ in range(0)], [EMPTY_POOL])


@jitable
def entry_of(seen: Seen, arm: int) -> int:
    """Where the arm's entry is, after adding an empty one if it has none."""
    low, high = 0, len(seen.arms)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if seen.arms[middle] < arm else (low, middle)
    if low == len(seen.arms) or seen.arms[low] != arm:
        seen.arms.insert(low, arm)
        seen.sampled.insert(low, arm)
        seen.tallies.insert(low, UNSAMPLED)
    return low


@jitable
def add_batch(seen: Seen, arm: int, n: int, mean: float) -> None:
    at = entry_of(seen, arm)
    tally, pool = with_batch(seen.tallies[at], seen.pool[0], n, mean)
    seen.tallies[at] = tally
    seen.pool[0] = pool


@jitable
def gap_at(seen: Seen, goal: Goal, at: int) -> float:
    return gap_from(seen.tallies[at].mean, goal.ruler.threshold)


@jitable
def is_exact(goal: Goal) -> bool:
    return goal.ruler.sigma == 0 and not goal.ruler.learnt


@jitable
def interval_at(seen: Seen, goal: Goal, at: int, as_peak: bool) -> tuple[float, float]:
    if goal.ruler.learnt and seen.tallies[at].spread.repeats < LEAST_REPEATS:
        return -math.inf, math.inf
    nats = single_nats(goal.shares, len(seen.arms))
    return interval(goal.ruler, seen.pool[0], seen.tallies[at], min(nats, goal.shares.peak) if as_peak else nats)


@jitable
def has_unasked(seen: Seen, at: int) -> bool:
    """Whether an arm between this entry and the next may still be tested."""
    return seen.arms[at + 1] - seen.arms[at] > 1 and abs(seen.sampled[at + 1] - seen.sampled[at]) > 1


@jitable
def batch_towards(n: int, radius: float, wanted: float) -> int:
    """A third of the samples that seem needed, to bring the radius of n samples down to `wanted`."""
    if radius == math.inf:
        return 1
    ratio = radius / wanted if 2 * wanted > radius else 2.0
    return 1 + int(n * min(max((ratio * ratio - 1) / 3, LEAST_GROWTH), MOST_GROWTH))
