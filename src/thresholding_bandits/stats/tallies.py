"""Batches of samples, summed up by arm."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..jit import cold, jitable

ROUNDING = 1e-14  # means this close, relative to their size, are equal


class Spread(NamedTuple):
    """How batches differed from earlier ones of their arm. Each residual has the variance of one sample."""

    repeats: int
    norm: float  # the root of the residuals' sum of squares, which itself could overflow
    largest: float
    sized_norm: float  # `norm` with squares weighted by their samples, so each turn of a coin counts alike
    jump: float  # how far one sample would have had to stray, to cause the first difference alone


class Tally(NamedTuple):
    n: int
    mean: float
    spread: Spread


class Pool(NamedTuple):
    """All the arms together."""

    overall: Tally  # its spread is pooled within arms
    lowest: float
    highest: float
    lowest_repeated: float  # of the means that a repeat gave exactly
    highest_repeated: float
    three_repeated: bool


UNSAMPLED = Tally(0, 0.0, Spread(0, 0.0, 0.0, 0.0, 0.0))
EMPTY_POOL = Pool(UNSAMPLED, math.inf, -math.inf, math.inf, -math.inf, False)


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
def with_batch(own: Tally, pool: Pool, n: int, mean: float) -> tuple[Tally, Pool]:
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
    return _joined(own, n, mean, spread), Pool(
        overall, min(pool.lowest, mean), max(pool.highest, mean), low, high, three
    )


@dataclass
class Tallies:
    by_arm: dict[int, Tally] = field(default_factory=dict)
    batches: int = 0
    pool: Pool = EMPTY_POOL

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
def _padded(spread: Spread, nats: float) -> float:
    """The measured σ, widened as Student's t is for few repeats, or for rare jumps if that is more."""
    exponent = 2 * nats / spread.repeats
    for_few = spread.norm * math.sqrt(math.expm1(exponent) / (2 * nats)) if exponent < 700 else math.inf
    for_rare = math.hypot(spread.norm, math.sqrt(UNSEEN_JUMPS) * spread.largest) / math.sqrt(spread.repeats)
    return max(for_few, for_rare)


@jitable
def seems_noise_free(pool: Pool) -> bool:
    """No repeat has differed, at three values. Two might still be coins that have not yet turned."""
    return pool.three_repeated and not pool.overall.spread.norm


@jitable
def _without_spread(pool: Pool, tally: Tally, threshold: float) -> float:
    if seems_noise_free(pool):
        return 0.0
    reach = max(pool.highest, threshold) - min(pool.lowest, threshold)
    if pool.lowest == pool.highest and pool.lowest in (0.0, 1.0):
        reach = max(reach, 1.0)
    return reach * min(0.5, math.sqrt(UNSEEN_JUMPS / tally.n))


@cold
def learnt_sigma(pool: Pool, tally: Tally, threshold: float, nats: float, trust_quiet: bool) -> float:
    """σ for a bound that may fail with chance exp(−nats). With `trust_quiet`, it may be below the pooled σ."""
    own, pooled = tally.spread, pool.overall.spread
    if pooled.repeats < FEWEST_REPEATS:
        return math.inf
    usual = max(_padded(pooled, nats), pooled.sized_norm / math.sqrt(pool.overall.n)) if pooled.norm else 0.0
    if not own.repeats:  # a lone batch may be far out by noise alone
        return max(usual, math.sqrt(tally.n) * max(abs(tally.mean - threshold), abs(tally.mean - pool.overall.mean)))
    if not pooled.norm:
        return _without_spread(pool, tally, threshold)
    # Coins that seldom turn give equal batches now and then. Other noise is not suspected of hiding a jump in each.
    jump = 0.0 if pool.lowest_repeated == math.inf else own.jump if own.jump else pooled.jump
    for_rare = math.hypot(own.sized_norm, math.sqrt(UNSEEN_JUMPS) * jump) / math.sqrt(tally.n)
    if own.norm and trust_quiet:
        usual = min(usual, QUIETER * _padded(own, nats))
    return max(usual, own.norm / math.sqrt(own.repeats), for_rare)
