"""Probabilistic bisection (Horstein, 1963): find where increasing means cross the threshold, from noisy samples.

It keeps a posterior on the crossing (cuts.py), samples the arm at its median, and updates by Bayes's rule. The
likelihood is that of a step: every mean is `height` × σ above or below the threshold. Real means need not be a step, so
the posterior only steers, and no guarantee rests on it. docs/reproducing/algorithms.md describes its uses.

A *position* counts the arms of a view from its low end, and `ArmStats.arm` holds a position here.
"""

import math
from typing import NamedTuple

from ...base import UNKNOWN_SIGMA, Pull, View, arm_at
from ...jit import cold, hot, jitable
from ...stats.arm_stats import (
    ArmStats,
    NoiseEstimate,
    SampledArms,
    gap_from,
    index_of,
    looks_noiseless,
    no_stats,
    noise_near,
    record,
    z_score,
)
from .cuts import Cuts, median_arm, reweigh, scaled

NO_ARM = -1
FIRST_PARTS = 4  # into which the first arms' batches are split, when σ is learnt
# The sign of an arm's gap counts for a little by itself, so that a given σ that is too large can't stall the search.
SIGN_LOG_ODDS = 0.35
GAUSSIAN_WEIGHT = 0.87  # of the Gaussian log-odds, beside that
SIGN_SAMPLES = 8  # with fewer, skewed noise would bias the sign
DECISIVE = 5.0  # an arm that is this many standard errors from the threshold gets at least these log-odds
NOISELESS_LOG_ODDS = 3.5  # the most that one sample counts for, from an arm that has shown no noise
END_CHECK_EVERY = 24  # an end that might show a reversed direction gets one sample in so many
SUGGESTIVE, CONCLUSIVE = 2.0, 8.0  # gaps, in standard errors
TREND = 3.0  # standard errors of a slope that is worth following


class LikelihoodParams(NamedTuple):
    """How samples become log-odds that their arm is above."""

    height: float  # the assumed distance of every mean from the threshold, in σ
    noiseless_log_odds: float  # of each sample from an arm that has shown no noise
    sign_log_odds: float  # of the sign of an arm's gap


class Crossing(NamedTuple):
    """The state of a search for one crossing."""

    arms: View
    cuts: Cuts  # the posterior
    likelihood: LikelihoodParams
    stats: SampledArms
    log_odds: list[float]  # for each item of `stats`, the log likelihood ratio of "above" to "below"


@jitable
def likelihood_for(information: float, arms: int, budget: int) -> LikelihoodParams:
    """For the lowest step that the budget can locate, if that takes so much information, in natural logarithms."""
    entropy = math.log(arms + 1)  # with no noise, any shape's crossing can be found exactly, for this much
    noiseless_log_odds = NOISELESS_LOG_ODDS * entropy / max(entropy, budget - 2 * entropy)
    return LikelihoodParams(math.sqrt(2 * information / budget), noiseless_log_odds, SIGN_LOG_ODDS)


@jitable
def new_crossing(view: View, cuts: Cuts, likelihood: LikelihoodParams) -> Crossing:
    return Crossing(view, cuts, likelihood, no_stats(), [0.0 for _ in range(0)])


@jitable
def log_likelihood_ratio(arm_stats: ArmStats, noise: NoiseEstimate, likelihood: LikelihoodParams) -> float:
    """Of "this arm is above" to "it is below", from all of its samples."""
    sign = 1 if arm_stats.gap >= 0 else -1
    if looks_noiseless(arm_stats, noise):
        return likelihood.noiseless_log_odds * arm_stats.samples * sign
    gaussian = 2 * likelihood.height * math.sqrt(arm_stats.samples) * z_score(arm_stats.gap, arm_stats.samples, noise)
    if noise.dof < math.inf or arm_stats.samples < SIGN_SAMPLES:
        return gaussian
    return GAUSSIAN_WEIGHT * gaussian + sign * likelihood.sign_log_odds


@jitable
def evidence_of(arm_stats: ArmStats, noise: NoiseEstimate, likelihood: LikelihoodParams) -> float:
    """The log likelihood ratio, raised for an arm that is plainly much further from the threshold than assumed."""
    odds = log_likelihood_ratio(arm_stats, noise, likelihood)
    if not looks_noiseless(arm_stats, noise) and abs(z_score(arm_stats.gap, arm_stats.samples, noise)) > DECISIVE:
        return math.copysign(max(abs(odds), DECISIVE), odds)
    return odds


@hot
def sample_into(
    pull: Pull, arm: int, batch: int, threshold: float, sigma: float, stats: SampledArms, index: int
) -> None:
    """Add a batch to `stats[index]`. To learn σ, an arm's first batches are split: the parts differ by noise alone."""
    wanted_parts = 1
    if sigma == UNKNOWN_SIGMA and stats[index].batches < FIRST_PARTS:
        wanted_parts = FIRST_PARTS if len(stats) <= FIRST_PARTS else 2
    for parts_left in range(min(batch, wanted_parts), 0, -1):
        part = batch // parts_left
        record(stats, index, gap_from(pull(arm, part), threshold), part)
        batch -= part


@jitable
def observe(pull: Pull, crossing: Crossing, position: int, batch: int, threshold: float, sigma: float) -> None:
    """Sample one arm of the view, and update the posterior.

    The arm's log-odds are worked out from all its samples, and replace the earlier ones. So the first rare value of a
    Bernoulli arm takes back what its run of equal values had seemed to show.
    """
    view, cuts, likelihood, stats, log_odds = crossing
    index = index_of(stats, position)
    if len(log_odds) < len(stats):
        log_odds.insert(index, 0.0)
    sample_into(pull, arm_at(view, position), batch, threshold, sigma, stats, index)
    odds = evidence_of(stats[index], noise_near(stats, index, sigma), likelihood)
    reweigh(cuts, position, odds - log_odds[index])
    log_odds[index] = odds


@jitable
def _standard_errors(arm_stats: ArmStats, noise: NoiseEstimate) -> float:
    """The arm's gap, in standard errors. If it has shown no noise, each equal sample adds a quarter."""
    if looks_noiseless(arm_stats, noise):
        return (SUGGESTIVE + arm_stats.samples / 4) * (1 if arm_stats.gap >= 0 else -1)
    return z_score(arm_stats.gap, arm_stats.samples, noise)


@cold
def unchecked_end(crossing: Crossing, sigma: float) -> int:
    """The position of an end that needs samples, or NO_ARM.

    Means that run the other way drive the search to one end, and only the other end's samples would show the mistake.
    """
    stats, last_position = crossing.stats, crossing.arms.size - 1
    noise = noise_near(stats, len(stats) // 2, sigma)
    lowest, highest, spent = 0.0, 0.0, 0
    for arm_stats in stats:
        errors = _standard_errors(arm_stats, noise)
        lowest, highest = min(lowest, errors), max(highest, errors)
        spent += arm_stats.samples
    first, last = stats[0], stats[-1]
    at_low_end, at_high_end = first.samples * (first.arm == 0), last.samples * (last.arm == last_position)
    end, samples = (0, at_low_end) if at_low_end <= at_high_end else (last_position, at_high_end)  # the less sampled
    has_seen_both_sides = min(highest, -lowest) > SUGGESTIVE
    if not has_seen_both_sides and samples * END_CHECK_EVERY < spent:
        return end
    # Both ends look to be on the wrong side, and this one is not yet conclusive.
    too_high, too_low = _standard_errors(first, noise), -_standard_errors(last, noise)
    own, other = (too_low, too_high) if end else (too_high, too_low)
    return end if 0 < own < CONCLUSIVE and other > SUGGESTIVE and 0 < 2 * samples < spent else NO_ARM


@jitable
def next_arm(
    crossing: Crossing, median: tuple[int, float], new_arm_odds: float, sigma: float, checks_ends: bool
) -> int:
    """The position to sample: the posterior's median, given `median_cell`.

    A new arm may be costly. Before one is tried, the posterior odds that each sampled arm beside the median is on its
    side of the crossing must reach `new_arm_odds`. Until then, the more doubtful of those two is sampled again.
    """
    edges, weights = crossing.cuts
    cell, weight_before = median
    weight_after = 1 - weight_before - weights[cell]
    is_at_an_end = edges[cell + 1] == 1 or edges[cell] >= crossing.arms.size
    if checks_ends and is_at_an_end:
        end = unchecked_end(crossing, sigma)
        if end != NO_ARM:
            return end
    if max(weight_before, weight_after) * (1 + new_arm_odds) > 1:
        return edges[cell] - 1 if weight_before > weight_after else edges[cell + 1] - 1
    return median_arm(crossing.cuts, median)


@jitable
def _slope(crossing: Crossing, cut: int, wanted_gap: float) -> tuple[float, float]:
    """The least-squares line through the cut: its rise over all the arms, and that estimate's precision times σ².

    On each side, the fit ends at the first arm with twice the wanted gap, since further ones need not be on the line.
    """
    stats, size = crossing.stats, crossing.arms.size
    first_after = 0
    while first_after < len(stats) and stats[first_after].arm < cut:
        first_after += 1
    moment, precision = 0.0, 0.0
    for start, stop, outwards in ((first_after - 1, -1, -1), (first_after, len(stats), 1)):
        for index in range(start, stop, outwards):
            position, samples, gap, _, _ = stats[index]
            distance = (position - cut) / size + 1 / size / 2
            moment += samples * distance * gap
            precision += samples * distance**2
            if outwards * gap >= 2 * wanted_gap:
                break
    return moment / precision if precision else 0.0, precision


@jitable
def arm_to_certify(crossing: Crossing, cut: int, outwards: int, samples: int, sigma: float) -> int:
    """The position nearest the cut, on one side, whose label so many samples should make sure; or NO_ARM.

    Bisection alone leaves far arms with too few samples for the certificate. There is no such arm if the means show no
    trend, or if a nearer arm is conclusive already.
    """
    stats, size = crossing.stats, crossing.arms.size
    noise = noise_near(stats, len(stats) // 2, sigma)
    room = size - cut if outwards > 0 else cut
    wanted_gap = CONCLUSIVE * noise.sigma / math.sqrt(samples)
    slope, precision = _slope(crossing, cut, wanted_gap)
    if not (room and wanted_gap) or slope * math.sqrt(precision) <= TREND * noise.sigma:
        return NO_ARM
    if 2 * slope * (room / size) < wanted_gap:  # even the end arm is too near the threshold
        return NO_ARM
    first = cut if outwards > 0 else cut - 1
    chosen = first + outwards * scaled(size, wanted_gap / slope, room - 1)
    for arm_stats in stats:
        is_nearer = min(first, chosen) <= arm_stats.arm <= max(first, chosen)
        if is_nearer and outwards * _standard_errors(arm_stats, noise) >= CONCLUSIVE:
            return NO_ARM
    return chosen
