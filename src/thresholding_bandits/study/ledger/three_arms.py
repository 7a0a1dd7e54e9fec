"""The worst regret, over every problem of three Gaussian arms, of the strategy that beats Proposition 8.

Each arm gets one batch. Then, twice, the arm whose sum is nearest zero gets another, and the sums' signs are the
labels. Gaps and regrets are in units of σ√(3/T). docs/reproducing/corrections.md has the argument, and
carries it to other arms.
"""

import itertools
import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri
from scipy.stats import norm

Array = NDArray[np.float64]
FIRST, LATER = 0.69, 0.465  # the batches' sizes, in units of T/3
FAR = 4.0  # the search covers the gaps up to here, and `far_ceiling` the rest
REACH = 9.0  # the largest first sum that is integrated over; what lies beyond counts as an error
QUADRATURE_ERROR = 1e-7  # added to each chance of error; doubling the nodes changes one by far less
NODES = 40


class Enclosure(NamedTuple):
    reached: float  # the regret on one problem
    ceiling: float  # no problem's regret is larger


class Roles(NamedTuple):
    """An arm's factor in the chance of an outcome, for each size y of the middle arm's first sum.

    The first axis is 0 to count every ending, and 1 to count only a right label. Then come the gap, and y.
    """

    largest: Array  # its first sum is beyond y
    middle: Array  # it is the middle arm, and gets no more
    middle_again: Array  # it is the middle arm, and gets the last batch
    smallest_once: Array  # it gets one more batch, which takes it beyond y
    smallest_twice: Array  # it gets both


def _roles(gaps: Array, nodes: int) -> Roles:
    unit, unit_weights = np.polynomial.legendre.leggauss(nodes)
    size, size_weights = REACH * (unit + 1) / 2, REACH * unit_weights / 2
    inside, inside_weights = np.outer(size, unit), np.outer(size, unit_weights)
    gap = gaps[:, None]
    first, later = math.sqrt(FIRST), math.sqrt(LATER)

    def ends_right(total: Array) -> Array:
        return ndtr(np.add.outer(gaps * LATER, total) / later)

    up, down = (size_weights * norm.pdf(sign * size, gap * FIRST, first) for sign in (1, -1))
    above, below = ndtr((gap * FIRST - size) / first), ndtr((-gap * FIRST - size) / first)
    stays = inside_weights * norm.pdf(inside, gap[..., None] * FIRST, first)
    leaves_up = (stays * ends_right(inside - size[:, None])).sum(-1)
    leaves_down = (stays * (1 - ends_right(inside + size[:, None]))).sum(-1)
    # Given the second sum, the first is normal whatever the gap, which saves an integral.
    both, share = FIRST + LATER, FIRST / (FIRST + LATER)
    spread = later * math.sqrt(share)
    was_inside = ndtr((size[:, None] - share * inside) / spread) - ndtr((-size[:, None] - share * inside) / spread)
    stays_twice = inside_weights * was_inside * norm.pdf(inside, gap[..., None] * both, math.sqrt(both))
    return Roles(
        np.stack([above + below, above]),
        np.stack([up + down, up]),
        np.stack([up + down, up * ends_right(size) + down * ends_right(-size)]),
        np.stack([leaves_up + leaves_down, leaves_up]),
        np.stack([stays_twice.sum(-1), (stays_twice * ends_right(inside)).sum(-1)]),
    )


def error_chances(problems: Array, nodes: int = NODES) -> Array:
    """For rows of three gaps, largest first: the chance of an error among the first one, two and three arms."""
    gaps, which = np.unique(problems, return_inverse=True)
    roles, which = _roles(gaps, nodes), which.reshape(problems.shape)
    right = np.zeros(problems.shape)
    for counted, order in itertools.product(range(3), itertools.permutations(range(3))):
        small, middle, large = ((int(arm <= counted), which[:, arm]) for arm in order)
        endings = (
            roles.smallest_twice[small] * roles.middle[middle] + roles.smallest_once[small] * roles.middle_again[middle]
        )
        right[:, counted] += (roles.largest[large] * endings).sum(-1)
    return np.clip(1 - right, 0, 1)


def regret(problems: Array, chances: Array) -> Array:
    return (-np.diff(problems, append=0) * chances).sum(-1)


def far_ceiling() -> float:
    """With a gap beyond FAR, the first batches alone keep the regret this low, and the later ones only help."""
    step = 1e-4
    scores = np.arange(0, 10, step)
    alone = scores * ndtr(-scores)
    pair = (alone + alone.max() * ndtr(scores)).max() + 2 * step
    return float(pair / math.sqrt(FIRST) + FAR * ndtr(-FAR * math.sqrt(FIRST)))


@cache
def worst_case(slack: float = 0.0015) -> Enclosure:
    """Halve each cube of gaps until no problem in it can be `slack` worse than the worst centre."""
    corners = np.array(list(itertools.product((-1, 1), repeat=3)))
    centres, radius = np.full((1, 3), FAR / 2), FAR / 2
    reached, ceiling = 0.0, far_ceiling()
    while len(centres):
        radius /= 2
        centres = (centres[:, None] + radius * corners).reshape(-1, 3)
        centres = centres[(np.diff(centres) <= 0).all(axis=1)]  # the strategy is blind to the arms' order
        chances = error_chances(centres)
        reached = max(reached, regret(centres, chances).max())
        # Moving each mean by the radius moves a chance by at most radius × √T/σ on the normal scale.
        most = ndtr(ndtri(np.minimum(1, chances + QUADRATURE_ERROR)) + radius * math.sqrt(3))
        ceilings = regret(centres + radius, most)
        settled = ceilings <= reached + slack
        ceiling, centres = ceilings[settled].max(initial=ceiling), centres[~settled]
    return Enclosure(float(reached), float(ceiling))
