"""Members of the families of hard problems, and the proven bounds on the regret."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import checks
from ..algorithms.catalogue import MAX_BUDGET, MAX_STORED_ARMS
from ..problems.families import FAMILIES
from ..problems.profile import levels_of
from ..problems.shapes import SHAPES
from .requirements import checked_arms, need_workflow_extra


class Bounds(NamedTuple):
    """The minimax regret, which is the least worst-case regret of any algorithm, lies between these."""

    lower: float
    upper: float


def hard_instance(
    family: str, arms: int, gap: float, *, threshold: float = 0.5, seed: int | None = None
) -> NDArray[np.float64]:
    """The means of one random member of a family. None is further than `gap` from the threshold.

    family: "hypercube", "step", "single-peak" or "log-scale" for those of the paper's four lower bounds, or the name
        of any other that the workflow uses.

    >>> hard_instance("single-peak", arms=4, gap=0.25, seed=0)
    array([0.25, 0.25, 0.25, 0.75])
    """
    draw, arms = FAMILIES[checks.one_of("family", family, FAMILIES)], checks.count("arms", arms)
    if not 3 <= arms <= MAX_STORED_ARMS:
        raise ValueError(f"arms must be from 3 to 2^24, since every mean is listed, not {arms}")
    gap, threshold = checks.positive("gap", gap), checks.finite("threshold", threshold)
    return threshold + gap * levels_of(draw(checks.generator(seed), arms), arms)


def minimax_bounds(shape: str, arms: int, budget: int, *, sigma: float = 1.0) -> Bounds:
    """The proven lower and upper bounds on the minimax regret, for Gaussian noise of size `sigma`.

    No algorithm's worst case is below `lower`. One algorithm's is proven to be at most `upper`, for any sub-Gaussian
    noise too. `upper` is infinite if the budget is too small for every proof. It needs the `workflow` extra.
    """
    need_workflow_extra("minimax_bounds", ["scipy"])
    from ..theory.ceilings import ceilings
    from ..theory.floors import floor

    shape = checks.one_of("shape", shape, SHAPES).replace("decreasing", "increasing")
    arms, budget, sigma = checked_arms(arms, shape), checks.count("budget", budget), checks.scale("sigma", sigma)
    if budget > MAX_BUDGET:
        raise ValueError("budget must be at most 10^100")
    upper = min(ceilings(shape, arms, budget).values(), default=math.inf)
    return Bounds(float(sigma * floor(shape, arms).regret / math.sqrt(budget)), float(sigma * upper))
