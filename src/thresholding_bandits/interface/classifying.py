"""Labelling real arms: on a budget, until it is sure, or until it is told to stop."""

from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any

from .arguments import planned, until
from .result import Result
from .sampling import run_with


def classify(
    pull: Callable[[Any, int], float],
    *,
    arms: int | Iterable[Any],
    threshold: float | str,
    budget: int | None = None,
    algorithm: str | None = None,
    shape: str | None = None,
    sigma: float | None = None,
    seed: int | None = None,
    epsilon: float | None = None,
    delta: float | None = None,
    journal: str | PathLike[str] | None = None,
    bounds: tuple[float, float] | None = None,
    quantile: float | None = None,
    baseline: Any = None,
    setup_cost: float = 0,
    **options: float,
) -> Result:
    """Say which arms have a mean of at least `threshold`.

    pull: `pull(arm, n)` returns the mean of n fresh samples, or raises `Skip` if the arm can't be tested.
    arms: a count, for the arms 0 … arms − 1, or a sequence of levels. Then `pull` gets a level.
    threshold: an arm whose mean is exactly this is above. For monotone means, "midway" puts it between the ends.
    shape: how the means go along the arms: "increasing", "decreasing", "unimodal", "concave" or "any".
    algorithm: in place of `shape`, an algorithm by name, such as "mtb". Its options are further keywords.
        CTB can't be trusted if a mean is more than 1 below the threshold.
    budget: the most samples to spend.
    epsilon, delta: with chance 1 − delta, any mislabelled arm is to be within epsilon of the threshold. With `shape`,
        it stops as soon as it is sure of that. `budget` is then a cap, with which epsilon may be 0.
    sigma: the sub-Gaussian scale of one sample: its standard deviation if it is Gaussian, and 0.5 if it lies in
        [0, 1]. By default `shape` learns it from the samples, and the other algorithms take 0.5.
        With 0, readings are exact: no arm is sampled twice, and no budget is needed.
    bounds: (least, most), which every sample lies within. The certificate is then proven with no sigma.
    quantile: judge this quantile of an arm's readings, and not their mean. Proven for any law.
    baseline: an arm to take each reading back to back with. `threshold` is then their median ratio. Proven under drift.
        With either, `pull` is asked for one reading at a time, and epsilon is a share of the readings.
    setup_cost: a first visit to an arm costs as much as this many samples, so a monotone search visits fewer.
    seed: for the algorithm's own random choices.
    journal: a CSV file that gets each batch at once. The same call goes on from it, after any interruption.

    It returns a `Result`, and gives an `AssumptionWarning` if the samples contradict the shape or sigma,
    drift, or have spikes.
    An exception from `pull` passes through, with the batches so far in its attribute `samples`.

    >>> classify(lambda x, n: x / 20, arms=[1, 2.5, 10, 20], threshold=0.4, shape="increasing", budget=50).above
    (10, 20)
    """
    plan = planned(arms, threshold, algorithm, shape, sigma, options, bounds, quantile, baseline, setup_cost)
    return Result._of(run_with(pull, until(plan, budget, epsilon, delta), seed, journal))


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
