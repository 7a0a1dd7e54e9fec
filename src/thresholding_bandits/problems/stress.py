"""Families that are hard in other ways than the paper's. A call draws one member."""

import math

import numpy as np

from ..base import Rng
from .profile import Profile, log_uniform, mirrored, through, uniform_below, unstructured

CURVE_PIECES = 16


def _either_way(rng: Rng, profile: Profile, arms: int) -> Profile:
    return mirrored(profile, arms) if rng.random() < 0.5 else profile


def _inner_arm(rng: Rng, arms: int) -> int:
    return 1 + uniform_below(rng, max(arms - 2, 1))


def lopsided_step(rng: Rng, arms: int, below: float, above: float) -> Profile:
    cut = uniform_below(rng, arms + 1)
    return through(arms, [(cut - 1, -below), (cut, above)])


def ramp(rng: Rng, arms: int) -> Profile:
    crossing, reach = uniform_below(rng, arms), log_uniform(rng, arms)
    return through(arms, [(crossing - reach, -1.0), (crossing + reach, 1.0)])


def plateau(rng: Rng, arms: int) -> Profile:
    """A run of arms exactly at the threshold, between two jumps."""
    start = uniform_below(rng, arms)
    end = start + log_uniform(rng, arms) - 1
    return through(arms, [(start - 1, -1.0), (start, 0.0), (end, 0.0), (end + 1, 1.0)])


def graded(rng: Rng, arms: int) -> Profile:
    """Gaps that grow with the logarithm of the distance from the crossing."""
    cut, bits = uniform_below(rng, arms + 1), arms.bit_length()
    rungs = [(1 << (bits * rung // 4), 0.25 + 0.75 * rung / 4) for rung in range(5)]
    left = [(cut - distance, -level) for distance, level in reversed(rungs)]
    return through(arms, left + [(cut + distance - 1, level) for distance, level in rungs])


def box(rng: Rng, arms: int, wide: bool) -> Profile:
    width = max(1, arms // 4) + uniform_below(rng, arms // 2 + 1) if wide else min(arms, 2 + uniform_below(rng, 3))
    start = uniform_below(rng, arms - width + 1)
    return through(arms, [(start - 1, -1.0), (start, 1.0), (start + width - 1, 1.0), (start + width, -1.0)])


def spike(rng: Rng, arms: int, foot: float, far: float) -> Profile:
    """One high arm, on a background that goes from `far` at the ends to `foot` beside it."""
    peak = uniform_below(rng, arms)
    return through(arms, [(peak - arms, far), (peak - 1, foot), (peak, 1.0), (peak + 1, foot), (peak + arms, far)])


def spike_at_end(rng: Rng, arms: int, shelf: float) -> Profile:
    """One high arm at an end of a shelf that is above too: cutting the shelf short loses the spike."""
    return _either_way(rng, through(arms, [(0, 1.0), (1, shelf)]), arms)


def flat(rng: Rng, arms: int) -> Profile:
    return through(arms, [(0, 1.0 if rng.random() < 0.5 else -1.0)])


def all_below(rng: Rng, arms: int) -> Profile:
    return through(arms, [(0, -1.0)])


def tent(rng: Rng, arms: int, top: float) -> Profile:
    return through(arms, [(0, -1.0), (_inner_arm(rng, arms), top), (arms, -1.0)])


def steep_tent(rng: Rng, arms: int) -> Profile:
    """A low top between deep, unequal feet, so that only a short run of arms is above."""
    return _either_way(rng, through(arms, [(0, -0.5), (_inner_arm(rng, arms), 0.2), (arms - 1, -1.0)]), arms)


def peak_beside_end(rng: Rng, arms: int) -> Profile:
    """A low top on the last arm but one, which a grid refined by halves reaches last."""
    return _either_way(rng, through(arms, [(0, -1.0), (1, 0.2), (arms - 1, -1.0)]), arms)


def skewed_tent(rng: Rng, arms: int) -> Profile:
    peak = log_uniform(rng, arms // 4)
    return _either_way(rng, through(arms, [(0, -1.0), (peak, 0.5), (arms, -1.0)]), arms)


def parabola(rng: Rng, arms: int) -> Profile:
    peak = _inner_arm(rng, arms)
    reach = max(peak, arms - 1 - peak)
    knots = [peak + reach * piece // (CURVE_PIECES // 2) for piece in range(-CURVE_PIECES // 2, CURVE_PIECES // 2 + 1)]
    return through(arms, [(knot, 0.25 - 1.25 * ((knot - peak) / reach) ** 2) for knot in knots])


def logarithm(rng: Rng, arms: int) -> Profile:
    bits, crossing = arms.bit_length(), rng.random()
    knots = [(1 << (bits * piece // CURVE_PIECES)) - 1 for piece in range(CURVE_PIECES + 1)]
    return _either_way(rng, through(arms, [(knot, math.log2(knot + 1) / bits - crossing) for knot in knots]), arms)


def end_peak(rng: Rng, arms: int, top: float) -> Profile:
    return _either_way(rng, through(arms, [(0, -1.0), (max(arms - 1, 1), top)]), arms)


def two_scales(rng: Rng, arms: int, top: float) -> Profile:
    """A ramp at each end, on a scale of its own. With a top of 1, the family of the concave floor."""
    left, right = (log_uniform(rng, (arms - 1) // 2) for _ in range(2))
    return through(arms, [(0, -1.0), (left, top), (arms - 1 - right, top), (arms - 1, -1.0)])


def _signed(rng: Rng, gaps: np.ndarray) -> Profile:
    return unstructured(gaps * (2.0 * rng.integers(2, size=len(gaps)) - 1.0))


def mixed_gaps(rng: Rng, arms: int) -> Profile:
    return _signed(rng, rng.random(arms))


def decoys(rng: Rng, arms: int, share: float, level: float) -> Profile:
    """A share of the arms sits nearer the threshold, to draw samples away from the rest."""
    return _signed(rng, np.where(rng.random(arms) < share, level, 1.0))


def floor_mixture(rng: Rng, arms: int) -> Profile:
    """Nearly the family of the unstructured floor: the more arms, the larger the share at the threshold."""
    return decoys(rng, arms, 1 - 3.2 / math.log(arms + 1), 0.0)


def geometric(rng: Rng, arms: int) -> Profile:
    """Experiment 3 of Locatelli, Gutzeit and Carpentier (2016), at gap 0.5 and K = 10, reading its d as 0.2."""
    below = [-0.1 - 0.2**power for power in range(1, 5)] + [-0.05]
    levels = np.array(below + [-gap for gap in reversed(below)]) / 0.5
    return unstructured(levels[np.arange(arms) * len(levels) // arms])


def one_near(rng: Rng, arms: int, level: float) -> Profile:
    """Increasing means with one small gap, at the crossing."""
    middle = arms // 2
    return through(arms, [(middle - 1, -1.0), (middle, level), (middle + 1, 1.0)])
