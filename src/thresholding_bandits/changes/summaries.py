"""What raw readings look like: each arm's typical one, and signs that they could not show a change."""

import math
import statistics
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

DIGITS = 12  # beyond these, a reading's digits are those of binary rounding


class ArmSummary(NamedTuple):
    """An arm's readings, without warm-ups: how many, the typical one, and the least and the greatest.

    The typical reading is the median or, for failures, the rate of failure.
    """

    level: Any
    readings: int
    typical: float
    lowest: float
    highest: float


def summary(level: Any, readings: Sequence[float], failures: bool) -> ArmSummary:
    typical = statistics.fmean(readings) if failures else statistics.median(readings)
    return ArmSummary(level, len(readings), typical, min(readings), max(readings))


def _resolution(values: Iterable[float]) -> float:
    """The largest number of which all of these are whole multiples."""
    exact = [Fraction(f"{each:.{DIGITS}g}") for each in values]
    return math.gcd(*(each.numerator for each in exact)) / math.lcm(*(each.denominator for each in exact))


def blind_spot(readings: Sequence[float], failures: bool, least: float) -> str | None:
    """A warning, if these readings could hide a change of `least`, however many of them there were."""
    if len(readings) < 2:
        return None
    if len(distinct := set(readings)) == 1 and failures:
        return f"{'every' if readings[0] else 'no'} run failed, so the runs may not test what they should"
    if len(distinct) == 1:
        return (
            f"every reading was {readings[0]:g}. That is right for a count that did not change. "
            "If it is a timing, the clock is too coarse, or a stored result is given again"
        )
    finite = [each for each in distinct if math.isfinite(each)]
    if failures or len(finite) < 2:
        return None
    resolution, typical = _resolution(finite), abs(statistics.median(readings))
    if resolution <= least * typical:
        return None
    return (
        f"the clock or count is too coarse to show a change of {100 * least:g} %: readings go in steps of "
        f"{resolution:g}, and the typical one is {typical:g}. Give more digits, or more work to each run"
    )
