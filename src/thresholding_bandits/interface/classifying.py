"""Labelling real arms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .. import checks
from ..algorithms.base import Answer
from .choices import chosen_algorithm, chosen_budget
from .sampler import Sampler


class Result(NamedTuple):
    above: range | tuple[int, ...]
    pulls: int


def as_result(above: Answer, pulls: int) -> Result:
    return Result(above if isinstance(above, range) else tuple(np.flatnonzero(above).tolist()), pulls)


def classify(
    pull: Callable[[int, int], float],
    *,
    arms: int,
    threshold: float,
    budget: int | None = None,
    algorithm: str | None = None,
    shape: str | None = None,
    sigma: float = 0.5,
    seed: int | None = None,
    epsilon: float | None = None,
    delta: float | None = None,
    **options: float,
) -> Result:
    """Say which of the arms 0 … arms − 1 have a mean of at least `threshold`.

    `pull(arm, n)` returns the mean of n fresh samples. Give the means' `shape` to run the recommended
    algorithm, or name an `algorithm`. Give a `budget` of samples or, for Uniform and MTB, `epsilon` and
    `delta`. `sigma` is the sub-Gaussian scale of one sample: 0.5 is right for samples in [0, 1].
    CTB can't be trusted if a mean is more than 1 below the threshold.
    """
    chosen = chosen_algorithm(algorithm, shape, options)
    arms, sigma = checks.count("arms", arms), checks.scale("sigma", sigma)
    budget = chosen_budget(chosen, arms, sigma, budget, epsilon, delta)
    threshold, sampler = checks.finite("threshold", threshold), Sampler(pull)
    above = chosen.run(sampler, arms, budget, threshold, sigma, checks.generator(seed), *chosen.options.values())
    return as_result(above, sampler.spent)
