"""Passes over all the arms, in which each is sampled until its index is below a level that falls from pass to pass.

That is nearly "always sample the highest index", but it reads memory in order, and can learn the noise between passes.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base import UNKNOWN_SIGMA, Pull, Rng
from ...jit import hot, jitable
from ...stats.arm_stats import ROUNDING

NOBODY = -1
LEAST_DOF = 32  # before a learnt noise can make an arm sure
BATCHES_A_PASS = 0.5  # for each arm: the level's steps adapt to this
BLOCK = 512
SUM_OF_SQUARES, DOF = range(2)
Index = Callable[[float], float]
Due = NDArray[np.int64]


class Survey(NamedTuple):
    """Every arm's batches so far. All batches have the same size."""

    totals: NDArray[np.float64]  # sums of (batch mean − threshold)
    counts: NDArray[np.int64]
    spread: NDArray[np.float64]  # of batches about their arm's mean: the sum of squares, and its degrees of freedom
    batch: int
    threshold: float
    sigma: float
    start: int  # passes begin here, since the budget may end before one does


@jitable
def survey_of(pull: Pull, arms: int, batch: int, threshold: float, sigma: float, rng: Rng) -> Survey:
    """One batch from each arm."""
    start = int(rng.random() * arms)
    survey = Survey(np.zeros(arms), np.zeros(arms, np.int64), np.zeros(2), batch, threshold, sigma, start)
    for arm in range(arms):
        add_batch(pull, survey, arm)
    return survey


@hot
def add_batch(pull: Pull, survey: Survey, arm: int) -> None:
    unsigned, gap = np.uint64(arm), pull(arm, survey.batch) - survey.threshold
    total, count = survey.totals[unsigned], survey.counts[unsigned]
    rounding = ROUNDING * abs(survey.threshold)
    gap = gap if abs(gap) > rounding else 0.0
    if survey.sigma == UNKNOWN_SIGMA and count:
        surprise = gap - total / count
        if abs(surprise) > count * (rounding + ROUNDING * abs(gap)):
            survey.spread[SUM_OF_SQUARES] += surprise * surprise * count / (count + 1)
        survey.spread[DOF] += 1
    survey.totals[unsigned], survey.counts[unsigned] = total + gap, count + 1


@jitable
def batch_error(survey: Survey) -> float:
    """The standard error of a batch's mean. If it is learnt, arms count as often as they were sampled."""
    if survey.sigma != UNKNOWN_SIGMA:
        return survey.sigma / math.sqrt(survey.batch)
    return math.sqrt(survey.spread[SUM_OF_SQUARES] / max(1.0, survey.spread[DOF]))


@hot
def _list_due(survey: Survey, first: int, index: Index, penalty: float, level: float, due: Due) -> tuple[int, float]:
    """List the arms of one block that are due a batch. Returns their number, and the highest index of the others."""
    arms, listed, top = len(survey.totals), 0, -math.inf
    for offset in range(first, min(first + len(due), survey.start + arms)):
        arm = offset if offset < arms else offset - arms
        own = index(survey.totals[np.uint64(arm)]) - penalty * survey.counts[np.uint64(arm)]
        is_due = (own >= level) | (level == math.inf)
        due[np.uint64(listed)] = arm
        listed += is_due  # counted, not branched on: the processor could not predict it
        top = top if is_due | (top > own) else own
    return listed, top


@hot
def _one_pass(
    pull: Pull, survey: Survey, left: int, index: Index, penalty: float, level: float, sure: float, due: Due
) -> tuple[int, float, int]:
    """Returns the batches left, the highest index left, and an arm that is surely above."""
    totals, counts, top = survey.totals, survey.counts, -math.inf
    for first in range(survey.start, survey.start + len(totals), len(due)):
        listed, highest = _list_due(survey, first, index, penalty, level, due)
        top = max(top, highest)
        for slot in range(listed):
            arm, own = int(due[np.uint64(slot)]), math.inf
            unsigned = np.uint64(arm)
            while own >= level:
                if left == 0:
                    return 0, top, NOBODY
                add_batch(pull, survey, arm)
                left -= 1
                if totals[unsigned] * abs(totals[unsigned]) >= sure * sure * counts[unsigned]:
                    return left, top, arm
                own = index(totals[unsigned]) - penalty * counts[unsigned]
            top = top if top > own else own
    return left, top, NOBODY


@jitable
def make_passes(pull: Pull, survey: Survey, left: int, index: Index, penalty: float, sure: float) -> tuple[int, int]:
    """Spend `left` batches by `index(total) − penalty × count`, or stop at an arm that is `sure` standard errors above.

    The penalty is in standard errors of a batch. Returns the batches left and that arm, or NOBODY.
    """
    level, step, found, due = 1e300, 0.0, NOBODY, np.empty(BLOCK, np.int64)
    while left and found == NOBODY:
        error, before = batch_error(survey), left
        # Until some spread is seen there is nothing to tell arms apart by, and each gets one batch a pass.
        learnt = survey.sigma != UNKNOWN_SIGMA or survey.spread[DOF] >= max(len(survey.totals), LEAST_DOF)
        bar = sure * error if learnt and sure < math.inf else math.inf
        left, top, found = _one_pass(pull, survey, left, index, penalty * error, level if error else math.inf, bar, due)
        if error:
            ratio = BATCHES_A_PASS * len(survey.totals) / max(1, before - left)
            step = step * min(2.0, max(ratio, 0.5)) if step else error / 2
            level = top - step
    return left, found
