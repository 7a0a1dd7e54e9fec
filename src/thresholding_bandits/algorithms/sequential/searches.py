"""Each shape's sequential search, as a step and an answer, and the loop that runs one on simulated arms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base import Answer, Mask, Pull
from ...jit import jitable, named_after
from ...stats.best_fit import fitted_run
from .concave import concave
from .monotone import decreasing, increasing
from .state import Goal, Limits, PlannedBatches, SearchState, add_batch, gap_at, initial_state, is_exact
from .unimodal import unimodal
from .unstructured import unstructured

ShapeStep = Callable[[SearchState, Goal, float, PlannedBatches], Limits]
SHRINK = 0.8  # of the tolerance, each time that it is met
MOST_SHRINKS = 200


@jitable
def _within(above: range, limits: Limits) -> range:
    """The best-fitting run of arms, made to keep to the limits that the search has proven."""
    start, stop = max(above.start, limits.may_start), min(above.stop, limits.may_stop)
    if limits.must_start >= limits.must_stop:
        return range(start, stop) if start < stop else range(0)
    if start >= stop:
        return range(limits.must_start, limits.must_stop)
    return range(min(start, limits.must_start), max(stop, limits.must_stop))


@jitable
def _step_to_shrinking_epsilon(
    step: ShapeStep, state: SearchState, goal: Goal, planned: PlannedBatches, shrinks: list[int]
) -> Limits:
    """With ε = 0, work to a tolerance that shrinks whenever it is met, so that a cap finds a good answer."""
    limits = step(state, goal, goal.epsilon, planned)
    if goal.epsilon or is_exact(goal) or not len(planned):
        return limits
    del planned[:]
    pool, threshold = state.pool[0], goal.params.threshold
    first_tolerance = max(pool.highest, threshold) - min(pool.lowest, threshold)
    while not len(planned):
        step(state, goal, first_tolerance * SHRINK ** shrinks[0] if shrinks[0] < MOST_SHRINKS else 0.0, planned)
        shrinks[0] += not len(planned)
    return limits


class SequentialSearch(NamedTuple):
    # A step's last argument holds one number, which starts at 0: how often the tolerance has shrunk.
    step: Callable[[SearchState, Goal, PlannedBatches, list[int]], Limits]
    answer: Callable[[SearchState, Goal, Limits], Answer]


def _sequential(shape_step: ShapeStep, rises: bool, falls: bool) -> SequentialSearch:
    def to_epsilon(state: SearchState, goal: Goal, planned: PlannedBatches, shrinks: list[int]) -> Limits:
        return shape_step(state, goal, goal.epsilon, planned)

    def to_shrinking_epsilon(state: SearchState, goal: Goal, planned: PlannedBatches, shrinks: list[int]) -> Limits:
        return _step_to_shrinking_epsilon(shape_step, state, goal, planned, shrinks)

    def run_above(state: SearchState, goal: Goal, limits: Limits) -> range:
        return _within(fitted_run(state.arms, state.tallies, goal.arms, goal.params, rises, falls), limits)

    def each_above(state: SearchState, goal: Goal, limits: Limits) -> Mask:
        above = np.zeros(goal.arms, np.bool_)
        for index in range(len(state.arms)):
            above[state.arms[index]] = gap_at(state, goal, index) >= 0
        return above

    step = to_epsilon if rises != falls else to_shrinking_epsilon  # bisection goes from coarse to fine by itself
    answer = run_above if rises or falls else each_above
    return SequentialSearch(named_after(step, shape_step), named_after(answer, shape_step))


SEARCHES = {
    "any": _sequential(unstructured, False, False),
    "increasing": _sequential(increasing, True, False),
    "decreasing": _sequential(decreasing, False, True),
    "unimodal": _sequential(unimodal, True, True),
    "concave": _sequential(concave, True, True),
}


def on_pull(search: SequentialSearch) -> Callable[[Pull, Goal, int], Answer]:
    """The search for arms that are never skipped, until it is sure or has taken `cap` samples."""
    step, answer = search

    def run(pull: Pull, goal: Goal, cap: int) -> Answer:
        state, shrinks = initial_state(), [0]
        planned = [(0, 0) for _ in range(0)]
        while True:
            limits = step(state, goal, planned, shrinks)
            if not len(planned):
                return answer(state, goal, limits)
            for arm, wanted in planned:
                left = cap - state.pool[0].overall.n
                n = min(wanted, left) if goal.ends_when_sure or goal.horizon else wanted
                if not 0 < n <= left:
                    return answer(state, goal, Limits(0, 0, 0, goal.arms))
                add_batch(state, arm, n, pull(arm, n))
            del planned[:]

    return named_after(run, step)
