"""The loop that MOSS, APT and two recommended algorithms share: always sample the arm with the highest index."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base import Pull, Rng, jitable
from .tournament import arm_of, enter, play, random_seats, rescore

STOP = math.ldexp(1, 1000)  # an index that ends the loop; a tournament can't hold an infinite one


class Tally(NamedTuple):
    totals: NDArray[np.float64]  # by arm: the sum over its batches of (batch mean − origin)
    batches: int
    leader: int


@jitable
def follow_index(
    pull: Pull,
    arms: int,
    batches: int,
    batch: int,
    origin: float,
    rng: Rng,
    index: Callable[[float, int, Any], float],
    settings: Any,
) -> Tally:
    """Sample each arm once, then follow `index(total, count, settings)` for `batches` batches in all."""
    tournament = random_seats(arms, rng)
    totals, counts = np.empty(arms), np.empty(arms, np.int64)
    for seat in range(arms):
        totals[seat], counts[seat] = pull(arm_of(tournament, seat), batch) - origin, 1
        enter(tournament, seat, index(totals[seat], 1, settings))
    seat = play(tournament)
    done = arms
    while done < batches and tournament.nodes[1] < STOP:
        at = np.uint64(seat)
        total, count = totals[at] + (pull(arm_of(tournament, seat), batch) - origin), counts[at] + 1
        totals[at], counts[at] = total, count
        seat = rescore(tournament, seat, index(total, count, settings))
        done += 1
    by_arm = np.empty(arms)
    for each in range(arms):
        by_arm[arm_of(tournament, each)] = totals[each]
    return Tally(by_arm, done, arm_of(tournament, seat))
