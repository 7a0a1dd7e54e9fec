"""The sequential search for a monotone crossing: probabilistic bisection chooses, and e-values decide.

Choosing. A posterior on the crossing picks the next arm, at its median (parts/probabilistic_bisection.py). Its
likelihood is that of a step whose height the samples so far could only just locate. That height falls as samples add
up, so every arm's likelihood is worked out anew each time that their number doubles. In between, only the arms that
were sampled are updated. No guarantee rests on this posterior.

Deciding. The search stops once every arm may be labelled above, or may be labelled below. Two things can show that: the
e-values that pool all the arms on one side of the crossing, and the confidence sequences of the two sampled arms beside
the median. Proof: docs/proofs/certificate.md, sections 1 and 2.

The unimodal search runs this on each side of its peak, so it works on a `RisingSide`. A *position* counts the side's
arms from its low end, a *rank* counts its sampled arms in the same direction, and an *index* is into the state's lists.
The field `arm` of a side's statistics holds a position. The `epsilon` that is passed in is how far on the wrong side of
the threshold a labelled arm may be. state.py has the types, and jit.py says what `hot` and `cold` mean.
"""

import math
from typing import NamedTuple

from ...base import UNKNOWN_SIGMA, View, arm_at, ceil_log2, leftwards, rightwards
from ...jit import cold, hot, jitable
from ...stats.arm_stats import POOLED_DOF, ArmStats, NoiseEstimate, SampledArms, noise_near
from ...stats.assumptions import IntervalParams
from ...stats.best_fit import stats_of
from ...stats.confidence_sequences import NO_FACTORS, bernoulli_log_e_value, e_value_factors, pooled_limits
from ...stats.tallies import PooledTally, seems_noise_free
from ..parts.cuts import MAX_EVIDENCE, median_cell, reweigh, split, weigh_anew
from ..parts.probabilistic_bisection import NO_ARM, Crossing, LikelihoodParams, evidence_of, next_arm, unchecked_end
from .state import CrossingEvidence, Goal, Limits, PlannedBatches, SearchState, ask, intervals_at, is_exact, no_evidence

# An arm whose samples have all been equal may be free of noise, or may have a rare other value that has not come yet.
NOISELESS_WEIGHT = 1.2  # scales the log-odds that each of its samples adds
SETUP_WEIGHT = 1.5  # how much a set-up cost raises the step that the likelihood assumes
CERTAIN_LOG_ODDS = 1e4  # stands for infinity
MOST_ARMS = 2**20  # with no budget to share out, the tuning caps K at this, since a smooth curve needs no finer search
# A batch is the larger of two shares: of all the samples so far, and of its own arm's.
BATCHES_PER_BIT = 10  # the first share is 1 / (this × log₂ K)
BATCHES_PER_ARM = 16  # the second share is 1 / this


class RisingSide(NamedTuple):
    """Arms along which the means rise, in either direction, and where their entries are in the search's state."""

    arms: View
    first_index: int  # the entry of rank 0
    entries: int  # how many of these arms have been sampled


@hot
def _index_at(side: RisingSide, rank: int) -> int:
    return side.first_index + side.arms.direction * rank


@hot
def _slot_of(side: RisingSide) -> int:
    """Its place in `state.crossings`: 0 if the means rise to the right, and 1 if to the left."""
    return int(side.arms.direction < 0)


@jitable
def evidence_on(state: SearchState, side: RisingSide) -> CrossingEvidence:
    return state.crossings[_slot_of(side)]


@jitable
def _posterior_sigma(goal: Goal) -> float:
    """The σ for choosing arms. A known range of the samples gives only a loose one, so then it is learnt."""
    return UNKNOWN_SIGMA if goal.params.width else goal.params.sigma


@jitable
def _likelihood(goal: Goal, arms: int, pool: PooledTally) -> LikelihoodParams:
    """The step whose squared height, in σ², is the information needed to locate it, spread over the samples."""
    needed = math.log((arms if goal.horizon else min(arms, MOST_ARMS)) + 1)  # the entropy of the prior
    # With no budget, the samples are those taken so far, and the set-up costs, in samples, of about one search.
    samples = goal.horizon if goal.horizon else max(pool.overall.n + goal.setup_cost * needed, 1.0)
    # Each halving must be sure enough to repay a new arm, so a set-up cost calls for a taller step.
    per_sample = needed * (1 + SETUP_WEIGHT * math.log1p(goal.setup_cost)) / samples
    # An arm with no noise is settled only by its own repeats, which come once the crossing is found exactly. That takes
    # more information than `needed`, by this factor: K is not capped, and a rare value must be allowed for.
    to_find_exactly = math.log(arms + 1) / needed * (1 + math.log(samples) / needed)
    is_noise_free = is_exact(goal) or (goal.params.learnt and seems_noise_free(pool))
    noiseless_log_odds = CERTAIN_LOG_ODDS if is_noise_free else NOISELESS_WEIGHT * per_sample * to_find_exactly
    return LikelihoodParams(math.sqrt(per_sample), noiseless_log_odds, sign_log_odds=0.0)


@jitable
def _log_e_value_if_bounded(arm_stats: ArmStats, params: IntervalParams) -> float:
    """The log e-value against "this arm's mean is the threshold", or 0 if the samples have no known range."""
    null_mean = (params.threshold - params.least) / params.width if params.width else 0.0
    if not 0 < null_mean < 1:
        return 0.0
    mean = min(max(null_mean + arm_stats.gap / params.width, 0.0), 1.0)
    return bernoulli_log_e_value(mean, float(arm_stats.samples), null_mean)


@jitable
def _noise_at(stats: SampledArms, rank: int, goal: Goal, pool: PooledTally) -> NoiseEstimate:
    """The σ for one arm: the given one, or an estimate from the arms near it that have several batches.

    If very many arms have one batch each, finding those neighbours is slow, so such an arm takes the σ of all arms.
    """
    sigma, spread = _posterior_sigma(goal), pool.overall.spread
    if sigma == UNKNOWN_SIGMA and stats[rank].batches == 1 and len(stats) > 2 * POOLED_DOF:
        return NoiseEstimate(spread.norm / math.sqrt(max(spread.repeats, 1)), float(spread.repeats))
    return noise_near(stats, rank, sigma)


@hot
def _update_rank(state: SearchState, goal: Goal, side: RisingSide, rank: int) -> None:
    """Work out one sampled arm's log-odds of being above, and its factors in the pooled e-values."""
    (_, _, likelihood, stats, log_odds), factors, _ = evidence_on(state, side)
    index = _index_at(side, rank)
    odds = evidence_of(stats[rank], _noise_at(stats, rank, goal, state.pool[0]), likelihood)
    # An arm that its own e-value has settled counts for at least that, so the search moves on from it.
    size = max(abs(odds), _log_e_value_if_bounded(stats[rank], goal.params))
    log_odds[rank] = math.copysign(min(size, CERTAIN_LOG_ODDS), odds)
    factors[rank] = NO_FACTORS
    log_inv_delta = goal.delta_split.pooled
    # An arm that could not be measured has a neighbour's samples in its place, and those must not count twice.
    is_measured = state.sampled[index] == state.arms[index]
    if log_inv_delta < math.inf and is_measured:  # an infinite level means that the pooled e-values are not in use
        factors[rank] = e_value_factors(
            goal.params, state.pool[0], stats[rank].arm, state.tallies[index], log_inv_delta
        )


@cold
def _retune(state: SearchState, goal: Goal, side: RisingSide) -> None:
    """Set the likelihood for the samples so far. A side of another size, as after a new peak, starts afresh."""
    evidence, pool = evidence_on(state, side), state.pool[0]
    if evidence.crossing.arms.size != side.arms.size:
        evidence = no_evidence(side.arms)
    arms, cuts, _, stats, log_odds = evidence.crossing
    crossing = Crossing(arms, cuts, _likelihood(goal, arms.size, pool), stats, log_odds)
    state.crossings[_slot_of(side)] = CrossingEvidence(crossing, evidence.factors, pool.overall.n)


@cold
def _insert_rank(evidence: CrossingEvidence, rank: int, arm_stats: ArmStats) -> None:
    split(evidence.crossing.cuts, rank, arm_stats.arm + 1)  # a cut is a count of the arms that are below
    evidence.crossing.stats.insert(rank, arm_stats)
    evidence.crossing.log_odds.insert(rank, 0.0)
    evidence.factors.insert(rank, NO_FACTORS)


@hot
def update_evidence(state: SearchState, goal: Goal, side: RisingSide, anew: bool) -> bool:
    """Take new samples into the side's posterior and e-values.

    `anew` demands that every arm be worked out again. Returns whether that was done, for whatever reason.
    """
    pool, evidence = state.pool[0], evidence_on(state, side)
    has_doubled = pool.overall.n >= 2 * evidence.samples_when_tuned
    anew = anew or has_doubled or seems_noise_free(pool) or evidence.crossing.arms.size != side.arms.size
    if anew:
        _retune(state, goal, side)
    evidence = evidence_on(state, side)
    _, cuts, _, stats, log_odds = evidence.crossing
    for rank in range(side.entries):
        index = _index_at(side, rank)
        position = (state.arms[index] - side.arms.origin) * side.arms.direction
        is_new = rank == len(stats) or stats[rank].arm != position
        if anew or is_new or stats[rank].samples != state.tallies[index].n:
            arm_stats = stats_of(position, state.tallies[index], goal.params.threshold)
            if is_new:
                _insert_rank(evidence, rank, arm_stats)
            stats[rank] = arm_stats
            if not anew:
                earlier = log_odds[rank]
                _update_rank(state, goal, side, rank)
                reweigh(cuts, position, log_odds[rank] - earlier)
                anew = abs(log_odds[rank] - earlier) > MAX_EVIDENCE  # more than `reweigh` takes in
    if anew:
        for rank in range(side.entries):
            _update_rank(state, goal, side, rank)
        weigh_anew(cuts, log_odds)
    return anew


@hot
def _proven_labels(state: SearchState, goal: Goal, side: RisingSide, cell: int, epsilon: float) -> tuple[int, int]:
    """Positions from the first number on may be labelled above, and those before the second may be labelled below.

    `cell` holds the posterior's median, and lies between the sampled arms of ranks cell − 1 and cell.
    """
    evidence = evidence_on(state, side)
    above_from, below_to = pooled_limits(evidence.factors, side.arms.size, goal.delta_split.pooled)
    if goal.ends_when_sure:  # on a budget, nothing waits for these intervals, so they are not computed
        for rank in range(max(cell - 1, 0), min(cell + 1, side.entries)):
            lower, upper, _, _ = intervals_at(state, goal, _index_at(side, rank))
            position = evidence.crossing.stats[rank].arm
            if lower >= -epsilon:
                above_from = min(above_from, position)
            if upper < epsilon:
                below_to = max(below_to, position + 1)
    return above_from, below_to


@hot
def _plan_batch(
    state: SearchState, goal: Goal, side: RisingSide, cell: int, position: int, planned: PlannedBatches
) -> None:
    stats, own_samples = evidence_on(state, side).crossing.stats, 0
    for rank in (0, cell - 1, cell, side.entries - 1):  # an arm that is not new is an end, or beside the median
        if 0 <= rank < side.entries and stats[rank].arm == position:
            own_samples = stats[rank].samples
    if own_samples and is_exact(goal):
        return
    bits = ceil_log2(min(goal.arms, MOST_ARMS) + 1)
    batch = max(state.pool[0].overall.n // (BATCHES_PER_BIT * bits), own_samples // BATCHES_PER_ARM)
    # Among very many arms the median is always a new one, and only repeats show the noise.
    parts = 2 if goal.params.learnt and not own_samples else 1
    for _ in range(parts):
        ask(planned, arm_at(side.arms, position), 1 if is_exact(goal) else 1 + batch // parts)


@hot
def _choose(
    state: SearchState, goal: Goal, side: RisingSide, epsilon: float, planned: PlannedBatches
) -> tuple[int, int]:
    """Plan the next batch, if one is needed, and return `_proven_labels`."""
    crossing, sigma = evidence_on(state, side).crossing, _posterior_sigma(goal)
    checks_ends = side.arms.size == goal.arms  # only a search of all the arms looks for a reversed direction
    cell, weight_before = median_cell(crossing.cuts)
    above_from, below_to = _proven_labels(state, goal, side, cell, epsilon)
    if above_from <= below_to:  # every arm has a label
        position = unchecked_end(crossing, sigma) if checks_ends else NO_ARM
    else:
        position = next_arm(crossing, (cell, weight_before), goal.setup_cost, sigma, checks_ends)
        low, high = crossing.cuts.edges[cell] - 1, crossing.cuts.edges[cell + 1] - 1
        # The median may lie between two neighbouring arms, of which only one still lacks its label.
        are_neighbours = low >= 0 and high == low + 1 and high < side.arms.size
        is_between_neighbours = are_neighbours and low <= position <= high
        if is_between_neighbours and (below_to > low) != (above_from <= high):
            position = high if below_to > low else low
    if position != NO_ARM:
        _plan_batch(state, goal, side, cell, position, planned)
    return above_from, below_to


@jitable
def step_on_side(
    state: SearchState, goal: Goal, side: RisingSide, epsilon: float, planned: PlannedBatches
) -> tuple[int, int]:
    """Plan the side's next batch. Returns (above_from, below_to) in positions, and is sure once those meet."""
    if side.arms.size == 0:
        return 0, 0
    already_planned, anew = len(planned), False
    while True:
        anew = update_evidence(state, goal, side, anew)
        labels = _choose(state, goal, side, epsilon, planned)
        if anew or len(planned) > already_planned or goal.delta_split.pooled == math.inf:
            return labels
        anew = True  # before stopping: e-values that rest on an earlier estimate of σ prove nothing


@jitable
def increasing(state: SearchState, goal: Goal, epsilon: float, planned: PlannedBatches) -> Limits:
    side = RisingSide(rightwards(0, goal.arms), 0, len(state.arms))
    above_from, below_to = step_on_side(state, goal, side, epsilon, planned)
    return Limits(below_to, goal.arms, above_from, goal.arms)


@jitable
def decreasing(state: SearchState, goal: Goal, epsilon: float, planned: PlannedBatches) -> Limits:
    side = RisingSide(leftwards(goal.arms - 1, goal.arms), len(state.arms) - 1, len(state.arms))
    above_from, below_to = step_on_side(state, goal, side, epsilon, planned)
    return Limits(0, goal.arms - below_to, 0, goal.arms - above_from)
