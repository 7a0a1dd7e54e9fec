"""An answer from any samples, for a search that did not run to its end."""

from fractions import Fraction

import numpy as np

from .assumptions import Assumptions
from .bounds import Above
from .tallies import Tallies


def _reach(inside: int, height: float, outside: int, depth: float) -> int:
    """How many arms past `inside` a straight line to `outside` stays at or above the threshold."""
    share = Fraction(height / (height + depth)) if height > 0 and depth > 0 else 0
    return min(int(abs(outside - inside) * share), abs(outside - inside) - 1)


def best_guess(assumed: Assumptions, tallies: Tallies) -> Above:
    """The answer of the right shape whose arms have the highest sum of (sample − threshold)."""
    arms = sorted(tallies.by_arm)
    gaps = [assumed.gap(tallies[arm].mean) for arm in arms]
    if assumed.shape == "any":
        return tuple(arm for arm, gap in zip(arms, gaps) if gap >= 0)
    sums = np.cumsum([0.0, *(tallies[arm].n * gap for arm, gap in zip(arms, gaps))])
    # Ties go to the longest run, since an arm at the threshold is above.
    if assumed.shape == "increasing":
        start, stop = int(sums.argmin()), len(arms)
    else:
        gains = sums if assumed.shape == "decreasing" else sums - np.minimum.accumulate(sums)
        stop = len(arms) - int(gains[::-1].argmax())
        if assumed.shape != "decreasing" and gains[stop] == 0:
            stop = max((place + 1 for place, gap in enumerate(gaps) if gap == 0), default=0)
        start = 0 if assumed.shape == "decreasing" else int(sums[: stop + 1].argmin())
    if start == stop:
        return range(0)
    first, last = arms[start], arms[stop - 1]
    return range(
        first - _reach(first, gaps[start], arms[start - 1], -gaps[start - 1]) if start else 0,
        last + 1 + _reach(last, gaps[stop - 1], arms[stop], -gaps[stop]) if stop < len(arms) else assumed.arms,
    )
