"""Tests for drift and for spikes, since a certificate assumes noise that is the same at all times and has light tails.

Drift is tested on the ranks of each arm's batches: by their cumulative sum (CUSUM), and by their lag-one
autocorrelation. A spike is a batch that is further from its arm's median than an exponential tail would explain.
docs/labelling/certificate.md lists the tests.

An arm's batches are not exchangeable, even on steady noise: a search samples an arm again *because* its first batches
fell near the threshold, and the later ones then regress to the mean. That bias has one sign for many arms, so it adds
up as their number does, and chance only as its root. Choosing a share q of the arms can shift a sub-Gaussian score by
at most √(2 log(1/q)) of its scale on average, so each test of drift must pass that allowance too.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..stats.assumptions import MONOTONE
from ..stats.tallies import ROUNDING
from .sample_log import SampleLog

LEAST_BATCHES = 8
RUNNING_SUM_CHANCE = 0.001  # that a Brownian bridge strays so far
LEAST_ARMS = 6  # whose k-th batches show what such batches have in common
NEIGHBOURS = 2.8  # standard errors of the correlation between one residual and the next
# Quantiles of the residuals' sizes, with their values for exponential noise. The lower withstands frequent spikes.
USUAL = {0.5: 0.4, 0.9: 1.6}
SPIKE_LOG_INV_DELTA = 6.0
UNKNOWN_ARM = 3.0  # how much noisier than usual an arm with few batches may be
COMPARABLE_SIZES = 4  # a batch counts as at most so many times the usual size of its group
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


def _ranks(means: Floats, groups: Groups) -> Floats:
    """Each batch's rank among those of its group, from −½ to ½. Ties share a rank."""
    keys = groups * len(groups) + np.unique(means.round(12), return_inverse=True)[1]
    ordered, sizes = np.sort(keys), np.bincount(groups)
    middles = (ordered.searchsorted(keys) + ordered.searchsorted(keys, "right")) / 2
    return np.asarray((middles - (sizes.cumsum() - sizes / 2)[groups]) / sizes[groups])


class RankedBatches(NamedTuple):
    """In the order of time, each batch that is not at the middle of its group: the arm's batches of about its size."""

    rank: Floats
    earlier: Groups  # how many of its group came before it
    size: Groups  # of its group
    variance: Floats  # of its group's ranks
    selection: Floats  # log(1/q), where q is the share of the arms that were given as many batches as its own

    @classmethod
    def of(cls, batches: BatchColumns, arms: Groups) -> "RankedBatches":
        groups = np.unique(arms * 1024 + np.frexp(batches.counts)[1], return_inverse=True)[1]
        ranks, given = _ranks(batches.means, groups), np.bincount(arms)
        selection = -np.log1p(-np.sort(given).searchsorted(given) / len(given))
        ranks, groups, arms = (each[ranks != 0] for each in (ranks, groups, arms))
        sizes, places = np.bincount(groups), groups.argsort(kind="stable").argsort()
        earlier, squares = places - (sizes.cumsum() - sizes)[groups], np.bincount(groups, ranks**2)[groups]
        return cls(ranks, earlier, sizes[groups], squares / (sizes[groups] - 1), selection[arms])


def _sum_strays(ranked: RankedBatches) -> bool:
    """Whether the running sum of the ranks goes further than chance, or the choice of arms, would take it."""
    # The variance of a sum of k of a group's n ranks, drawn without replacement, is k (1 − k/n) times theirs.
    before, after = (k * (1 - k / ranked.size) for k in (ranked.earlier, ranked.earlier + 1))
    widest = (ranked.variance * (after - before)).cumsum().max()
    bridges = max(1, ranked.variance.sum() / (4 * widest))  # arms that are sampled in turn each give it a new chance
    by_chance = math.sqrt(2 * widest * math.log(2 * bridges / RUNNING_SUM_CHANCE))
    untied_variance = (1 + 1 / ranked.size) / 12
    by_choice = (np.sqrt(2 * ranked.selection * untied_variance) * (np.sqrt(after) - np.sqrt(before))).cumsum()
    return bool((abs(ranked.rank.cumsum()) > np.maximum(by_chance, by_choice)).any())


def _neighbours_agree(ranked: RankedBatches) -> bool:
    """Whether each rank is too like the one before, once what many arms' k-th batches have in common is taken out."""
    arms = np.bincount(ranked.earlier)
    common = np.where(arms >= LEAST_ARMS, np.bincount(ranked.earlier, ranked.rank) / arms, 0)
    scores = ranked.rank - common[ranked.earlier]
    products = scores[1:] * scores[:-1]
    error = max(np.linalg.norm(products), (ranked.rank**2).sum() / math.sqrt(len(scores)))
    by_choice = (ranked.selection * ranked.rank**2 / ranked.size).sum()
    return bool(products.sum() > max(NEIGHBOURS * error, by_choice))


def _wanders(batches: BatchColumns, groups: Groups) -> bool:
    ranked = RankedBatches.of(batches, groups)
    return len(ranked.rank) >= LEAST_BATCHES and (_sum_strays(ranked) or _neighbours_agree(ranked))


def _medians(values: Floats, groups: Groups) -> tuple[Floats, Floats]:
    """The lower and the upper median of each batch's group."""
    sizes = np.bincount(groups)
    ordered, starts = values[np.lexsort((values, groups))], sizes.cumsum() - sizes
    return ordered[starts + (sizes - 1) // 2][groups], ordered[starts + sizes // 2][groups]


def _comparable_counts(batches: BatchColumns, groups: Groups) -> Floats:
    """A median of small batches is too rough, and under skew too biased, to hold a far larger one to its own error."""
    return np.minimum(batches.counts, COMPARABLE_SIZES * _medians(batches.counts, groups)[0])


def _from_median(batches: BatchColumns, groups: Groups) -> Floats:
    """Each batch's distance from its group's median, scaled to one sample's."""
    low, high = _medians(batches.means, groups)
    return abs(batches.means - (low + high) / 2) * np.sqrt(_comparable_counts(batches, groups))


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
        tail = max(tail, np.median(jumps) / unit / math.sqrt(_comparable_counts(batches, groups)[worst]))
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
