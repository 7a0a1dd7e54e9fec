"""The sequential search for unimodal means. Proof of its stopping rule: docs/proofs/certificate.md, section 4.

Once an arm is surely ε above the threshold, it is the *anchor*, and the monotone search runs on each side of it. Until
then, the search samples for whichever *proof* looks cheapest. A proof is a run of arms to label above, or none. The
run's two end arms must be shown to be at least τ − ε, and its two neighbours to be under τ + ε. Each arm further out
need only be shown to be under τ + ε *if it is the peak*. That takes fewer samples, as only one arm is the peak, and so
no union bound is needed.
"""

import math

from ...base import leftwards, rightwards
from ...jit import hot, jitable
from ...stats.assumptions import FEW_ARMS
from .monotone import RisingSide, step_on_side
from .state import (
    Goal,
    Intervals,
    Limits,
    PlannedBatches,
    SearchState,
    ask,
    batch_towards,
    gap_at,
    has_unasked,
    intervals_at,
)

OPTIMISM = 0.2  # of a radius, which is about one standard error
HOPELESS = 0.05  # of a radius: the least room that a cost is reckoned with
RESAMPLED_TO_A_SPARE = 8  # arms outside the run that took more than one batch, for each spare end
OTHERS_TO_A_LEADER = 4  # samples of the cheapest proof, for each that may make an anchor of the highest arm
# What a proof may claim of an arm: that it may be labelled above; below; or below, if it has the highest mean.
ABOVE, BELOW, BELOW_AS_PEAK = range(3)


@hot
def _radius_and_room(own: Intervals, gap: float, claim: int, epsilon: float) -> tuple[float, float]:
    """How far the bound that a claim needs is from the sample mean, and how far it may be: ∞ once it is proven."""
    if claim == ABOVE:
        return gap - own.lower, math.inf if own.lower >= -epsilon else gap + epsilon
    upper = own.upper_as_peak if claim == BELOW_AS_PEAK else own.upper
    return upper - gap, math.inf if upper < epsilon else epsilon - gap


@hot
def _cost(own: Intervals, gap: float, n: int, claim: int, epsilon: float) -> float:
    """A hopeful guess at the samples that a claim still needs."""
    radius, room = _radius_and_room(own, gap, claim, epsilon)
    if room == math.inf:
        return 0.0
    if radius == 0 or radius == math.inf:
        return 1.0 if radius and room >= 0 else 1e100  # with no interval yet, the sample mean is the best guess
    return max(1.0, n * ((radius / max(room + OPTIMISM * radius, HOPELESS * radius)) ** 2 - 1))


@hot
def _cheapest_run(state: SearchState, goal: Goal, epsilon: float) -> tuple[int, int]:
    """The start and stop of the entries that the cheapest proof labels above, or (0, 0).

    It is a dynamic programme from left to right, which keeps the least cost of the entries so far in each of five
    states.
    """
    no_run = 0.0  # none of them is the peak
    before_run = 0.0  # the same, and the last is below, so that a run may start next
    in_run, run_start = math.inf, 0  # a run has started, and may go on
    at_run_end, ending_run = math.inf, (0, 0)  # the last of them ends a run
    after_run, ended_run = math.inf, (0, 0)  # a run has ended, and the entry after it is below
    for index in range(len(state.arms)):
        own, gap, n = intervals_at(state, goal, index), gap_at(state, goal, index), state.tallies[index].n
        above, below = _cost(own, gap, n, ABOVE, epsilon), _cost(own, gap, n, BELOW, epsilon)
        as_peak = _cost(own, gap, n, BELOW_AS_PEAK, epsilon)
        after_run += as_peak
        if at_run_end + below < after_run:
            after_run, ended_run = at_run_end + below, ending_run
        at_run_end = min(before_run, in_run) + above
        ending_run = (index if before_run <= in_run else run_start, index + 1)
        if before_run + above <= in_run:
            in_run, run_start = before_run + above, index
        before_run = no_run + below
        no_run += as_peak
    if no_run <= min(after_run, at_run_end):
        return 0, 0
    return ended_run if after_run <= at_run_end else ending_run


@hot
def _ask_towards(
    state: SearchState, goal: Goal, index: int, claim: int, epsilon: float, planned: PlannedBatches
) -> None:
    """Plan a batch for the entry, unless the claim is proven."""
    radius, room = _radius_and_room(intervals_at(state, goal, index), gap_at(state, goal, index), claim, epsilon)
    if room < math.inf:
        n = batch_towards(state.tallies[index].n, radius, max(room, epsilon)) if radius else 1
        ask(planned, state.arms[index], n)


@hot
def _try_spare_ends(
    state: SearchState, goal: Goal, end: int, inwards: int, spares: int, epsilon: float, planned: PlannedBatches
) -> None:
    """Sample the entries that would be the run's end next, if this one failed."""
    for index in range(end, end + inwards * (spares + 1), inwards):
        if intervals_at(state, goal, index).lower >= -epsilon:
            return
        if index != end:
            _ask_towards(state, goal, index, BELOW_AS_PEAK, epsilon, planned)


@hot
def _cheapest_proof(state: SearchState, goal: Goal, epsilon: float, planned: PlannedBatches) -> Limits:
    """Plan a batch for each claim of the cheapest proof that is still open.

    A step looks at every entry, so to try ends one by one would take time quadratic in K. The more arms have been
    ruled out, the more ends are tried at once.
    """
    start, stop = _cheapest_run(state, goal, epsilon)
    may_start, may_stop, resampled = goal.arms, 0, 0
    for index in range(len(state.arms)):
        if intervals_at(state, goal, index).lower >= -epsilon:
            may_start, may_stop = min(may_start, state.arms[index]), state.arms[index] + 1
        claim = ABOVE if start <= index < stop else BELOW if stop and start - 1 <= index <= stop else BELOW_AS_PEAK
        resampled += claim != ABOVE and state.tallies[index].spread.repeats > 0
        if not start < index < stop - 1:  # the shape labels the arms inside the run
            _ask_towards(state, goal, index, claim, epsilon, planned)
    spares = min(resampled // RESAMPLED_TO_A_SPARE, (stop - start) // 2 - 1)
    if spares > 0:
        _try_spare_ends(state, goal, start, 1, spares, epsilon, planned)
        _try_spare_ends(state, goal, stop - 1, -1, spares, epsilon, planned)
    return Limits(state.arms[start], state.arms[stop - 1] + 1 if stop else 0, may_start, may_stop)


@jitable
def _around(state: SearchState, goal: Goal, anchor: int, epsilon: float, planned: PlannedBatches) -> Limits:
    """Search each side of the anchor. An arm that is lower than it is past the peak, so further ones are lower."""
    arm, count, arms = state.arms[anchor], len(state.arms), goal.arms
    may_start, must_start = step_on_side(state, goal, RisingSide(rightwards(0, arm), 0, anchor), epsilon, planned)
    falling = RisingSide(leftwards(arms - 1, arms - 1 - arm), count - 1, count - 1 - anchor)
    may_skip, must_skip = step_on_side(state, goal, falling, epsilon, planned)
    return Limits(must_start, arms - must_skip, may_start, arms - may_skip)


@jitable
def unimodal(state: SearchState, goal: Goal, epsilon: float, planned: PlannedBatches) -> Limits:
    leader, lead = -1, 0.0  # the entry that is the most standard errors over τ + ε, if any is
    for index in range(len(state.arms)):
        own = (gap_at(state, goal, index) - epsilon) * math.sqrt(state.tallies[index].n)
        if own >= lead:
            leader, lead = index, own
    lower = intervals_at(state, goal, leader).lower if leader >= 0 else -math.inf
    if lower >= epsilon:
        return _around(state, goal, leader, epsilon, planned)
    # From coarse to fine, so that a broad peak shows before every arm has been tried.
    if not len(state.arms) or state.arms[0] > 0:
        ask(planned, 0, 1)
    elif state.arms[-1] < goal.arms - 1:
        ask(planned, goal.arms - 1, 1)
    for index in range(len(state.arms) - 1):
        if has_unasked(state, index):
            ask(planned, (state.arms[index] + state.arms[index + 1]) // 2, 1)
    limits = Limits(0, 0, 0, 0) if len(planned) else _cheapest_proof(state, goal, epsilon, planned)
    if len(planned) and leader >= 0 and len(state.arms) > FEW_ARMS:
        gap, others = gap_at(state, goal, leader), 0
        for _, n in planned:
            others += n
        wanted = batch_towards(state.tallies[leader].n, gap - lower, gap - epsilon)
        ask(planned, state.arms[leader], min(wanted, 1 + others // OTHERS_TO_A_LEADER))
    return limits
