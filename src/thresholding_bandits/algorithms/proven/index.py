"""Index: a nearly best arm, with no logarithm in its shortfall. See docs/proofs/unimodal.md."""

import math
from typing import Any

import numpy as np

from ...base import Pull, Rng
from ...jit import jitable
from ..parts.index_policy import arm_of, enter, play, random_seats, rescore


@jitable
def nearly_best(pull: Pull, listed: Any, budget: int, threshold: float, sigma: float, rng: Rng) -> int:
    """One of the listed arms. The budget is at least twice their number."""
    size = len(listed)
    bonus, tournament = sigma * math.sqrt((budget - size) / (2 * size)), random_seats(size, rng)
    totals, counts = np.empty(size), np.empty(size)
    for seat in range(size):
        totals[seat], counts[seat] = bonus + (pull(listed[arm_of(tournament, seat)], 1) - threshold), 1
        enter(tournament, seat, totals[seat])
    seat = play(tournament)
    # The answer is the arm of a uniformly random round, so later rounds need not be played.
    for _ in range(int(rng.random() * (budget - size))):
        totals[seat] += pull(listed[arm_of(tournament, seat)], 1) - threshold
        counts[seat] += 1
        seat = rescore(tournament, seat, totals[seat] / counts[seat])
    return int(listed[arm_of(tournament, seat)])
