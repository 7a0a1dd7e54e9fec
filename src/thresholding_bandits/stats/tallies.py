"""Running sums of the batches, for each arm and pooled, and the cautious σ that is learnt from them.

A batch's *residual* is its difference from the mean of its arm's earlier batches, scaled to have one sample's variance
(a Helmert, or recursive, residual). σ is estimated from those, and inflated as Student's t is, and for rare values that
have not been seen yet. That estimate is not proven: the workflow measures its coverage, and
docs/labelling/certificate.md describes it.
"""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..jit import cold, jitable

ROUNDING = 1e-14  # means this close, relative to their size, are equal


class Spread(NamedTuple):
    """A summary of residuals: of how batches differed from the earlier ones of their arm."""

    repeats: int  # the number of residuals, and so their degrees of freedom
    norm: float  # the root of the residuals' sum of squares, which itself could overflow
    largest: float
    sized_norm: float  # `norm` with squares weighted by their samples, so a rare jump counts alike in any batch
    jump: float  # how far one sample would have had to stray, to cause the first difference alone


class Tally(NamedTuple):
    """The number of samples, their mean, and their residuals."""

    n: int
    mean: float
    spread: Spread


class PooledTally(NamedTuple):
    """All the arms together. Batches that repeat a mean exactly show that the samples are discrete, or exact."""

    overall: Tally  # its spread is pooled within arms
    lowest: float  # of the batch means
    highest: float
    lowest_repeated: float  # of the means that a repeat gave exactly
    highest_repeated: float
    three_repeated: bool  # three distinct means have each been repeated exactly


UNSAMPLED = Tally(0, 0.0, Spread(0, 0.0, 0.0, 0.0, 0.0))
NO_SAMPLES = PooledTally(UNSAMPLED, math.inf, -math.inf, math.inf, -math.inf, False)


@jitable
def _norm(one: float, other: float) -> float:
    """`hypot`, which is slow, only where the squares leave the range of floats."""
    squares = one * one + other * other
    return math.sqrt(squares) if 1e-300 < squares < math.inf else math.hypot(one, other)


@jitable
def _with_repeat(spread: Spread, difference: float, n: int, earlier: int) -> Spread:
    weight = n * (earlier / (n + earlier))
    residual = difference * math.sqrt(weight)
    return Spread(
        spread.repeats + 1,
        _norm(spread.norm, residual),
        max(spread.largest, residual),
        _norm(spread.sized_norm, difference * weight),
        spread.jump if spread.jump else difference * min(n, earlier),
    )


@jitable
def _joined(tally: Tally, n: int, mean: float, spread: Spread) -> Tally:
    return Tally(tally.n + n, tally.mean + (mean - tally.mean) * (n / (tally.n + n)), spread)


@jitable
def with_batch(own: Tally, pool: PooledTally, n: int, mean: float) -> tuple[Tally, PooledTally]:
    """An arm's tally, and the pool, after one more batch of that arm."""
    spread, pooled = own.spread, pool.overall.spread
    low, high, three = pool.lowest_repeated, pool.highest_repeated, pool.three_repeated
    if own.n:
        difference = abs(mean - own.mean)
        if difference <= ROUNDING * abs(mean):
            difference, apart = 0.0, 100 * ROUNDING * abs(mean)
            three = three or min(high - low, abs(mean - low), abs(mean - high)) > apart
            low, high = min(low, mean), max(high, mean)
        spread, pooled = _with_repeat(spread, difference, n, own.n), _with_repeat(pooled, difference, n, own.n)
    overall = _joined(pool.overall, n, mean, pooled)
    return _joined(own, n, mean, spread), PooledTally(
        overall, min(pool.lowest, mean), max(pool.highest, mean), low, high, three
    )


@dataclass
class Tallies:
    by_arm: dict[int, Tally] = field(default_factory=dict)
    batches: int = 0
    pool: PooledTally = NO_SAMPLES

    def __getitem__(self, arm: int) -> Tally:
        return self.by_arm.get(arm, UNSAMPLED)

    def copy(self) -> "Tallies":
        return replace(self, by_arm=self.by_arm.copy())

    def add(self, arm: int, n: int, mean: float) -> None:
        self.by_arm[arm], self.pool = with_batch(self[arm], self.pool, n, mean)
        self.batches += 1


FEWEST_REPEATS = 4
UNSEEN_JUMPS = 3  # a rare event may be this many occurrences short of its due
QUIETER = 2  # skewed noise looks quiet just when its mean is low, so an arm must be clearly quieter than the rest


@jitable
def _padded(spread: Spread, log_inv_delta: float) -> float:
    """The residuals' root mean square, widened as Student's t is for few of them, or for rare jumps if that is more."""
    exponent = 2 * log_inv_delta / spread.repeats
    for_few = spread.norm * math.sqrt(math.expm1(exponent) / (2 * log_inv_delta)) if exponent < 700 else math.inf
    for_rare = math.hypot(spread.norm, math.sqrt(UNSEEN_JUMPS) * spread.largest) / math.sqrt(spread.repeats)
    return max(for_few, for_rare)


@jitable
def seems_noise_free(pool: PooledTally) -> bool:
    """No repeat has differed, at three distinct values. Two values might still be Bernoulli samples."""
    return pool.three_repeated and not pool.overall.spread.norm


@jitable
def _without_spread(pool: PooledTally, tally: Tally, threshold: float) -> float:
    """σ when no repeat has differed yet. It allows for unseen jumps as large as the range of all the means."""
    if seems_noise_free(pool):
        return 0.0
    reach = max(pool.highest, threshold) - min(pool.lowest, threshold)
    if pool.lowest == pool.highest and pool.lowest in (0.0, 1.0):
        reach = max(reach, 1.0)
    return reach * min(0.5, math.sqrt(UNSEEN_JUMPS / tally.n))


@cold
def learnt_sigma(pool: PooledTally, tally: Tally, threshold: float, log_inv_delta: float, trust_quiet: bool) -> float:
    """A cautious σ for one arm, for a bound at this level. With `trust_quiet`, it may be below the pooled σ."""
    own, pooled = tally.spread, pool.overall.spread
    if pooled.repeats < FEWEST_REPEATS:
        return math.inf
    usual = max(_padded(pooled, log_inv_delta), pooled.sized_norm / math.sqrt(pool.overall.n)) if pooled.norm else 0.0
    if not own.repeats:  # a lone batch may be far out by noise alone
        return max(usual, math.sqrt(tally.n) * max(abs(tally.mean - threshold), abs(tally.mean - pool.overall.mean)))
    if not pooled.norm:
        return _without_spread(pool, tally, threshold)
    # Discrete samples with a rare value give equal batches now and then. Only then are unseen jumps allowed for.
    jump = 0.0 if pool.lowest_repeated == math.inf else own.jump if own.jump else pooled.jump
    for_rare = math.hypot(own.sized_norm, math.sqrt(UNSEEN_JUMPS) * jump) / math.sqrt(tally.n)
    if own.norm and trust_quiet:
        usual = min(usual, QUIETER * _padded(own, log_inv_delta))
    return max(usual, own.norm / math.sqrt(own.repeats), for_rare)
