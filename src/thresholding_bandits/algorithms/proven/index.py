"""Index: a nearly best arm, with no logarithm in its shortfall. See docs/proofs/unimodal.md."""

import math
from typing import Any

import numpy as np

from ...base import Pull, Rng
from ...jit import jitable
from ..parts.index_policy import arm_of, enter, new_tournament, play, rescore


@jitable
def nearly_best(pull: Pull, listed: Any, budget: int, threshold: float, sigma: float, rng: Rng) -> int:
    """One of the listed arms. The budget is at least twice their number."""
    size = len(listed)
    bonus, tournament = sigma * math.sqrt((budget - size) / (2 * size)), new_tournament(size, rng)
    totals, counts = np.empty(size), np.empty(size)
    for key in range(size):
        totals[key], counts[key] = bonus + (pull(listed[arm_of(tournament, key)], 1) - threshold), 1
        enter(tournament, key, totals[key])
    key = play(tournament)
    # The answer is the arm of a uniformly random round, so later rounds need not be played.
    for _ in range(int(rng.random() * (budget - size))):
        totals[key] += pull(listed[arm_of(tournament, key)], 1) - threshold
        counts[key] += 1
        key = rescore(tournament, key, totals[key] / counts[key])
    return int(listed[arm_of(tournament, key)])
