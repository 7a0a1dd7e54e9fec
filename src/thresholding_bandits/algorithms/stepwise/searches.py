"""A stepwise search, from one review to the next: on real arms, and on simulated ones in a kernel."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...inference.assumptions import Shares
from ...inference.guess import best_run
from ...inference.tallies import with_batch
from ..base import Answer, Mask, Pull, jitable
from .concave import concave
from .monotone import decreasing, increasing
from .state import Goal, Limits, Requests, Seen, entry_of, gap_at, is_exact, nothing_seen
from .unimodal import unimodal
from .unstructured import unstructured

Review = Callable[[Seen, Goal, float, Requests], Limits]
SHRINK = 0.8  # of the tolerance, from one round to the next
LAST_ROUND = 200


@jitable
def _within(above: range, limits: Limits) -> range:
    start, stop = max(above.start, limits.may_start), min(above.stop, limits.may_stop)
    if limits.must_start >= limits.must_stop:
        return range(start, stop) if start < stop else range(0)
    if start >= stop:
        return range(limits.must_start, limits.must_stop)
    return range(min(start, limits.must_start), max(stop, limits.must_stop))


@jitable
def _in_rounds(review: Review, seen: Seen, goal: Goal, requests: Requests, rounds: list[int]) -> Limits:
    """With no ε, the tolerance shrinks whenever it is met, so that an early end finds a good answer."""
    limits, pool, threshold = Limits(0, 0, 0, goal.arms), seen.pool[0], goal.ruler.threshold
    if goal.ends_when_sure:
        limits = review(seen, goal, goal.epsilon, requests)
        if goal.epsilon or is_exact(goal) or not len(requests):
            return limits
        del requests[:]
    else:  # nothing is to be proven, so a little evidence will do
        shares = Shares(WEAK + GROW * math.log1p(pool.overall.n / (1 + len(seen.arms))), False, PEAKW, math.inf, math.inf)
        goal = Goal(goal.arms, goal.ruler, shares, 0.0, True, goal.setup_cost, goal.horizon)
    reach = max(pool.highest, threshold) - min(pool.lowest, threshold)
    before = rounds[0]
    while not len(requests) and rounds[0] <= LAST_ROUND:
        review(seen, goal, reach * SHRINK ** rounds[0] if rounds[0] < LAST_ROUND else 0.0, requests)
        rounds[0] += not len(requests)
    if not len(requests):  # all seems settled, but that may be luck
        rounds[0] = before
        for at in range(len(seen.arms)):
            requests.append((seen.arms[at], 1 + seen.tallies[at].n // 4))
    return limits


WEAK, GROW, PEAKW = 0.0, 0.2, math.inf


def _named(function: Any, after: Callable[..., Any]) -> Any:
    """Machine code is linked by name, so each closure needs one of its own."""
    function.__qualname__ = f"{after.__qualname__}_{function.__name__}"
    return jitable(function)


class Stepwise(NamedTuple):
    step: Callable[[Seen, Goal, Requests, list[int]], Limits]  # the last is a box for a count of rounds
    answer: Callable[[Seen, Goal, Limits], Answer]


def _stepwise(review: Review, rises: bool, falls: bool) -> Stepwise:
    def straight(seen: Seen, goal: Goal, requests: Requests, rounds: list[int]) -> Limits:
        return review(seen, goal, goal.epsilon, requests)

    def in_rounds(seen: Seen, goal: Goal, requests: Requests, rounds: list[int]) -> Limits:
        return _in_rounds(review, seen, goal, requests, rounds)

    def run_above(seen: Seen, goal: Goal, limits: Limits) -> range:
        return _within(best_run(seen.arms, seen.tallies, goal.arms, goal.ruler.threshold, rises, falls), limits)

    def each_above(seen: Seen, goal: Goal, limits: Limits) -> Mask:
        above = np.zeros(goal.arms, np.bool_)
        for at in range(len(seen.arms)):
            above[seen.arms[at]] = gap_at(seen, goal, at) >= 0
        return above

    step, answer = straight if rises != falls else in_rounds, run_above if rises or falls else each_above
    return Stepwise(_named(step, review), _named(answer, review))


SEARCHES = {
    "any": _stepwise(unstructured, False, False),
    "increasing": _stepwise(increasing, True, False),
    "decreasing": _stepwise(decreasing, False, True),
    "unimodal": _stepwise(unimodal, True, True),
    "concave": _stepwise(concave, True, True),
}


@jitable
def _add(seen: Seen, arm: int, n: int, mean: float) -> None:
    """Written out in the loop below, numba 0.68 loses this update."""
    at = entry_of(seen, arm)
    tally, pool = with_batch(seen.tallies[at], seen.pool[0], n, mean)
    seen.tallies[at] = tally
    seen.pool[0] = pool


def on_pull(search: Stepwise) -> Callable[[Pull, Goal, int], Answer]:
    """The search for arms that are never skipped, until it is sure or has taken `cap` samples."""
    step, answer = search

    def run(pull: Pull, goal: Goal, cap: int) -> Answer:
        seen, requests, rounds = nothing_seen(), [(0, 0) for _ in range(0)], [0]
        while True:
            limits = step(seen, goal, requests, rounds)
            if not len(requests):
                return answer(seen, goal, limits)
            for arm, wanted in requests:
                left = cap - seen.pool[0].overall.n
                n = min(wanted, left) if goal.ends_when_sure or goal.horizon else wanted
                if not 0 < n <= left:
                    return answer(seen, goal, Limits(0, 0, 0, goal.arms))
                _add(seen, arm, n, pull(arm, n))
            del requests[:]

    return _named(run, step)
