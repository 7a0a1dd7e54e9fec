"""Batches of samples, summed up by arm."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..jit import jitable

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
