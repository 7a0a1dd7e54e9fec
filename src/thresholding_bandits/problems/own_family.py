"""A researcher's family of problems: a function that draws a member, whose every answer is checked."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base import Rng
from .profile import Profile
from .shapes import has_shape

SIGNATURE = "draw(rng, arms)"
MOST_ARMS = 2**24  # it lists every mean


@dataclass(frozen=True)
class OwnFamily:
    """`draw` returns each arm's mean, as a multiple of the gap from the threshold."""

    name: str
    draw: Callable[[Rng, int], Any]
    shape: str
    most_level: float = math.inf  # beyond it, a Bernoulli arm's mean would leave [0, 1]

    def _error(self, arms: int, complaint: str) -> ValueError:
        return ValueError(f"family {self.name}, with {arms} arms, {complaint}")

    def __call__(self, rng: Rng, arms: int) -> Profile:
        if arms > MOST_ARMS:
            raise self._error(arms, "can't be used: a family that lists its means may have at most 2^24 arms")
        try:
            drawn = self.draw(rng, arms)
        except Exception as error:
            raise self._error(arms, f"raised {error!r}") from error
        try:
            given = np.asarray(drawn)
        except ValueError:
            given = np.asarray(None)
        if given.shape != (arms,) or given.dtype.kind not in "iuf":
            raise self._error(arms, f"must return one real number for each arm, not {drawn!r:.60}")
        levels = given.astype(float)
        if not np.isfinite(levels).all():
            raise self._error(arms, "drew a mean that is not finite")
        if np.abs(levels).max() > self.most_level:
            raise self._error(
                arms, f"must stay within ±{self.most_level:g} for Bernoulli arms: scale it, or lower max_gap"
            )
        if not has_shape(given if given.dtype.kind == "f" else levels, self.shape):
            raise self._error(arms, f"drew means that are not {self.shape}")
        return Profile((), levels, -1 if self.shape == "any" else int(levels.argmax()))
