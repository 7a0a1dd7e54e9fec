"""The monotone search with no budget: always sample the median of a posterior that is made from all samples so far.

As on a budget, the posterior is that of a step whose height the samples can only just locate. Here that height
falls as they add up, so each arm's evidence is weighed anew before each batch.
"""

import math
from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from ...inference.assumptions import Assumptions
from ...inference.tallies import Tallies
from ..parts.replay import Take

HEIGHT = 0.65
STEADY_NATS = 1.5
BATCHES_A_BIT = 10  # for each factor of e in the samples
LOOK_BACK = 16  # at an end, one batch in so many goes to the other end, which would show a reversed direction
FRACTION_BITS = 53
GOLDEN = (math.sqrt(5) - 1) / 2


class Follower:
    def __init__(self, assumed: Assumptions, take: Take) -> None:
        self.assumed, self.take = assumed, take
        self.tallies = Tallies()
        self.fences = [-1, assumed.arms]  # the sampled arms, and one off each end
        self.log_widths = np.array([math.log(assumed.arms + 1)])  # of the stretches between them
        # A row for each sampled arm: the sum of (sample − threshold), and ± its samples if it has shown no noise.
        self.sums = np.empty((0, 2))
        self.deviations = np.empty(0)  # √n × |mean − threshold| of each of the later half of the batches

    def _scale(self) -> float:
        """Near the crossing, batches stray from the threshold by noise alone. A given σ is only a bound on that."""
        if not self.deviations.any():
            return math.inf
        largest = self.deviations.max()
        return float(largest * np.sqrt(np.mean((self.deviations / largest) ** 2)))

    def _log_odds(self) -> NDArray[np.float64]:
        """That each sampled arm is above. One that has shown no noise counts at least as a coin that seldom turns."""
        totals, steady = self.sums.T
        pace = math.log(self.assumed.arms + 1) / max(self.tallies.overall.n, 1)
        odds, least = 2 * HEIGHT * math.sqrt(2 * pace) * (totals / self._scale()), STEADY_NATS * pace * steady
        return np.where(abs(least) > abs(odds), least, odds)

    def _median_arm(self) -> int:
        sign = -1 if self.assumed.shape == "increasing" else 1
        logs = self.log_widths + sign * np.append(0, self._log_odds().cumsum())
        weights = np.exp(logs - logs.max())
        reached = weights.cumsum()
        cell = int(reached.searchsorted(reached[-1] / 2))
        share = min(max(1 - (reached[cell] - reached[-1] / 2) / weights[cell], 0), 1)
        # Dithering takes turns on the two arms beside a likely crossing. Random numbers would do it too, but a
        # simulation that gives its noise the same seed would then tie the choice of arm to the sample.
        ticks, dither = (int(each * 2**FRACTION_BITS) for each in (share, self.tallies.batches * GOLDEN % 1))
        offset = ((self.fences[cell + 1] - self.fences[cell]) * ticks + dither) >> FRACTION_BITS
        return min(max(self.fences[cell] + offset, 0), self.assumed.arms - 1)

    def _add(self, arm: int, n: int, mean: float) -> None:
        place = bisect_left(self.fences, arm) - 1
        if not self.tallies[arm].n:
            halves = [math.log(arm - self.fences[place]), math.log(self.fences[place + 1] - arm)]
            self.log_widths = np.concatenate([self.log_widths[:place], halves, self.log_widths[place + 1 :]])
            self.sums = np.insert(self.sums, place, 0, axis=0)
            self.fences.insert(place + 1, arm)
        self.tallies.add(arm, n, mean)
        tally = self.tallies[arm]
        gap = self.assumed.gap(tally.mean)
        steady = tally.n if tally.spread.repeats and not tally.spread.norm else 0
        self.sums[place] = tally.n * gap, math.copysign(steady, gap)
        deviations = np.append(self.deviations, math.sqrt(n) * abs(self.assumed.gap(mean)))
        self.deviations = deviations[-((self.tallies.batches + 1) // 2) :]

    def sample(self) -> None:
        """Take one batch."""
        arm, last = self._median_arm(), self.assumed.arms - 1
        if arm in (0, last) and self.tallies.batches % LOOK_BACK == 0:
            arm = last - arm
        arm, batches = self.take(arm, 1 + self.tallies.overall.n // (BATCHES_A_BIT * self.assumed.arms.bit_length()))
        for batch in batches:
            self._add(arm, *batch)
