"""The answer that fits any samples best."""

from ..algorithms.base import LEARN
from ..algorithms.parts.best_run import best_run
from ..algorithms.parts.readings import Reading, gap_from
from ..jit import jitable
from .assumptions import Assumptions, Ruler
from .bounds import Above
from .tallies import Tallies, Tally


@jitable
def reading_of(arm: int, tally: Tally, threshold: float) -> Reading:
    norm = tally.spread.norm
    return Reading(arm, tally.n, gap_from(tally.mean, threshold), norm * norm, tally.spread.repeats + 1)


@jitable
def fitted_run(arms: list[int], tallies: list[Tally], size: int, ruler: Ruler, rises: bool, falls: bool) -> range:
    readings = [reading_of(arms[at], tallies[at], ruler.threshold) for at in range(len(arms))]
    sums = [reading.samples * reading.gap for reading in readings]
    return best_run(readings, sums, size, LEARN if ruler.width else ruler.sigma, rises, falls)


def best_guess(assumed: Assumptions, tallies: Tallies) -> Above:
    arms, shape = sorted(tallies.by_arm), assumed.shape
    if shape == "any":
        return tuple(arm for arm in arms if gap_from(tallies[arm].mean, assumed.threshold) >= 0)
    listed = [tallies[arm] for arm in arms]
    return fitted_run(arms, listed, assumed.arms, assumed.ruler, shape != "decreasing", shape != "increasing")
