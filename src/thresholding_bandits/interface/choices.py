"""The algorithm and the budget that a call asks for."""

from collections.abc import Mapping
from typing import Any

from ..algorithms.catalogue import ALGORITHMS, Algorithm
from ..algorithms.paper.confidence import PROVEN_BUDGETS
from ..checks import count, finite, one_of, scale
from ..problems.shapes import SHAPES


def chosen_algorithm(algorithm: Any, shape: Any, options: Mapping[str, Any]) -> Algorithm:
    if (algorithm is None) == (shape is None):
        raise ValueError(f"give one of shape ({', '.join(SHAPES)}) and algorithm ({', '.join(ALGORITHMS)})")
    name = f"best-{one_of('shape', shape, SHAPES)}" if algorithm is None else one_of("algorithm", algorithm, ALGORITHMS)
    return ALGORITHMS[name].with_options(options)


def required_budget(algorithm: str, *, arms: int, epsilon: float, delta: float, sigma: float = 0.5) -> int:
    """A budget with which the regret exceeds `epsilon` with chance at most `delta`, on every problem."""
    name = str(algorithm).lower()
    if name not in PROVEN_BUDGETS:
        raise ValueError(f"epsilon and delta need algorithm to be one of {', '.join(PROVEN_BUDGETS)}, not {name!r}")
    if not 0 < finite("delta", delta) < 1:
        raise ValueError(f"delta must be between 0 and 1, not {delta!r}")
    arms, epsilon, sigma = count("arms", arms), scale("epsilon", epsilon), scale("sigma", sigma)
    if sigma / epsilon > 1e40:
        raise ValueError(f"epsilon must be at least 1e-40 times sigma, not {epsilon!r}")
    ALGORITHMS[name].check_size(arms, 1)
    return PROVEN_BUDGETS[name](arms, epsilon, float(delta), sigma)


def chosen_budget(algorithm: Algorithm, arms: int, sigma: float, budget: Any, epsilon: Any, delta: Any) -> int:
    if budget is None and epsilon is not None and delta is not None:
        budget = required_budget(algorithm.name, arms=arms, epsilon=epsilon, delta=delta, sigma=sigma)
    elif budget is None or epsilon is not None or delta is not None:
        raise ValueError("give either budget, or both epsilon and delta")
    budget = count("budget", budget)
    algorithm.check(arms, budget, sigma)
    return budget
