"""Hard instances on [0, 1], Hölder with constant 1, and regret on the continuum (Appendix A).

Each is a broken line between −gap and +gap. A full swing takes the least width that the smoothness allows.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algorithms.paper.discretisation import centre
from ..base import Rng
from .profile import Profile, through, unstructured


class Curve(NamedTuple):
    """Levels in [−1, 1], linear between places and flat beyond them."""

    places: NDArray[np.float64]
    levels: NDArray[np.float64]

    def at(self, where: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.interp(where, self.places, self.levels)


def draw_curve(rng: Rng, shape: str, gap: float, smoothness: float) -> Curve:
    swing, place = (2 * gap) ** (1 / smoothness), rng.random()
    if shape == "any":
        places = swing * (np.arange(math.ceil(1 / swing) + 2) - place)
        return Curve(places, 2.0 * rng.integers(2, size=len(places)) - 1.0)
    if shape == "unimodal":
        return Curve(place + np.array([-swing, 0, swing]), np.array([-1.0, 1.0, -1.0]))
    if shape == "concave":
        # A concave curve is steep only near an end, so the smoothness limits its scales and nothing else.
        return Curve(np.array([0, swing**place]), np.array([-1.0, 1.0]))
    rising = np.array([-1.0, 1.0])
    return Curve(place + swing / 2 * rising, rising if shape == "increasing" else -rising)


def binned(curve: Curve, shape: str, bins: int) -> Profile:
    if shape == "any":
        return unstructured(curve.at(centre(np.arange(bins), bins)))
    beside = sorted({math.floor(place * bins - 0.5) + side for place in curve.places for side in (0, 1)})
    return through(bins, zip(beside, curve.at(centre(np.array(beside), bins)).tolist()))


def continuum_regret(curve: Curve, above: NDArray[np.float64]) -> float:
    """The supremum of |level| over mislabelled points. A broken line attains it at a corner or a label's end."""
    ends = above.ravel()
    points = np.concatenate([np.clip(curve.places, 0, 1), ends, [0.0, 1.0]])
    levels, worst = curve.at(points), 0.0
    for side, inside in (("left", points > 0), ("right", points < 1)):
        labelled_above = np.searchsorted(ends, points, side) % 2 == 1  # type: ignore[call-overload]
        worst = max(worst, np.where(labelled_above, -levels, levels)[inside].max())
    return float(worst)
