"""Monte Carlo on given means."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import checks
from ..algorithms.anytime import budget_behind_answer
from ..algorithms.catalogue import ALGORITHMS, Algorithm
from ..algorithms.sequential.state import goal_of
from ..base import UNKNOWN_SIGMA
from ..engine import runner
from ..engine.kernels import SimulationParams
from ..engine.sequential import outcomes
from ..engine.user_function import algorithm_from
from ..problems.noise import NOISES, check_budget, most_samples
from ..problems.profile import Profile
from ..problems.shapes import has_shape
from ..stats.assumptions import Assumptions
from .arguments import chosen_end
from .search_plan import is_recommended


def _checked_means(given: ArrayLike, noise: str, name: str, shape: str) -> NDArray[np.float64]:
    complaint = "means must be a flat, non-empty sequence of real numbers"
    try:
        raw = np.asarray(given)
        if raw.ndim != 1 or raw.size == 0 or raw.dtype.kind not in "biufO":
            raise ValueError
        means = raw.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(complaint) from None
    if not np.isfinite(means).all():
        arm = int(np.isfinite(means).argmin())
        raise ValueError(f"means must be finite, with no NaN, but arm {arm} has {means[arm]}")
    if noise == "bernoulli" and not ((means >= 0) & (means <= 1)).all():
        raise ValueError("means must be in [0, 1] for Bernoulli arms; noise='gaussian' takes any")
    if not has_shape(raw if raw.dtype.kind == "f" else means, shape):
        raise ValueError(f"means must be {shape} for {name}; 'uniform' and 'best-any' take any")
    return means


def _told_sigma(assumed: float | str, algorithm: Algorithm) -> float:
    if not isinstance(assumed, str):
        return checks.scale("assumed_sigma", assumed)
    checks.one_of("assumed_sigma", assumed, ["learnt"])
    if not algorithm.learns_sigma:
        raise ValueError(f"assumed_sigma='learnt' needs a recommended algorithm, such as 'best-{algorithm.shape}'")
    return UNKNOWN_SIGMA


def simulate(
    algorithm: str | Callable[..., Any],
    means: ArrayLike,
    *,
    threshold: float,
    budget: int | None = None,
    runs: int = 1000,
    noise: str = "bernoulli",
    sigma: float = 0.5,
    seed: int | None = None,
    assumed_sigma: float | str | None = None,
    epsilon: float | None = None,
    delta: float | None = None,
    anytime: bool = False,
    **options: float,
) -> NDArray[np.float64]:
    """The regret of each of `runs` independent runs: the largest gap of an arm that was mislabelled.

    algorithm: a name, such as "mtb" or "best-increasing". Its options are further keywords. Or your own function
        `run(pull, arms, budget, threshold, sigma, rng)`, which returns the arms that it labels above.
    means: one for each arm. They must have the algorithm's shape.
    threshold, budget, epsilon, delta, seed: as for `classify`.
    noise: "bernoulli", "gaussian" or "skewed".
    sigma: the scale of the last two, and what the algorithm is told.
    assumed_sigma: another σ to tell it, or "learnt" to tell a recommended algorithm none.
    anytime: run `classify_anytime`, and stop it unannounced at `budget`.

    >>> simulate("uniform", [0, 1], threshold=0.5, budget=2, runs=3)
    array([0., 0., 0.])
    """
    if callable(algorithm):
        chosen = algorithm_from(algorithm, "any").with_options(options)
    else:
        chosen = ALGORITHMS[checks.one_of("algorithm", algorithm, ALGORITHMS)].with_options(options)
    noise, sigma = checks.one_of("noise", noise, NOISES), checks.scale("sigma", sigma)
    told = sigma if assumed_sigma is None else _told_sigma(assumed_sigma, chosen)
    levels = _checked_means(means, noise, chosen.name, chosen.shape)
    threshold = checks.finite("threshold", threshold)
    if chosen.name == "ctb" and levels.max() >= threshold > levels.min() + 1:
        raise ValueError("means must be within 1 of the threshold for ctb: rescale them, or use 'best-concave'")
    if anytime and (budget is None or epsilon is not None):
        raise ValueError("anytime needs budget, the moment of the stop, and not epsilon and delta")
    budget, pac_target = chosen_end(chosen, len(levels), told, budget, epsilon, delta)
    runs, rng = checks.count("runs", runs), checks.generator(seed)
    check_budget(noise, budget or 1)
    if pac_target or (anytime and is_recommended(chosen)):
        assumed = Assumptions(
            len(levels), threshold, chosen.shape, told or None, epsilon=pac_target.epsilon if pac_target else 0
        )
        goal, cap = goal_of(assumed, pac_target and pac_target.delta), budget or most_samples(noise)
        found = outcomes(chosen.shape, levels[np.newaxis], goal, cap, NOISES.index(noise), sigma, runs, rng)
        check_budget(noise, 1 if budget else int(found.pulls.max()) + 1)
        return found.regrets[0]
    assert budget
    budget = budget_behind_answer(chosen, len(levels), told, budget) if anytime else budget
    simulation = SimulationParams(len(levels), budget, threshold, 0.0, NOISES.index(noise), sigma, told)
    profile = Profile((), levels, -1 if chosen.shape == "any" else int(levels.argmax()))
    return runner.regrets(chosen, simulation, [profile], [1.0], rng, runs)[:, 0]
