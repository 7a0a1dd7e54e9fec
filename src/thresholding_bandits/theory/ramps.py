"""The two arguments behind the concave floor, both on means with a ramp at each end. Proofs: docs/proofs/floors.md."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtr, ndtri

from .laws import Floats

LAYERS = 256  # losses are counted in this many steps to the gap, and rounded down
LOSSES = np.arange(1, LAYERS) / LAYERS
# On many scales, a ramp that crosses at c has the weight dc/(c + OFFSET), and a side with no ramp has NO_RAMP.
OFFSET = 2
NO_RAMP = 0.5
# For weighing a few ramps. More of any would raise the floor a little, and take longer.
DIP = 0.2  # the problem that they are compared with is at −DIP on the two end arms, and at 0 between
REACHES = 14
BLOCKS_A_SIDE = 40
ROUNDS = 150
WEIGHT_STEP = 1.0


def most_weight(loss: Floats) -> Floats:
    """The most weight of ramps on which one end of an answer can lose no more than this."""
    at_first_arm = np.log1p(1 / (OFFSET * (1 - loss)))
    return np.asarray(np.maximum(np.maximum(at_first_arm, 2 * np.arctanh(loss)), NO_RAMP))


def total_weight(arms: int) -> float:
    """At most the weight of the pairs of ramps that leave an arm at the full gap between them."""
    return (math.log(arms - 2 + 2 * OFFSET) - math.log(2 * OFFSET) + NO_RAMP) ** 2 - math.pi**2 / 6


def log_sizes(arms: int) -> Floats:
    """For each of LOSSES, the log of the largest share of the prior on which one answer loses no more."""
    weights = most_weight(LOSSES) ** 2
    return np.log(weights / np.maximum(weights, total_weight(arms)))


def ramp_pairs(arms: int) -> Floats:
    """A row of levels for each pair of ramps that has an arm above, and one with every arm below."""
    reaches = np.unique(np.round(np.geomspace(1, 2 * arms, REACHES)))
    # A steep ramp starts in the dip, as far down as keeps its second arm at −1 or more.
    starts = -1 - np.minimum(DIP, 2 / np.maximum(reaches - 1, 1))
    ends = zip([1, *reaches], [1 - DIP, *starts])
    sides = np.array([np.interp(np.arange(arms), [0, reach], [start, 1]) for reach, start in ends])
    pairs = np.minimum(sides[:, None], sides[None, :, ::-1]).reshape(-1, arms)
    return np.vstack([pairs[pairs.max(axis=1) > 0], -np.ones(arms)])


def block_starts(arms: int) -> list[int]:
    """Where each block of arms starts. Blocks are single arms near the ends, and grow towards the middle."""
    near = [0]
    while (left := BLOCKS_A_SIDE - len(near)) >= 0 and near[-1] < arms // 2:
        near.append(max(near[-1] + 1, round(near[-1] * (arms / 2 / max(near[-1], 1)) ** (1 / (left + 1)))))
    return sorted({*near, *(arms - start for start in near[1:])})


def interval_losses(levels: Floats) -> Floats:
    """A row for each problem, and a column for each interval of blocks, the empty one last.

    A block counts as its highest arm, so no interval of arms with its ends in those blocks loses less.
    """
    levels = np.maximum.reduceat(levels, block_starts(levels.shape[1]), axis=1)
    first, last = np.triu_indices(levels.shape[1])
    padded = np.pad(levels, ((0, 0), (1, 1)))
    before = np.maximum.accumulate(padded, axis=1)
    after = np.maximum.accumulate(padded[:, ::-1], axis=1)[:, ::-1]
    losses = np.maximum.reduce([-levels[:, first], -levels[:, last], before[:, first], after[:, last + 2]])
    return np.column_stack([losses, before[:, -1]])


def weighted_floor(losses: Floats, gap: float) -> tuple[float, Floats]:
    """A floor for Gaussian arms on problems within 1 of some one problem, and the prior that proves it.

    The prior and a law of answers are improved in turn. Every round's bound is valid, however far from the best.
    """
    problems, answers = losses.shape
    cells = np.arange(problems)[:, None] * (LAYERS + 1) + (np.minimum(losses, 1) * LAYERS).astype(int)
    in_cell = csr_array(
        (np.ones(losses.size), (cells.ravel(), np.tile(np.arange(answers), problems))),
        shape=(problems * (LAYERS + 1), answers),
    )
    prior, chances = np.full(problems, 1 / problems), np.full(answers, 1 / answers)
    best = (0.0, prior)
    for _ in range(ROUNDS):
        sizes = (in_cell @ chances).reshape(problems, -1).cumsum(axis=1)[:, :-1].clip(1e-12, 1 - 1e-12)
        quantiles = -ndtri(sizes)
        misses, slopes = ndtr(quantiles - gap), np.exp(gap * quantiles - gap**2 / 2)
        # An answer earns a tangent's slope in every layer that its loss stays below.
        earned = np.pad(prior[:, None] * slopes, ((0, 0), (0, 1)))[:, ::-1].cumsum(axis=1)[:, ::-1]
        earnings = in_cell.T @ earned.ravel() / LAYERS
        bound = gap * float(prior @ (misses + slopes * sizes).mean(axis=1) - earnings.max())
        best = max(best, (bound, prior), key=lambda each: each[0])
        chances = chances * earnings / (chances @ earnings)
        prior = prior * np.exp(WEIGHT_STEP * gap * misses.mean(axis=1))
        prior /= prior.sum()
    return best
