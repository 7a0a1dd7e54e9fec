"""Simulated arms: their means, their noise, and the rules for sampling them."""

from typing import Any, NamedTuple

import numpy as np

from ..base import Rng
from ..jit import hot
from .noise import batch_mean

BAD_ARM = "asked for an arm that is not a whole number from 0 to arms - 1"
BAD_BATCH = "asked for a number of samples that is not a whole number, 1 or more"
FIRST, NEXT = np.uint32(0), np.uint32(1)  # unsigned, or numba tests each subscript for a negative value
OVERSPENT = "asked for more samples than its budget"


class RuleBroken(ValueError):
    """An algorithm overspent, pulled an arm that isn't there, or gave a malformed answer."""


class Arms(NamedTuple):
    """Arm k has mean `centre + gap × level(k)`, with the level linear between knots."""

    size: int
    knots: Any  # unused when there is a level for each arm
    levels: Any
    peak: int  # an arm with the highest mean; -1 unless the means are unimodal
    centre: float
    gap: float
    noise: int
    sigma: float
    rng: Rng
    unspent: Any  # one integer, boxed so that a pull can change it


@hot
def level_of(arms: Arms, arm: int) -> float:
    knots, levels = arms.knots, arms.levels
    if len(levels) == arms.size:
        return levels[arm]
    piece = FIRST
    while piece + NEXT < len(knots) and knots[piece + NEXT] <= arm:
        piece += NEXT
    level = levels[piece]
    if arm > knots[piece] and levels[piece + NEXT] != level:
        level += (levels[piece + NEXT] - level) * ((arm - knots[piece]) / (knots[piece + NEXT] - knots[piece]))
    return level


@hot
def mean_of(arms: Arms, arm: int) -> float:
    return arms.centre + arms.gap * level_of(arms, arm)


@hot
def draw(arms: Arms, arm: int, n: int) -> float:
    if not 0 <= arm < arms.size:
        raise RuleBroken(BAD_ARM)
    if n < 1:
        raise RuleBroken(BAD_BATCH)
    if n > arms.unspent[0]:
        raise RuleBroken(OVERSPENT)
    arms.unspent[0] -= n
    return batch_mean(arms.noise, mean_of(arms, arm), arms.sigma, n, arms.rng)
