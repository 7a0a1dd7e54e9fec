"""The closing stage of a monotone search: from the samples to a cut that risks little."""

import math
from typing import NamedTuple

from ..base import jitable

STANDARD_ERRORS = 1.0


class Readings(NamedTuple):
    """The arms sampled so far, in order, with the sums of (sample − threshold) and their counts."""

    arms: list[int]
    totals: list[float]
    counts: list[int]


@jitable
def no_readings() -> Readings:
    # Comprehensions, because numba can't type a bare [].
    return Readings([0 for _ in range(0)], [0.0 for _ in range(0)], [0 for _ in range(0)])


@jitable
def record(readings: Readings, arm: int, gap: float, batch: int) -> None:
    arms, totals, counts = readings
    place = 0
    while place < len(arms) and arms[place] < arm:
        place += 1
    if place == len(arms) or arms[place] != arm:
        arms.insert(place, arm)
        totals.insert(place, 0.0)
        counts.insert(place, 0)
    totals[place] += gap * batch
    counts[place] += batch


@jitable
def gap_bound(readings: Readings, nearest: int, direction: int, sigma: float) -> float:
    """An upper bound on the size of a gap beside the cut. Gaps grow outwards, so outer arms may be pooled in."""
    bound, total, count = math.inf, 0.0, 0.0
    for place in range(nearest, len(readings.arms) if direction > 0 else -1, direction):
        total += direction * readings.totals[place]
        count += readings.counts[place]
        bound = min(bound, (total + STANDARD_ERRORS * sigma * math.sqrt(count)) / count)
    return bound


@jitable
def safest_cut(readings: Readings, arms: int, sigma: float) -> int:
    """Split the sampled arms where their sums agree best, and give the unsampled arms there the safer label.

    Those arms could hide a jump of any height, so they all go with the neighbour further from the threshold.
    """
    split, least, total = 0, 0.0, 0.0
    for place in range(len(readings.arms)):
        total += readings.totals[place]
        if total < least:
            split, least = place + 1, total
    if gap_bound(readings, split - 1, -1, sigma) < gap_bound(readings, split, 1, sigma):
        return readings.arms[split - 1] + 1
    return readings.arms[split] if split < len(readings.arms) else arms
