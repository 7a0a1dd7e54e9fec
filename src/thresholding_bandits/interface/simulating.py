"""Monte Carlo on given means."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import checks
from ..algorithms.anytime import budget_behind_answer
from ..algorithms.catalogue import ALGORITHMS
from ..engine import runner
from ..engine.kernels import Game
from ..problems.noise import NOISES, check_budget
from ..problems.profile import Profile
from ..problems.shapes import has_shape
from .choices import chosen_budget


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


def simulate(
    algorithm: str,
    means: ArrayLike,
    *,
    threshold: float,
    budget: int | None = None,
    runs: int = 1000,
    noise: str = "bernoulli",
    sigma: float = 0.5,
    seed: int | None = None,
    assumed_sigma: float | None = None,
    epsilon: float | None = None,
    delta: float | None = None,
    anytime: bool = False,
    **options: float,
) -> NDArray[np.float64]:
    """The regret of each of `runs` independent runs: the largest gap of an arm that was mislabelled.

    `noise` is "bernoulli", "gaussian" or "skewed". `sigma` scales the last two, and is what the algorithm is
    told unless `assumed_sigma` is given. With `anytime`, `budget` is the moment of an unannounced stop.
    """
    chosen = ALGORITHMS[checks.one_of("algorithm", algorithm, ALGORITHMS)].with_options(options)
    noise, sigma = checks.one_of("noise", noise, NOISES), checks.scale("sigma", sigma)
    told = sigma if assumed_sigma is None else checks.scale("assumed_sigma", assumed_sigma)
    levels = _checked_means(means, noise, chosen.name, chosen.shape)
    threshold = checks.finite("threshold", threshold)
    if chosen.name == "ctb" and levels.max() >= threshold > levels.min() + 1:
        raise ValueError("means must be within 1 of the threshold for ctb: rescale them, or use 'best-concave'")
    if anytime and budget is None:
        raise ValueError("anytime needs budget, the moment of the stop, and not epsilon and delta")
    budget = chosen_budget(chosen, len(levels), told, budget, epsilon, delta)
    check_budget(noise, budget)
    if anytime:
        budget = budget_behind_answer(chosen, len(levels), told, budget)
    game = Game(len(levels), budget, threshold, 0.0, NOISES.index(noise), sigma, told)
    profile = Profile((), levels, -1 if chosen.shape == "any" else int(levels.argmax()))
    return runner.regrets(chosen, game, [profile], [1.0], checks.generator(seed), checks.count("runs", runs))[:, 0]
