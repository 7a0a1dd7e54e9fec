"""The algorithm and the budget that a call asks for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..algorithms.catalogue import ALGORITHMS, Algorithm
from ..algorithms.paper.confidence import PROVEN_BUDGETS
from ..checks import chance, count, finite, one_of, scale
from ..problems.shapes import SHAPES

DEFAULT_SIGMA = 0.5
DEFAULT_DELTA = 0.05


class Promise(NamedTuple):
    """The regret is to exceed `epsilon` with chance at most `delta`."""

    epsilon: float
    delta: float


def is_recommended(algorithm: Algorithm) -> bool:
    return algorithm.name == f"best-{algorithm.shape}"


def _checked_promise(epsilon: Any, delta: Any, sigma: float) -> Promise:
    delta, epsilon = chance("delta", delta), scale("epsilon", epsilon)
    if sigma / epsilon > 1e40:
        raise ValueError(f"epsilon must be at least 1e-40 times sigma, not {epsilon!r}")
    return Promise(epsilon, delta)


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
    promise = _checked_promise(epsilon, delta, sigma)
    ALGORITHMS[name].check_size(arms, 1)
    return PROVEN_BUDGETS[name](arms, *promise, sigma)


def chosen_end(
    algorithm: Algorithm, arms: int, sigma: float, budget: Any, epsilon: Any, delta: Any, readings_a_sample: int = 1
) -> tuple[int | None, Promise | None]:
    """A budget, a promise to sample until it is kept, or such a promise with a budget as its cap."""
    if (epsilon is None) != (delta is None) or (budget is None and epsilon is None):
        raise ValueError("give either budget, or both epsilon and delta, or all three")
    budget = None if budget is None else count("budget", budget)
    if epsilon is not None and is_recommended(algorithm):
        algorithm.check_size(arms, budget or 1)
        if finite("epsilon", epsilon) != 0:
            return budget, _checked_promise(epsilon, delta, sigma)
        if budget is None:
            raise ValueError("epsilon=0 needs a budget as a cap: an arm at the threshold would never be sure")
        return budget, Promise(0.0, chance("delta", delta))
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
