"""The arm with the highest index, for the policies that change one arm's index at a time.

Unlike a heap, a tournament knows its path before it compares, so an update has no branch to mispredict.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import hot, jitable
from ..base import Rng
from .seats import random_order, seat_mask, seat_of, seated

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
