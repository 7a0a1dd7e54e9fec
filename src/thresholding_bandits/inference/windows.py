"""Confidence intervals that hold at every moment, for single arms and for runs of neighbouring arms."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .assumptions import Assumptions
from .noise import learnt_sigma
from .tallies import Tallies, Tally


class Windows(NamedTuple):
    """Window i pools the listed arms from number first[i] to last[i]. The single arms come first, in order.

    Some arm in it has a mean of at least threshold + lower[i], and some arm at most threshold + upper[i].
    """

    first: NDArray[np.intp]
    last: NDArray[np.intp]
    gap: NDArray[np.float64]  # the samples' mean, less the threshold
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]


def single_nats(assumed: Assumptions, sampled: int, delta: float) -> float:
    """−log of one arm's share of δ, when so many arms have been sampled."""
    if assumed.shape == "any":
        return math.log(assumed.arms) - math.log(delta)
    return math.log(2 * max(sampled, 1) * (1 + math.log(assumed.arms))) - math.log(delta)


def standard_errors(n: Any, nats: float) -> Any:
    """How many standard errors the mean of n samples ever strays, but for a chance of exp(−nats)."""
    return np.sqrt((1 + 1 / n) * (np.log1p(n) + 2 * nats))


def sigma_of(assumed: Assumptions, tallies: Tallies, tally: Tally, nats: float, trust_quiet: bool = True) -> float:
    return assumed.sigma or learnt_sigma(tallies, tally, assumed.threshold, nats, trust_quiet)


def windows(
    assumed: Assumptions, tallies: Tallies, arms: Sequence[int], sigmas: Sequence[float], delta: float
) -> Windows:
    """Each of the sorted `arms` alone and, if there is a shape, every run of 2, 4, 8 … of them."""
    n = np.array([tallies[arm].n for arm in arms], float)
    total = n * [assumed.gap(tallies[arm].mean) for arm in arms]
    error = np.sqrt(n) * sigmas
    nats, width, parts = single_nats(assumed, len(tallies.by_arm), delta), 1, []
    while True:
        first, some = np.arange(len(n)), np.maximum(n, 1)
        gap, radius = total / some, np.where(n > 0, error / some * standard_errors(some, nats), np.inf)
        parts.append((first, first + width - 1, gap, gap - radius, gap + radius))
        if assumed.shape == "any" or len(n) <= width:
            return Windows(*map(np.concatenate, zip(*parts)))
        # Sums of two halves: differences of running totals would lose a small arm beside a large one.
        n, total = n[:-width] + n[width:], total[:-width] + total[width:]
        error = np.hypot(error[:-width], error[width:])
        nats, width = 2 * math.log(assumed.arms) - math.log(delta), 2 * width


def _running_best(ends: NDArray[np.intp], values: NDArray[np.float64], size: int) -> NDArray[np.float64]:
    best = np.full(size, -np.inf)
    np.maximum.at(best, ends, values)
    return np.maximum.accumulate(best)


def best_up_to(found: Windows, values: NDArray[np.float64], size: int) -> NDArray[np.float64]:
    """For each listed arm, the highest value of a window that lies at or before it."""
    return _running_best(found.last, values, size)


def best_from(found: Windows, values: NDArray[np.float64], size: int) -> NDArray[np.float64]:
    """For each listed arm, the highest value of a window that lies at or after it."""
    return _running_best(size - 1 - found.first, values, size)[::-1]
