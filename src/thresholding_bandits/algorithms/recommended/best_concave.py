"""The recommended concave algorithm: a climb to the peak, interleaved with probabilistic bisection for each edge.

The *edges* are the two places where the means cross the threshold, and the *anchor* is the sampled arm between them
that is likeliest to be above. The likelier it is that some arm is above, the larger the edges' share of the batches,
and the rest go to the climb. Its worst case is measured, and not proven: see docs/reproducing/algorithms.md.
"""

import math

from ...base import UNKNOWN_SIGMA, Pull, Rng, ceil_log2
from ...jit import hot, jitable
from ...stats.arm_stats import NoiseEstimate, SampledArms, index_of, looks_noiseless, no_stats, noise_near
from ..parts.concave_edge import SURE_ERRORS, ConcaveState, Edge, edge_beside, last_above, make_room
from ..parts.probabilistic_bisection import LikelihoodParams, likelihood_for, log_likelihood_ratio, sample_into

FIRST_SPACES = 4  # between the arms of the first grid
BATCHES = 50  # in the whole budget
PILOTS_A_BATCH = 6  # a new arm first gets a pilot batch, which is this many times smaller
INFORMATION_A_LOG_LOG = 6.5  # the posterior assumes the gap at which the budget yields this much, times log log K
PENALTY_ERRORS = 2.0  # what the climb charges for each sample, in σ/√T
BUDGET_BETWEEN_NEW_ARMS = 0.07  # the most that the climb spends before it refines its grid on a doubtful fall
LEAST_DOF = 8  # before the samples' spread may replace a given σ that is twice as large
PRIOR_LOG_ODDS = 0.8  # that some arm is above
NO_ARM = -1


@jitable
def least_budget(arms: int, sigma: float) -> int:
    return 12 * ceil_log2(arms + 1)


@jitable
def arm_to_add(stats: SampledArms, index: int, sigma: float, room: float) -> int:
    """A new arm beside the highest one, if the means could rise there by more than `room`; otherwise NO_ARM.

    Concave means can rise on one side only as steeply as they fall on the other. Halving the wider side tightens that.
    """
    top = stats[index]
    left, right = stats[max(index - 1, 0)], stats[min(index + 1, len(stats) - 1)]
    if max(left.gap, right.gap) > top.gap:
        return NO_ARM
    far = NO_ARM
    for near, opposite in ((left, right), (right, left)):
        behind = near if opposite.arm == top.arm else opposite
        width, run = abs(near.arm - top.arm), abs(behind.arm - top.arm)
        fall = top.gap - behind.gap - SURE_ERRORS * sigma * math.sqrt(1 / top.samples + 1 / behind.samples)
        if width > 1 and fall > room * (run / width):
            far, room = (behind.arm if run > width + 1 else near.arm), fall * (width / run)
    return far if far == NO_ARM else top.arm + (far - top.arm) // 2


@jitable
def most_promising(stats: SampledArms, penalty: float) -> int:
    """The index of the highest sum of (sample − threshold − penalty), which gives up on an arm at the threshold."""
    leader, best = 0, -math.inf
    for index in range(len(stats)):
        total = stats[index].samples * (stats[index].gap - penalty)
        if total > best:
            leader, best = index, total
    return leader


@jitable
def likeliest_above(log_odds: list[float]) -> int:
    """The index of the weighted middle of the run with the largest sum of log-odds, or NO_ARM if none is positive."""
    start, total = 0, 0.0
    best_start, best = NO_ARM, 0.0
    for index in range(len(log_odds)):
        if total < 0:
            start, total = index, 0.0
        total += log_odds[index]
        if total > best:
            best_start, best = start, total
    middle, to_go = best_start, best / 2
    while middle != NO_ARM and log_odds[middle] < to_go:
        to_go -= log_odds[middle]
        middle += 1
    return middle


@hot
def update_evidence(state: ConcaveState, index: int, sigma: float, likelihood: LikelihoodParams) -> float:
    """Bring one sampled arm's standard error and log-odds up to date, and return the σ that they used."""
    if len(state.errors) < len(state.stats):
        make_room(state, index)
    arm_stats, noise = state.stats[index], noise_near(state.stats, index, UNKNOWN_SIGMA)
    if sigma != UNKNOWN_SIGMA and (noise.dof < LEAST_DOF or 2 * noise.sigma > sigma):  # a given σ is only a bound
        noise = NoiseEstimate(sigma, math.inf)
    state.errors[index] = math.inf if looks_noiseless(arm_stats, noise) else noise.sigma / math.sqrt(arm_stats.samples)
    state.log_odds[index] = log_likelihood_ratio(arm_stats, noise, likelihood)
    return noise.sigma


@jitable
def concave_likelihood(arms: int, budget: int) -> LikelihoodParams:
    height = math.sqrt(2 * INFORMATION_A_LOG_LOG * math.log(math.log(arms + 2)) / budget)
    # With no noise, the peak and the two edges can each be found exactly, on a third of the budget.
    return LikelihoodParams(height, likelihood_for(1.0, arms, 1 + budget // 3).noiseless_log_odds, 0.0)


@jitable
def best_concave(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    stats, likelihood = no_stats(), concave_likelihood(arms, budget)
    state = ConcaveState(stats, [0.0] * 0, [0.0] * 0, [0], [0.0] * 0)
    batch = max(1, budget // BATCHES)
    least_pilot_batch = min(batch, 2) if sigma == UNKNOWN_SIGMA else 1  # a lone sample says nothing of its arm's noise
    pilot_batch = max(least_pilot_batch, batch // PILOTS_A_BATCH)

    spent = 0
    for point in range(FIRST_SPACES + 1):
        spaces, rest = divmod(arms - 1, FIRST_SPACES)
        arm = spaces * point + (rest * point + FIRST_SPACES // 2) // FIRST_SPACES
        sample_into(pull, arm, pilot_batch, threshold, sigma, stats, index_of(stats, arm))
        spent += pilot_batch
    noise = 0.0  # the σ of the arm that was sampled last
    for index in range(len(stats)):
        noise = update_evidence(state, index, sigma, likelihood)

    edges_due = left_due = 0.0  # running shares of the batches. Each earns its part a batch when it passes a half.
    spent_at_last_new_arm = 0
    edges_rest_on = (NO_ARM, NO_ARM, noise)
    left = right = Edge(0.0, 0.0, NO_ARM, 0)
    while True:
        anchor = likeliest_above(state.log_odds)
        arm = NO_ARM
        out_of_budget = budget - spent < pilot_batch  # with less, a new arm would be labelled by the prior alone
        rested_on, edges_rest_on = edges_rest_on, (anchor, stats[anchor].arm, noise)
        if anchor != NO_ARM:
            # An edge's posterior stands, unless the last batch was on its side or changed what both rest on.
            if index <= anchor or edges_rest_on != rested_on:
                left = edge_beside(state, anchor, -1, likelihood.height * noise)
            if index >= anchor or edges_rest_on != rested_on:
                right = edge_beside(state, anchor, 1, likelihood.height * noise)
            some_above = PRIOR_LOG_ODDS + left.log_bayes_factor + state.log_odds[anchor] + right.log_bayes_factor
            if out_of_budget and some_above > 0:
                # Where the chord is as far below as it began above, neither label can lose more than the other.
                return range(last_above(state, left.inside, -1, 2.0), last_above(state, right.inside, 1, 2.0) + 1)
            edges_due += (1 + math.tanh(some_above)) / 2
            if edges_due > 0.5:
                edges_due -= 1
                left_due += left.spread / (left.spread + right.spread)
                arm = right.to_sample
                if left_due > 0.5:
                    left_due -= 1
                    arm = left.to_sample
        if out_of_budget:
            return range(0)

        is_climbing = arm == NO_ARM
        if is_climbing:
            penalty = PENALTY_ERRORS * noise / math.sqrt(budget)
            leader = most_promising(stats, penalty)
            needs_sure_fall = spent < spent_at_last_new_arm + BUDGET_BETWEEN_NEW_ARMS * budget
            arm = arm_to_add(stats, leader, needs_sure_fall * noise, needs_sure_fall * penalty)
            if arm == NO_ARM:
                arm = stats[leader].arm
            else:
                spent_at_last_new_arm = spent

        index = index_of(stats, arm)
        earlier_samples = stats[index].samples
        size = min(batch, earlier_samples) if is_climbing else batch
        if earlier_samples == 0:
            size = pilot_batch if noise else max(1, min(pilot_batch, budget // least_budget(arms, sigma)))
        while size and spent < budget:
            size = min(size, budget - spent)
            sample_into(pull, arm, size, threshold, sigma, stats, index)
            spent += size
            noise = update_evidence(state, index, sigma, likelihood)
            # A pilot batch that may decide a label is made up to a whole one, unless it has settled that arm.
            unsettled = abs(stats[index].gap) < SURE_ERRORS * state.errors[index] < math.inf
            may_decide = stats[index].gap > 0 or not is_climbing
            size = max(0, batch - stats[index].samples) if unsettled and may_decide else 0
