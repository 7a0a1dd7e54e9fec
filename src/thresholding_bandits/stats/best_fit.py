"""The labels of a shape that fit the samples best: the run of arms with the largest sum of evidence for "above".

That is the maximum-subarray problem (Kadane's algorithm) or, for a monotone shape, the best prefix or suffix. This is a
point estimate, with no guarantee. docs/reproducing/algorithms.md describes its use.
"""

import math

from ..base import UNKNOWN_SIGMA, Above
from ..jit import jitable
from .arm_stats import ArmStats, SampledArms, gap_from, noise_near
from .assumptions import Assumptions, IntervalParams
from .tallies import Tallies, Tally

STANDARD_ERRORS = 1.0  # that are added to a gap, to bound it


@jitable
def likeliest_run(evidence: list[float], rises: bool, falls: bool) -> tuple[int, int]:
    """The start and stop of the run with the most evidence. Ties go above.

    Unless the means may `rise` before it, the run starts at the first entry, and unless they may `fall`, it ends at the
    last.
    """
    start = stop = lowest_at = 0
    total = lowest = best = 0.0
    for index in range(len(evidence)):
        total += evidence[index]
        if rises and total < lowest:
            lowest, lowest_at = total, index + 1
        if not falls or (total - lowest >= best and lowest_at <= index):
            best, start, stop = total - lowest, lowest_at, index + 1
    return start, stop


@jitable
def _gap_bound(stats: SampledArms, nearest: int, stop: int, direction: int, sign: int, sigma: float) -> float:
    """An upper bound on the size of a gap beside a cut. Gaps grow away from it, so further arms may be pooled in."""
    bound, total, samples = math.inf, 0.0, 0.0
    for index in range(nearest, stop, direction):
        total += sign * stats[index].gap * stats[index].samples
        samples += stats[index].samples
        bound = min(bound, (total + STANDARD_ERRORS * sigma * math.sqrt(samples)) / samples)
    return bound


@jitable
def _last_above(stats: SampledArms, inside: int, inner_stop: int, outwards: int, arms: int, sigma: float) -> int:
    """The outermost arm to label above, between the sampled arm `inside` the run and the next one outwards.

    Unsampled arms could hide a jump of any height, so they all take the label that risks the smaller gap.
    """
    outside, outer_stop = inside + outwards, len(stats) if outwards > 0 else -1
    sigma = noise_near(stats, min(max(inside, 0), len(stats) - 1), sigma).sigma
    depth = _gap_bound(stats, outside, outer_stop, outwards, -1, sigma)
    if depth < _gap_bound(stats, inside, inner_stop, -outwards, 1, sigma):
        return stats[outside].arm - outwards
    return stats[inside].arm if inside != inner_stop else arms if outwards < 0 else -1


@jitable
def best_run(stats: SampledArms, evidence: list[float], arms: int, sigma: float, rises: bool, falls: bool) -> range:
    """The arms to label above: the likeliest run of sampled arms, widened or not over the unsampled ones beside it."""
    start, stop = likeliest_run(evidence, rises, falls)
    if not len(stats) or (start == stop and rises and falls):
        return range(0)
    first = _last_above(stats, start, stop, -1, arms, sigma) if rises else 0
    return range(first, _last_above(stats, stop - 1, start - 1, 1, arms, sigma) + 1 if falls else arms)


@jitable
def stats_of(arm: int, tally: Tally, threshold: float) -> ArmStats:
    norm = tally.spread.norm
    return ArmStats(arm, tally.n, gap_from(tally.mean, threshold), norm * norm, tally.spread.repeats + 1)


@jitable
def fitted_run(
    arms: list[int], tallies: list[Tally], size: int, params: IntervalParams, rises: bool, falls: bool
) -> range:
    stats = [stats_of(arms[index], tallies[index], params.threshold) for index in range(len(arms))]
    sums = [arm_stats.samples * arm_stats.gap for arm_stats in stats]
    return best_run(stats, sums, size, UNKNOWN_SIGMA if params.width else params.sigma, rises, falls)


def best_guess(assumed: Assumptions, tallies: Tallies) -> Above:
    arms, shape = sorted(tallies.by_arm), assumed.shape
    if shape == "any":
        return tuple(arm for arm in arms if gap_from(tallies[arm].mean, assumed.threshold) >= 0)
    listed = [tallies[arm] for arm in arms]
    return fitted_run(arms, listed, assumed.arms, assumed.interval_params, shape != "decreasing", shape != "increasing")
