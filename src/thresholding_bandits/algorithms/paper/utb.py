"""UTB (Algorithm 4). Departures: docs/reproducing/paper-to-code.md."""

from ...base import Pull, Rng, leftwards, pull_or_below, rightwards
from ...jit import jitable
from . import moss, mtb


def least_budget(arms: int, sigma: float) -> int:
    return max(4 * arms, 8 * mtb.least_budget(arms, sigma))


@jitable
def estimate_once(pull: Pull, arms: int, roles: list[int], batch: int) -> list[float]:
    """A4: an arm that plays two roles has one estimate, and arms off the ends are −∞."""
    means = [0.0] * len(roles)
    for role, arm in enumerate(roles):
        first_role = roles.index(arm)
        means[role] = means[first_role] if first_role < role else pull_or_below(pull, arms, arm, batch)
    return means


@jitable
def end_holds(outside: float, end: float, peak: float, threshold: float) -> bool:
    """A4: both ends take this test. As printed, the right end's has `outside` and `end` swapped."""
    # A10: the paper has |end − threshold|, which rejects a good end for looking higher than the peak.
    return outside < threshold < end or threshold - end <= peak - threshold


@jitable
def interval_around(peak: int, pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    """All of UTB but its first line: MTB on each side of the peak, and a last test of the two ends."""
    rising, falling = rightwards(0, peak + 1), leftwards(arms - 1, arms - peak)
    left = mtb.count_below(pull, rising, budget // 8, threshold, sigma, rng)
    right = arms - 1 - mtb.count_below(pull, falling, budget // 8, threshold, sigma, rng)
    means = estimate_once(pull, arms, [peak, left - 1, left, right + 1, right], budget // 10)
    left_holds = end_holds(means[1], means[2], means[0], threshold)
    right_holds = end_holds(means[3], means[4], means[0], threshold)
    return range(left, right + 1) if left <= right and left_holds and right_holds else range(0)


@jitable
def utb(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    peak = moss.recommend(pull, arms, budget // 4, threshold, sigma, rng)
    return interval_around(peak, pull, arms, budget, threshold, sigma, rng)


@jitable
def moss_stage(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    """UTB's first line alone, answering with that one arm. It shows the √K term without MTB's."""
    peak = moss.recommend(pull, arms, budget // 4, threshold, sigma, rng)
    return range(peak, peak + 1)
