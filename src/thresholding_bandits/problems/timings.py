"""Noise like that of a benchmark's timings: the factor by which each run in turn is slowed."""

import math
from collections.abc import Callable
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ..base import Rng

Factors = NDArray[np.float64]
JITTER = 0.03
TAIL_FREEDOM = 3
PAUSE_CHANCE, PAUSE_FACTOR = 0.03, 5.0
COLD_FACTOR, WARM_UP_RUNS = 1.5, 30
DRIFT, DRIFT_RUNS = 0.05, 100


def _plain(rng: Rng, runs: int) -> Factors:
    return 1 + JITTER * rng.standard_normal(runs)


def _heavy_tails(rng: Rng, runs: int) -> Factors:
    return 1 + JITTER * np.abs(rng.standard_t(TAIL_FREEDOM, runs))


def _pauses(rng: Rng, runs: int) -> Factors:
    return _plain(rng, runs) * np.where(rng.random(runs) < PAUSE_CHANCE, PAUSE_FACTOR, 1)


def _warm_up(rng: Rng, runs: int) -> Factors:
    return _plain(rng, runs) * (1 + (COLD_FACTOR - 1) * np.exp(-np.arange(runs) / WARM_UP_RUNS))


def _drift(rng: Rng, runs: int) -> Factors:
    memory = 1 - 1 / DRIFT_RUNS
    steps = rng.normal(0, DRIFT * math.sqrt(1 - memory**2), runs - 1).tolist()
    wandering = accumulate(steps, lambda level, step: memory * level + step, initial=rng.normal(0, DRIFT))
    return _plain(rng, runs) * np.exp(np.fromiter(wandering, float))


INDEPENDENT: dict[str, Callable[[Rng, int], Factors]] = {
    "plain": _plain,
    "heavy tails": _heavy_tails,
    "pauses": _pauses,
}
TIMINGS = INDEPENDENT | {"warm-up": _warm_up, "drift": _drift}
