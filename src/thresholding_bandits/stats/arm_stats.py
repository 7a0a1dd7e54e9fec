"""What a search has seen of each arm that it sampled, and what that says about the noise."""

import math
from typing import NamedTuple

from ..base import LEARN
from ..jit import cold, hot, jitable

POOLED_FREEDOM = 48  # degrees of freedom that an estimate of the noise gathers from neighbouring arms
QUIETER = 5.0  # an arm whose own spread is this much smaller is not like its neighbours
ROUNDING = 2.0**-50


class Reading(NamedTuple):
    arm: int
    samples: int
    gap: float  # the mean, less the threshold
    scatter: float  # between its batches: σ² times a χ² variable with batches − 1 degrees of freedom
    batches: int


Readings = list[Reading]  # in the order of their arms


class Noise(NamedTuple):
    sigma: float  # 0 if no spread has been seen
    freedom: float  # infinite if sigma was given


@jitable
def no_readings() -> Readings:
    return [Reading(0, 0, 0.0, 0.0, 0) for _ in range(0)]  # numba can't type a bare []


@jitable
def gap_from(mean: float, threshold: float) -> float:
    """A mean that is off the threshold by rounding alone is at it."""
    return mean - threshold if abs(mean - threshold) > ROUNDING * abs(threshold) else 0.0


@cold
def _add_empty(readings: Readings, place: int, arm: int) -> None:
    readings.insert(place, Reading(arm, 0, 0.0, 0.0, 0))


@hot
def place_of(readings: Readings, arm: int) -> int:
    """Where the arm's reading is, after adding an empty one if it has none."""
    low, high = 0, len(readings)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if readings[middle].arm < arm else (low, middle)
    if low == len(readings) or readings[low].arm != arm:
        _add_empty(readings, low, arm)
    return low


@jitable
def record(readings: Readings, place: int, gap: float, batch: int) -> None:
    """Welford's update, which leaves the scatter of equal batches at exactly 0."""
    old = readings[place]
    samples, change = old.samples + batch, gap - old.gap
    share = batch / samples
    scatter = old.scatter + change * change * share * old.samples
    readings[place] = Reading(old.arm, samples, old.gap + change * share, scatter, old.batches + 1)


@jitable
def noise_near(readings: Readings, place: int, sigma: float) -> Noise:
    """The given sigma, or one learnt from this arm and its nearest neighbours: far arms may be far noisier."""
    if sigma != LEARN:
        return Noise(sigma, math.inf)
    own = readings[place]
    scatter, freedom, reach = own.scatter, own.batches - 1, 1
    while freedom < POOLED_FREEDOM and reach < len(readings):
        for other in (place - reach, place + reach):
            if 0 <= other < len(readings):
                scatter, freedom = scatter + readings[other].scatter, freedom + readings[other].batches - 1
        reach += 1
    pooled = math.sqrt(scatter / max(freedom, 1))
    if own.scatter > 0 and own.batches > 3:
        pooled = min(pooled, QUIETER * math.sqrt(own.scatter / (own.batches - 1)))
    return Noise(pooled, float(freedom))


@jitable
def score(gap: float, samples: float, noise: Noise) -> float:
    """A gap in standard errors, shrunk as Student's law asks when the noise is learnt. With no spread seen, it is 0."""
    if noise.sigma == 0:
        return 0.0
    errors = gap * math.sqrt(samples) / noise.sigma
    if noise.freedom == math.inf:
        return errors
    return math.copysign(math.sqrt(noise.freedom * math.log1p(min(errors * errors / noise.freedom, 1e300))), errors)


@jitable
def is_steady(reading: Reading, noise: Noise) -> bool:
    """The noise is being learnt, and this arm has shown none. It may have none, or be a coin that seldom turns."""
    return noise.sigma == 0 or (noise.freedom < math.inf and reading.batches > 1 and reading.scatter == 0)
