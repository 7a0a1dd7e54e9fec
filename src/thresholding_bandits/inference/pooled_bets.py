"""Bets on all the arms to one side of a monotone crossing. Only one crossing is true, so they need no union bound."""

import math
from typing import NamedTuple

from ..algorithms.parts.readings import gap_from
from ..jit import hot, jitable
from .assumptions import Ruler
from .intervals import sigma_of
from .tallies import Pool, Tally

POOLED_STAKE = 1.0  # in aim/σ², which wins fastest on arms at the threshold
MOST_NATS, MOST_MONEY = 700.0, 1e300  # within the range of floats. To give up money is always safe.


class Bet(NamedTuple):
    """What one arm's samples multiply the money by, of those who bet that it is high, and that it is low."""

    place: int
    up: float
    down: float


NO_BET = Bet(-1, 1.0, 1.0)


@jitable
def bet_on(ruler: Ruler, pool: Pool, place: int, tally: Tally, nats: float) -> Bet:
    sigma = sigma_of(ruler, pool, tally, nats)
    if not 1e-50 < sigma / ruler.aim < 1e50:
        return Bet(place, 1.0, 1.0)
    gap, staked = gap_from(tally.mean, ruler.threshold) / ruler.aim, tally.n * POOLED_STAKE * (ruler.aim / sigma) ** 2
    up, down = staked * (1 + gap - POOLED_STAKE / 2), staked * (1 - gap - POOLED_STAKE / 2)
    return Bet(place, math.exp(min(up, MOST_NATS)), math.exp(min(down, MOST_NATS)))


@hot
def pooled_limits(bets: list[Bet], size: int, nats: float) -> tuple[int, int]:
    """For means that rise with the places: the first surely at least τ − aim, and how many are surely at most τ + aim.

    Each reaches as far inwards from its end as the bettors' money has grown by `nats` at every sampled arm.
    """
    enough = 2 * math.exp(min(nats, MOST_NATS))  # they start with 1 at the end, and 1 more over all the places
    rising, falling, left, right, above_from, below_to = 1.0, 1.0, -1, size, size, 0
    for at in range(len(bets)):
        place, up, _ = bets[at]
        if place != NO_BET.place:
            rising, left = min((rising + (place - left) / size) * up, MOST_MONEY), place
            above_from = min(above_from, place) if rising >= enough else size
        place, _, down = bets[len(bets) - 1 - at]
        if place != NO_BET.place:
            falling, right = min((falling + (right - place) / size) * down, MOST_MONEY), place
            below_to = max(below_to, place + 1) if falling >= enough else 0
    return above_from, below_to
