"""The recommended unimodal algorithm: find any arm above the threshold, then search to each side of it."""

import math

from ...base import Pull, Rng, View, arm_at, ceil_log2, leftwards, rightwards
from ...jit import hot, jitable
from ...stats.arm_stats import ArmStats, NoiseEstimate
from ...stats.best_fit import likeliest_run
from ..parts.cuts import cuts_given, median_arm, median_cell
from ..parts.passes import NOBODY, Survey, add_batch, batch_error, make_passes, survey_of
from ..parts.probabilistic_bisection import (
    LikelihoodParams,
    likelihood_for,
    log_likelihood_ratio,
    new_crossing,
    observe,
)
from . import best_monotone

BATCHES_AN_ARM = 12
PENALTY = 0.57  # in σ√(K/T)
SURE = 1.0  # standard errors, beyond what the luckiest of K arms reaches
CHECK_SHARE = 0.2  # of a sure arm's batches, taken again afresh
LATE_CHECK = 0.7  # standard errors
CHECK_OF_SIDES = 0.6  # the share of the sides' budget that a late check may take
SIDES_SHARE = 0.6  # of the budget, in √(log K/K)
SIDE_INFORMATION = 1.5  # in log K
SIDE_BATCHES = 20
END_ODDS = 2.7  # log-odds


def least_budget(arms: int, sigma: float) -> int:
    return arms + 3 * best_monotone.least_budget(arms, sigma)


@hot
def own_total(total: float) -> float:
    return total


@jitable
def find_anchor(pull: Pull, survey: Survey, batches: int) -> tuple[int, int]:
    """An arm that is surely above, or NOBODY, and how many of the batches are left.

    It samples the arms with the highest sum of (sample − threshold − penalty), which gives up on an arm that sits at
    the threshold. A rare large sample can make an arm look sure, so the search goes on if fresh ones disagree.
    """
    arms = len(survey.totals)
    left, sure = batches - arms, math.sqrt(2 * math.log(arms + 1)) + SURE
    while left:
        left, found = make_passes(pull, survey, left, own_total, PENALTY * math.sqrt(arms / batches), sure)
        if found != NOBODY:
            before, check = survey.totals[found], min(left, 1 + int(CHECK_SHARE * survey.counts[found]))
            for _ in range(check):
                add_batch(pull, survey, found)
            left, sure = left - check, 1.25 * sure
            if survey.totals[found] >= before:
                return found, left
    return NOBODY, 0


@jitable
def late_anchor(pull: Pull, survey: Survey, batches: int, spare: int) -> tuple[int, int]:
    """When no arm is sure: the likeliest, if fresh batches bear it out, or NOBODY; and how many of those it took.

    Where the arms are above on the whole, one arm's bad luck must not discard them all.
    """
    anchor, overall = 0, 0.0
    for arm in range(len(survey.totals)):
        anchor, overall = arm if survey.totals[arm] > survey.totals[anchor] else anchor, overall + survey.totals[arm]
    before, error, used = survey.totals[anchor], batch_error(survey), 0
    if before < 0:
        return NOBODY, 0
    if overall < error * math.sqrt(batches):
        while survey.totals[anchor] < before + LATE_CHECK * error * math.sqrt(spare):
            if used == spare:
                return anchor if max(overall, 0.0) + survey.totals[anchor] >= before else NOBODY, used
            add_batch(pull, survey, anchor)
            used += 1
    return anchor, used


@jitable
def surveyed_odds(
    survey: Survey, arm: int, more: int, their_gap: float, noise: NoiseEstimate, likelihood: LikelihoodParams
) -> float:
    """The log-odds that an arm is above, on the survey's samples and some more."""
    samples = int(survey.counts[arm]) * survey.batch + more
    gap = (survey.totals[arm] * survey.batch + more * their_gap) / samples
    return log_likelihood_ratio(ArmStats(arm, samples, gap, 0.0, 1), noise, likelihood)


@jitable
def count_below(pull: Pull, survey: Survey, view: View, budget: int, whole_budget: int) -> int:
    """The crossing on one side of the anchor. The search starts from what the survey saw."""
    if view.size == 0:
        return 0
    likelihood = likelihood_for(
        SIDE_INFORMATION * math.log(view.size + 1), view.size, max(budget, 1 + whole_budget // 16)
    )
    by_sums = LikelihoodParams(
        likelihood.height, likelihood.noiseless_log_odds, 0.0
    )  # the signs of K arms would drown their sums
    noise = NoiseEstimate(batch_error(survey) * math.sqrt(survey.batch), math.inf)
    evidence = [surveyed_odds(survey, arm_at(view, position), 0, 0.0, noise, by_sums) for position in range(view.size)]
    # The peak may be an arm that the survey gave up on. So where a shelf seems to be above, its end is tried first.
    evidence[0] += END_ODDS
    crossing = new_crossing(view, cuts_given(evidence), likelihood)
    evidence[0] -= END_ODDS
    for batches_left in range(min(budget, SIDE_BATCHES + ceil_log2(view.size)), 0, -1):
        batch = budget // batches_left
        position = median_arm(crossing.cuts, median_cell(crossing.cuts))
        observe(pull, crossing, position, batch, survey.threshold, survey.sigma)
        budget -= batch
    for fresh in crossing.stats:
        evidence[fresh.arm] = surveyed_odds(survey, arm_at(view, fresh.arm), fresh.samples, fresh.gap, noise, by_sums)
    return likeliest_run(evidence, True, False)[0]


@jitable
def first_pass(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> tuple[Survey, int]:
    """The survey, and the batches that it may take. The peak costs in proportion to K, and the crossings to log K."""
    sides = min(budget - arms, int(budget / (1 + math.sqrt(arms / math.log(arms + 1)) / SIDES_SHARE)))
    batch = max(1, (budget - sides) // (BATCHES_AN_ARM * arms))
    return survey_of(pull, arms, batch, threshold, sigma, rng), (budget - sides) // batch


@jitable
def interval_around(pull: Pull, survey: Survey, anchor: int, left: int, budget: int) -> range:
    arms = len(survey.totals)
    rising, falling = rightwards(0, anchor), leftwards(arms - 1, arms - 1 - anchor)
    share = left // (2 if rising.size and falling.size else 1)
    start = count_below(pull, survey, rising, share, budget)
    return range(start, arms - count_below(pull, survey, falling, share, budget))


@jitable
def best_unimodal(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    survey, batches = first_pass(pull, arms, budget, threshold, sigma, rng)
    anchor, left = find_anchor(pull, survey, batches)
    spent = batches - left
    if anchor == NOBODY:
        anchor, checked = late_anchor(pull, survey, batches, int(CHECK_OF_SIDES * (budget // survey.batch - batches)))
        spent += checked
    if anchor == NOBODY or survey.totals[anchor] < 0:
        return range(0)
    return interval_around(pull, survey, anchor, budget - spent * survey.batch, budget)
