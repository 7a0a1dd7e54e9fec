"""The Monte Carlo loop around a stepwise search."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algorithms.base import Rng
from ..algorithms.stepwise.searches import SEARCHES, on_pull
from ..algorithms.stepwise.state import Goal
from ..problems.arms import Arms
from ..problems.regret import regret
from ..problems.simulated_pull import SimulatedPull
from .cache import compile_cached


class Outcomes(NamedTuple):
    """A row for each problem, and a column for each run."""

    regrets: NDArray[np.float64]
    pulls: NDArray[np.int64]


def _loop(shape: str) -> Callable[..., Any]:
    run = on_pull(SEARCHES[shape])

    def play(problems: Any, peaks: Any, goal: Goal, cap: int, noise: int, sigma: float, runs: int, rng: Rng) -> Any:
        regrets, pulls = np.empty((len(problems), runs)), np.empty((len(problems), runs), np.int64)
        no_knots, unspent = np.empty(0, np.int64), np.empty(1, np.int64)
        for row in range(len(problems)):
            arms = Arms(goal.arms, no_knots, problems[row], peaks[row], 0.0, 1.0, noise, sigma, rng, unspent)
            for column in range(runs):
                unspent[0] = cap
                regrets[row, column] = regret(arms, run(SimulatedPull(arms), goal, cap), goal.ruler.threshold)
                pulls[row, column] = cap - unspent[0]
        return regrets, pulls

    return play


@cache
def _kernel(shape: str) -> Callable[..., Any]:
    return compile_cached(_loop(shape), f"stepwise-{shape}")


def outcomes(
    shape: str, problems: NDArray[np.float64], goal: Goal, cap: int, noise: int, sigma: float, runs: int, rng: Rng
) -> Outcomes:
    """Each row of `problems` holds every arm's mean. A run ends when it is sure, or at `cap` samples."""
    peaks = np.full(len(problems), -1) if shape == "any" else problems.argmax(axis=1)
    return Outcomes(*_kernel(shape)(np.ascontiguousarray(problems), peaks, goal, cap, noise, sigma, runs, rng))
