"""What the floors need to know of the noise. Gaps are in units of σ/√T, with σ = ½ for coins."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri_exp, rel_entr
from scipy.stats import binom

Floats = NDArray[np.float64]
COIN_SIGMA = 0.5
SCORES = np.linspace(8, -4, 4001)
MOST_TOSSES = 10**15  # a float holds each count exactly
SMALLEST_SIZE = 1e-300  # a larger size only weakens a floor


def kl(p: float, q: float) -> float:
    return float(rel_entr(p, q) + rel_entr(1 - p, 1 - q))


@dataclass(frozen=True)
class Gaussian:
    largest_gap = math.inf

    def miss(self, log_size: Any) -> Callable[[float], Any]:
        """By gap, the chance that the best test of this size misses a shift of every sample by the gap."""
        quantile = -ndtri_exp(log_size)
        return lambda gap: ndtr(quantile - gap)

    def evidence(self, gap: float, arms: int) -> tuple[Floats, Floats]:
        """Falling values of the hypercube's A/K, and the chance that it is above each."""
        each = gap / math.sqrt(arms)
        return 2 * each * (each + SCORES / math.sqrt(arms)), ndtr(-SCORES)

    def peak_missed(self, gap: float, arms: int) -> float:
        """The least chance of missing one arm at +gap among others at −gap."""
        share = 1 / arms
        unseen = math.exp(-2 * (gap / math.sqrt(arms)) ** 2 * (1 - share))
        return float(ndtr(-gap) + (1 - 2 * share) * unseen * ndtr(gap * (1 - 2 * share)))


@dataclass(frozen=True)
class Bernoulli:
    """The same three, for coins about a threshold of ½."""

    budget: int

    def __post_init__(self) -> None:
        if self.budget > MOST_TOSSES:
            raise ValueError("budget must be at most 10^15 for a lower bound on Bernoulli arms")

    @property
    def largest_gap(self) -> float:
        return 0.999 * math.sqrt(self.budget)  # a sure coin has no finite log-odds

    def _heads(self, gap: float) -> float:
        return (1 + gap / math.sqrt(self.budget)) / 2

    def miss(self, log_size: Any) -> Callable[[float], Any]:
        tosses, size = self.budget, np.maximum(np.exp(log_size), SMALLEST_SIZE)
        # The test that is randomised at this count. At any other count the formula would be a lower bound.
        count = tosses - binom.ppf(size, tosses, 0.5)
        chance = np.maximum(binom.pmf(count, tosses, 0.5), np.finfo(float).tiny)  # it underflows at a size of 1
        at_count = (size - binom.sf(count, tosses, 0.5)) / chance

        def miss(gap: float) -> Any:
            heads = self._heads(gap)
            return binom.cdf(count, tosses, heads) - at_count * binom.pmf(count, tosses, heads)

        return miss

    def evidence(self, gap: float, arms: int) -> tuple[Floats, Floats]:
        tosses, heads = self.budget, self._heads(gap)
        counts = tosses * heads + SCORES[::8] * math.sqrt(tosses * heads * (1 - heads))
        counts = np.unique(np.clip(np.round(counts), 0, tosses))[::-1]
        return math.log(heads / (1 - heads)) * (2 * counts - tosses) / arms, binom.sf(counts, tosses, heads)

    def peak_missed(self, gap: float, arms: int) -> float:
        lean = gap / math.sqrt(self.budget)
        divergence, surest = 2 * lean * math.atanh(lean) * self.budget / arms, 1 - 1e-15
        if kl(1 / arms, surest) <= divergence:
            return 0.0
        return 1 - float(brentq(lambda found: kl(1 / arms, found) - divergence, 1 / arms, surest))


Law = Gaussian | Bernoulli
