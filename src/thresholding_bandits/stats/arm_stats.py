"""Each sampled arm's mean and sum of squares, by Welford's method, and a pooled-variance estimate of σ.

The algorithms steer by these. No guarantee rests on this σ: the certificate uses the cautious one of tallies.py.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from ..base import UNKNOWN_SIGMA
from ..jit import cold, hot, jitable

POOLED_DOF = 48  # degrees of freedom that an estimate of the noise gathers from neighbouring arms
QUIETER = 5.0  # an arm whose own spread is this much smaller is not like its neighbours
ROUNDING = 2.0**-50  # a few units in a float's last place


class ArmStats(NamedTuple):
    arm: int
    samples: int
    gap: float  # the mean, less the threshold
    sum_of_squares: float  # of its batch means about its mean, weighted: σ² times a χ² variable with batches − 1 dof
    batches: int


SampledArms = list[ArmStats]  # in the order of their arms


class NoiseEstimate(NamedTuple):
    sigma: float  # 0 if no spread has been seen
    dof: float  # the degrees of freedom, which are infinite if sigma was given


@jitable
def no_stats() -> SampledArms:
    return [ArmStats(0, 0, 0.0, 0.0, 0) for _ in range(0)]  # numba can't type a bare []


@jitable
def gap_from(mean: float, threshold: float) -> float:
    """A mean that is off the threshold by rounding alone is at it."""
    return mean - threshold if abs(mean - threshold) > ROUNDING * abs(threshold) else 0.0


@cold
def _add_empty(stats: SampledArms, index: int, arm: int) -> None:
    stats.insert(index, ArmStats(arm, 0, 0.0, 0.0, 0))


@hot
def insertion_index(items: list[Any], arm: int, arm_of: Callable[[Any], int]) -> int:
    """`bisect_left` with a key, which numba lacks."""
    low, high = 0, len(items)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if arm_of(items[middle]) < arm else (low, middle)
    return low


@hot
def _arm_of(arm_stats: ArmStats) -> int:
    return arm_stats.arm


@hot
def index_of(stats: SampledArms, arm: int) -> int:
    """The index of the arm's statistics, after adding empty ones if it has none."""
    index = insertion_index(stats, arm, _arm_of)
    if index == len(stats) or stats[index].arm != arm:
        _add_empty(stats, index, arm)
    return index


@jitable
def record(stats: SampledArms, index: int, gap: float, batch: int) -> None:
    """Add a batch's mean gap, by Welford's update, which leaves the sum of squares of equal batches at exactly 0."""
    old = stats[index]
    samples, change = old.samples + batch, gap - old.gap
    share = batch / samples
    sum_of_squares = old.sum_of_squares + change * change * share * old.samples
    stats[index] = ArmStats(old.arm, samples, old.gap + change * share, sum_of_squares, old.batches + 1)


@jitable
def noise_near(stats: SampledArms, index: int, sigma: float) -> NoiseEstimate:
    """The given σ, or one pooled from this arm and its nearest sampled neighbours: far arms may be far noisier."""
    if sigma != UNKNOWN_SIGMA:
        return NoiseEstimate(sigma, math.inf)
    own = stats[index]
    sum_of_squares, dof, reach = own.sum_of_squares, own.batches - 1, 1
    while dof < POOLED_DOF and reach < len(stats):
        for other in (index - reach, index + reach):
            if 0 <= other < len(stats):
                sum_of_squares, dof = sum_of_squares + stats[other].sum_of_squares, dof + stats[other].batches - 1
        reach += 1
    pooled = math.sqrt(sum_of_squares / max(dof, 1))
    if own.sum_of_squares > 0 and own.batches > 3:
        pooled = min(pooled, QUIETER * math.sqrt(own.sum_of_squares / (own.batches - 1)))
    return NoiseEstimate(pooled, float(dof))


@jitable
def z_score(gap: float, samples: float, noise: NoiseEstimate) -> float:
    """A gap in standard errors, or 0 if σ is 0. With a learnt σ, Student's t is mapped to about its normal score."""
    if noise.sigma == 0:
        return 0.0
    errors = gap * math.sqrt(samples) / noise.sigma
    if noise.dof == math.inf:
        return errors
    return math.copysign(math.sqrt(noise.dof * math.log1p(min(errors * errors / noise.dof, 1e300))), errors)


@jitable
def looks_noiseless(arm_stats: ArmStats, noise: NoiseEstimate) -> bool:
    """Whether σ is being learnt and this arm has shown no noise. It may yet be Bernoulli, with one rare value."""
    return noise.sigma == 0 or (noise.dof < math.inf and arm_stats.batches > 1 and arm_stats.sum_of_squares == 0)
