"""Each arm's typical reading, in the readings' own units, with bounds that hold at every moment."""

import math
from bisect import bisect_left, insort
from dataclasses import dataclass, field
from typing import NamedTuple

from ..stats.assumptions import Assumptions
from ..stats.confidence_sequences import coin_nats, interval
from ..stats.tallies import Tallies


class Span(NamedTuple):
    low: float
    typical: float
    high: float


@dataclass
class Means:
    assumed: Assumptions
    tallies: Tallies = field(default_factory=Tallies)

    def add(self, arm: int, n: int, mean: float) -> None:
        self.tallies.add(arm, n, mean)

    def arms(self) -> list[int]:
        return sorted(self.tallies.by_arm)

    def count(self, arm: int) -> int:
        return self.tallies[arm].n

    def span(self, arm: int, nats: float) -> Span:
        pool, tally = self.tallies.pool, self.tallies[arm]
        centre = pool.overall.mean  # a learnt σ allows for unseen jumps as far as the threshold, but there is none here
        low, high = interval(self.assumed._replace(threshold=centre, aim=0.0).ruler, pool, tally, nats)
        return Span(min(centre + low, tally.mean), tally.mean, max(centre + high, tally.mean))

    def copy(self) -> "Means":
        return Means(self.assumed, self.tallies.copy())


@dataclass
class Quantiles:
    """An arm's typical reading is the highest that `share` of its readings reach."""

    share: float
    fixed: dict[int, float]  # arms whose typical reading is known
    readings: dict[int, list[float]] = field(default_factory=dict)  # sorted

    def add(self, arm: int, n: int, reading: float) -> None:
        insort(self.readings.setdefault(arm, []), reading)

    def arms(self) -> list[int]:
        return sorted(self.readings.keys() | self.fixed.keys())

    def count(self, arm: int) -> int:
        return len(self.readings.get(arm, ()))

    def span(self, arm: int, nats: float) -> Span:
        """A level is ruled out once too many readings reach it, or too few, for a coin that lands with `share`."""
        if arm in self.fixed:
            return Span(*[self.fixed[arm]] * 3)
        readings, share = self.readings[arm], self.share
        n, due = len(readings), max(1, math.ceil(share * len(readings) - 1e-9))

        def refutes(heads: int) -> bool:
            return coin_nats(heads / n, n, share) >= nats

        too_many = bisect_left(range(n + 1), True, due, key=refutes)
        enough = bisect_left(range(n + 1), True, 0, due, key=lambda heads: not refutes(heads))
        low, high = readings[-too_many] if too_many <= n else -math.inf, readings[-enough] if enough else math.inf
        return Span(low, readings[-due], high)

    def copy(self) -> "Quantiles":
        return Quantiles(self.share, self.fixed, {arm: each[:] for arm, each in self.readings.items()})


Typical = Means | Quantiles
