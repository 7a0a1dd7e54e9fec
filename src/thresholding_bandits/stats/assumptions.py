"""What is assumed about the arms, and how a union bound splits δ among the certificate's parts.

Proof: docs/proofs/certificate.md, section 3.
"""

import math
from typing import NamedTuple

MONOTONE = ("increasing", "decreasing")
FEW_ARMS = 8  # so few that the shape can't repay a share of δ
MANY_ARMS = 32  # more than a search for a crossing will sample
WINDOWS_SHARE = 1 / 8
PEAK_SHARE = 3 / 8
POOLED_SHARE = 5 / 8


class IntervalParams(NamedTuple):
    """All that one arm's confidence sequence rests on, as plain numbers for kernels."""

    threshold: float
    sigma: float  # 0 if it is learnt, or if readings are exact
    learnt: bool
    least: float  # samples lie from here up to least + width, if that is not 0
    width: float
    epsilon: float  # the gap at which intervals are to be narrowest, or 0


class DeltaSplit(NamedTuple):
    """Each part's share of δ, as log(1/share). It is infinite for a part that is not used."""

    single: float  # for each arm's own confidence sequence
    by_rank: bool  # the j-th arm to be sampled gets only 1/j of that share, which pays when few arms are sampled
    peak: float  # for a second confidence sequence, which need hold only for the arm with the highest mean
    window: float  # for each run of neighbouring arms
    pooled: float  # for each of the two pooled e-values of a monotone shape


class Assumptions(NamedTuple):
    arms: int
    threshold: float
    shape: str
    sigma: float | None  # None if it is learnt from the samples
    bounds: tuple[float, float] | None = None  # then sigma is half their distance
    epsilon: float = 0.0  # of the PAC target, or 0 if there is none
    drifting: bool = False  # a mean may wander, on its own side of the threshold

    @property
    def interval_params(self) -> IntervalParams:
        least, most = self.bounds or (0.0, 0.0)
        sigma = float(self.sigma or 0)
        return IntervalParams(
            float(self.threshold), sigma, self.sigma is None, least, most - least, float(self.epsilon)
        )

    def delta_split(self, delta: float) -> DeltaSplit:
        whole, log_arms = -math.log(delta), math.log(self.arms)
        if self.shape == "any" or self.arms <= FEW_ARMS:
            return DeltaSplit(whole + log_arms, False, math.inf, math.inf, math.inf)
        peak_share = PEAK_SHARE if self.shape not in MONOTONE else 0
        pooled_share = POOLED_SHARE if self.shape in MONOTONE and self.epsilon else 0
        arms_share = 1 - WINDOWS_SHARE - peak_share - pooled_share
        by_rank = self.arms > MANY_ARMS and self.shape != "unimodal"
        single = whole - math.log(arms_share) + (math.log1p(log_arms) if by_rank else log_arms)
        peak, pooled = (whole - math.log(share) if share else math.inf for share in (peak_share, pooled_share / 2))
        return DeltaSplit(single, by_rank, peak, whole + 2 * log_arms - math.log(2 * WINDOWS_SHARE), pooled)
