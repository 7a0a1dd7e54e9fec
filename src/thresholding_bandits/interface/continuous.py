"""Labelling a continuum of real arms."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .. import checks
from ..algorithms.catalogue import Algorithm
from ..algorithms.paper.discretisation import bin_count, centre
from ..levels import Levels, runs_of
from .arguments import planned
from .sampling import run_with


class ContinuousResult(NamedTuple):
    """`above` holds intervals (start, end) of [0, 1]. `pulls` samples were spent, on `bins` equal bins."""

    above: tuple[tuple[float, float], ...]
    pulls: int
    bins: int


@dataclass(frozen=True)
class _Centres:
    bins: int

    def __getitem__(self, arm: int) -> Any:
        return centre(arm, self.bins)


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
    sigma: float | None = None,
    seed: int | None = None,
    **options: float,
) -> ContinuousResult:
    """`classify` for arms x in [0, 1]. It returns a `ContinuousResult`, whose `above` holds intervals.

    pull: `pull(x, n)` returns the mean of n fresh samples at x.
    smoothness: the mean's Hölder exponent, from 0.01 to 1. It is 1 if the slope is bounded.

    The other arguments are those of `classify`.

    >>> classify_continuous(lambda x, n: x, budget=1024, threshold=0.5, smoothness=1, algorithm="bisection").above
    ((0.5, 1.0),)
    """
    plan = planned(1, checks.finite("threshold", threshold), algorithm, shape, sigma, options)
    chosen, budget, sigma = plan.algorithm, checks.count("budget", budget), plan.told_sigma
    if not 0.01 <= (smoothness := checks.finite("smoothness", smoothness)) <= 1:
        raise ValueError(f"smoothness must be from 0.01 to 1, not {smoothness!r}")
    if (enough := _sufficient_budget(chosen, budget, smoothness, sigma)) > budget:
        raise ValueError(f"budget is too small for {chosen.name} at this smoothness: the next that works is {enough}")
    bins = bin_count(chosen.shape, budget, smoothness)
    try:
        chosen.check(bins, budget, sigma)
    except ValueError as error:
        raise ValueError(f"budget is too large: it makes {bins} bins, each an arm, and {error}") from None
    plan = replace(plan, levels=Levels(_Centres(bins), bins, "point"), budget=budget)
    conclusion = run_with(pull, plan, seed, None)
    above = tuple((run.start / bins, run.stop / bins) for run in runs_of(conclusion.above))
    return ContinuousResult(above, conclusion.log.pulls, bins)
