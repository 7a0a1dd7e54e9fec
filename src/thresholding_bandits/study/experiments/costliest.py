"""The adversarial search, turned on the samples that stopping when sure takes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algorithms.sequential.state import goal_of
from ...base import Rng
from ...engine.sequential import outcomes
from ...problems.families import BY_SHAPE
from ...problems.noise import NOISES, most_samples
from ...problems.profile import Profile, levels_of
from ...stats.assumptions import Assumptions
from . import adversary
from .genomes import decode

FAMILY_GAPS = 2.0 ** np.arange(-2, 4)  # in multiples of the typical one


class Costs(NamedTuple):
    """Stands in for the adversary's trials, with samples in place of regret."""

    point: Assumptions
    delta: float
    noise: str
    sigma: float
    rng: Rng

    def problem_regrets(self, problems: Sequence[Profile], gap: float, runs: int) -> NDArray[np.float64]:
        assumed, noise = self.point, NOISES.index(self.noise)
        means = assumed.threshold + gap * np.array([levels_of(each, assumed.arms) for each in problems])
        goal, cap = goal_of(assumed, self.delta), most_samples(self.noise)
        return np.asarray(
            outcomes(assumed.shape, means, goal, cap, noise, self.sigma, runs, self.rng).pulls.mean(axis=1)
        )


def costliest(costs: Costs, largest_gap: float, typical_gap: float, runs: int) -> Profile:
    """The worst of the problems that evolve, and of a member of each family at several gaps."""
    shape, arms, typical = costs.point.shape, costs.point.arms, typical_gap / largest_gap
    problems = [decode(each, shape, arms, typical) for each in adversary.evolved(costs, largest_gap, typical_gap, runs)]
    for member in (draw(costs.rng, arms) for draw in BY_SHAPE[shape].values()):
        problems += [member._replace(levels=np.multiply(member.levels, min(1, typical * each))) for each in FAMILY_GAPS]
    return problems[adversary.worst_of(costs, problems, largest_gap, 2 * runs)]
