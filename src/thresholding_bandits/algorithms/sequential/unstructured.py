"""With no shape, each arm is sampled until it may go above or below."""

from ...jit import jitable
from .state import Goal, Limits, Requests, Seen, ask, batch_towards, gap_at, intervals_at


@jitable
def unstructured(seen: Seen, goal: Goal, epsilon: float, requests: Requests) -> Limits:
    for arm in range(goal.arms):
        if len(seen.arms) < goal.arms:
            if arm >= len(seen.arms) or seen.arms[arm] != arm:
                ask(requests, arm, 1)
            continue
        (lower, upper, _, _), gap = intervals_at(seen, goal, arm), gap_at(seen, goal, arm)
        if lower < -epsilon if gap >= 0 else upper >= epsilon:
            radius = gap - lower if gap >= 0 else upper - gap
            ask(requests, arm, batch_towards(seen.tallies[arm].n, radius, abs(gap) + epsilon))
    return Limits(0, 0, 0, goal.arms)
