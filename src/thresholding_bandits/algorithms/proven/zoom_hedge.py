"""Zoom for a few arms, Index for an anchor, then Sides: the proven concave algorithm. See docs/proofs/concave.md."""

import math
from typing import NamedTuple

from ...base import Pull, Rng, ceil_log2
from ...jit import jitable
from ..parts.cuts import portion
from .index import nearly_best
from .sides import SideParams, interval_around, least_side_budget, side_for

# The proof rests on these.
SPACES = 24  # between a grid's arms
SHRINKAGE = 6  # of the grid's spacing, in a phase that keeps two arms or fewer
LAST_PHASES = 5
GROWTH = 3.0  # of the batches, from phase to phase
# Any shares that sum to 1 give a bound, and these give nearly the least.
ZOOM_SHARE, INDEX_SHARE, SIDE_SHARE = 0.18, 0.33, 0.245


class Stages(NamedTuple):
    last_batch: float  # m
    index_budget: int
    side: SideParams


@jitable
def phase_count(arms: int) -> int:
    phases, spacing = LAST_PHASES, (arms - 1) // SPACES
    while spacing:
        phases, spacing = phases + 1, spacing // SHRINKAGE
    return phases


def least_budget(arms: int, sigma: float) -> int:
    return int(max(least_side_budget(arms) / SIDE_SHARE, (SPACES + 1) * phase_count(arms) / ZOOM_SHARE)) + 1


@jitable
def stages_for(arms: int, budget: int) -> Stages:
    last_batch = (ZOOM_SHARE * budget / (SPACES + 1) - phase_count(arms)) * (1 - 1 / GROWTH)
    side = side_for(arms, int(SIDE_SHARE * budget), math.ceil(120 * math.sqrt(ceil_log2(arms + 1))))
    return Stages(last_batch, int(INDEX_SHARE * budget), side)


@jitable
def grid_arm(low: int, high: int, point: int) -> int:
    """In two parts, since the product may not fit 64 bits."""
    return low + (high - low) // SPACES * point + (high - low) % SPACES * point // SPACES


@jitable
def zoom(pull: Pull, arms: int, last_batch: float, sigma: float, rng: Rng) -> list[int]:
    """At most SPACES + 2 arms, of which one is nearly the best."""
    low, high = 0, arms - 1
    for phase in range(phase_count(arms), 0, -1):
        batch = max(last_batch * GROWTH ** (1 - phase), 1e-300)
        spaces = min(SPACES, high - low)
        grid = [low + point if spaces < SPACES else grid_arm(low, high, point) for point in range(spaces + 1)]
        means = [pull(arm, math.ceil(batch)) for arm in grid]
        level, first, last = max(means) - sigma * math.sqrt((17 + 7 * phase) / batch), 0, spaces
        while means[first] < level:
            low, first = grid[first] + 1, first + 1
        while means[last] < level:
            high, last = grid[last] - 1, last - 1
    stride, listed = (high - low) // SPACES + 1, [low]
    for arm in range(low + portion(stride, rng.random()), high, stride):
        if arm > low:
            listed.append(arm)
    if high > low:
        listed.append(high)
    return listed


@jitable
def zoom_hedge(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    stages = stages_for(arms, budget)
    anchor = nearly_best(
        pull, zoom(pull, arms, stages.last_batch, sigma, rng), stages.index_budget, threshold, sigma, rng
    )
    return interval_around(pull, arms, anchor, stages.side, threshold, sigma, rng)
