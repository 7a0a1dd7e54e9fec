"""The answer that fits any samples best."""

from ..algorithms.base import jitable
from ..algorithms.parts.cuts import FRACTION_BITS, portion
from ..algorithms.parts.readings import gap_from
from .assumptions import Assumptions
from .bounds import Above
from .tallies import Tallies, Tally


@jitable
def _reach(inside: int, height: float, outside: int, depth: float) -> int:
    """How many arms past `inside` a straight line to `outside` stays at or above the threshold."""
    share = height / (height + depth) + 2.0**-FRACTION_BITS if height > 0 and depth > 0 else 0.0
    return min(portion(abs(outside - inside), share), abs(outside - inside) - 1)


@jitable
def best_run(arms: list[int], tallies: list[Tally], size: int, threshold: float, rises: bool, falls: bool) -> range:
    """The run of arms with the highest sum of (sample − threshold). It reaches the end if the means never fall."""
    gaps = [gap_from(tally.mean, threshold) for tally in tallies]
    start = stop = lowest_at = 0
    total = lowest = best = 0.0
    for at in range(len(arms)):
        total += tallies[at].n * gaps[at]
        if rises and total < lowest:
            lowest, lowest_at = total, at + 1
        # Ties go to the longest run, since an arm at the threshold is above.
        if not falls or (total - lowest >= best and lowest_at <= at):
            best, start, stop = total - lowest, lowest_at, at + 1
    if start == stop:
        return range(0)
    first, last = arms[start], arms[stop - 1]
    return range(
        first - _reach(first, gaps[start], arms[start - 1], -gaps[start - 1]) if start else 0,
        last + 1 + _reach(last, gaps[stop - 1], arms[stop], -gaps[stop]) if stop < len(arms) else size,
    )


def best_guess(assumed: Assumptions, tallies: Tallies) -> Above:
    arms, shape = sorted(tallies.by_arm), assumed.shape
    if shape == "any":
        return tuple(arm for arm in arms if gap_from(tallies[arm].mean, assumed.threshold) >= 0)
    listed = [tallies[arm] for arm in arms]
    return best_run(arms, listed, assumed.arms, assumed.threshold, shape != "decreasing", shape != "increasing")
