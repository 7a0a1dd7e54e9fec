"""Batches of samples, summed up by arm."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

ROUNDING = 1e-14  # means this close, relative to their size, are equal


class Spread(NamedTuple):
    """How batches differed from earlier ones of their arm. Each residual has the variance of one sample."""

    repeats: int = 0
    norm: float = 0.0  # the root of the residuals' sum of squares, which itself could overflow
    largest: float = 0.0
    sized_norm: float = 0.0  # `norm` with squares weighted by their samples, so each turn of a coin counts alike
    jump: float = 0.0  # how far one sample would have had to stray, to cause the first difference alone

    def with_repeat(self, difference: float, n: int, earlier: int) -> "Spread":
        weight = n * earlier / (n + earlier)
        residual = difference * math.sqrt(weight)
        return Spread(
            self.repeats + 1,
            math.hypot(self.norm, residual),
            max(self.largest, residual),
            math.hypot(self.sized_norm, difference * weight),
            self.jump or difference * min(n, earlier),
        )


class Tally(NamedTuple):
    n: int = 0
    mean: float = 0.0
    spread: Spread = Spread()


UNSAMPLED = Tally()


@dataclass
class Tallies:
    by_arm: dict[int, Tally] = field(default_factory=dict)
    batches: int = 0
    overall: Tally = UNSAMPLED  # its spread is pooled within arms
    lowest: float = math.inf
    highest: float = -math.inf
    repeated_values: frozenset[float] = frozenset()  # up to three means that a repeat gave exactly

    def __getitem__(self, arm: int) -> Tally:
        return self.by_arm.get(arm, UNSAMPLED)

    def copy(self) -> "Tallies":
        return replace(self, by_arm=self.by_arm.copy())

    def add(self, arm: int, n: int, mean: float) -> None:
        own, pooled = self[arm], self.overall.spread
        spread = own.spread
        if own.n:
            difference = abs(mean - own.mean)
            if difference <= ROUNDING * abs(mean):
                difference = 0.0
                if len(self.repeated_values) < 3:
                    self.repeated_values |= {float(f"{mean:.12g}")}
            spread, pooled = spread.with_repeat(difference, n, own.n), pooled.with_repeat(difference, n, own.n)
        self.by_arm[arm], self.overall = _joined(own, n, mean, spread), _joined(self.overall, n, mean, pooled)
        self.lowest, self.highest = min(self.lowest, mean), max(self.highest, mean)
        self.batches += 1


def _joined(tally: Tally, n: int, mean: float, spread: Spread) -> Tally:
    return Tally(tally.n + n, tally.mean + (mean - tally.mean) * (n / (tally.n + n)), spread)
