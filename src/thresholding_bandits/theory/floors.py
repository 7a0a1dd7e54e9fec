"""Floors: lower bounds on the worst-case regret of every strategy, in units of σ/√T. Proofs: docs/proofs/floors.md.

Each inequality holds at every gap, so an inexact maximum only weakens a floor.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import log_expit, ndtri_exp

from . import mixture, ramps
from .exact import maximise
from .laws import Bernoulli, Gaussian, Law, kl

MONOTONE = ("increasing", "decreasing")
ENDS = 5  # the concave problems whose means are all ±Δ
MOST_ARMS_WEIGHED = 2**14  # beyond it, the blocks of arms are too coarse to gain much


class Floor(NamedTuple):
    gap: float
    regret: float


def _at_best_gap(law: Law, loss: Callable[[float], float], largest: float) -> Floor:
    """`loss` is the regret over the gap."""
    largest = min(largest, law.largest_gap)
    share, regret = maximise(lambda share: share * loss(share * largest), 1)
    return Floor(float(share * largest), float(regret * largest))


def _by_lemma(law: Law, log_sizes: Any, layers: int = 1) -> Floor:
    miss = law.miss(log_sizes)
    return _at_best_gap(law, lambda gap: np.sum(miss(gap)) / layers, 3 + max(0, -ndtri_exp(np.min(log_sizes))))


def _disjoint_answers(law: Law, problems: int) -> Floor:
    return _by_lemma(law, -math.log(problems))


def _single_peak(law: Law, arms: int) -> Floor:
    return _at_best_gap(law, lambda gap: law.peak_missed(gap, arms), 2 * math.sqrt(arms))


def _hypercube(law: Law, arms: int) -> Floor:
    def wrong(gap: float) -> float:
        evidence, above = law.evidence(gap, arms)
        log_right = np.append(0, np.maximum(float(arms) * log_expit(evidence), -600))
        chances = np.concatenate([[0], above, [1]])
        spent = np.append(0, np.cumsum(np.diff(chances) * np.exp(-log_right)))
        return 1 - float(np.interp(1, spent, chances))

    return _at_best_gap(law, wrong, math.sqrt(arms) * (math.sqrt(math.log(arms)) + 1))


def _weighted_ramps(arms: int) -> Floor:
    gap = 1 + math.log(math.log(arms)) / 2.3  # near the best, which is flat
    return Floor(gap, ramps.weighted_floor(ramps.interval_losses(ramps.ramp_pairs(arms)), gap)[0])


@cache
def floors_by_family(shape: str, arms: int, law: Law) -> dict[str, Floor]:
    """A family of a narrower shape is left out where one listed here is never easier."""
    if arms < 3:
        raise ValueError("a lower bound needs 3 arms or more")
    if shape in MONOTONE:
        return {"step" if shape == "increasing" else "mirrored-step": _disjoint_answers(law, arms + 1)}
    if shape == "concave":
        found = {
            "ends": _disjoint_answers(law, ENDS),
            "two-scales": _by_lemma(law, ramps.log_sizes(arms), ramps.LAYERS),
        }
        weighed = arms <= MOST_ARMS_WEIGHED and isinstance(law, Gaussian)
        return found | {"weighted-ramps": _weighted_ramps(arms)} if weighed else found
    if shape == "unimodal":
        return {"intervals": _disjoint_answers(law, arms * (arms + 1) // 2 + 1), "single-peak": _single_peak(law, arms)}
    if shape == "any":
        signs = max(_hypercube(law, arms), _by_lemma(law, -arms * math.log(2)), key=lambda each: each.regret)
        found = {"hypercube": signs, "single-peak": _single_peak(law, arms)}
        mixed = arms <= mixture.MOST_ARMS and isinstance(law, Gaussian)
        return found | {"mixture": Floor(*mixture.mixture_floor(arms))} if mixed else found
    raise ValueError(f"there is no lower bound for the shape {shape!r}")


def highest_floor(shape: str, arms: int, law: Law) -> tuple[str, Floor]:
    """The floor, after the name of the family that proves it."""
    return max(floors_by_family(shape, arms, law).items(), key=lambda each: each[1].regret)


def floor(shape: str, arms: int) -> Floor:
    """For Gaussian arms, and every budget."""
    return highest_floor(shape, arms, Gaussian())[1]


def bernoulli_floor(shape: str, arms: int, budget: int) -> Floor:
    """For Bernoulli arms and a threshold of ½, with σ = ½."""
    return highest_floor(shape, arms, Bernoulli(budget))[1]


def stopping_time_floor(shape: str, arms: int, delta: float) -> float:
    """A lower bound on an (ε, δ)-PAC strategy's worst expected stopping time, for δ ≤ ½, in σ²/ε²."""
    if shape == "any":
        return arms * kl(1 - delta, delta / arms) / 2
    if shape in MONOTONE:
        return 2 * kl(1 - delta, 1 / (arms + 1))
    if shape == "unimodal":
        return arms * kl(1 - delta, delta) / 2
    if shape == "concave":
        sizes = np.minimum(np.exp(ramps.log_sizes(arms)), 1 - delta)
        on_scales = (loss**2 * kl(1 - delta, size) for loss, size in zip(ramps.LOSSES, sizes))
        return 2 * float(max(kl(1 - delta, 1 / ENDS), *on_scales))
    raise ValueError(f"there is no lower bound on the stopping time for the shape {shape!r}")
