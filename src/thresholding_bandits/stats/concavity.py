"""Bounds from concavity: a mean is above every chord that spans it, and below every chord's extension.

The best chords join corners of the upper convex hull of the lower bounds. Proof: docs/proofs/certificate.md, section 4.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..jit import jitable


def _on_chord(arms: Sequence[int], values: Sequence[float], left: int, middle: int, right: int) -> float:
    share = (arms[middle] - arms[left]) / (arms[right] - arms[left])
    return values[left] * (1 - share) + values[right] * share


def _extend_hull(hull: list[int], arms: Sequence[int], lower: Sequence[float], index: int) -> None:
    if lower[index] > -math.inf:
        while len(hull) > 1 and lower[hull[-1]] <= _on_chord(arms, lower, hull[-2], hull[-1], index):
            hull.pop()
        hull.append(index)


def chords(arms: Sequence[int], lower: Sequence[float]) -> Iterator[tuple[int, int, int, float]]:
    """(left, middle, right, height): the highest chord between lower bounds, over each index that has one."""
    hull: list[int] = []
    for index in range(len(arms)):
        _extend_hull(hull, arms, lower, index)
    for left, right in pairwise(hull):
        for middle in range(left + 1, right):
            yield left, middle, right, _on_chord(arms, lower, left, middle, right)


@jitable
def extended(lower: float, run: int, upper: float, reach: int) -> float:
    """The line that rises from `lower` to `upper` in `run` arms, `reach` arms further on."""
    if reach == 0 or upper == lower:
        return upper
    if reach >> 60 > run:  # the ratio might not fit a float
        return upper if upper < lower else math.inf
    return upper + (upper - lower) * (reach / run) if upper - lower < math.inf else math.inf


def cap_rightwards(arms: Sequence[int], end: int, lower: Sequence[float], upper: list[float]) -> list[float]:
    """Lowers `upper` by extending chords to the right. Returns a bound for the unlisted arms after each."""
    hull: list[int] = []
    between = []
    for index, (arm, following) in enumerate(pairwise([*arms, end])):

        def cap(reach: int, index: int = index, arm: int = arm) -> float:
            return min(
                (extended(lower[corner], arm - arms[corner], upper[index], reach) for corner in hull), default=math.inf
            )

        between.append(max(cap(1), cap(following - arm - 1)))
        if index + 1 < len(arms):
            upper[index + 1] = min(upper[index + 1], cap(following - arm))
        _extend_hull(hull, arms, lower, index)
    return between
