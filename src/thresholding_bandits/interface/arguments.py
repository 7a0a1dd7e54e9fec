"""The algorithm and the budget that a call asks for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..algorithms.catalogue import ALGORITHMS, Algorithm
from ..algorithms.paper.confidence import PROVEN_BUDGETS
from ..checks import chance, count, one_of, scale
from ..problems.shapes import SHAPES

DEFAULT_SIGMA = 0.5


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


def chosen_end(algorithm: Algorithm, arms: int, sigma: float, budget: Any, epsilon: Any, delta: Any) -> int | Promise:
    """A budget, or a promise to sample until it is kept."""
    if budget is None and epsilon is not None and delta is not None:
        if is_recommended(algorithm):
            algorithm.check_size(arms, 1)
            return _checked_promise(epsilon, delta, sigma)
        budget = required_budget(algorithm.name, arms=arms, epsilon=epsilon, delta=delta, sigma=sigma)
    elif budget is None or epsilon is not None or delta is not None:
        raise ValueError("give either budget, or both epsilon and delta")
    budget = count("budget", budget)
    algorithm.check(arms, budget, sigma)
    return budget
