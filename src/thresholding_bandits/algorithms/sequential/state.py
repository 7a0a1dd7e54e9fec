"""What a review is given, and what it gives back."""

import math
from typing import NamedTuple

from ...base import View, rightwards
from ...jit import cold, hot, jitable
from ...stats.arm_stats import gap_from
from ...stats.assumptions import Assumptions, Ruler, Shares
from ...stats.confidence_sequences import NO_BET, Bet, interval, single_nats
from ...stats.tallies import EMPTY_POOL, UNSAMPLED, Pool, Tally, with_batch
from ..parts.cuts import even_cuts
from ..parts.probabilistic_bisection import Crossing, Pace, new_crossing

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


class Intervals(NamedTuple):
    """An entry's, kept for as long as they can't have changed."""

    lower: float
    upper: float
    upper_as_peak: float
    moment: int


class Weighed(NamedTuple):
    """What the search for a crossing has made of its entries, from one review to the next."""

    crossing: Crossing
    bets: list[Bet]
    spent: int  # the samples that its pace is set for


class Seen(NamedTuple):
    """An entry for each arm that was asked for, in order."""

    arms: list[int]
    sampled: list[int]  # the arm itself or, if that was skipped, the one that stands in for it
    tallies: list[Tally]
    intervals: list[Intervals]
    pool: list[Pool]  # just one, in a box
    weighed: list[Weighed]  # of a rising side and a falling one


OUTDATED = Intervals(0.0, 0.0, 0.0, -1)


class Limits(NamedTuple):
    """A sure answer holds the arms from must_start up to must_stop, and none outside may_start to may_stop."""

    must_start: int
    must_stop: int
    may_start: int
    may_stop: int


@jitable
def unweighed(arms: View) -> Weighed:
    return Weighed(new_crossing(arms, even_cuts(arms.size), Pace(0.0, 0.0, 0.0)), [NO_BET] * 0, 0)


@jitable
def nothing_seen() -> Seen:
    none = unweighed(rightwards(0, 0))
    # numba can't type a bare []
    return Seen([0] * 0, [0] * 0, [UNSAMPLED] * 0, [OUTDATED] * 0, [EMPTY_POOL], [none, none])


@cold
def _add_entry(seen: Seen, at: int, arm: int) -> None:
    seen.arms.insert(at, arm)
    seen.sampled.insert(at, arm)
    seen.tallies.insert(at, UNSAMPLED)
    seen.intervals.insert(at, OUTDATED)


@hot
def entry_of(seen: Seen, arm: int) -> int:
    """Where the arm's entry is, after adding an empty one if it has none."""
    low, high = 0, len(seen.arms)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if seen.arms[middle] < arm else (low, middle)
    if low == len(seen.arms) or seen.arms[low] != arm:
        _add_entry(seen, low, arm)
    return low


@jitable
def set_tally(seen: Seen, at: int, tally: Tally) -> None:
    seen.tallies[at], seen.intervals[at] = tally, OUTDATED


@hot
def add_batch(seen: Seen, arm: int, n: int, mean: float) -> None:
    at = entry_of(seen, arm)
    tally, seen.pool[0] = with_batch(seen.tallies[at], seen.pool[0], n, mean)
    set_tally(seen, at, tally)


@hot
def gap_at(seen: Seen, goal: Goal, at: int) -> float:
    return gap_from(seen.tallies[at].mean, goal.ruler.threshold)


@jitable
def is_exact(goal: Goal) -> bool:
    return goal.ruler.sigma == 0 and not goal.ruler.learnt


@cold
def _work_out(goal: Goal, pool: Pool, tally: Tally, entries: int, moment: int) -> Intervals:
    if goal.ruler.learnt and tally.spread.repeats < LEAST_REPEATS:
        return Intervals(-math.inf, math.inf, math.inf, moment)
    nats = single_nats(goal.shares, entries)
    lower, upper = interval(goal.ruler, pool, tally, nats)
    as_peak = interval(goal.ruler, pool, tally, goal.shares.peak)[1] if goal.shares.peak < nats else upper
    return Intervals(lower, upper, as_peak, moment)


@hot
def intervals_at(seen: Seen, goal: Goal, at: int) -> Intervals:
    """Other arms' samples move them only through a learnt σ, or through a share of δ that goes by rank."""
    moment = len(seen.arms) + (seen.pool[0].overall.n if goal.ruler.learnt else 0)
    if seen.intervals[at].moment != moment:
        seen.intervals[at] = _work_out(goal, seen.pool[0], seen.tallies[at], len(seen.arms), moment)
    return seen.intervals[at]


@hot
def has_unasked(seen: Seen, at: int) -> bool:
    """Whether an arm between this entry and the next may still be tested."""
    return seen.arms[at + 1] - seen.arms[at] > 1 and abs(seen.sampled[at + 1] - seen.sampled[at]) > 1


@cold
def ask(requests: Requests, arm: int, n: int) -> None:
    requests.append((arm, n))


@jitable
def batch_towards(n: int, radius: float, wanted: float) -> int:
    """A third of the samples that seem needed, to bring the radius of n samples down to `wanted`."""
    if radius == math.inf:
        return 1
    ratio = radius / wanted if 2 * wanted > radius else 2.0
    return 1 + int(n * min(max((ratio * ratio - 1) / 3, LEAST_GROWTH), MOST_GROWTH))
