"""Confidence sequences for the mean over a *window*, which is a run of neighbouring sampled arms.

They are Robbins's normal mixture, on the window's pooled samples. Proof: docs/proofs/certificate.md, section 1.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..stats.arm_stats import gap_from
from ..stats.tallies import Tally


class Windows(NamedTuple):
    """Window i pools the listed arms from number first[i] to last[i]. The single arms come first, in order.

    Some arm in it has a mean of at least threshold + lower[i], and some arm at most threshold + upper[i].
    """

    first: NDArray[np.intp]
    last: NDArray[np.intp]
    gap: NDArray[np.float64]  # the samples' mean, less the threshold
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]


def windows(
    threshold: float,
    tallies: Sequence[Tally],
    singles: Sequence[tuple[float, float]],
    sigmas: Sequence[float],
    log_inv_delta: float,
) -> Windows:
    """The arms' own intervals and, unless their level is infinite, one for every run of 2, 4, 8 … of the arms."""
    n, gap = np.array([(tally.n, gap_from(tally.mean, threshold)) for tally in tallies], float).T
    total, error, width, first = n * gap, np.sqrt(n) * sigmas, 1, np.arange(len(n))
    parts = [(first, first, gap, *np.array(singles).T)]
    while log_inv_delta < math.inf and len(n) > width:
        # Sums of two halves: differences of running totals would lose a small arm beside a large one.
        n, total = n[:-width] + n[width:], total[:-width] + total[width:]
        error, width = np.hypot(error[:-width], error[width:]), 2 * width
        first, some = np.arange(len(n)), np.maximum(n, 1)
        errors = np.sqrt((1 + 1 / some) * (np.log1p(some) + 2 * log_inv_delta))  # `normal_mixture_radius`, for an array
        gap, radius = total / some, np.where(n > 0, error / some * errors, np.inf)
        parts.append((first, first + width - 1, gap, gap - radius, gap + radius))
    return Windows(*map(np.concatenate, zip(*parts)))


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
