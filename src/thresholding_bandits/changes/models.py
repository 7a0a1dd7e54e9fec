"""Two Bayesian models of how readings change along the measured arms: for numbers, and for failures.

They choose runs and stakes, and prove nothing. A model holds many hypotheses. Most put one step in one gap between
measured arms, and their `form` is that gap's number.
"""

import functools
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from .settings import DEFAULT_LEAST, LOG_INFINITY, LOG_ZERO, Floats

# score(readings, shift, centre, gap) lies in [-1, 1], and never falls as a reading rises. The proofs need no more.
# It is the posterior mean of ±1 for whether the readings, once shifted, are from centre ± gap / 2.
Score = Callable[[Floats, float, float, float], float]

FLAT, RAMP, WALK = -1, -2, -3  # the other forms: no change, a steady creep, and a move of its own in every gap
STEP_PRIOR, FLAT_PRIOR, RAMP_PRIOR, WALK_PRIOR = 1, 1, 0.05, 0.05
WALK_SD = 1 / 3  # of each move, as a share of the range of the arms' typical readings
LEAST_NOISE_SD, MOST_NOISE_SD, NOISE_SIZES = 0.001, 0.64, 12  # of a log reading
# Three kinds of machine: steady, wandering and jumpy. Drift is the variance that each run adds, over the noise's.
DRIFT_PRIOR, DRIFT, OUTLIER_THAT_STAYS = np.array([(0.6, 0, 0), (0.3, 0.01, 0.003), (0.1, 0.2, 0.3)]).T
BIAS_PRIOR, BIAS_SD = np.array([(2 / 3, 0), (1 / 3, 0.01)]).T  # builds may each have a bias of their own
LEVEL_SD, STEP_SD = 0.05, 0.07  # around what the ends' first readings suggest
FIRST_READINGS = 7
OUTLIER_CHANCE, OUTLIER_SDS, LEAST_OUTLIER_SCALE = 0.05, 6, 0.05
NEGLIGIBLE_LOG_ODDS = -40
PRIOR_FAILURES, PRIOR_RUNS = 0.4, 1.5
RATE_LIMITS = (0.005, 0.995)


class Model(Protocol):
    form: NDArray[np.intp]  # of each hypothesis
    log_weight: Floats

    def update(self, i: int, reading: float, time: int) -> None: ...

    def levels(self) -> Floats:
        """Each hypothesis's mean for each arm."""

    def steps(self) -> Floats:
        """Each hypothesis's mean for the step or the creep, without the builds' biases."""

    def noise_variances(self, levels: Floats) -> Floats:
        """Of a reading at each of these levels, up to a common factor."""

    def score(self, weights: Floats, i: int) -> Score:
        """For the next readings of the i-th arm or its rival, from the readings so far."""


def _forms(arms: Sequence[int]) -> tuple[NDArray[np.intp], Floats, Floats]:
    """Each form, its prior, and the share of its change that each arm has. A step is equally likely at any arm."""
    widths = np.array([(high - low) / (arms[-1] - arms[0]) for low, high in pairwise(arms)])
    ramp = np.r_[0, widths.cumsum()]
    forms = np.r_[np.arange(len(widths)), FLAT, RAMP, WALK]
    prior = np.r_[STEP_PRIOR * widths, FLAT_PRIOR, RAMP_PRIOR, WALK_PRIOR]
    return forms, prior, np.vstack([1 - np.tri(len(arms)), ramp, ramp])


def _limits(readings: Sequence[Floats]) -> tuple[float, float]:
    """Where the model puts readings of 0 and of infinity: a little beyond all the others."""
    every = np.concatenate(readings)
    ordinary = every[(every > LOG_ZERO) & (every < LOG_INFINITY)]
    return (ordinary.min() - 1, ordinary.max() + 1) if ordinary.size else (LOG_ZERO, LOG_INFINITY)


class NumberModel:
    """A robust Kalman filter of log readings for each form, size of noise, kind of drift and bias.

    A filter's state is every arm's level, and then the step. Drift moves all the levels together. A reading is
    Gaussian or else a Cauchy outlier, and the update matches the moments of that mixture.
    """

    def __init__(self, arms: Sequence[int], readings: Sequence[Floats], time: int, least: float) -> None:
        limits = _limits(readings)
        typical = np.array([np.median(np.clip(each[:FIRST_READINGS], *limits)) for each in readings])
        self._limits, self._time = (typical.min() - 1, typical.max() + 1), time
        # A coarse clock's ties must not pass for a lack of noise.
        tick = min((gap for each in readings for gap in np.diff(np.unique(each)) if gap < 1), default=0)
        fineness = min(1, least / DEFAULT_LEAST)  # or a small step could only pass for noise or bias
        noise_sds = np.geomspace(fineness * LEAST_NOISE_SD, MOST_NOISE_SD, NOISE_SIZES)

        forms, prior, shares = _forms(arms)
        form, size, kind, bias = np.indices((len(forms), NOISE_SIZES, len(DRIFT), len(BIAS_SD))).reshape(4, -1)
        self.form = forms[form]
        self.log_weight = np.log(prior[form] * DRIFT_PRIOR[kind] * BIAS_PRIOR[bias])
        self._noise = noise_sds[size] ** 2 + (tick / 3) ** 2
        self._breadth = np.clip(noise_sds[size] / DEFAULT_LEAST, fineness, 1)  # of the other priors
        self._drift = self._noise * DRIFT[kind]
        self._stays = OUTLIER_THAT_STAYS[kind]

        is_level = np.r_[np.ones(len(arms)), 0]
        with_step = np.c_[shares, np.ones(len(forms))][form]
        self._together = np.outer(is_level, is_level)
        self._mean = typical[0] * is_level + (typical[-1] - typical[0]) * with_step
        self._covariance = LEVEL_SD**2 * self._together + STEP_SD**2 * with_step[:, :, None] * with_step[:, None]
        self._covariance *= self._breadth[:, None, None] ** 2
        self._covariance += np.multiply.outer((fineness * BIAS_SD[bias]) ** 2, np.diag(is_level))
        moves_shared = np.minimum.outer(np.arange(len(arms)), np.arange(len(arms)))
        self._covariance[self.form == WALK, :-1, :-1] += (WALK_SD * np.ptp(typical)) ** 2 * moves_shared

    def update(self, i: int, reading: float, time: int) -> None:
        drift = self._drift * (time - self._time)
        column = self._covariance[:, i] + np.outer(drift, self._together[i])
        innovation = min(max(reading, self._limits[0]), self._limits[1]) - self._mean[:, i]
        variance = column[:, i] + self._noise

        gaussian = (1 - OUTLIER_CHANCE) * np.exp(-(innovation**2) / (2 * variance)) / np.sqrt(2 * np.pi * variance)
        squared_scale = OUTLIER_SDS**2 * variance + (self._breadth * LEAST_OUTLIER_SCALE) ** 2
        cauchy = OUTLIER_CHANCE * np.sqrt(squared_scale) / (np.pi * (squared_scale + innovation**2))
        inlier = gaussian / (gaussian + cauchy)

        gain = column / variance[:, None]
        shrinkage = inlier * (variance - (1 - inlier) * innovation**2)
        self._mean += gain * (inlier * innovation)[:, None]
        self._covariance -= gain[:, :, None] * (gain * shrinkage[:, None])[:, None]
        self._covariance[:, :-1, :-1] += (drift + (1 - inlier) * self._stays * innovation**2)[:, None, None]
        self.log_weight += np.log(gaussian + cauchy)
        self._time = time
        self._drop_negligible()

    def _drop_negligible(self) -> None:
        """Only for speed, and so only when that saves more than the copy costs."""
        kept = self.log_weight > self.log_weight.max() + NEGLIGIBLE_LOG_ODDS
        if kept.mean() < 0.8:
            for name in ("form", "log_weight", "_noise", "_breadth", "_drift", "_stays", "_mean", "_covariance"):
                setattr(self, name, getattr(self, name)[kept])

    def levels(self) -> Floats:
        return self._mean[:, :-1]

    def steps(self) -> Floats:
        return self._mean[:, -1]

    def noise_variances(self, levels: Floats) -> Floats:
        return np.ones_like(levels)

    def score(self, weights: Floats, i: int) -> Score:
        noise = math.exp(weights @ np.log(self._noise))
        shared = math.exp(weights @ np.log(self._covariance[:, i, i] + 2 * self._drift))  # by a visit's readings

        def score(readings: Floats, shift: float, centre: float, gap: float) -> float:
            reach = 2 * math.sqrt(noise + shared) + gap / 2  # beyond it, an outlier says no more
            offset = np.clip(readings + shift - centre, -reach, reach).mean()
            return math.tanh(gap * offset / (2 * (noise / len(readings) + shared)))

        return score


class FailureModel:
    """Readings of 0 and 1, with a Beta prior for the rate of failure on each side of one step, or of none."""

    def __init__(self, arms: Sequence[int]) -> None:
        forms, prior, shares = _forms(arms)
        self.form, prior, shares = forms[: len(arms)], prior[: len(arms)], shares[: len(arms)]  # steps, and flat
        self.log_weight = np.log(prior)
        self._rows, self._side = np.arange(len(prior)), shares.astype(int)
        self._failures = np.full((len(prior), 2), PRIOR_FAILURES)
        self._runs = np.full((len(prior), 2), PRIOR_RUNS)

    def update(self, i: int, reading: float, time: int) -> None:
        side = self._rows, self._side[:, i]
        rate = self._failures[side] / self._runs[side]
        self.log_weight += np.log(rate if reading else 1 - rate)
        self._failures[side] += reading
        self._runs[side] += 1

    def levels(self) -> Floats:
        return (self._failures / self._runs)[self._rows[:, None], self._side]

    def steps(self) -> Floats:
        before, after = (self._failures / self._runs).T
        return after - before

    def noise_variances(self, levels: Floats) -> Floats:
        return levels * (1 - levels)

    def score(self, weights: Floats, i: int) -> Score:
        return failure_score


def failure_score(readings: Floats, shift: float, centre: float, gap: float) -> float:
    """To shift up (down) is to turn each run into a failure (a pass) with a small chance. This averages over that."""
    turned = 2 * abs(shift) / (1 + 2 * abs(shift))
    chances = (1 - turned) * readings + turned * (shift > 0)
    law_of_failures = functools.reduce(np.convolve, (np.array([1 - each, each]) for each in chances))
    centre += turned * (0.5 - centre)
    low, high = np.clip([centre - gap / 2, centre + gap / 2], *RATE_LIMITS)
    failures = np.arange(len(readings) + 1)
    log_odds = failures * math.log(high / low) + failures[::-1] * math.log((1 - high) / (1 - low))
    return float(law_of_failures @ np.tanh(log_odds / 2))
