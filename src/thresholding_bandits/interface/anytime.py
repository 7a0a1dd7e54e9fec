"""Labelling real arms until told to stop."""

from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any

from .planning import planned
from .result import Result
from .sampling import run_with


def classify_anytime(
    pull: Callable[[Any, int], float],
    *,
    arms: int | Iterable[Any],
    threshold: float | str,
    stop: Callable[[int], bool],
    algorithm: str | None = None,
    shape: str | None = None,
    sigma: float | None = None,
    seed: int | None = None,
    journal: str | PathLike[str] | None = None,
    bounds: tuple[float, float] | None = None,
    quantile: float | None = None,
    baseline: Any = None,
    setup_cost: float = 0,
    **options: float,
) -> Result:
    """`classify` with no budget: it samples until `stop` says so, or until Ctrl-C.

    stop: `stop(pulls)` is asked before each batch, with the total that the batch would bring the samples to.

    The other arguments are those of `classify`. With `shape`, it keeps every sample, and the answer is from them
    all. The other algorithms answer from their last whole round. Stopping before the first answer is an error.

    >>> classify_anytime(lambda k, n: k / 9, arms=10, threshold=0.5, shape="increasing", stop=lambda n: n > 99).above
    range(5, 10)
    """
    plan = planned(arms, threshold, algorithm, shape, sigma, options, bounds, quantile, baseline, setup_cost)
    if not callable(stop):
        raise ValueError(f"stop must be a function of the number of pulls, not {stop!r}")
    size, told = plan.levels.size, plan.told_sigma
    plan.algorithm.check(size, plan.algorithm.least_budget(size, told), told)
    conclusion = run_with(pull, plan, seed, journal, stop)
    if not (conclusion.log.pulls or conclusion.log.skipped):
        raise ValueError(f"stop came before {plan.algorithm.name}'s first answer, which takes a sample")
    return Result._of(conclusion)
