"""Index policies, such as MOSS and APT: always sample the arm with the highest index, and break ties at random.

Each arm has a random *tie-break key*, which is written over the last ⌈log₂ K⌉ bits of its index. One comparison then
carries both the index and its owner. The highest is kept by a tournament tree. Unlike a heap, that knows its path
before it compares, so an update has no branch to mispredict.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base import Pull, Rng, ceil_log2
from ...jit import hot, jitable

ONE = np.uint64(1)  # unsigned, or numba tests each subscript for a negative value
IndexRule = Callable[[float, int, Any], float]  # of an arm's total, its count, and the policy's settings


@jitable
def key_mask(arms: int) -> int:
    return (1 << ceil_log2(arms)) - 1


@hot
def with_key(index: float, key: int, mask: int) -> float:
    return np.int64(np.float64(index).view(np.int64) & ~mask | key).view(np.float64)


@hot
def key_of(entry: float, mask: int) -> int:
    return int(np.float64(entry).view(np.int64) & mask)


@jitable
def random_order(arms: int, rng: Rng) -> NDArray[np.uint32]:
    order = np.empty(arms, np.uint32)
    for arm in range(arms):  # Fisher–Yates: rng.permutation adds seconds to each kernel's compilation
        slot = np.uint64(rng.random() * (arm + 1))
        order[np.uint64(arm)] = order[slot]
        order[slot] = arm
    return order


class Tournament(NamedTuple):
    """Node 1 is the final, node i holds the higher of nodes 2i and 2i + 1, and the arm with key k is node K + k."""

    nodes: NDArray[np.float64]
    arm_by_key: NDArray[np.uint32]
    mask: int


@jitable
def new_tournament(arms: int, rng: Rng) -> Tournament:
    return Tournament(np.empty(2 * arms), random_order(arms, rng), key_mask(arms))


@hot
def arm_of(tournament: Tournament, key: int) -> int:
    return int(tournament.arm_by_key[np.uint64(key)])


@hot
def enter(tournament: Tournament, key: int, index: float) -> None:
    tournament.nodes[len(tournament.arm_by_key) + key] = with_key(index, key, tournament.mask)


@hot
def play(tournament: Tournament) -> int:
    """The leading arm's key, once every arm has been entered."""
    nodes = tournament.nodes
    for node in range(len(tournament.arm_by_key) - 1, 0, -1):
        nodes[node] = max(nodes[2 * node], nodes[2 * node + 1])
    return key_of(nodes[1], tournament.mask)


@hot
def rescore(tournament: Tournament, key: int, index: float) -> int:
    """Give the arm with this key a new index, and return the leading arm's key."""
    nodes = tournament.nodes
    node = np.uint64(len(tournament.arm_by_key) + key)
    best = with_key(index, key, tournament.mask)
    nodes[node] = best
    while node > ONE:
        rival = nodes[node ^ ONE]
        best = best if best > rival else rival  # one instruction; max() also looks for NaN
        node >>= ONE
        nodes[node] = best
    return key_of(best, tournament.mask)


class PolicyOutcome(NamedTuple):
    totals: NDArray[np.float64]  # by arm: the sum of (sample − origin)
    leader: int  # the arm that would be pulled next


@jitable
def follow_index(
    pull: Pull, arms: int, pulls: int, origin: float, rng: Rng, index: IndexRule, settings: Any
) -> PolicyOutcome:
    """Sample each arm once, then follow `index(total, count, settings)` for `pulls` pulls in all."""
    tournament = new_tournament(arms, rng)
    totals, counts = np.empty(arms), np.empty(arms, np.int64)
    for key in range(arms):
        totals[key], counts[key] = pull(arm_of(tournament, key), 1) - origin, 1
        enter(tournament, key, index(totals[key], 1, settings))
    key = play(tournament)
    for _ in range(pulls - arms):
        unsigned = np.uint64(key)
        total, count = totals[unsigned] + (pull(arm_of(tournament, key), 1) - origin), counts[unsigned] + 1
        totals[unsigned], counts[unsigned] = total, count
        key = rescore(tournament, key, index(total, count, settings))
    by_arm = np.empty(arms)
    for each in range(arms):
        by_arm[arm_of(tournament, each)] = totals[each]
    return PolicyOutcome(by_arm, arm_of(tournament, key))
