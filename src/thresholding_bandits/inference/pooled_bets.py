"""Bets on all the arms to one side of a monotone crossing. Only one crossing is true, so they need no union bound."""

import math

from ..algorithms.base import jitable
from ..algorithms.parts.readings import gap_from
from .assumptions import Ruler
from .intervals import sigma_of
from .tallies import Pool, Tally

POOLED_STAKE = 1.0  # in aim/σ², which wins fastest on arms at the threshold


@jitable
def _log_sum(one: float, other: float) -> float:
    return max(one, other) + math.log1p(math.exp(-abs(one - other)))


@jitable
def _outlasting(wins: list[float], gaps: list[int], size: int, nats: float) -> int:
    """The first place from which every bettor has won `nats`. Entry i lies gaps[i] places after the one before."""
    money, place, share = math.log(0.5), -1, -math.log(2 * size)
    outlasting = size
    for at in range(len(wins)):
        place += gaps[at]
        money = _log_sum(money, share + math.log(gaps[at])) + wins[at]
        outlasting = min(outlasting, place) if money >= nats else size
    return outlasting


@jitable
def pooled_limits(
    ruler: Ruler, pool: Pool, places: list[int], tallies: list[Tally], size: int, nats: float
) -> tuple[int, int]:
    """For means that rise with `places`: the first surely at least τ − aim, and how many are surely at most τ + aim."""
    count = len(places)
    ups, downs = [0.0] * count, [0.0] * count
    for at in range(count):
        sigma, n = sigma_of(ruler, pool, tallies[at], nats), float(tallies[at].n)
        if 1e-50 < sigma / ruler.aim < 1e50:
            gap, staked = (
                gap_from(tallies[at].mean, ruler.threshold) / ruler.aim,
                n * POOLED_STAKE * (ruler.aim / sigma) ** 2,
            )
            ups[at] = staked * (1 + gap - POOLED_STAKE / 2)
            downs[count - 1 - at] = staked * (1 - gap - POOLED_STAKE / 2)
    rightwards = [places[at] - (places[at - 1] if at else -1) for at in range(count)]
    leftwards = [(places[count - at] if at else size) - places[count - 1 - at] for at in range(count)]
    return _outlasting(ups, rightwards, size, nats), size - _outlasting(downs, leftwards, size, nats)
