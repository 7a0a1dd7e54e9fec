"""The Monte Carlo loop around an algorithm: one source, compiled or not."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types
from numba.extending import overload

from ..base import Rng
from ..jit import NUMBA_IS_TESTED, hot, jitable
from ..problems.arms import Arms, level_of
from ..problems.regret import regret
from ..problems.simulated_pull import SimulatedPull


class SimulationParams(NamedTuple):
    """All that stays the same from run to run."""

    arms: int
    budget: int
    threshold: float
    centre: float
    noise: int
    sigma: float
    assumed_sigma: float


class Problems(NamedTuple):
    """Profiles laid end to end: number i has the knots and levels from bounds[i] up to bounds[i + 1]."""

    knots: Any
    levels: Any
    bounds: Any
    peaks: Any
    table: Any  # room for every arm's level, if the arms are so few that finding their pieces would cost more


@jitable
def fresh_arms(
    simulation: SimulationParams, problems: Problems, which: int, gap: float, rng: Rng, unspent: Any
) -> Arms:
    start, stop = problems.bounds[which], problems.bounds[which + 1]
    knots, levels = problems.knots[start:stop], problems.levels[start:stop]
    unspent[0] = simulation.budget
    return Arms(
        simulation.arms,
        knots,
        levels,
        problems.peaks[which],
        simulation.centre,
        gap,
        simulation.noise,
        simulation.sigma,
        rng,
        unspent,
    )


@hot
def _fill(table: Any, arms: Arms) -> None:
    for arm in range(arms.size):
        table[arm] = level_of(arms, arm)


@jitable
def tabulated(arms: Arms, table: Any, refill: bool) -> Arms:
    if len(table) == 0:
        return arms
    if refill:
        _fill(table, arms)
    size, knots, _, peak, centre, gap, noise, sigma, rng, unspent = arms
    return Arms(size, knots, table, peak, centre, gap, noise, sigma, rng, unspent)


def portable(above: Any) -> Any:
    return (above.start, above.stop) if isinstance(above, range) else above


@overload(portable)
def _compiled_portable(above):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    # A kernel can't hand a range to Python, and numba wants these signatures to match the lambdas'.
    return (lambda above: (above.start, above.stop)) if isinstance(above, types.RangeType) else (lambda above: above)


def monte_carlo(run: Callable[..., Any]) -> Callable[..., Any]:
    def play(
        simulation: SimulationParams,
        options: Any,
        problems: Problems,
        gaps: Any,
        repeats: int,
        keep: bool,
        rng: Rng,
        unspent: Any,
    ) -> Any:
        """Regrets, in a row for each repeat of each problem and a column for each gap, and if kept the answers."""
        regrets, answers = np.empty((len(problems.peaks) * repeats, len(gaps))), []
        for row in range(len(regrets)):
            for column in range(len(gaps)):
                arms = fresh_arms(simulation, problems, row // repeats, gaps[column], rng, unspent)
                pull = SimulatedPull(tabulated(arms, problems.table, row % repeats == column == 0))
                above = run(
                    pull,
                    simulation.arms,
                    simulation.budget,
                    simulation.threshold,
                    simulation.assumed_sigma,
                    rng,
                    *options,
                )
                regrets[row, column] = regret(arms, above, simulation.threshold)
                if keep:
                    answers.append(portable(above))
        return regrets, answers

    return play


def compile_cached(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    """`numba.njit`, with a cache on disk. The cache uses private parts of numba, so an untested release gets none."""
    # Machine code is linked by name. Kernels made by one factory, in two processes, would get the same
    # name, and a process that loaded both could run one in the other's place.
    function.__qualname__ = name.replace("-", "_")
    kernel: Any = numba.njit(function, no_cfunc_wrapper=True)
    if NUMBA_IS_TESTED and not numba.config.DISABLE_JIT:
        from .cache import attach_cache

        attach_cache(kernel, name)
    return kernel
