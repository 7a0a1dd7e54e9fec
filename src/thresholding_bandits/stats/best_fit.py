"""From the samples to an answer that risks little."""

import math

from ..base import LEARN, Above
from ..jit import jitable
from .arm_stats import Reading, Readings, gap_from, noise_near
from .assumptions import Assumptions, Ruler
from .tallies import Tallies, Tally

STANDARD_ERRORS = 1.0


@jitable
def likeliest_run(evidence: list[float], rises: bool, falls: bool) -> tuple[int, int]:
    """The start and stop of the entries to call above, given the evidence that each is. Ties go above."""
    start = stop = lowest_at = 0
    total = lowest = best = 0.0
    for place in range(len(evidence)):
        total += evidence[place]
        if rises and total < lowest:
            lowest, lowest_at = total, place + 1
        if not falls or (total - lowest >= best and lowest_at <= place):
            best, start, stop = total - lowest, lowest_at, place + 1
    return start, stop


@jitable
def _gap_bound(readings: Readings, nearest: int, stop: int, direction: int, sign: int, sigma: float) -> float:
    """An upper bound on the size of a gap beside a cut. Gaps grow away from it, so further arms may be pooled in."""
    bound, total, samples = math.inf, 0.0, 0.0
    for place in range(nearest, stop, direction):
        total += sign * readings[place].gap * readings[place].samples
        samples += readings[place].samples
        bound = min(bound, (total + STANDARD_ERRORS * sigma * math.sqrt(samples)) / samples)
    return bound


@jitable
def _last_above(readings: Readings, inside: int, inner_stop: int, outwards: int, arms: int, sigma: float) -> int:
    """Unsampled arms could hide a jump of any height, so all go with the neighbour further from the threshold."""
    outside, outer_stop = inside + outwards, len(readings) if outwards > 0 else -1
    sigma = noise_near(readings, min(max(inside, 0), len(readings) - 1), sigma).sigma
    depth = _gap_bound(readings, outside, outer_stop, outwards, -1, sigma)
    if depth < _gap_bound(readings, inside, inner_stop, -outwards, 1, sigma):
        return readings[outside].arm - outwards
    return readings[inside].arm if inside != inner_stop else arms if outwards < 0 else -1


@jitable
def best_run(readings: Readings, evidence: list[float], arms: int, sigma: float, rises: bool, falls: bool) -> range:
    """The arms above, where the evidence agrees best. The run reaches an end if the means never fall towards it."""
    start, stop = likeliest_run(evidence, rises, falls)
    if not len(readings) or (start == stop and rises and falls):
        return range(0)
    first = _last_above(readings, start, stop, -1, arms, sigma) if rises else 0
    return range(first, _last_above(readings, stop - 1, start - 1, 1, arms, sigma) + 1 if falls else arms)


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
