"""The arm with the highest index, for the policies that change one arm's index at a time.

Unlike a heap, a tournament knows its path before it compares, so an update has no branch to mispredict.
Each arm has a random seat, written over the last ⌈log₂ K⌉ bits of its index. One `max` a round then
carries both the index and its owner, and indices that agree in all other bits are ties, broken at random.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base import Rng, ceil_log2, hot, jitable

ONE = np.uint64(1)  # unsigned, or numba tests each subscript for a negative value


class Tournament(NamedTuple):
    """Node 1 is the final, node i is played between nodes 2i and 2i + 1, and seat s is node K + s."""

    nodes: NDArray[np.float64]
    arm_in: NDArray[np.int32]
    seat_bits: int


@hot
def _entry(index: float, seat: int, seat_bits: int) -> float:
    return np.int64(np.float64(index).view(np.int64) & ~seat_bits | seat).view(np.float64)


@hot
def _seat_of(entry: float, seat_bits: int) -> int:
    return int(np.float64(entry).view(np.int64) & seat_bits)


@jitable
def random_seats(arms: int, rng: Rng) -> Tournament:
    arm_in = np.zeros(arms, np.int32)
    for arm in range(arms):  # Fisher–Yates: rng.permutation adds seconds to each kernel's compilation
        seat = int(rng.random() * (arm + 1))
        arm_in[arm] = arm_in[seat]
        arm_in[seat] = arm
    return Tournament(np.empty(2 * arms), arm_in, (1 << ceil_log2(arms)) - 1)


@hot
def arm_of(tournament: Tournament, seat: int) -> int:
    return int(tournament.arm_in[np.uint64(seat)])


@hot
def enter(tournament: Tournament, seat: int, index: float) -> None:
    tournament.nodes[len(tournament.arm_in) + seat] = _entry(index, seat, tournament.seat_bits)


@hot
def play(tournament: Tournament) -> int:
    """The leading seat, once every seat has been entered."""
    nodes = tournament.nodes
    for node in range(len(tournament.arm_in) - 1, 0, -1):
        nodes[node] = max(nodes[2 * node], nodes[2 * node + 1])
    return _seat_of(nodes[1], tournament.seat_bits)


@hot
def rescore(tournament: Tournament, seat: int, index: float) -> int:
    """Give a seat a new index, and return the leading seat."""
    nodes = tournament.nodes
    node = np.uint64(len(tournament.arm_in) + seat)
    best = _entry(index, seat, tournament.seat_bits)
    nodes[node] = best
    while node > ONE:
        rival = nodes[node ^ ONE]
        best = best if best > rival else rival  # one instruction; max() also looks for NaN
        node >>= ONE
        nodes[node] = best
    return _seat_of(best, tournament.seat_bits)
