"""Confidence sequences for one arm's mean, and e-values that pool the arms on one side of a monotone crossing.

Each false value of a mean is tested by a nonnegative supermartingale that starts at 1, which is an e-value at any
stopping time: think of it as the wealth of someone who bets against that value. By Ville's inequality it ever reaches
1/δ with probability at most δ. So the values that it has not rejected form an interval that holds at all times at
once, however the samples were chosen. Levels are passed as `log_inv_delta`, which is log(1/δ). The threshold is τ,
and ε is how far on the wrong side of τ a labelled arm's mean may lie.

Proof: docs/proofs/certificate.md, sections 1 and 2. With a learnt σ the same formulas are used, and are not proven.
"""

import math
from typing import NamedTuple

from ..jit import cold, hot, jitable
from .arm_stats import gap_from
from .assumptions import DeltaSplit, IntervalParams
from .tallies import PooledTally, Tally, learnt_sigma

# Given an ε, this share of δ goes to a mixture with bets λ near ε/σ², which soonest rejects a mean that is off by ε.
# These three constants affect only how soon that is. Any values would give a valid confidence sequence.
TUNED_SHARE = 0.9
BET_MEAN = 1.2  # of the normal law of λ in that mixture, in ε/σ²
BET_PRECISION = 8.0  # that law's variance is (ε/σ²)² over this
NEWTON_STEPS = 8
POOLED_BET = 1.0  # λ of the pooled e-values, in ε/σ². It grows them fastest on arms at the threshold.
MOST_LOG_WEALTH, MOST_WEALTH = 700.0, 1e300  # within the range of floats. To lower an e-value is always safe.


@jitable
def arm_log_inv_delta(delta_split: DeltaSplit, sampled_arms: int) -> float:
    """The level of one arm's confidence sequence, when so many arms have been sampled.

    With `by_rank`, the j-th arm to be sampled may spend 1/j of a share of δ. No arm's j exceeds the count of sampled
    arms, so to use that count for all of them only widens their intervals.
    """
    return delta_split.single + (math.log(max(sampled_arms, 1)) if delta_split.by_rank else 0.0)


@jitable
def normal_mixture_radius(n: float, log_inv_delta: float) -> float:
    """Radius, in σ/√n, of a confidence sequence for a sub-Gaussian mean, by Robbins's method of mixtures."""
    return math.sqrt((1 + 1 / n) * (math.log(1 + n) + 2 * log_inv_delta))


@jitable
def tuned_mixture_radius(information: float, log_inv_delta: float) -> float:
    """Radius, in ε, of the confidence sequence whose bets are normal about ±BET_MEAN. `information` is n (ε/σ)²."""
    one_sided = log_inv_delta + math.log(2)
    boundary = 2 * one_sided + math.log(1 + information / BET_PRECISION) + BET_PRECISION * BET_MEAN**2
    return (math.sqrt((information + BET_PRECISION) * boundary) - BET_PRECISION * BET_MEAN) / information


@jitable
def _bernoulli_kl(mean: float, null_mean: float) -> float:
    """The Kullback–Leibler divergence of Bernoulli(mean) from Bernoulli(null_mean)."""
    of_ones = mean * math.log(mean / null_mean) if mean > 0 else 0.0
    return of_ones + ((1 - mean) * (math.log1p(-mean) - math.log1p(-null_mean)) if mean < 1 else 0.0)


@jitable
def _mixture_regret(mean: float, n: float) -> float:
    """The log-likelihood of n samples under the best Bernoulli law, less that under the Beta(½, ½) mixture."""
    ones, zeros = mean * n, (1 - mean) * n
    if n > 1e9:  # lgamma would cancel badly, and this is never less
        return math.log(2 * math.sqrt(n))
    best = (ones * math.log(mean) if mean > 0 else 0.0) + (zeros * math.log1p(-mean) if mean < 1 else 0.0)
    return best + math.log(math.pi) + math.lgamma(n + 1) - math.lgamma(ones + 0.5) - math.lgamma(zeros + 0.5)


@cold
def bernoulli_log_e_value(mean: float, n: float, null_mean: float) -> float:
    """The log of the Beta(½, ½) mixture martingale against `null_mean`, after n samples whose average is `mean`.

    It is valid for any samples in [0, 1], and not only for Bernoulli ones.
    """
    return n * _bernoulli_kl(mean, null_mean) - _mixture_regret(mean, n)


@cold
def bernoulli_upper_bound(mean: float, n: float, log_inv_delta: float) -> float:
    """The highest mean that `bernoulli_log_e_value` has not rejected, or a little more.

    That is the root of a convex function, so Newton's steps from above it stay above it.
    """
    most_kl = (log_inv_delta + _mixture_regret(mean, n)) / n
    by_pinsker = mean + math.sqrt(most_kl / 2)
    # Start from the roots of two lower bounds on kl(p, q): (q − p)²/2q, which is close when ones are rare, and
    # p log p + (1 − p) log((1 − p)/(1 − q)), which is close when zeros are.
    entropy_of_ones = -mean * math.log(mean) if mean > 0 else 0.0
    fewest_zeros = (1 - mean) * math.exp(-(most_kl + entropy_of_ones) / (1 - mean)) if mean < 1 else 0.0
    null_mean = min(mean + most_kl + math.sqrt(most_kl * (most_kl + 2 * mean)), 1 - fewest_zeros)
    if null_mean >= 1 or _bernoulli_kl(mean, null_mean) < most_kl * (1 - 1e-6):  # rounding has spoilt the start
        return min(1.0, by_pinsker)
    for _ in range(NEWTON_STEPS if most_kl > 1e-12 else 0):
        excess = max(0.0, _bernoulli_kl(mean, null_mean) - most_kl)
        null_mean -= excess * null_mean * (1 - null_mean) / (null_mean - mean)
    return min(null_mean, by_pinsker)


@jitable
def sigma_of(params: IntervalParams, pool: PooledTally, tally: Tally, log_inv_delta: float) -> float:
    """The given σ, or a cautious estimate for this arm."""
    return learnt_sigma(pool, tally, params.threshold, log_inv_delta, True) if params.learnt else params.sigma


@hot
def confidence_sequence(
    params: IntervalParams, pool: PooledTally, tally: Tally, log_inv_delta: float
) -> tuple[float, float]:
    """The present lower and upper bounds on a sampled arm's mean, less the threshold.

    They are the Beta mixture's if the samples have a known range, and else the normal mixture's. Given an ε, the
    interval is intersected with the tuned mixture's, and δ is split between the two.
    """
    gap, n = gap_from(tally.mean, params.threshold), float(tally.n)
    sigma = sigma_of(params, pool, tally, log_inv_delta)
    tuned_radius = math.inf
    if params.epsilon and 1e-50 < sigma / params.epsilon < 1e50:
        information = n * (params.epsilon / sigma) ** 2
        tuned_radius = params.epsilon * tuned_mixture_radius(information, log_inv_delta - math.log(TUNED_SHARE))
        log_inv_delta -= math.log(1 - TUNED_SHARE)
    if params.width:
        mean = min(max((tally.mean - params.least) / params.width, 0.0), 1.0)
        radius_below = params.width * (bernoulli_upper_bound(1 - mean, n, log_inv_delta) - (1 - mean))
        radius_above = params.width * (bernoulli_upper_bound(mean, n, log_inv_delta) - mean)
    else:
        radius_below = radius_above = sigma / math.sqrt(n) * normal_mixture_radius(n, log_inv_delta)
    return gap - min(radius_below, tuned_radius), gap + min(radius_above, tuned_radius)


class EValueFactors(NamedTuple):
    """What all of one arm's samples multiply the two pooled e-values by."""

    position: int  # among arms whose means rise
    up: float  # the evidence against a mean below τ − ε
    down: float  # the evidence against a mean above τ + ε


NO_FACTORS = EValueFactors(-1, 1.0, 1.0)  # marks an arm that takes no part


@jitable
def e_value_factors(
    params: IntervalParams, pool: PooledTally, position: int, tally: Tally, log_inv_delta: float
) -> EValueFactors:
    """exp(λ Σ (X − τ + ε) − n λ²σ²/2), and its mirror image, for ε > 0. The level is only for a learnt σ."""
    sigma = sigma_of(params, pool, tally, log_inv_delta)
    if not 1e-50 < sigma / params.epsilon < 1e50:
        return EValueFactors(position, 1.0, 1.0)
    gap = gap_from(tally.mean, params.threshold) / params.epsilon
    exponent = tally.n * POOLED_BET * (params.epsilon / sigma) ** 2
    up, down = exponent * (1 + gap - POOLED_BET / 2), exponent * (1 - gap - POOLED_BET / 2)
    return EValueFactors(position, math.exp(min(up, MOST_LOG_WEALTH)), math.exp(min(down, MOST_LOG_WEALTH)))


@hot
def pooled_limits(factors: list[EValueFactors], size: int, log_inv_delta: float) -> tuple[int, int]:
    """For rising means: from position `above_from` on they are at least τ − ε, and before `below_to` at most τ + ε.

    The e-value against "k is the last arm below τ − ε" is a mixture, over the starts j ≤ k, of the product of the `up`
    factors of the arms j to k. Half of the mixture's weight is on j = 0, and half is spread over all `size` positions.
    Only one k is true, so no union bound is needed: `above_from` is the first sampled arm from which on every k is
    rejected. `below_to` is the mirror image. `factors` is in the order of the positions. The mixture is updated as the
    Shiryaev–Roberts statistic is, with positions in place of time.
    """
    rejecting_wealth = 2 * math.exp(min(log_inv_delta, MOST_LOG_WEALTH))  # the weights are doubled, to 1 and 1/size
    above_from, wealth, previous = size, 1.0, -1
    for index in range(len(factors)):
        position, up, _ = factors[index]
        if position != NO_FACTORS.position:
            wealth = min((wealth + (position - previous) / size) * up, MOST_WEALTH)
            above_from = min(above_from, position) if wealth >= rejecting_wealth else size
            previous = position
    below_to, wealth, previous = 0, 1.0, size
    for index in range(len(factors) - 1, -1, -1):
        position, _, down = factors[index]
        if position != NO_FACTORS.position:
            wealth = min((wealth + (previous - position) / size) * down, MOST_WEALTH)
            below_to = max(below_to, position + 1) if wealth >= rejecting_wealth else 0
            previous = position
    return above_from, below_to
