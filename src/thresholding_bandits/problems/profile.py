"""A problem's means before scaling: levels in [−1, 1], linear between knots, with the threshold at 0."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base import Rng


class Profile(NamedTuple):
    knots: Sequence[int]  # empty when there is a level for each arm
    levels: Sequence[float] | NDArray[np.float64]
    peak: int  # an arm with the highest level; -1 unless the levels are unimodal


Draw = Callable[[Rng, int], Profile]


def through(arms: int, points: Iterable[tuple[int, float]]) -> Profile:
    """The unimodal profile through points given left to right, and flat beyond the first and the last.

    Points may lie off the ends. Of two points on one arm the higher stands, so that a peak survives.
    """
    at: dict[int, float] = {}
    for arm, level in points:
        at[arm] = max(level, at.get(arm, level))
    places = list(at)
    knots = [0, *(arm for arm in places if 0 < arm < arms - 1), arms - 1][: min(arms, len(places) + 2)]
    levels = [at[arm] if arm in at else _between(at, places, arm) for arm in knots]
    return Profile(knots, levels, knots[levels.index(max(levels))])


def _between(at: dict[int, float], places: list[int], arm: int) -> float:
    if arm < places[0] or arm > places[-1]:
        return at[places[0] if arm < places[0] else places[-1]]
    left = max(place for place in places if place < arm)
    right = min(place for place in places if place > arm)
    return at[left] + (at[right] - at[left]) * ((arm - left) / (right - left))


def unstructured(levels: NDArray[np.float64]) -> Profile:
    return Profile((), levels, -1)


def mirrored(profile: Profile, arms: int) -> Profile:
    knots = [arms - 1 - knot for knot in reversed(profile.knots)]
    return Profile(knots, profile.levels[::-1], arms - 1 - profile.peak)


def levels_of(profile: Profile, arms: int) -> NDArray[np.float64]:
    """Every arm's level, for a small K."""
    if len(profile.levels) == arms:
        return np.asarray(profile.levels, dtype=float)
    return np.interp(np.arange(arms), profile.knots, profile.levels)


def uniform_below(rng: Rng, count: int) -> int:
    """A uniform integer in 0 … count − 1, for a count of any size."""
    if count < 2**63:
        return int(rng.integers(count))
    return int.from_bytes(rng.bytes(count.bit_length() // 8 + 9)) % count


def log_uniform(rng: Rng, most: int) -> int:
    """An integer in 1 … most, with about the same chance for each octave."""
    low = 1 << int(rng.integers(max(most, 1).bit_length()))
    return min(low + uniform_below(rng, low), max(most, 1))
