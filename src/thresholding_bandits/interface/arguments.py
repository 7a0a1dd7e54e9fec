"""From a call's arguments to a plan, or to an error that says why they don't go together."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .. import checks
from ..algorithms.catalogue import ALGORITHMS, Algorithm
from ..algorithms.paper.confidence import PROVEN_BUDGETS
from ..checks import chance, count, finite, one_of, scale
from ..levels import Levels
from ..problems.shapes import SHAPES
from ..stats.assumptions import MONOTONE
from .search_plan import DEFAULT_DELTA, PacTarget, SearchPlan, is_recommended


def _checked_target(epsilon: Any, delta: Any, sigma: float) -> PacTarget:
    delta, epsilon = chance("delta", delta), scale("epsilon", epsilon)
    if sigma / epsilon > 1e40:
        raise ValueError(f"epsilon must be at least 1e-40 times sigma, not {epsilon!r}")
    return PacTarget(epsilon, delta)


def chosen_algorithm(algorithm: Any, shape: Any, options: Mapping[str, Any]) -> Algorithm:
    if (algorithm is None) == (shape is None):
        raise ValueError(f"give one of shape ({', '.join(SHAPES)}) and algorithm ({', '.join(ALGORITHMS)})")
    name = f"best-{one_of('shape', shape, SHAPES)}" if algorithm is None else one_of("algorithm", algorithm, ALGORITHMS)
    return ALGORITHMS[name].with_options(options)


def required_budget(algorithm: str, *, arms: int, epsilon: float, delta: float, sigma: float = 0.5) -> int:
    """A budget with which the regret exceeds `epsilon` with chance at most `delta`, on every problem.

    algorithm: "uniform", "mtb" or "dec-mtb". With `shape`, `classify` stops when it is sure, which costs far less.
    arms: the number of arms.
    sigma: the sub-Gaussian scale of one sample.

    >>> required_budget("uniform", arms=10, epsilon=0.1, delta=0.05)
    3005
    """
    name = str(algorithm).lower()
    if name not in PROVEN_BUDGETS:
        raise ValueError(f"epsilon and delta need algorithm to be one of {', '.join(PROVEN_BUDGETS)}, not {name!r}")
    arms, sigma = count("arms", arms), scale("sigma", sigma)
    pac_target = _checked_target(epsilon, delta, sigma)
    ALGORITHMS[name].check_size(arms, 1)
    return PROVEN_BUDGETS[name](arms, *pac_target, sigma)


def chosen_end(
    algorithm: Algorithm, arms: int, sigma: float, budget: Any, epsilon: Any, delta: Any, readings_a_sample: int = 1
) -> tuple[int | None, PacTarget | None]:
    """A budget, a PAC target to sample until it is met, or such a target with a budget as its cap."""
    if (epsilon is None) != (delta is None) or (budget is None and epsilon is None):
        raise ValueError("give either budget, or both epsilon and delta, or all three")
    budget = None if budget is None else count("budget", budget)
    if epsilon is not None and is_recommended(algorithm):
        algorithm.check_size(arms, budget or 1)
        if finite("epsilon", epsilon) != 0:
            return budget, _checked_target(epsilon, delta, sigma)
        if budget is None:
            raise ValueError("epsilon=0 needs a budget as a cap: an arm at the threshold would never be sure")
        return budget, PacTarget(0.0, chance("delta", delta))
    if epsilon is not None:
        if budget is not None:
            raise ValueError(f"give {algorithm.name} either budget, or both epsilon and delta: only shape takes a cap")
        budget = readings_a_sample * required_budget(
            algorithm.name, arms=arms, epsilon=epsilon, delta=delta, sigma=sigma
        )
    if readings_a_sample > 1 and budget < (least := readings_a_sample * algorithm.least_budget(arms, sigma)):
        raise ValueError(f"budget is too small for pairs on these arms: the smallest that works is {least}")
    algorithm.check(arms, budget, sigma)
    return budget, None


def _bounds(given: Any) -> tuple[float, float]:
    try:
        least, most = given
    except (TypeError, ValueError):
        raise ValueError(
            f"bounds must be two numbers, the least and the most that a sample can be, not {given!r}"
        ) from None
    least, most = checks.finite("bounds", least), checks.finite("bounds", most)
    if not 1e-100 <= most - least <= 1e100:
        raise ValueError(f"bounds must give the least first, and be from 1e-100 to 1e100 apart, not {given!r}")
    return least, most


def _baseline(given: Any, levels: Levels) -> int:
    try:
        return levels.arm_of(given)
    except ValueError as error:
        raise ValueError(str(error).replace("arm", "baseline", 1)) from None


def _conflicts(plan: SearchPlan) -> dict[str, Any]:
    recommended, midway, paired = is_recommended(plan.algorithm), plan.threshold is None, plan.baseline is not None
    monotone, size = recommended and plan.algorithm.shape in MONOTONE, plan.levels.size
    needs_monotone = "needs shape='increasing' or 'decreasing'"
    return {
        "give one of quantile and baseline: under drift, only the median of the pairs' ratios keeps its side": (
            paired and plan.quantile
        ),
        "sigma has no use with quantile or baseline, whose samples are 0 or 1": plan.sigma is not None
        and plan.takes_readings,
        "give one of sigma and bounds: each says how far a sample can stray": plan.sigma and plan.bounds,
        "sigma=0 needs shape, and not algorithm: the named algorithms expect noise": plan.sigma == 0
        and not recommended,
        f"threshold='midway' {needs_monotone}: only then are the ends the extremes": midway and not monotone,
        f"setup_cost {needs_monotone}: the other searches can't choose to visit fewer arms": plan.setup_cost
        and not monotone,
        "threshold='midway' and baseline need at least two arms, to compare": (midway or paired) and size < 2,
        "with threshold='midway', baseline must be the first or the last of the arms": (
            midway and plan.baseline not in (None, 0, size - 1)
        ),
        "with baseline, threshold is a ratio of two readings, so it must be above 0": (
            paired and plan.threshold is not None and plan.threshold <= 0
        ),
    }


def planned(
    arms: Any,
    threshold: Any,
    algorithm: Any,
    shape: Any,
    sigma: Any,
    options: Mapping[str, Any],
    bounds: Any = None,
    quantile: Any = None,
    baseline: Any = None,
    setup_cost: Any = 0,
) -> SearchPlan:
    """A plan that runs until it is stopped."""
    chosen, levels = chosen_algorithm(algorithm, shape, options), Levels.given(arms)
    if isinstance(threshold, str) and threshold.lower() != "midway":
        raise ValueError(f"threshold must be a finite number or 'midway', not {threshold!r}")
    plan = SearchPlan(
        chosen,
        levels,
        None if isinstance(threshold, str) else checks.finite("threshold", threshold),
        None if sigma is None else 0.0 if checks.finite("sigma", sigma) == 0 else checks.scale("sigma", sigma),
        bounds=None if bounds is None else _bounds(bounds),
        quantile=None if quantile is None else checks.chance("quantile", quantile),
        baseline=None if baseline is None else _baseline(baseline, levels),
        setup_cost=checks.non_negative("setup_cost", setup_cost or 0),
    )
    for complaint, applies in _conflicts(plan).items():
        if applies:
            raise ValueError(complaint)
    if plan.takes_readings and chosen.shape == "concave":
        if not is_recommended(chosen):
            raise ValueError(
                f"quantile and baseline don't suit {chosen.name}: shares of concave means are only unimodal"
            )
        plan = replace(plan, algorithm=ALGORITHMS["best-unimodal"])
    if plan.sigma == 0:  # every label can be known, so nothing less is asked
        plan = replace(plan, pac_target=PacTarget(0.0, DEFAULT_DELTA))
    return plan


def until(plan: SearchPlan, budget: Any, epsilon: Any, delta: Any) -> SearchPlan:
    """The plan, with a budget, a PAC target, or both."""
    if plan.sigma == 0:
        checks.non_negative("epsilon", epsilon or 0)
        plan.algorithm.check_size(plan.levels.size, 1)
        sure = PacTarget(0.0, DEFAULT_DELTA if delta is None else checks.chance("delta", delta))
        return replace(plan, budget=None if budget is None else checks.count("budget", budget), pac_target=sure)
    size, each = plan.levels.size, plan.readings_a_sample
    budget, pac_target = chosen_end(plan.algorithm, size, plan.told_sigma, budget, epsilon, delta, each)
    return replace(plan, budget=budget, pac_target=pac_target)
