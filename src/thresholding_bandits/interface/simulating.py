"""Monte Carlo on given means."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import checks
from ..algorithms.anytime import budget_behind_answer
from ..algorithms.base import LEARN, Rng
from ..algorithms.catalogue import ALGORITHMS, Algorithm
from ..algorithms.parts.replay import Replay, Stopped
from ..engine import runner
from ..engine.kernels import Game
from ..inference.sample_log import SampleLog
from ..problems.levels import Levels
from ..problems.noise import NOISES, batch_mean, check_budget
from ..problems.profile import Profile
from ..problems.shapes import has_shape
from .arguments import Promise, chosen_end, is_recommended
from .search_plan import SearchPlan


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
    return LEARN


def _uncompiled_regret(
    plan: SearchPlan, means: NDArray[np.float64], noise: str, sigma: float, stop: float, rng: Rng
) -> float:
    """One run of the very code behind `classify`, for the searches that have no kernel."""
    log = SampleLog(plan.levels)

    def request(arm: int, n: int) -> None:
        if log.pulls + n > stop:
            raise Stopped
        check_budget(noise, n)
        log.add(arm, n, float(batch_mean(NOISES.index(noise), means[arm], sigma, n, rng)))

    above, gaps = plan.run(Replay(log, request), rng), means - plan.threshold
    gaps[slice(above.start, above.stop) if isinstance(above, range) else list(above)] *= -1
    return float(gaps.max(initial=0))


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
    assumed_sigma: float | str | None = None,
    epsilon: float | None = None,
    delta: float | None = None,
    anytime: bool = False,
    **options: float,
) -> NDArray[np.float64]:
    """The regret of each of `runs` independent runs: the largest gap of an arm that was mislabelled.

    algorithm: a name, such as "mtb" or "best-increasing". Its options are further keywords.
    means: one for each arm. They must have the algorithm's shape.
    threshold, budget, epsilon, delta, seed: as for `classify`.
    noise: "bernoulli", "gaussian" or "skewed".
    sigma: the scale of the last two, and what the algorithm is told.
    assumed_sigma: another σ to tell it, or "learnt" to tell a recommended algorithm none.
    anytime: run `classify_anytime`, and stop it unannounced at `budget`.

    A recommended algorithm runs uncompiled with `anytime`, or with `epsilon` and `delta`, so ask for fewer runs.

    >>> simulate("uniform", [0, 1], threshold=0.5, budget=2, runs=3)
    array([0., 0., 0.])
    """
    chosen = ALGORITHMS[checks.one_of("algorithm", algorithm, ALGORITHMS)].with_options(options)
    noise, sigma = checks.one_of("noise", noise, NOISES), checks.scale("sigma", sigma)
    told = sigma if assumed_sigma is None else _told_sigma(assumed_sigma, chosen)
    levels = _checked_means(means, noise, chosen.name, chosen.shape)
    threshold = checks.finite("threshold", threshold)
    if chosen.name == "ctb" and levels.max() >= threshold > levels.min() + 1:
        raise ValueError("means must be within 1 of the threshold for ctb: rescale them, or use 'best-concave'")
    if anytime and budget is None:
        raise ValueError("anytime needs budget, the moment of the stop, and not epsilon and delta")
    end = chosen_end(chosen, len(levels), told, budget, epsilon, delta)
    runs, rng = checks.count("runs", runs), checks.generator(seed)
    plan = SearchPlan(chosen, Levels.given(len(levels)), threshold, told or None)
    if isinstance(end, Promise):
        plan = replace(plan, promise=end)
        return np.array([_uncompiled_regret(plan, levels, noise, sigma, math.inf, rng) for _ in range(runs)])
    check_budget(noise, end)
    if anytime and is_recommended(chosen):
        return np.array([_uncompiled_regret(plan, levels, noise, sigma, end, rng) for _ in range(runs)])
    budget = budget_behind_answer(chosen, len(levels), told, end) if anytime else end
    game = Game(len(levels), budget, threshold, 0.0, NOISES.index(noise), sigma, told)
    profile = Profile((), levels, -1 if chosen.shape == "any" else int(levels.argmax()))
    return runner.regrets(chosen, game, [profile], [1.0], rng, runs)[:, 0]
