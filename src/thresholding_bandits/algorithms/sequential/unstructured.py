"""With no shape, each arm is sampled until it may go above or below."""

from ...jit import jitable
from .state import Goal, Limits, PlannedBatches, SearchState, ask, batch_towards, gap_at, intervals_at


@jitable
def unstructured(state: SearchState, goal: Goal, epsilon: float, planned: PlannedBatches) -> Limits:
    for arm in range(goal.arms):
        if len(state.arms) < goal.arms:
            if arm >= len(state.arms) or state.arms[arm] != arm:
                ask(planned, arm, 1)
            continue
        (lower, upper, _, _), gap = intervals_at(state, goal, arm), gap_at(state, goal, arm)
        if lower < -epsilon if gap >= 0 else upper >= epsilon:
            radius = gap - lower if gap >= 0 else upper - gap
            ask(planned, arm, batch_towards(state.tallies[arm].n, radius, abs(gap) + epsilon))
    return Limits(0, 0, 0, goal.arms)
