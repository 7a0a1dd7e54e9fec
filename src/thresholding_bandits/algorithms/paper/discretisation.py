"""From arms on [0, 1] to equal bins (Appendix A). A bin is sampled at its centre, which keeps every shape."""

import math
from typing import Any

import numpy as np

from ...base import Answer

MAX_BINS = 2**52  # floats can't tell narrower bins apart


def bin_count(shape: str, budget: int, smoothness: float) -> int:
    if shape == "any":
        log_bins = (math.log(budget) - math.log(max(1, math.log(budget)))) / (2 * smoothness + 1)
    else:
        log_bins = math.log(budget) / (2 * smoothness + 1 if shape == "unimodal" else smoothness)
    return MAX_BINS if log_bins >= math.log(MAX_BINS) else max(1, round(math.exp(log_bins)))


def centre(arm: Any, bins: int) -> Any:
    return (arm + 0.5) / bins


def intervals(above: Answer, bins: int) -> np.ndarray:
    """A row (start, end) for each run of bins that are above."""
    if isinstance(above, range):
        ends = np.array([above.start, above.stop] if above else [])
    else:
        ends = np.flatnonzero(np.diff(above, prepend=False, append=False))
    return ends.reshape(-1, 2) / bins
