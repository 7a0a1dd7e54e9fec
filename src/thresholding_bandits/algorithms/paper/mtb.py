"""MTB (Algorithm 3) with Explore and Choose, and DEC-MTB (Remark 6). Departures: docs/reproducing/paper-to-code.md."""

import math
from typing import NamedTuple

from ...base import Pull, Rng, View, arm_at, leftwards, rightwards, sort_short
from ...jit import hot, jitable


class Visit(NamedTuple):
    """A node of the tree, by position (the real arms are 1 … K), with that step's three sample means."""

    left: int
    middle: int
    right: int
    left_mean: float
    middle_mean: float
    right_mean: float


@jitable
def walk_length(arms: int) -> int:
    """T₁. A2: the tree has two more arms, the sentinels."""
    return math.ceil(6 * math.log(arms + 2))


@jitable
def least_budget(arms: int, sigma: float) -> int:
    return 3 * walk_length(arms)


@jitable
def base_tolerance(batch: int, sigma: float) -> float:
    """ε₀, in the sub-Gaussian form of Appendix B."""
    return sigma * math.sqrt(2 * math.log(48) / batch)


@hot
def sample(pull: Pull, view: View, position: int, batch: int) -> float:
    # A2: free sentinels at both ends, so that "all above" and "none above" can be said.
    if position == 0:
        return -math.inf
    if position > view.size:
        return math.inf
    return pull(arm_at(view, position - 1), batch)


@jitable
def explore(pull: Pull, view: View, steps: int, batch: int, threshold: float, backtracks: bool = True) -> list[Visit]:
    """Algorithm 1: a binary search that backtracks. Only its ablation (ablations.py) turns that off."""
    path = [(0, view.size + 1)]
    visits = []
    for _ in range(steps):
        left, right = path[-1]
        middle = left + (right - left) // 2
        left_mean = sample(pull, view, left, batch)
        middle_mean = sample(pull, view, middle, batch)
        right_mean = sample(pull, view, right, batch)
        visits.append(Visit(left, middle, right, left_mean, middle_mean, right_mean))
        if backtracks and not left_mean <= threshold <= right_mean:
            path.pop()  # never the root, whose ends are the sentinels
        elif right > left + 1:
            path.append((middle, right) if middle_mean <= threshold else (left, middle))
    return visits


@jitable
def tolerance(visits: list[Visit], base: float, threshold: float) -> float:
    """ε̂: the least tolerance, from 2ε₀ up, that leaves Choose a candidate."""
    nearest = math.inf
    for visit in visits:
        if visit.right == visit.left + 1 and visit.left_mean <= threshold <= visit.right_mean:
            return 2 * base
        for mean in (visit.left_mean, visit.middle_mean, visit.right_mean):
            nearest = min(nearest, abs(mean - threshold))  # A1: from the threshold, not the true mean
    return max(2 * base, nearest)


@jitable
def choose(visits: list[Visit], epsilon: float, threshold: float, rng: Rng) -> int:
    """Algorithm 2: the median of the positions that look like the crossing."""
    candidates = []
    for visit in visits:
        left_gap, right_gap = threshold - visit.left_mean, visit.right_mean - threshold
        brackets = visit.right == visit.left + 1 and left_gap > epsilon and right_gap >= epsilon
        found, pick = 0, 0
        for position, fits in (
            (visit.left, abs(left_gap) <= epsilon),
            (visit.middle, abs(visit.middle_mean - threshold) <= epsilon),
            (visit.right, abs(right_gap) <= epsilon or brackets),
        ):
            if fits:
                found += 1
                if found == 1 or rng.random() * found < 1:  # A3: one candidate a step, at random
                    pick = position
        if found:
            candidates.append(pick)
    sort_short(candidates)
    return candidates[(len(candidates) - 1) // 2]  # A3: the lower median


@jitable
def count_below(
    pull: Pull, view: View, budget: int, threshold: float, sigma: float, rng: Rng, backtracks: bool = True
) -> int:
    """MTB on the arms of a view: how many of them come before k̂."""
    steps = walk_length(view.size)
    batch = budget // (3 * steps)
    visits = explore(pull, view, steps, batch, threshold, backtracks)
    epsilon = tolerance(visits, base_tolerance(batch, sigma), threshold)
    return choose(visits, epsilon, threshold, rng) - 1


@jitable
def mtb(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(count_below(pull, rightwards(0, arms), budget, threshold, sigma, rng), arms)


@jitable
def dec_mtb(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(arms - count_below(pull, leftwards(arms - 1, arms), budget, threshold, sigma, rng))
