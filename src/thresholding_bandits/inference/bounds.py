"""The certificate: from the sampled arms' confidence sequences and the shape, to bounds on every arm's mean.

A union bound makes the confidence sequences hold together, and the shape then passes their bounds on to other arms,
with no further chance of error. A *cell* is one listed arm, or the stretch of arms between two. Proof:
docs/proofs/certificate.md, sections 3 and 4.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base import Above
from ..stats.assumptions import Assumptions
from ..stats.concavity import cap_rightwards, chords
from ..stats.confidence_sequences import (
    arm_log_inv_delta,
    confidence_sequence,
    e_value_factors,
    pooled_limits,
    sigma_of,
)
from ..stats.tallies import ROUNDING, Tallies
from .windows import Windows, best_from, best_up_to, windows

Values = NDArray[np.float64]
JUST_BELOW = -math.ulp(0.0)
FINER_PARTS = 16


class Bounds(NamedTuple):
    """The arms from edges[i] to edges[i + 1] − 1 have means from threshold + lower[i] to threshold + upper[i]."""

    edges: list[int]
    lower: Values
    upper: Values

    @classmethod
    def unknown(cls, arms: int) -> "Bounds":
        return cls([0, arms], np.array([-np.inf]), np.array([np.inf]))

    def cell_of(self, arm: int) -> int:
        return bisect_right(self.edges, arm) - 1

    def runs(self, chosen: NDArray[np.bool_]) -> list[range]:
        ends = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
        return [range(self.edges[start], self.edges[stop]) for start, stop in ends]

    def regret(self, above: Above) -> float:
        """The most that the answer's regret can be."""
        cells = np.arange(len(self.lower))
        if isinstance(above, range) and above:
            some = (bisect_right(self.edges, above.start) <= cells + 1) & (cells < bisect_left(self.edges, above.stop))
            every = (bisect_left(self.edges, above.start) <= cells) & (cells + 1 < bisect_right(self.edges, above.stop))
        else:
            counts = np.diff([bisect_left(above, edge) for edge in self.edges] if above else [0] * len(self.edges))
            some, every = counts > 0, counts == np.diff(np.array(self.edges, object))
        return float(max(0.0, -self.lower[some].min(initial=0), self.upper[~every].max(initial=0)))

    def least_regret(self, above: Above) -> float:
        """The least that the answer's regret can be."""
        return Bounds(self.edges, self.upper, self.lower).regret(above)


def _by_cell(at_arms: Values, between: Values) -> Values:
    """Interleave values for the n listed arms with values for the n + 1 stretches around them."""
    return np.insert(between, np.arange(1, len(between)), at_arms)


def _ignoring_shape(found: Windows, size: int) -> tuple[Values, Values]:
    unknown = np.full(size + 1, np.inf)
    return _by_cell(found.lower[:size], -unknown), _by_cell(found.upper[:size], unknown)


def _one_peak(found: Windows, size: int, shape: str, drifting: bool) -> tuple[Values, Values]:
    """Each cell's bounds if the means are unimodal, from the windows on its two sides.

    Increasing means are the case of a peak beyond the right end, and decreasing ones beyond the left.
    """
    left, right = best_up_to(found, found.lower, size), best_from(found, found.lower, size)
    if shape in ("increasing", "decreasing"):
        rising = np.full(len(found.upper), shape == "increasing")
        falling = ~rising
    else:
        rising, falling = found.upper < right[found.last], found.upper < left[found.first]
        if drifting:  # two means on one side of the threshold may then change places
            rising, falling = rising & (right[found.last] >= 0), falling & (left[found.first] >= 0)
    # Entry i of each is for the arms between listed arms i − 1 and i.
    left, right = np.append(-np.inf, left), np.append(right, -np.inf)
    before = np.append(-best_from(found, np.where(rising, -found.upper, -np.inf), size), np.inf)
    after = np.append(np.inf, -best_up_to(found, np.where(falling, -found.upper, -np.inf), size))
    if shape == "increasing":
        right[:] = np.inf
    elif shape == "decreasing":
        left[:] = np.inf
    lower = _by_cell(np.minimum(left[1:], right[:-1]), np.minimum(left, right))
    return lower, _by_cell(np.min([found.upper[:size], before[:-1], after[1:]], axis=0), np.minimum(before, after))


def _tighten_concave(arms: list[int], count: int, lower: Values, upper: Values, rounding: float) -> None:
    """Raise `lower` to the chords between lower bounds, and cut `upper` to the extensions of chords, in place."""
    # A long extension of a chord would multiply an error of rounding.
    low, high = (lower[1::2] - rounding).tolist(), (upper[1::2] + rounding).tolist()
    for _, middle, _, height in list(chords(arms, low)):
        low[middle] = height
    after = cap_rightwards(arms, count, low, high)
    high.reverse()
    before = cap_rightwards([count - 1 - arm for arm in reversed(arms)], count, low[::-1], high)
    lower[1::2], upper[1::2] = np.maximum(lower[1::2], low), np.minimum(upper[1::2], high[::-1])
    lower[2:-1:2] = np.maximum(lower[2:-1:2], np.minimum(lower[1:-2:2], lower[3::2]))
    upper[::2] = np.minimum(upper[::2], np.minimum([np.inf, *after], [*before[::-1], np.inf]))


def _without_empty_cells(arms: list[int], size: int) -> tuple[list[int], list[int]]:
    """The edges of the cells that hold an arm, and their places among those of `_by_cell`."""
    edges = [0, *(edge for arm in arms for edge in (arm, arm + 1)), size]
    kept = [cell for cell in range(len(edges) - 1) if edges[cell] < edges[cell + 1]]
    return [*(edges[cell] for cell in kept), size], kept


def _finer_where_unsure(known: Bounds, listed: list[int], rounding: float) -> Bounds:
    """Concave bounds again, with more arms listed in each unsure stretch that lies beside a sure arm.

    A stretch has one bound for all its arms, though a chord may cross the threshold within it.
    """
    is_sure, size, arms = (known.lower >= 0) | (known.upper < 0), known.edges[-1], set(listed)
    for cell in np.flatnonzero(~is_sure & (np.append(is_sure[1:], False) | np.append(False, is_sure[:-1]))).tolist():
        start, stop = known.edges[cell : cell + 2]
        arms.update(start + (stop - start) * part // FINER_PARTS for part in range(FINER_PARTS))
    if len(arms) == len(listed):
        return known
    ordered = sorted(arms)
    cells = [known.cell_of(min(start, size - 1)) for start in (0, *(at for arm in ordered for at in (arm, arm + 1)))]
    lower, upper = known.lower[cells], known.upper[cells]
    _tighten_concave(ordered, size, lower, upper, rounding)
    edges, kept = _without_empty_cells(ordered, size)
    return Bounds(edges, lower[kept], upper[kept]) if (lower <= upper + rounding)[kept].all() else known


def _cap_by_peak(as_peak: Values, upper: Values) -> None:
    """An arm is no higher than the peak, if that is at or before a later arm, and else no higher than that arm."""
    for order in (slice(None), slice(None, None, -1)):
        peak_so_far = np.maximum.accumulate(as_peak[order])
        cap = np.minimum.accumulate(np.maximum(peak_so_far, upper[order])[::-1])[::-1]
        upper[order] = np.minimum(upper[order], np.minimum(cap, peak_so_far[-1]))


def _tighten_by_e_values(
    assumed: Assumptions, tallies: Tallies, log_inv_delta: float, starts: list[int], lower: Values, upper: Values
) -> None:
    """Apply a monotone shape's pooled e-values, in place. Their limits are sampled arms, and so split no cell."""
    rising, last = assumed.shape == "increasing", assumed.arms - 1
    arms = sorted(tallies.by_arm, reverse=not rising)
    factors = [
        e_value_factors(
            assumed.interval_params, tallies.pool, arm if rising else last - arm, tallies[arm], log_inv_delta
        )
        for arm in arms
    ]
    above_from, below_to = pooled_limits(factors, assumed.arms, log_inv_delta)
    cells = [start if rising else last - start for start in starts]
    np.maximum(lower, -assumed.epsilon, out=lower, where=[position >= above_from for position in cells])
    np.minimum(upper, assumed.epsilon, out=upper, where=[position < below_to for position in cells])


def bounds(
    assumed: Assumptions, tallies: Tallies, delta: float, above: Above = (), labels: Mapping[int, bool] | None = None
) -> Bounds:
    """Bounds that all hold together, at every moment, with probability 1 − δ.

    For concave means, they are sharpest at the ends of the answer `above`. `labels` says, of the arms for which that is
    known otherwise, whether they are above.
    """
    labels, params, pool, delta_split = labels or {}, assumed.interval_params, tallies.pool, assumed.delta_split(delta)
    ends = {above[0] - 1, above[0], above[-1], above[-1] + 1} if above and assumed.shape == "concave" else set()
    arms = sorted(tallies.by_arm.keys() | labels.keys() | (ends - {-1, assumed.arms}))
    if not (tallies.batches or labels):
        return Bounds.unknown(assumed.arms)

    def own(arm: int, log_inv_delta: float) -> tuple[float, float]:
        low, high = (
            confidence_sequence(params, pool, tallies[arm], log_inv_delta) if tallies[arm].n else (-math.inf, math.inf)
        )
        if arm not in labels:
            return low, high
        return (max(low, 0.0), high) if labels[arm] else (low, min(high, JUST_BELOW))

    log_inv_delta, listed = arm_log_inv_delta(delta_split, len(tallies.by_arm)), [tallies[arm] for arm in arms]
    sigmas = [
        sigma_of(params, pool, tally, log_inv_delta) if tally.n and delta_split.window < math.inf else 0.0
        for tally in listed
    ]
    found = windows(assumed.threshold, listed, [own(arm, log_inv_delta) for arm in arms], sigmas, delta_split.window)
    edges, kept = _without_empty_cells(arms, assumed.arms)
    lower, upper = (each[kept] for each in _ignoring_shape(found, len(arms)))
    if assumed.shape != "any":
        shaped = _one_peak(found, len(arms), assumed.shape, assumed.drifting)
        rounding = ROUNDING * max(abs(pool.lowest), abs(pool.highest), abs(assumed.threshold)) if pool.overall.n else 0
        if assumed.shape == "concave":
            _tighten_concave(arms, assumed.arms, *shaped, rounding)
        low, high = (each[kept] for each in shaped)
        if delta_split.pooled < math.inf:
            _tighten_by_e_values(assumed, tallies, delta_split.pooled, edges[:-1], low, high)
        if delta_split.peak < math.inf:
            as_peak = _by_cell(
                np.array([own(arm, delta_split.peak)[1] for arm in arms]), np.full(len(arms) + 1, np.inf)
            )
            _cap_by_peak(np.minimum(as_peak[kept], high), high)
        if (low <= high + rounding).all():  # or else the samples refute the shape
            known = Bounds(edges, low, high)
            return _finer_where_unsure(known, arms, rounding) if ends else known
    return Bounds(edges, lower, upper)
