"""The Monte Carlo loop around a search that has no budget to plan by: it ends when it is sure, or is stopped."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algorithms.catalogue import ALGORITHMS
from ..algorithms.sequential.searches import SEARCHES, on_pull
from ..algorithms.sequential.state import Goal
from ..base import Answer, Rng
from ..jit import named_after
from ..problems.arms import Arms
from ..problems.regret import regret
from ..problems.simulated_pull import SimulatedPull
from ..stats.assumptions import MONOTONE
from .kernels import compile_cached
from .rounds import in_rounds

SimulatedSearch = Callable[[Arms, Goal, int], Answer]  # the last is the least budget of a round


class Outcomes(NamedTuple):
    """A row for each problem, and a column for each run."""

    regrets: NDArray[np.float64]
    pulls: NDArray[np.int64]


def _step_by_step(shape: str) -> SimulatedSearch:
    run = on_pull(SEARCHES[shape])

    def search(arms: Arms, goal: Goal, least: int) -> Answer:
        return run(SimulatedPull(arms), goal, arms.unspent[0])

    return named_after(search, run)


def _loop(search: SimulatedSearch) -> Callable[..., Any]:
    def play(
        problems: Any, peaks: Any, goal: Goal, least: int, cap: int, noise: int, sigma: float, runs: int, rng: Rng
    ) -> Any:
        regrets, pulls = np.empty((len(problems), runs)), np.empty((len(problems), runs), np.int64)
        no_knots, unspent = np.empty(0, np.int64), np.empty(1, np.int64)
        for row in range(len(problems)):
            arms = Arms(goal.arms, no_knots, problems[row], peaks[row], 0.0, 1.0, noise, sigma, rng, unspent)
            for column in range(runs):
                unspent[0] = cap
                regrets[row, column] = regret(arms, search(arms, goal, least), goal.params.threshold)
                pulls[row, column] = cap - unspent[0]
        return regrets, pulls

    return play


@cache
def _kernel(shape: str, is_sequential: bool) -> Callable[..., Any]:
    search = _step_by_step(shape) if is_sequential else in_rounds(ALGORITHMS[f"best-{shape}"])
    return compile_cached(_loop(search), f"best-{shape}-{'sequential' if is_sequential else 'in-rounds'}")


def outcomes(
    shape: str, problems: NDArray[np.float64], goal: Goal, cap: int, noise: int, sigma: float, runs: int, rng: Rng
) -> Outcomes:
    """Each row of `problems` holds every arm's mean. A run ends when it is sure, or at `cap` samples."""
    peaks = np.full(len(problems), -1) if shape == "any" else problems.argmax(axis=1)
    least = ALGORITHMS[f"best-{shape}"].least_budget(goal.arms, goal.params.sigma)
    kernel = _kernel(shape, goal.ends_when_sure or shape in MONOTONE)
    return Outcomes(*kernel(np.ascontiguousarray(problems), peaks, goal, least, cap, noise, sigma, runs, rng))
