"""Ceilings: proven bounds on an algorithm's regret, on every σ-sub-Gaussian problem of a shape, in units of σ.

The proofs are in docs/proofs/. Each bound is computed from the very settings that its algorithm runs with.
"""

import math
from collections.abc import Callable

from ..algorithms.catalogue import ALGORITHMS
from ..algorithms.proven import index_hedge, zoom_hedge
from ..algorithms.proven.sides import SideParams, side_for
from ..problems.shapes import WITHIN

ZOOM_SHORTFALL = 0.48  # over the root of its last batch


def index_shortfall(arms: int, budget: int) -> float:
    rounds = budget - arms
    return math.sqrt(2 * arms / rounds) + arms * math.sqrt(2 * math.log(budget / arms)) / rounds


def sides_regret(side: SideParams, shortfall: float, sides: int = 2) -> float:
    """From an anchor with this mean shortfall."""
    estimates, error, rate = 2 * sides * side.steps, 1 / math.sqrt(side.batch), side.learning_rate
    reach = error * (side.z_score + math.sqrt(2 * math.log(2 * estimates) + 2))
    spacing = 1 / side.fineness if side.fineness else 0
    middle = (1 + math.sqrt(rate * reach)) * shortfall + sides * rate * (1 + reach**2)
    outer = estimates * error * math.exp(-1 - side.z_score**2 / 2) / side.z_score
    return (1 + spacing) * middle + spacing * reach + outer


def _uniform(arms: int, budget: int) -> float:
    return math.sqrt(2 * math.log(arms + 1) / (budget // arms))


def _side_hedge(arms: int, budget: int) -> float:
    return sides_regret(side_for(arms, budget, 0), 0.0, sides=1)


def _index_hedge(arms: int, budget: int) -> float:
    sides = index_hedge.budget_of_sides(arms, budget)
    return sides_regret(side_for(arms, sides // 2, 0), index_shortfall(arms, budget - sides))


def _zoom_hedge(arms: int, budget: int) -> float:
    stages = zoom_hedge.stages_for(arms, budget)
    shortfall = ZOOM_SHORTFALL / math.sqrt(stages.last_batch) + index_shortfall(
        zoom_hedge.SPACES + 2, stages.index_budget
    )
    return sides_regret(stages.side, shortfall)


BOUNDS: dict[str, Callable[[int, int], float]] = {
    "uniform": _uniform,
    "side-hedge": _side_hedge,
    "index-hedge": _index_hedge,
    "zoom-hedge": _zoom_hedge,
}


def ceilings(shape: str, arms: int, budget: int) -> dict[str, float]:
    """By algorithm, each bound that applies."""
    return {
        name: bound(arms, budget)
        for name, bound in BOUNDS.items()
        if shape in WITHIN[ALGORITHMS[name].shape] and budget >= ALGORITHMS[name].least_budget(arms, 1.0)
    }
