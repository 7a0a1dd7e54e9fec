"""Sides: from an anchor to the labels, by two bisections and Hedge on each side. See docs/proofs/sides.md."""

import math
from typing import NamedTuple

from ...base import Pull, Rng, View, arm_at, ceil_log2, leftwards, rightwards
from ...jit import jitable
from . import hedge

BISECTIONS_PART = 20  # they get one part in so many of a side's budget


class SideParams(NamedTuple):
    """The settings of one side, with the letters of the proof."""

    steps: int  # L: of one bisection, at most
    batch: int  # n
    z_score: float  # z: how many standard errors from the threshold the bisections aim
    fineness: int  # 1/δ, or 0 for every arm: Hedge's arms are a share δ of their distance from the first apart
    rounds: int  # H
    learning_rate: float  # η


@jitable
def least_side_budget(arms: int) -> int:
    return BISECTIONS_PART * 2 * ceil_log2(arms + 1)


@jitable
def log_most_cuts(arms: int, fineness: int) -> float:
    """log N."""
    if fineness == 0 or arms <= fineness:
        return math.log(arms + 1)
    return math.log(fineness + 2 + (fineness + 1) * (math.log(arms) - math.log(fineness)))


@jitable
def side_for(arms: int, budget: int, fineness: int) -> SideParams:
    steps, batch = ceil_log2(arms + 1), budget // least_side_budget(arms)
    rounds = budget - 2 * steps * batch
    learning_rate = math.sqrt(2 * log_most_cuts(arms, fineness) / rounds)
    return SideParams(steps, batch, math.sqrt(10 + 3 * math.log(steps)), fineness, rounds, learning_rate)


@jitable
def bisect_for(pull: Pull, view: View, low: int, batch: int, level: float) -> int:
    """A place from `low` on that looks as high as the level, where the one before does not."""
    high = view.size
    while low < high:
        middle = low + (high - low) // 2
        low, high = (low, middle) if pull(arm_at(view, middle), batch) >= level else (middle + 1, high)
    return low


@jitable
def spaced_arms(view: View, start: int, stop: int, fineness: int) -> list[int]:
    listed, offset = [], 0
    while offset < stop - start:
        listed.append(arm_at(view, start + offset))
        offset += 1 + (offset // fineness if fineness else 0)
    return listed


@jitable
def count_below(pull: Pull, view: View, side: SideParams, threshold: float, sigma: float, rng: Rng) -> int:
    margin = sigma * side.z_score / math.sqrt(side.batch)
    start = bisect_for(pull, view, 0, side.batch, threshold - margin)
    stop = bisect_for(pull, view, start, side.batch, threshold + margin)
    if start == stop:
        return stop
    listed = spaced_arms(view, start, stop, side.fineness)
    cut = hedge.count_below(pull, listed, side.rounds, side.learning_rate / sigma, threshold, rng)
    return abs(listed[cut] - view.origin) if cut < len(listed) else stop


@jitable
def interval_around(
    pull: Pull, arms: int, anchor: int, side: SideParams, threshold: float, sigma: float, rng: Rng
) -> range:
    start = count_below(pull, rightwards(0, anchor + 1), side, threshold, sigma, rng)
    return range(start, arms - count_below(pull, leftwards(arms - 1, arms - 1 - anchor), side, threshold, sigma, rng))
