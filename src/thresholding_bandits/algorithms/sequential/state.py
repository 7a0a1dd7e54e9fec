"""What a step of a sequential search is given, and what it gives back."""

import math
from typing import NamedTuple

from ...base import View, rightwards
from ...jit import cold, hot, jitable
from ...stats.arm_stats import gap_from, insertion_index
from ...stats.assumptions import MANY_ARMS, Assumptions, DeltaSplit, IntervalParams
from ...stats.confidence_sequences import NO_FACTORS, EValueFactors, arm_log_inv_delta, confidence_sequence
from ...stats.tallies import NO_SAMPLES, UNSAMPLED, PooledTally, Tally, with_batch
from ..parts.cuts import even_cuts
from ..parts.probabilistic_bisection import Crossing, LikelihoodParams, new_crossing

LEAST_REPEATS = 7  # batches of an arm after its first, before a learnt σ gives it a finite interval
LEAST_GROWTH, MOST_GROWTH = 0.04, 0.6  # the size of a batch, as a share of its arm's samples so far
PlannedBatches = list[tuple[int, int]]  # (arm, number of samples)


class Goal(NamedTuple):
    """A search's settings, as plain numbers for kernels."""

    arms: int
    params: IntervalParams
    delta_split: DeltaSplit
    epsilon: float
    ends_when_sure: bool
    setup_cost: float  # of a first visit to an arm, in samples
    horizon: float  # the samples that will be spent, if that is known, and else 0


def goal_of(assumed: Assumptions, delta: float | None, setup_cost: float = 0.0, budget: int | None = None) -> Goal:
    """With no δ, the search goes on until its budget is spent or it is stopped."""
    epsilon = assumed.epsilon * (1 - 1e-9)  # the certificate may round the other way
    horizon = float(budget or 0) if delta is None else 0.0
    delta_split = assumed.delta_split(delta or 0.5)
    if assumed.shape == "concave" and assumed.arms > MANY_ARMS:  # that search has no use for the peak's interval
        delta_split = delta_split._replace(peak=math.inf)
    return Goal(assumed.arms, assumed.interval_params, delta_split, epsilon, delta is not None, setup_cost, horizon)


class Intervals(NamedTuple):
    """The present ends of one arm's confidence sequence, less the threshold."""

    lower: float
    upper: float
    upper_as_peak: float  # a tighter end, which holds if this arm has the highest mean
    version: int  # of all else that they depend on, so that they are worked out again only when that changes


class CrossingEvidence(NamedTuple):
    """What the search for one crossing keeps from step to step."""

    crossing: Crossing  # the posterior, which chooses the arms
    factors: list[EValueFactors]  # each sampled arm's part in the pooled e-values, which decide when to stop
    samples_when_tuned: int  # the samples that had been taken when the posterior's likelihood was last set


class SearchState(NamedTuple):
    """The first four lists have an *entry* for each arm that was asked for, in the order of the arms."""

    arms: list[int]
    sampled: list[int]  # the arm itself or, if that was skipped, the one that stands in for it
    tallies: list[Tally]
    intervals: list[Intervals]  # a cache: read it through `intervals_at`
    pool: list[PooledTally]  # one item, in a list so that it can be replaced
    crossings: list[CrossingEvidence]  # of the side that rises to the right, and of the one that rises to the left


OUTDATED = Intervals(0.0, 0.0, 0.0, -1)


class Limits(NamedTuple):
    """A sure answer labels above all of range(must_start, must_stop), and none outside range(may_start, may_stop)."""

    must_start: int
    must_stop: int
    may_start: int
    may_stop: int


@jitable
def no_evidence(arms: View) -> CrossingEvidence:
    crossing = new_crossing(arms, even_cuts(arms.size), LikelihoodParams(0.0, 0.0, 0.0))
    return CrossingEvidence(crossing, [NO_FACTORS] * 0, 0)


@jitable
def initial_state() -> SearchState:
    none = no_evidence(rightwards(0, 0))
    # numba can't type a bare []
    return SearchState([0] * 0, [0] * 0, [UNSAMPLED] * 0, [OUTDATED] * 0, [NO_SAMPLES], [none, none])


@cold
def _add_entry(state: SearchState, index: int, arm: int) -> None:
    state.arms.insert(index, arm)
    state.sampled.insert(index, arm)
    state.tallies.insert(index, UNSAMPLED)
    state.intervals.insert(index, OUTDATED)


@hot
def _itself(arm: int) -> int:
    return arm


@hot
def index_of_entry(state: SearchState, arm: int) -> int:
    """The index of the arm's entry, after adding an empty one if it has none."""
    index = insertion_index(state.arms, arm, _itself)
    if index == len(state.arms) or state.arms[index] != arm:
        _add_entry(state, index, arm)
    return index


@jitable
def set_tally(state: SearchState, index: int, tally: Tally) -> None:
    state.tallies[index] = tally
    state.intervals[index] = OUTDATED


@hot
def add_batch(state: SearchState, arm: int, n: int, mean: float) -> None:
    index = index_of_entry(state, arm)
    tally, state.pool[0] = with_batch(state.tallies[index], state.pool[0], n, mean)
    set_tally(state, index, tally)


@hot
def gap_at(state: SearchState, goal: Goal, index: int) -> float:
    """The entry's sample mean, less the threshold."""
    return gap_from(state.tallies[index].mean, goal.params.threshold)


@jitable
def is_exact(goal: Goal) -> bool:
    """Whether the user said that the readings have no noise."""
    return goal.params.sigma == 0 and not goal.params.learnt


@cold
def _computed_intervals(goal: Goal, pool: PooledTally, tally: Tally, entries: int, version: int) -> Intervals:
    if goal.params.learnt and tally.spread.repeats < LEAST_REPEATS:
        return Intervals(-math.inf, math.inf, math.inf, version)
    log_inv_delta, for_peak = arm_log_inv_delta(goal.delta_split, entries), goal.delta_split.peak
    lower, upper = confidence_sequence(goal.params, pool, tally, log_inv_delta)
    as_peak = confidence_sequence(goal.params, pool, tally, for_peak)[1] if for_peak < log_inv_delta else upper
    return Intervals(lower, upper, as_peak, version)


@hot
def intervals_at(state: SearchState, goal: Goal, index: int) -> Intervals:
    """The entry's intervals. Other arms move them only through a learnt σ, or through the number of arms sampled."""
    version = len(state.arms) + (state.pool[0].overall.n if goal.params.learnt else 0)
    if state.intervals[index].version != version:
        state.intervals[index] = _computed_intervals(
            goal, state.pool[0], state.tallies[index], len(state.arms), version
        )
    return state.intervals[index]


@jitable
def all_intervals(state: SearchState, goal: Goal) -> list[Intervals]:
    """Every entry's intervals, which hold until the next sample."""
    for index in range(len(state.arms)):
        intervals_at(state, goal, index)
    return state.intervals


@hot
def has_unasked(state: SearchState, index: int) -> bool:
    """Whether an arm between this entry and the next may still be tested."""
    return state.arms[index + 1] - state.arms[index] > 1 and abs(state.sampled[index + 1] - state.sampled[index]) > 1


@cold
def ask(planned: PlannedBatches, arm: int, n: int) -> None:
    planned.append((arm, n))


@jitable
def batch_towards(n: int, radius: float, wanted_radius: float) -> int:
    """A third of the further samples that would shrink the radius from n samples to the wanted one, within limits."""
    if radius == math.inf:
        return 1
    ratio = radius / wanted_radius if 2 * wanted_radius > radius else 2.0
    return 1 + int(n * min(max((ratio * ratio - 1) / 3, LEAST_GROWTH), MOST_GROWTH))
