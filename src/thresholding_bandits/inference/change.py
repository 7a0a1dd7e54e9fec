"""Where monotone readings change: which arms may be the first past the threshold, and by how much they change.

It rests on the certificate's sure labels and confidence sequences: see docs/proofs/certificate.md.
"""

import math
from bisect import bisect_left
from typing import NamedTuple

from ..base import Above
from ..stats.assumptions import MONOTONE, WINDOWS_SHARE, Assumptions
from ..stats.best_fit import best_guess
from ..stats.confidence_sequences import arm_log_inv_delta
from .evidence import Evidence
from .runs import Runs
from .typical import Span, Typical


class Step(NamedTuple):
    verdict: str
    candidates: range
    size: tuple[float, float]
    before: float | None
    after: float | None
    rest: list[tuple[int, int]]


def _span(assumed: Assumptions, typical: Typical, arm: int, delta: float) -> Span:
    """With the arm's share of δ in the certificate. The ends that are measured may take the windows' share too."""
    log_inv_delta = arm_log_inv_delta(assumed.delta_split(delta), len(typical.arms()))
    if arm in (0, assumed.arms - 1):
        log_inv_delta = min(log_inv_delta, math.log((1 if assumed.drifting else 2) / WINDOWS_SHARE) - math.log(delta))
    return typical.span(arm, log_inv_delta)


def _size(assumed: Assumptions, typical: Typical, delta: float) -> tuple[float, float]:
    """Of the change from the first arm to the last. Where an end has no samples, the change may be larger."""
    arms, as_ratio = typical.arms(), assumed.drifting
    if len(arms) < 2:
        return (0.0 if as_ratio else -math.inf), math.inf
    # Half of δ goes to the two ends, and the rest to the arms that the search chose. Each may err in two ways.
    at_end, within = (
        math.log(2) - math.log(delta),
        arm_log_inv_delta(assumed.delta_split(delta), len(arms)) + math.log(2),
    )
    first, last = (
        typical.span(arm, (at_end if arm in (0, assumed.arms - 1) else within) + math.log(2))
        for arm in (arms[0], arms[-1])
    )
    if as_ratio:
        least = max(last.low, 0.0) / first.high if 0 < first.high < math.inf else 0.0
        return least, last.high / first.low if 0 < first.low < math.inf else math.inf
    least, most = last.low - first.high, last.high - first.low
    return -math.inf if math.isnan(least) else least, math.inf if math.isnan(most) else most


def candidates_left(evidence: Evidence) -> int:
    assumed, tallies = evidence.assumed, evidence.log.tallies
    if evidence.threshold is None or not tallies.batches or assumed.shape not in MONOTONE:
        return assumed.arms
    above, rising = best_guess(assumed, tallies), assumed.shape == "increasing"
    cut = (above[0] if rising else above[-1] + 1) if above else assumed.arms * rising
    fences = [0, *sorted(tallies.by_arm), assumed.arms - 1]
    index = bisect_left(fences, cut, 1, len(fences) - 1)
    return max(1, fences[index] - fences[index - 1])


def _differ(one: Span, other: Span, rising: bool) -> bool:
    return one.high < other.low if rising else other.high < one.low


def step_of(
    evidence: Evidence, above: Above, undecided: Runs, sure: tuple[Runs, Runs], delta: float, trusted: bool
) -> Step:
    """`sure` holds the arms that are surely above, and surely below."""
    assumed, typical = evidence.assumed, evidence.typical_readings()
    size, rising, arms = assumed.arms, assumed.shape == "increasing", typical.arms()
    least, most = _size(assumed, typical, delta)
    if arms[:1] != [0] or arms[-1] != size - 1:
        least, most = (least, math.inf) if rising else (0.0 if assumed.drifting else -math.inf, most)
    if not (trusted or evidence.is_reversed):
        least, most = 0.0 if assumed.drifting else -math.inf, math.inf
    one_sided = not above or (above[0] == 0 and above[-1] == size - 1)
    may_be_none = evidence.threshold is None or (trusted and evidence.ends is None)  # ends that fixed one did differ
    if evidence.is_reversed or (one_sided and not undecided and may_be_none):
        ends = [typical.span(arm, 1).typical for arm in (arms[0], arms[-1])] if arms else [None, None]
        return Step("reversed" if evidence.is_reversed else "none", range(0), (least, most), ends[0], ends[1], [])
    old, new = sure[::-1] if rising else sure
    start, stop = (
        old[0].stop if old and old[0].start == 0 else 0,
        new[-1].start if new and new[-1].stop == size else size,
    )
    candidates = range(max(start, 1), min(stop + 1, size))
    before, after = bisect_left(arms, start) - 1, bisect_left(arms, stop)
    sides = [
        _span(assumed, typical, arms[index], delta) if 0 <= index < len(arms) else None for index in (before, after)
    ]
    rest = []
    # With a sure arm on each side, the means are not flat. Then each arm can mislead in only one direction.
    if sides[0] and sides[1]:
        if _differ(_span(assumed, typical, arms[0], delta), sides[0], rising):
            rest.append((arms[0], arms[before]))
        if _differ(sides[1], _span(assumed, typical, arms[-1], delta), rising):
            rest.append((arms[after], arms[-1]))
    readings = [span.typical if span else None for span in sides]
    verdict = "found" if 0 < start == stop < size else "unsure"
    return Step(verdict, candidates, (least, most), readings[0], readings[1], rest)
