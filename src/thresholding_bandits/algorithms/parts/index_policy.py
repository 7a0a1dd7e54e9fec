"""The loop that MOSS and APT share: always sample the arm with the highest index."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import jitable
from ..base import Pull, Rng
from .tournament import arm_of, enter, play, random_seats, rescore

IndexRule = Callable[[float, int, Any], float]


class Tally(NamedTuple):
    totals: NDArray[np.float64]  # by arm: the sum of (sample − origin)
    leader: int  # the arm that would be pulled next


@jitable
def follow_index(pull: Pull, arms: int, pulls: int, origin: float, rng: Rng, index: IndexRule, settings: Any) -> Tally:
    """Sample each arm once, then follow `index(total, count, settings)` for `pulls` pulls in all."""
    tournament = random_seats(arms, rng)
    totals, counts = np.empty(arms), np.empty(arms, np.int64)
    for seat in range(arms):
        totals[seat], counts[seat] = pull(arm_of(tournament, seat), 1) - origin, 1
        enter(tournament, seat, index(totals[seat], 1, settings))
    seat = play(tournament)
    for _ in range(pulls - arms):
        at = np.uint64(seat)
        total, count = totals[at] + (pull(arm_of(tournament, seat), 1) - origin), counts[at] + 1
        totals[at], counts[at] = total, count
        seat = rescore(tournament, seat, index(total, count, settings))
    by_arm = np.empty(arms)
    for each in range(arms):
        by_arm[arm_of(tournament, each)] = totals[each]
    return Tally(by_arm, arm_of(tournament, seat))
