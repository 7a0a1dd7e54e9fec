"""Tests of a given σ and of the shape. When those are true, under 1 % of runs find anything.

σ is tested by Laurent and Massart's tail bound for χ². The shape is refuted by confidence sequences that no means of
that shape could satisfy. docs/labelling/certificate.md lists the tests.
"""

import math
from typing import NamedTuple

import numpy as np

from ..stats.arm_stats import gap_from
from ..stats.assumptions import MONOTONE, Assumptions
from ..stats.concavity import chords
from ..stats.confidence_sequences import confidence_sequence, normal_mixture_radius
from ..stats.tallies import ROUNDING, Spread, Tallies, learnt_sigma
from .windows import Windows, best_from, best_up_to, windows

FALSE_WARNINGS = 0.01  # the share of runs that the manual allows, for these tests and those of drift and spikes
SIGMA_DELTA = 0.001
SHAPE_DELTA = 0.005
END_ERRORS = 3.3  # standard errors, which each end passes with a chance of 0.0005
END_ORDER_CHANCE = 0.0025
NOISE_FREE_REPEATS = 8
SINGLE_PRECISION = 1e-6


class Stretch(NamedTuple):
    """The sampled arms from `first` to `last`, and the mean of their samples."""

    first: int
    last: int
    mean: float


class Dip(NamedTuple):
    """`low` is lower than the shape allows, given the one or two `high`."""

    low: Stretch
    high: tuple[Stretch, ...]


def _too_wide(spread: Spread, sigma: float, log_inv_delta: float, by_choice: float = 0.0) -> bool:
    """Laurent and Massart's bound on a sum of squared residuals, with `by_choice` more degrees of freedom."""
    freedom = spread.repeats + by_choice
    return spread.norm > sigma * math.sqrt(freedom + 2 * math.sqrt(freedom * log_inv_delta) + 2 * log_inv_delta)


def _freedom_by_choice(resampled: int, sampled: int) -> float:
    """A search may sample again the arms whose first errors were largest. This is about the most their squares add."""
    return min(sampled, resampled * (1 + 2 * math.log(sampled / max(resampled, 1))))


def noisier_than(sigma: float, tallies: Tallies) -> list[int]:
    """The arms that vary most, noisiest first, if the samples vary more than σ allows."""
    log_inv_delta = math.log((len(tallies.by_arm) + 1) / SIGMA_DELTA)
    spreads = {arm: tally.spread for arm, tally in tallies.by_arm.items() if tally.spread.repeats}
    noisy = [arm for arm, spread in spreads.items() if _too_wide(spread, sigma, log_inv_delta)]
    by_choice = _freedom_by_choice(len(spreads), len(tallies.by_arm))
    if not noisy and _too_wide(tallies.pool.overall.spread, sigma, log_inv_delta, by_choice):
        noisy = [arm for arm, spread in spreads.items() if _too_wide(spread, sigma, 0)]
    return sorted(noisy, key=lambda arm: -spreads[arm].norm / math.sqrt(spreads[arm].repeats))


def _sigmas(assumed: Assumptions, tallies: Tallies, arms: list[int], log_inv_delta: float) -> list[float]:
    if assumed.sigma is not None:
        return [assumed.sigma] * len(arms)
    pooled = tallies.pool.overall.spread
    # Bernoulli arms that each gave one value, and that then disagree, are too unlikely to cause many false warnings.
    noise_free = pooled.norm == 0 and pooled.repeats >= NOISE_FREE_REPEATS
    return [
        0.0
        if noise_free and tallies[arm].spread.repeats
        else learnt_sigma(tallies.pool, tallies[arm], assumed.threshold, log_inv_delta, trust_quiet=False)
        for arm in arms
    ]


def _valley(found: Windows, size: int, shape: str, slack: float) -> list[int]:
    """The indices of a low window, and of a higher one on each side that the shape forbids. Empty if there are none."""
    left = best_up_to(found, found.lower, size)[found.first]
    right = best_from(found, found.lower, size)[found.last]
    height = left if shape == "increasing" else right if shape == "decreasing" else np.minimum(left, right)
    low = int((height - found.upper).argmax())
    if height[low] - found.upper[low] <= slack:
        return []
    sides = {"decreasing": found.last <= found.first[low], "increasing": found.first >= found.last[low]}
    return [low, *(int(np.where(side, found.lower, -np.inf).argmax()) for by, side in sides.items() if by != shape)]


def _sag(found: Windows, arms: list[int], slack: float) -> list[int]:
    """The indices of an arm that is surely under a chord, and of the chord's ends. Empty if there is none."""
    spans = chords(arms, found.lower[: len(arms)].tolist())
    depth, *indices = max(
        ((top - found.upper[index], index, left, right) for left, index, right, top in spans), default=(0,)
    )
    return indices if depth > slack else []


def _stands_apart(tallies: Tallies, end: int, others: list[int]) -> bool:
    """Whether all the end's batches lie to one side of all the others', and too many for that to be luck."""
    means = [tallies[arm].mean for arm in others]
    share = (tallies[end].spread.repeats + 1) / tallies.batches
    # The chance of that for Bernoulli arms that are all alike, with the mean that makes it likeliest.
    chance = (share**share * (1 - share) ** (1 - share)) ** tallies.batches
    return not min(means) <= tallies[end].mean <= max(means) and chance <= END_ORDER_CHANCE


def _wrong_end(shape: str, tallies: Tallies, arms: list[int], sigmas: list[float], slack: float) -> Dip | None:
    """A reversed direction shows at the ends. These are only two comparisons, so less evidence will do."""
    n, means = np.array([tallies[arm][:2] for arm in arms], float).T
    errors = np.sqrt(n) * sigmas
    for end, rest in ((0, slice(1, None)), (-1, slice(-1))):
        others = Stretch(arms[rest][0], arms[rest][-1], float(np.average(means[rest], weights=n[rest])))
        alone = Stretch(arms[end], arms[end], float(means[end]))
        low, high = (others, alone) if (end == 0) == (shape == "increasing") else (alone, others)
        error = math.hypot(errors[end] / n[end], np.hypot.reduce(errors[rest]) / n[rest].sum())
        if not tallies.pool.overall.spread.norm and _stands_apart(tallies, arms[end], arms[rest]):
            error = 0.0
        if high.mean - low.mean > END_ERRORS * error + slack:
            return Dip(low, (high,))
    return None


def _windows(assumed: Assumptions, tallies: Tallies, arms: list[int]) -> tuple[Windows, list[float]]:
    """Half of SHAPE_DELTA goes to single arms, by their rank, and half to longer windows."""
    log_inv_delta = math.log(2 * len(arms) * (1 + math.log(assumed.arms)) / SHAPE_DELTA)
    sigmas, listed, singles = _sigmas(assumed, tallies, arms, log_inv_delta), [tallies[arm] for arm in arms], []
    for tally, sigma in zip(listed, sigmas):
        gap, radius = (
            gap_from(tally.mean, assumed.threshold),
            sigma / tally.n**0.5 * normal_mixture_radius(tally.n, log_inv_delta),
        )
        untuned = assumed._replace(epsilon=0.0).interval_params
        singles.append(
            confidence_sequence(untuned, tallies.pool, tally, log_inv_delta)
            if assumed.bounds
            else (gap - radius, gap + radius)
        )
    window_log_inv_delta = 2 * math.log(assumed.arms) - math.log(SHAPE_DELTA)
    return windows(assumed.threshold, listed, singles, sigmas, window_log_inv_delta), sigmas


def dip(assumed: Assumptions, tallies: Tallies) -> Dip | None:
    """Where the samples refute the shape, if they do."""
    found = _dip(assumed, tallies)
    if found and assumed.drifting:  # drift can reorder two means, but not across the threshold
        return found if found.low.mean < assumed.threshold <= min(each.mean for each in found.high) else None
    return found


def _dip(assumed: Assumptions, tallies: Tallies) -> Dip | None:
    arms = sorted(tallies.by_arm)
    if assumed.shape == "any" or len(arms) < 2:
        return None
    found, sigmas = _windows(assumed, tallies, arms)
    size = max(abs(tallies.pool.lowest), abs(tallies.pool.highest), abs(assumed.threshold))
    slack = SINGLE_PRECISION * (tallies.pool.highest - tallies.pool.lowest) + ROUNDING * size
    indices = _valley(found, len(arms), assumed.shape, slack)
    if not indices and assumed.shape == "concave":
        indices = _sag(found, arms, slack)
    if not indices:
        return _wrong_end(assumed.shape, tallies, arms, sigmas, slack) if assumed.shape in MONOTONE else None
    low, *high = (
        Stretch(arms[found.first[index]], arms[found.last[index]], float(found.gap[index]) + assumed.threshold)
        for index in indices
    )
    return Dip(low, tuple(high))
