"""Runs an algorithm on profiles."""

import operator
import warnings
from collections.abc import Callable, Sequence
from itertools import accumulate, chain
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from ..algorithms.catalogue import Algorithm
from ..base import Answer, Pull, Rng
from ..problems.arms import BAD_ARM, BAD_BATCH, RuleBroken
from ..problems.profile import Profile
from .kernels import Problems, SimulationParams, compile_cached, monte_carlo

MAX_COMPILED_ARMS = 2**62
MAX_TABULATED_ARMS = 1024
MAX_TABULATED_IF_STORED = 2**16  # an algorithm that stores every arm also pulls each, which repays a longer table

# None marks a user's algorithm that numba could not compile.
_kernels: dict[Callable[..., Any], Callable[..., Any] | None] = {}


class UncompiledWarning(UserWarning):
    """A user's algorithm runs in Python, because numba could not compile it."""


def _lay_out(profiles: Sequence[Profile], compiled: bool, tabulated: int = 0) -> Problems:
    knots = list(chain.from_iterable(profile.knots for profile in profiles))
    bounds = [0, *accumulate(len(profile.levels) for profile in profiles)]
    peaks = [profile.peak for profile in profiles]
    if knots:
        levels = np.fromiter(chain.from_iterable(profile.levels for profile in profiles), float)
    else:
        levels = np.concatenate([profile.levels for profile in profiles], dtype=float)
    if compiled:
        table = np.empty(tabulated if knots else 0)
        return Problems(np.array(knots, np.int64), levels, np.array(bounds, np.int64), np.array(peaks, np.int64), table)
    return Problems(knots, levels.tolist(), bounds, peaks, [])


def _whole(value: Any, complaint: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise RuleBroken(complaint) from None


def _behind_plain_pull(run: Callable[..., Any]) -> Callable[..., Any]:
    """Python checks no types for us, and would let a user's code read the means off the arms."""

    def guarded(pull: Pull, *rest: Any) -> Any:
        return run(lambda arm, n: pull(_whole(arm, BAD_ARM), _whole(n, BAD_BATCH)), *rest)

    return guarded


def _kernel(algorithm: Algorithm, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
    key = algorithm.compilable or algorithm.run
    if key in _kernels:
        return _kernels[key]
    if not algorithm.from_user:
        _kernels[key] = compile_cached(monte_carlo(algorithm.run), algorithm.name)
        return _kernels[key]
    # A user's file may import others that no hash of ours would see, so it is never cached.
    kernel = numba.njit(monte_carlo(key))
    try:
        kernel.compile(tuple(numba.typeof(argument) for argument in arguments))
    except Exception:  # numba rejects Python that it can't follow with errors of many classes
        notice = f"numba could not compile {algorithm.name}, so it runs uncompiled, and much more slowly"
        warnings.warn(notice, UncompiledWarning, stacklevel=2)
        kernel = None
    _kernels[key] = kernel
    return kernel


def _play(
    algorithm: Algorithm,
    simulation: SimulationParams,
    profiles: Sequence[Profile],
    gaps: Sequence[float],
    repeats: int,
    keep: bool,
    rng: Rng,
    compiled: bool,
) -> Any:
    options = tuple(algorithm.options.values())
    try:
        if compiled and simulation.arms <= MAX_COMPILED_ARMS:
            few = simulation.arms <= (MAX_TABULATED_IF_STORED if algorithm.stores_arms else MAX_TABULATED_ARMS)
            problems = _lay_out(profiles, compiled=True, tabulated=simulation.arms if few else 0)
            arguments = (
                simulation,
                options,
                problems,
                np.array(gaps, float),
                repeats,
                keep,
                rng,
                np.zeros(1, np.int64),
            )
            if kernel := _kernel(algorithm, arguments):
                return kernel(*arguments)
        run = _behind_plain_pull(algorithm.run) if algorithm.from_user else algorithm.run
        problems = _lay_out(profiles, compiled=False)
        return monte_carlo(run)(simulation, options, problems, list(gaps), repeats, keep, rng, [0])
    except RuleBroken as error:
        raise RuleBroken(f"algorithm {algorithm.name} {error}") from None
    except Exception as error:
        error.add_note(f"raised while running algorithm {algorithm.name}")
        raise


def regrets(
    algorithm: Algorithm,
    simulation: SimulationParams,
    profiles: Sequence[Profile],
    gaps: Sequence[float],
    rng: Rng,
    repeats: int = 1,
    compiled: bool = True,
) -> NDArray[np.float64]:
    """A row for each repeat of each profile, and a column for each gap."""
    return _play(algorithm, simulation, profiles, gaps, repeats, False, rng, compiled)[0]


def answers(
    algorithm: Algorithm, simulation: SimulationParams, profiles: Sequence[Profile], gap: float, rng: Rng
) -> list[Answer]:
    """One run's answer on each profile, for a loss that is computed elsewhere."""
    kept = _play(algorithm, simulation, profiles, [gap], 1, True, rng, True)[1]
    return [range(*above) if isinstance(above, tuple) else above for above in kept]
