"""Labelling a continuum of real arms."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .. import checks
from ..algorithms.catalogue import Algorithm
from ..algorithms.paper.discretisation import bin_count, centre, intervals
from .choices import chosen_algorithm
from .sampler import Sampler


class ContinuousResult(NamedTuple):
    above: tuple[tuple[float, float], ...]
    pulls: int
    bins: int


def _sufficient_budget(algorithm: Algorithm, budget: int, smoothness: float, sigma: float) -> int:
    """The least budget from `budget` up that pays for its own bins, which grow with it."""
    while (least := algorithm.least_budget(bin_count(algorithm.shape, budget, smoothness), sigma)) > budget:
        budget = least
    return budget


def classify_continuous(
    pull: Callable[[float, int], float],
    *,
    budget: int,
    threshold: float,
    smoothness: float,
    algorithm: str | None = None,
    shape: str | None = None,
    sigma: float = 0.5,
    seed: int | None = None,
    **options: float,
) -> ContinuousResult:
    """`classify` for arms x in [0, 1] whose mean is Hölder with exponent `smoothness`; `above` holds intervals."""
    chosen = chosen_algorithm(algorithm, shape, options)
    budget, sigma = checks.count("budget", budget), checks.scale("sigma", sigma)
    if not 0.01 <= checks.finite("smoothness", smoothness) <= 1:
        raise ValueError(f"smoothness must be from 0.01 to 1, not {smoothness!r}")
    if (enough := _sufficient_budget(chosen, budget, smoothness, sigma)) > budget:
        raise ValueError(f"budget is too small for {chosen.name} at this smoothness: the next that works is {enough}")
    bins = bin_count(chosen.shape, budget, smoothness)
    try:
        chosen.check(bins, budget, sigma)
    except ValueError as error:
        raise ValueError(f"budget is too large: it makes {bins} bins, each an arm, and {error}") from None
    threshold, sampler = checks.finite("threshold", threshold), Sampler(pull, partial(centre, bins=bins))
    above = chosen.run(sampler, bins, budget, threshold, sigma, checks.generator(seed), *chosen.options.values())
    return ContinuousResult(tuple((start, end) for start, end in intervals(above, bins).tolist()), sampler.spent, bins)
