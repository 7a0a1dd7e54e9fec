"""What is asked about the arms, and what is taken on trust."""

import math
from typing import NamedTuple

MONOTONE = ("increasing", "decreasing")
FEW_ARMS = 8  # so few that the shape can't repay a share of δ
MANY_ARMS = 32  # more than a search for a crossing will sample
WINDOWS_SHARE = 1 / 8
PEAK_SHARE = 3 / 8
POOLED_SHARE = 5 / 8


class Ruler(NamedTuple):
    """All that one arm's interval rests on, as plain numbers for kernels."""

    threshold: float
    sigma: float  # 0 if it is learnt, or if readings are exact
    learnt: bool
    least: float  # samples lie from here up to least + width, if that is not 0
    width: float
    aim: float  # the gap at which intervals are to be narrowest, or 0


class Shares(NamedTuple):
    """How δ is shared out. Each share is given in nats, as −log of its chance."""

    single: float
    by_rank: bool  # the j-th arm to be sampled gets only 1/j of `single`
    peak: float  # for the one arm with the highest mean; infinite if it has no share of its own
    window: float
    pooled: float  # for each of the two pooled bets


class Assumptions(NamedTuple):
    arms: int
    threshold: float
    shape: str
    sigma: float | None  # None if it is learnt from the samples
    bounds: tuple[float, float] | None = None  # then sigma is half their distance
    aim: float = 0.0
    drifting: bool = False  # a mean may wander, on its own side of the threshold

    @property
    def ruler(self) -> Ruler:
        least, most = self.bounds or (0.0, 0.0)
        sigma = float(self.sigma or 0)
        return Ruler(float(self.threshold), sigma, self.sigma is None, least, most - least, float(self.aim))

    def shares(self, delta: float) -> Shares:
        nats, arms = -math.log(delta), math.log(self.arms)
        if self.shape == "any" or self.arms <= FEW_ARMS:
            return Shares(nats + arms, False, math.inf, math.inf, math.inf)
        peak = PEAK_SHARE if self.shape not in MONOTONE else 0
        pooled = POOLED_SHARE if self.shape in MONOTONE and self.aim else 0
        by_rank = self.arms > MANY_ARMS and self.shape != "unimodal"
        single = nats - math.log(1 - WINDOWS_SHARE - peak - pooled) + (math.log1p(arms) if by_rank else arms)
        peak, pooled = (nats - math.log(share) if share else math.inf for share in (peak, pooled / 2))
        return Shares(single, by_rank, peak, nats + 2 * arms - math.log(2 * WINDOWS_SHARE), pooled)
