"""Random tie-breaking, for the policies that follow an index.

Each arm has a random seat, written over the last ⌈log₂ K⌉ bits of its index. One comparison then carries both the
index and its owner, and indices that agree in all other bits are ties, broken at random.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base import Pull, Rng, ceil_log2
from ...jit import hot, jitable


@jitable
def seat_mask(arms: int) -> int:
    return (1 << ceil_log2(arms)) - 1


@hot
def seated(index: float, seat: int, mask: int) -> float:
    return np.int64(np.float64(index).view(np.int64) & ~mask | seat).view(np.float64)


@hot
def seat_of(entry: float, mask: int) -> int:
    return int(np.float64(entry).view(np.int64) & mask)


@jitable
def random_order(arms: int, rng: Rng) -> NDArray[np.uint32]:
    order = np.empty(arms, np.uint32)
    for arm in range(arms):  # Fisher–Yates: rng.permutation adds seconds to each kernel's compilation
        place = np.uint64(rng.random() * (arm + 1))
        order[np.uint64(arm)] = order[place]
        order[place] = arm
    return order


ONE = np.uint64(1)  # unsigned, or numba tests each subscript for a negative value


class Tournament(NamedTuple):
    """Node 1 is the final, node i is played between nodes 2i and 2i + 1, and seat s is node K + s."""

    nodes: NDArray[np.float64]
    arm_in: NDArray[np.uint32]
    seat_bits: int


@jitable
def random_seats(arms: int, rng: Rng) -> Tournament:
    return Tournament(np.empty(2 * arms), random_order(arms, rng), seat_mask(arms))


@hot
def arm_of(tournament: Tournament, seat: int) -> int:
    return int(tournament.arm_in[np.uint64(seat)])


@hot
def enter(tournament: Tournament, seat: int, index: float) -> None:
    tournament.nodes[len(tournament.arm_in) + seat] = seated(index, seat, tournament.seat_bits)


@hot
def play(tournament: Tournament) -> int:
    """The leading seat, once every seat has been entered."""
    nodes = tournament.nodes
    for node in range(len(tournament.arm_in) - 1, 0, -1):
        nodes[node] = max(nodes[2 * node], nodes[2 * node + 1])
    return seat_of(nodes[1], tournament.seat_bits)


@hot
def rescore(tournament: Tournament, seat: int, index: float) -> int:
    """Give a seat a new index, and return the leading seat."""
    nodes = tournament.nodes
    node = np.uint64(len(tournament.arm_in) + seat)
    best = seated(index, seat, tournament.seat_bits)
    nodes[node] = best
    while node > ONE:
        rival = nodes[node ^ ONE]
        best = best if best > rival else rival  # one instruction; max() also looks for NaN
        node >>= ONE
        nodes[node] = best
    return seat_of(best, tournament.seat_bits)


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
