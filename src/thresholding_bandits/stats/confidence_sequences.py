"""Confidence sequences for one arm's mean, and e-values that pool the arms on one side of a monotone crossing.

Each false value of a mean is tested by a nonnegative supermartingale that starts at 1, which is an e-value at any
stopping time: think of it as the wealth of someone who bets against that value. By Ville's inequality it ever reaches
1/δ with probability at most δ. So the values that it has not rejected form an interval that holds at all times at
once, however the samples were chosen. Levels are passed as `log_inv_delta`, which is log(1/δ).

Proof: docs/proofs/certificate.md, sections 1 and 2. With a learnt σ the same formulas are used, and are not proven.
"""

import math
from typing import NamedTuple

from ..jit import cold, hot, jitable
from .arm_stats import gap_from
from .assumptions import DeltaSplit, IntervalParams
from .tallies import PooledTally, Tally, learnt_sigma

# Given an ε, this share of δ goes to a mixture with bets λ near ε/σ², which soonest rejects a mean that is off by ε.
TUNED_SHARE = 0.9
BET_MEAN = 1.2  # of the normal law of λ in that mixture, in ε/σ²
BET_PRECISION = 8.0  # one over its variance, in those units
NEWTON_STEPS = 8
POOLED_BET = 1.0  # λ of the pooled e-values, in ε/σ². It grows them fastest on arms at the threshold.
MOST_LOG_WEALTH, MOST_WEALTH = 700.0, 1e300  # within the range of floats. To lower an e-value is always safe.


@jitable
def arm_log_inv_delta(delta_split: DeltaSplit, sampled_arms: int) -> float:
    """The level of one arm's confidence sequence, when so many arms have been sampled."""
    return delta_split.single + (math.log(max(sampled_arms, 1)) if delta_split.by_rank else 0.0)


@jitable
def normal_mixture_radius(n: float, log_inv_delta: float) -> float:
    """Radius, in σ/√n, of a confidence sequence for a sub-Gaussian mean, by Robbins's method of mixtures."""
    return math.sqrt((1 + 1 / n) * (math.log(1 + n) + 2 * log_inv_delta))


@jitable
def tuned_mixture_radius(information: float, log_inv_delta: float) -> float:
    """Radius, in ε, of the confidence sequence whose bets are normal about ±BET_MEAN. `information` is n (ε/σ)²."""
    bar = 2 * (log_inv_delta + math.log(2)) + math.log(1 + information / BET_PRECISION) + BET_PRECISION * BET_MEAN**2
    return (math.sqrt((information + BET_PRECISION) * bar) - BET_PRECISION * BET_MEAN) / information


@jitable
def _bernoulli_kl(share: float, chance: float) -> float:
    """The Kullback–Leibler divergence of Bernoulli(share) from Bernoulli(chance)."""
    of_ones = share * math.log(share / chance) if share > 0 else 0.0
    return of_ones + ((1 - share) * (math.log1p(-share) - math.log1p(-chance)) if share < 1 else 0.0)


@jitable
def _mixture_regret(share: float, n: float) -> float:
    """The log-likelihood of n samples under the best Bernoulli law, less that under the Beta(½, ½) mixture."""
    ones, zeros = share * n, (1 - share) * n
    if n > 1e9:  # lgamma would cancel badly, and this is never less
        return math.log(2 * math.sqrt(n))
    best = (ones * math.log(share) if share > 0 else 0.0) + (zeros * math.log1p(-share) if share < 1 else 0.0)
    return best + math.log(math.pi) + math.lgamma(n + 1) - math.lgamma(ones + 0.5) - math.lgamma(zeros + 0.5)


@cold
def bernoulli_log_e_value(share: float, n: float, chance: float) -> float:
    """The log of the Beta(½, ½) mixture martingale against a mean of `chance`, after n samples of mean `share`.

    It is valid for any samples in [0, 1], and not only for Bernoulli ones.
    """
    return n * _bernoulli_kl(share, chance) - _mixture_regret(share, n)


@cold
def bernoulli_upper_bound(share: float, n: float, log_inv_delta: float) -> float:
    """The highest mean that `bernoulli_log_e_value` has not rejected, or a little more.

    That is the root of a convex function, so Newton's steps from above it stay above it.
    """
    most_kl = (log_inv_delta + _mixture_regret(share, n)) / n
    by_pinsker = share + math.sqrt(most_kl / 2)
    # Two bounds to start from: one that is close when ones are rare, and one for when zeros are.
    entropy = -share * math.log(share) if share > 0 else 0.0
    fewest_zeros = (1 - share) * math.exp(-(most_kl + entropy) / (1 - share)) if share < 1 else 0.0
    chance = min(share + most_kl + math.sqrt(most_kl * (most_kl + 2 * share)), 1 - fewest_zeros)
    if chance >= 1 or _bernoulli_kl(share, chance) < most_kl * (1 - 1e-6):  # rounding has spoilt the start
        return min(1.0, by_pinsker)
    for _ in range(NEWTON_STEPS if most_kl > 1e-12 else 0):
        chance -= max(0.0, _bernoulli_kl(share, chance) - most_kl) * chance * (1 - chance) / (chance - share)
    return min(chance, by_pinsker)


@jitable
def sigma_of(params: IntervalParams, pool: PooledTally, tally: Tally, log_inv_delta: float) -> float:
    """The given σ, or a cautious estimate for this arm."""
    return learnt_sigma(pool, tally, params.threshold, log_inv_delta, True) if params.learnt else params.sigma


@hot
def confidence_sequence(
    params: IntervalParams, pool: PooledTally, tally: Tally, log_inv_delta: float
) -> tuple[float, float]:
    """The present lower and upper bounds on a sampled arm's mean, less the threshold.

    They are the Beta mixture's if the samples have bounds, and else the normal mixture's. Given an ε, they are cut with
    those of the tuned mixture, and δ is split between the two.
    """
    gap, n = gap_from(tally.mean, params.threshold), float(tally.n)
    sigma = sigma_of(params, pool, tally, log_inv_delta)
    tuned_radius = math.inf
    if params.epsilon and 1e-50 < sigma / params.epsilon < 1e50:
        information = n * (params.epsilon / sigma) ** 2
        tuned_radius = params.epsilon * tuned_mixture_radius(information, log_inv_delta - math.log(TUNED_SHARE))
        log_inv_delta -= math.log(1 - TUNED_SHARE)
    if params.width:
        share = min(max((tally.mean - params.least) / params.width, 0.0), 1.0)
        down = params.width * (bernoulli_upper_bound(1 - share, n, log_inv_delta) - (1 - share))
        up = params.width * (bernoulli_upper_bound(share, n, log_inv_delta) - share)
    else:
        down = up = sigma / math.sqrt(n) * normal_mixture_radius(n, log_inv_delta)
    return gap - min(down, tuned_radius), gap + min(up, tuned_radius)


class EValueFactors(NamedTuple):
    """What all of one arm's samples multiply the two pooled e-values by."""

    position: int  # among arms whose means rise
    up: float  # the evidence against a mean below τ − ε
    down: float  # the evidence against a mean above τ + ε


NO_FACTORS = EValueFactors(-1, 1.0, 1.0)


@jitable
def e_value_factors(
    params: IntervalParams, pool: PooledTally, position: int, tally: Tally, log_inv_delta: float
) -> EValueFactors:
    """exp(λ Σ (X − τ + ε) − n λ²σ²/2), and its mirror image. The level only sets how cautious a learnt σ is."""
    sigma = sigma_of(params, pool, tally, log_inv_delta)
    if not 1e-50 < sigma / params.epsilon < 1e50:
        return EValueFactors(position, 1.0, 1.0)
    gap = gap_from(tally.mean, params.threshold) / params.epsilon
    scale = tally.n * POOLED_BET * (params.epsilon / sigma) ** 2
    up, down = scale * (1 + gap - POOLED_BET / 2), scale * (1 - gap - POOLED_BET / 2)
    return EValueFactors(position, math.exp(min(up, MOST_LOG_WEALTH)), math.exp(min(down, MOST_LOG_WEALTH)))


@hot
def pooled_limits(factors: list[EValueFactors], size: int, log_inv_delta: float) -> tuple[int, int]:
    """For rising means: from position `above_from` on they are at least τ − ε, and before `below_to` at most τ + ε.

    The e-value against "k is the last arm below τ − ε" is a mixture, over the starts j ≤ k, of the product of the `up`
    factors of the arms j to k. Half of the mixture's weight is on j = 0, and half is spread over all `size` positions.
    Only one k is true, so no union bound is needed: `above_from` is the first sampled arm from which on every k is
    rejected. `below_to` is the mirror image. `factors` is in the order of the positions.
    """
    rejects = 2 * math.exp(min(log_inv_delta, MOST_LOG_WEALTH))  # the weights are doubled, to 1 and 1/size
    above_from, wealth, previous = size, 1.0, -1
    for index in range(len(factors)):
        position, up, _ = factors[index]
        if position != NO_FACTORS.position:
            wealth = min((wealth + (position - previous) / size) * up, MOST_WEALTH)
            above_from = min(above_from, position) if wealth >= rejects else size
            previous = position
    below_to, wealth, previous = 0, 1.0, size
    for index in range(len(factors) - 1, -1, -1):
        position, _, down = factors[index]
        if position != NO_FACTORS.position:
            wealth = min((wealth + (previous - position) / size) * down, MOST_WEALTH)
            below_to = max(below_to, position + 1) if wealth >= rejects else 0
            previous = position
    return above_from, below_to
