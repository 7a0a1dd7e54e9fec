"""Each arm's typical reading, a mean or a quantile, with a confidence sequence for it in the readings' own units.

A quantile's lies between two order statistics, and inverts the Bernoulli e-value. Proof: docs/proofs/certificate.md,
section 5.
"""

import math
from bisect import bisect_left, insort
from dataclasses import dataclass, field
from typing import NamedTuple

from ..stats.assumptions import Assumptions
from ..stats.confidence_sequences import bernoulli_log_e_value, confidence_sequence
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

    def span(self, arm: int, log_inv_delta: float) -> Span:
        pool, tally = self.tallies.pool, self.tallies[arm]
        centre = pool.overall.mean  # a learnt σ allows for unseen jumps as far as the threshold, but there is none here
        low, high = confidence_sequence(
            self.assumed._replace(threshold=centre, epsilon=0.0).interval_params, pool, tally, log_inv_delta
        )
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

    def span(self, arm: int, log_inv_delta: float) -> Span:
        """A value is ruled out once too many readings reach it, or too few, for a Bernoulli mean of `share`."""
        if arm in self.fixed:
            return Span(*[self.fixed[arm]] * 3)
        readings, share = self.readings[arm], self.share
        n, due = len(readings), max(1, math.ceil(share * len(readings) - 1e-9))

        def refutes(heads: int) -> bool:
            return bernoulli_log_e_value(heads / n, n, share) >= log_inv_delta

        too_many = bisect_left(range(n + 1), True, due, key=refutes)
        enough = bisect_left(range(n + 1), True, 0, due, key=lambda heads: not refutes(heads))
        low, high = readings[-too_many] if too_many <= n else -math.inf, readings[-enough] if enough else math.inf
        return Span(low, readings[-due], high)

    def copy(self) -> "Quantiles":
        return Quantiles(self.share, self.fixed, {arm: each[:] for arm, each in self.readings.items()})


Typical = Means | Quantiles
