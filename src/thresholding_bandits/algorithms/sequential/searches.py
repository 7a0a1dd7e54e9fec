"""A stepwise search, from one review to the next: on real arms, and on simulated ones in a kernel."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base import Answer, Mask, Pull
from ...jit import jitable, named_after
from ...stats.best_fit import fitted_run
from .concave import concave
from .monotone import decreasing, increasing
from .state import Goal, Limits, Requests, Seen, add_batch, gap_at, is_exact, nothing_seen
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
    """Where ε is 0, it works to a tolerance that shrinks whenever it is met, so that a cap finds a good answer."""
    limits, pool, threshold = review(seen, goal, goal.epsilon, requests), seen.pool[0], goal.ruler.threshold
    if goal.epsilon or is_exact(goal) or not len(requests):
        return limits
    del requests[:]
    reach = max(pool.highest, threshold) - min(pool.lowest, threshold)
    while not len(requests):
        review(seen, goal, reach * SHRINK ** rounds[0] if rounds[0] < LAST_ROUND else 0.0, requests)
        rounds[0] += not len(requests)
    return limits


class Stepwise(NamedTuple):
    step: Callable[[Seen, Goal, Requests, list[int]], Limits]  # the last is a box for a count of rounds
    answer: Callable[[Seen, Goal, Limits], Answer]


def _stepwise(review: Review, rises: bool, falls: bool) -> Stepwise:
    def straight(seen: Seen, goal: Goal, requests: Requests, rounds: list[int]) -> Limits:
        return review(seen, goal, goal.epsilon, requests)

    def in_rounds(seen: Seen, goal: Goal, requests: Requests, rounds: list[int]) -> Limits:
        return _in_rounds(review, seen, goal, requests, rounds)

    def run_above(seen: Seen, goal: Goal, limits: Limits) -> range:
        return _within(fitted_run(seen.arms, seen.tallies, goal.arms, goal.ruler, rises, falls), limits)

    def each_above(seen: Seen, goal: Goal, limits: Limits) -> Mask:
        above = np.zeros(goal.arms, np.bool_)
        for at in range(len(seen.arms)):
            above[seen.arms[at]] = gap_at(seen, goal, at) >= 0
        return above

    step, answer = straight if rises != falls else in_rounds, run_above if rises or falls else each_above
    return Stepwise(named_after(step, review), named_after(answer, review))


SEARCHES = {
    "any": _stepwise(unstructured, False, False),
    "increasing": _stepwise(increasing, True, False),
    "decreasing": _stepwise(decreasing, False, True),
    "unimodal": _stepwise(unimodal, True, True),
    "concave": _stepwise(concave, True, True),
}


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
                add_batch(seen, arm, n, pull(arm, n))
            del requests[:]

    return named_after(run, step)
