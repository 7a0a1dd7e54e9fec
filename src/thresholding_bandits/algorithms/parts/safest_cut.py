"""The closing stage of a monotone search: from the samples to a cut that risks little."""

import math

from ..base import jitable
from .readings import Readings, noise_near

STANDARD_ERRORS = 1.0


@jitable
def gap_bound(readings: Readings, nearest: int, direction: int, sigma: float) -> float:
    """An upper bound on the size of a gap beside the cut. Gaps grow outwards, so outer arms may be pooled in."""
    bound, total, samples = math.inf, 0.0, 0.0
    for place in range(nearest, len(readings) if direction > 0 else -1, direction):
        total += direction * readings[place].gap * readings[place].samples
        samples += readings[place].samples
        bound = min(bound, (total + STANDARD_ERRORS * sigma * math.sqrt(samples)) / samples)
    return bound


@jitable
def likeliest_split(evidence: list[float]) -> int:
    """How many entries to call below, given the evidence that each is above."""
    split, least, total = 0, 0.0, 0.0
    for place in range(len(evidence)):
        total += evidence[place]
        if total < least:
            split, least = place + 1, total
    return split


@jitable
def safest_cut(readings: Readings, evidence: list[float], arms: int, sigma: float) -> int:
    """Split the sampled arms where their evidence agrees best, and give the unsampled arms there the safer label.

    Those arms could hide a jump of any height, so they all go with the neighbour further from the threshold.
    """
    split = likeliest_split(evidence)
    sigma = noise_near(readings, min(split, len(readings) - 1), sigma).sigma
    if gap_bound(readings, split - 1, -1, sigma) < gap_bound(readings, split, 1, sigma):
        return readings[split - 1].arm + 1
    return readings[split].arm if split < len(readings) else arms
