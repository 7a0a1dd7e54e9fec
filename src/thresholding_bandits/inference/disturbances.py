"""Tests for drift and for spikes, since a certificate assumes noise that is the same at all times and has light tails.

Drift is tested on the ranks of each arm's batches: by their cumulative sum (CUSUM), and by their lag-one
autocorrelation. A spike is a batch that is further from its arm's median than an exponential tail would explain.
docs/labelling/certificate.md lists the tests.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..stats.assumptions import MONOTONE
from ..stats.tallies import ROUNDING
from .sample_log import SampleLog

LEAST_BATCHES = 8
RUNNING_SUM = 1.8  # which a Brownian bridge passes with a chance of 0.003
NEIGHBOURS = 2.8  # standard errors of the correlation between one residual and the next
# Quantiles of the residuals' sizes, with their values for exponential noise. The lower withstands frequent spikes.
USUAL = {0.5: 0.4, 0.9: 1.6}
SPIKE_LOG_INV_DELTA = 6.0
UNKNOWN_ARM = 3.0  # how much noisier than usual an arm with few batches may be
Floats = NDArray[np.float64]
Groups = NDArray[np.intp]


class BatchColumns(NamedTuple):
    """A log's columns. Arms are numbered by their rank among the sampled ones, and finite means lie within ±1."""

    arms: Groups
    counts: Floats
    means: Floats

    @classmethod
    def of(cls, log: SampleLog) -> "BatchColumns":
        ranks = {arm: rank for rank, arm in enumerate(sorted(set(log.arms)))}
        means = np.array(log.means)
        size = abs(means[np.isfinite(means)]).max(initial=0) or 1
        return cls(
            np.array([ranks[arm] for arm in log.arms]), np.array(log.counts, float), np.clip(means / size, -2, 2)
        )


def _alike_under(shape: str, batches: BatchColumns) -> Groups:
    """Each batch's group: its arm or, for a monotone shape, its block in the isotonic regression of the arms' means."""
    if shape not in MONOTONE:
        return batches.arms
    sign, pools = 1 if shape == "increasing" else -1, list[tuple[float, float, float]]()
    totals = np.bincount(batches.arms, sign * batches.counts * batches.means)
    for total, n in zip(totals.tolist(), np.bincount(batches.arms, batches.counts).tolist()):
        arms = 1.0
        while pools and pools[-1][0] / pools[-1][1] > total / n:
            total, n, arms = (own + other for own, other in zip((total, n, arms), pools.pop()))
        pools.append((total, n, arms))
    return np.repeat(np.arange(len(pools)), [int(arms) for _, _, arms in pools])[batches.arms]


def _has_ties(log: SampleLog) -> bool:
    return log.tallies.pool.lowest_repeated < math.inf or len(set(zip(log.arms, log.means))) < len(log.means)


def _ranks(batches: BatchColumns, groups: Groups) -> Floats:
    """Each batch's rank among those of its group and about its size, from −½ to ½. Ties share a rank."""
    groups = np.unique(groups * 1024 + np.frexp(batches.counts)[1], return_inverse=True)[1]
    keys = groups * len(groups) + np.unique(batches.means.round(12), return_inverse=True)[1]
    ordered, sizes = np.sort(keys), np.bincount(groups)
    middles = (ordered.searchsorted(keys) + ordered.searchsorted(keys, "right")) / 2
    return np.asarray((middles - (sizes.cumsum() - sizes / 2)[groups]) / sizes[groups])


def _wanders(batches: BatchColumns, groups: Groups) -> bool:
    """Whether the ranks' running sum strays too far, or each is too like the one before."""
    scores = _ranks(batches, groups)
    if len(scores := scores[scores != 0]) < LEAST_BATCHES:
        return False
    products, size = scores[1:] * scores[:-1], float(np.linalg.norm(scores))
    error = max(float(np.linalg.norm(products)), size**2 / math.sqrt(len(scores)))
    return bool(abs(scores.cumsum()).max() > RUNNING_SUM * size or products.sum() > NEIGHBOURS * error)


def _from_median(batches: BatchColumns, groups: Groups) -> Floats:
    """Each batch's distance from its group's median, scaled to one sample's."""
    sizes = np.bincount(groups)
    ordered, starts = batches.means[np.lexsort((batches.means, groups))], sizes.cumsum() - sizes
    medians = (ordered[starts + (sizes - 1) // 2] + ordered[starts + sizes // 2]) / 2
    return abs(batches.means - medians[groups]) * np.sqrt(batches.counts)


def _tail(distances: Floats) -> float:
    """The scale of an exponential tail that would explain most of these."""
    return float((np.quantile(distances, list(USUAL), method="higher") / list(USUAL.values())).min())


def _outlier(log: SampleLog, batches: BatchColumns, groups: Groups, sigma: float) -> int | None:
    repeated = np.bincount(batches.arms)[batches.arms] > 1
    if repeated.sum() < LEAST_BATCHES:
        return None
    unit, within = abs(np.array(log.means)).max() or 1, _from_median(batches, batches.arms)
    tail = max(_tail(within[repeated]), sigma / unit)
    distances = _from_median(batches, groups)
    worst = int(distances.argmax())
    others = within[(batches.arms == batches.arms[worst]) & (np.arange(len(within)) != worst)]
    tail = max(tail, _tail(others)) if len(others) > 3 else tail * UNKNOWN_ARM
    jumps = [tally.spread.jump for tally in log.tallies.by_arm.values() if tally.spread.jump]
    if jumps and _has_ties(log):  # with ties, one step of a discrete sample is no spike
        tail = max(tail, np.median(jumps) / unit / math.sqrt(batches.counts[worst]))
    return worst if distances[worst] > (math.log(len(groups)) + SPIKE_LOG_INV_DELTA) * tail > 100 * ROUNDING else None


def drifts(shape: str, log: SampleLog) -> bool:
    """Whether an arm's readings change with time or, for a monotone shape and no ties, those of a block of arms do."""
    batches = BatchColumns.of(log)
    if _wanders(batches, batches.arms):
        return True
    pooled = shape in MONOTONE and not _has_ties(log)
    return pooled and _wanders(batches, _alike_under(shape, batches))


def spike(shape: str, log: SampleLog, sigma: float | None) -> int | None:
    """A batch so far out that even an exponential tail would seldom give one."""
    batches = BatchColumns.of(log)
    return _outlier(log, batches, _alike_under(shape, batches), sigma or 0)
