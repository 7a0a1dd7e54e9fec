"""CTB (Algorithm 5). It assumes that no mean is more than 1 below the threshold.

Departures: docs/reproducing/paper-to-code.md.
"""

import math

from ...base import Pull, Rng, View, arm_at, ceil_log2, pull_or_below
from ...jit import jitable
from . import mtb

SHRINK = 7 / 8
BATCHES_A_PHASE = 7  # A6: five arms and two searches; the paper counts 6


@jitable
def log_set(origin: int, direction: int, width: int, linear: bool = False) -> View:
    """Offsets 0, 1, 2, 4, … from one end of an interval. A8: they reach half its width, rounded up.

    Only its ablation (ablations.py) asks for a linear set, which has every offset.
    """
    span = width - width // 2
    if linear:
        return View(origin, direction, span + 1, 0)
    return View(origin, direction, 2 + ceil_log2(span) if span else 1, span)


@jitable
def phase_batches(arms: int, phases: int, sigma: float, linear: bool = False) -> list[int]:
    """T₂ for phases 0 … M − 1 (A5), times σ², and never less than MTB needs on a log-set."""
    log_log = math.log(max(math.e, math.log(arms)))  # A5: at least 1
    least = mtb.least_budget(log_set(0, 1, arms - 1, linear).size, sigma)
    scale = 2**14 * sigma**2 * log_log * 2 * math.log(2)  # log(1/δ²) = 2 (M − i) log 2
    return [max(least, int(scale * (phases - phase) / SHRINK ** (2.0 * phase))) for phase in range(phases)]


def least_budget(arms: int, sigma: float, linear: bool = False) -> int:
    return BATCHES_A_PHASE * phase_batches(arms, 1, sigma, linear)[0]


@jitable
def affordable(batches: list[int], budget: int) -> bool:
    left = budget // BATCHES_A_PHASE
    for batch in batches:
        left -= batch
        if left < 0:
            return False
    return True


@jitable
def schedule(arms: int, budget: int, sigma: float, linear: bool = False) -> list[int]:
    """The batches of the largest M that the budget pays for."""
    # The last phase alone bounds M from above, a few phases too high.
    last_phase_bound = (math.log(budget / 2**14) - 2 * math.log(sigma)) / (-2 * math.log(SHRINK))
    phases = max(1, int(last_phase_bound) - 6)
    batches = phase_batches(arms, phases, sigma, linear)
    while not affordable(batches, budget):
        phases -= 1
        batches = phase_batches(arms, phases, sigma, linear)
    return batches


@jitable
def refine(pull: Pull, view: View, budget: int, level: float, sigma: float, rng: Rng) -> int:
    """The new end of the interval. A8: "none above" gives the log-set's far end."""
    return arm_at(view, min(mtb.count_below(pull, view, budget, level, sigma, rng), view.size - 1))


@jitable
def tested_for_inside(left: int, middle: int, right: int) -> tuple[int, ...]:
    """A7: the ends may join I_m too, on the midpoint's test."""
    return left, middle, right


@jitable
def decide(inside: list[int], lefts: list[int], rights: list[int]) -> range:
    """The decision rule, on I_m, I_l and I_r. A9: where no end qualifies, I_m's own end stands in."""
    if len(inside) == 0:
        return range(0)
    first, last = min(inside), max(inside)
    lefts = [arm for arm in lefts if arm <= first]
    rights = [arm for arm in rights if arm >= last]
    return range(max(lefts) if len(lefts) else first, (min(rights) if len(rights) else last) + 1)


@jitable
def ctb(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng, linear: bool = False) -> range:
    left, right = 0, arms - 1
    inside, lefts, rights = [], [], []
    for phase, batch in enumerate(schedule(arms, budget, sigma, linear)):
        epsilon = SHRINK ** float(phase)
        width = right - left
        middle = left + width // 2
        sampled = [left, middle, right, left - 1, right + 1]
        gaps = [pull_or_below(pull, arms, arm, batch) - threshold for arm in sampled]
        for arm in tested_for_inside(left, middle, right):
            if gaps[sampled.index(arm)] >= 2 * epsilon:
                inside.append(arm)
        if gaps[0] >= -2 * epsilon and gaps[3] <= -epsilon / 4:
            lefts.append(left)
        if gaps[2] >= -2 * epsilon and gaps[4] <= -epsilon / 4:
            rights.append(right)
        level = threshold - 3 / 4 * epsilon
        new_left = refine(pull, log_set(left, 1, width, linear), batch, level, sigma, rng)
        new_right = refine(pull, log_set(right, -1, width, linear), batch, level, sigma, rng)
        left, right = min(new_left, new_right), max(new_left, new_right)  # A8: the ends may cross
    return decide(inside, lefts, rights)
