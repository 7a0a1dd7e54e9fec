"""Whether the noise is what a certificate takes it for: the same at all times, and with no rare huge readings."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .assumptions import MONOTONE, Assumptions
from .sample_log import SampleLog
from .tallies import ROUNDING

LEAST_BATCHES = 8
CLIP = 2.5  # standard deviations, past which a residual counts no more
RUNNING_SUM = 1.95  # which a Brownian bridge passes with a chance of 0.001
NEIGHBOURS = 3.3  # standard errors of the correlation between one residual and the next
USUAL = 0.9  # the quantile of the residuals' sizes that stands for the usual noise
SPIKE_NATS = 6.0
EXPONENTIAL_USUAL = 1.6  # that quantile for exponential noise, in units of its tail
UNKNOWN_ARM = 5.0  # how much noisier than usual an arm with few batches may be
Floats = NDArray[np.float64]
Groups = NDArray[np.intp]


class Batches(NamedTuple):
    """A log's columns. Arms are numbered by their rank among the sampled ones, and means lie within ±1."""

    arms: Groups
    counts: Floats
    means: Floats

    @classmethod
    def of(cls, log: SampleLog) -> "Batches":
        ranks = {arm: rank for rank, arm in enumerate(sorted(set(log.arms)))}
        means = np.array(log.means)
        return cls(
            np.array([ranks[arm] for arm in log.arms]), np.array(log.counts, float), means / (abs(means).max() or 1)
        )


def _alike_under(shape: str, batches: Batches) -> Groups:
    """Each batch's group: its arm or, where means run against a monotone shape, a pool of neighbouring arms."""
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


def _centred(values: Floats, roots: Floats, groups: Groups) -> Floats:
    """What is left of each value once its group's multiple of √n is taken out, in the group's standard deviations."""
    left = values - roots * (np.bincount(groups, roots * values) / np.bincount(groups, roots**2))[groups]
    left[abs(left) <= 100 * ROUNDING * abs(values)] = 0
    spreads = np.sqrt(np.bincount(groups, left**2) / np.maximum(np.bincount(groups) - 1, 1))[groups]
    return np.divide(left, spreads, out=np.zeros(len(left)), where=spreads > 0)


def _wanders(batches: Batches, groups: Groups) -> bool:
    """Whether the residuals' running sum strays too far, or each is too like the one before."""
    roots = np.sqrt(batches.counts)
    scores = _centred(np.clip(_centred(roots * batches.means, roots, groups), -CLIP, CLIP), roots, groups)
    if len(scores := scores[scores != 0]) < LEAST_BATCHES:
        return False
    products = scores[1:] * scores[:-1]
    strays = abs((scores - scores.mean()).cumsum()).max() > RUNNING_SUM * np.linalg.norm(scores)
    return bool(
        strays or products.sum() > NEIGHBOURS * max(float(np.linalg.norm(products)), math.sqrt(len(products)) / 2)
    )


def _from_median(batches: Batches, groups: Groups) -> Floats:
    """Each batch's distance from its group's median, scaled to one sample's."""
    sizes = np.bincount(groups)
    ordered, starts = batches.means[np.lexsort((batches.means, groups))], sizes.cumsum() - sizes
    medians = (ordered[starts + (sizes - 1) // 2] + ordered[starts + sizes // 2]) / 2
    return abs(batches.means - medians[groups]) * np.sqrt(batches.counts)


def _outlier(assumed: Assumptions, log: SampleLog, batches: Batches, groups: Groups, factor: float) -> int | None:
    """A batch that is further out than `factor` times the usual noise, its own arm's included."""
    repeated = np.bincount(batches.arms)[batches.arms] > 1
    if repeated.sum() < LEAST_BATCHES:
        return None
    unit, within = abs(np.array(log.means)).max() or 1, _from_median(batches, batches.arms)
    usual = max(np.quantile(within[repeated], USUAL, method="lower"), (assumed.sigma or 0) / unit)
    distances = _from_median(batches, groups)
    worst = int(distances.argmax())
    others = within[(batches.arms == batches.arms[worst]) & (np.arange(len(within)) != worst)]
    usual = max(usual, np.quantile(others, USUAL, method="lower")) if len(others) > 3 else usual * UNKNOWN_ARM
    jumps = [tally.spread.jump for tally in log.tallies.by_arm.values() if tally.spread.jump]
    if jumps and len(set(zip(log.arms, log.means))) < len(log.means):  # with ties, one step of a coin is no spike
        usual = max(usual, np.median(jumps) / unit / math.sqrt(batches.counts[worst]))
    return worst if distances[worst] > factor * usual > 100 * ROUNDING else None


def drifts(assumed: Assumptions, log: SampleLog, shape_refuted: bool) -> bool:
    """A false shape looks like drift too, so then some one arm must itself have changed."""
    batches = Batches.of(log)
    if _wanders(batches, batches.arms):
        return True
    if assumed.shape not in MONOTONE or not _wanders(batches, _alike_under(assumed.shape, batches)):
        return False
    return not shape_refuted


def spike(assumed: Assumptions, log: SampleLog, shape_refuted: bool) -> int | None:
    """A batch so far out that even an exponential tail would seldom give one."""
    batches = Batches.of(log)
    groups = batches.arms if shape_refuted else _alike_under(assumed.shape, batches)
    return _outlier(assumed, log, batches, groups, (math.log(len(groups)) + SPIKE_NATS) / EXPONENTIAL_USUAL)
