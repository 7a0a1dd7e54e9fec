"""A threshold that is learnt from the two ends, and fixed once their confidence sequences put it between them.

Proof: docs/proofs/certificate.md, section 5.
"""

import math
from bisect import insort
from typing import NamedTuple

from ..stats.arm_stats import gap_from
from ..stats.confidence_sequences import bernoulli_upper_bound
from .typical import Means, Span, Typical

ENDS_SHARE = 0.2  # of δ, for the claim that the threshold is between the ends
LEAST_SAMPLES = 8  # of each end, before noise that is being learnt can be judged


class Ends(NamedTuple):
    """What the ends showed, at the moment when that was enough."""

    first: int
    last: int
    typical: Typical
    threshold: float | None  # None if they are alike
    rising: bool

    @property
    def low_and_high(self) -> tuple[int, int]:
        return (self.first, self.last) if self.rising else (self.last, self.first)


class Outermost:
    """Follows which arms serve as the ends: the first and last, or the outermost with samples where one is skipped.

    Each end has one *first try*, which is named before its samples are seen. That is the end itself or, if it is
    skipped before it gives a sample, the next other arm to give its first. Once any other arm has been sampled,
    no more first tries are named.
    """

    def __init__(self, arms: int) -> None:
        self._ends = (0, arms - 1)
        self._sampled: set[int] = set()
        self._skipped: set[int] = set()
        self._usable: list[int] = []  # sampled and not skipped, in order
        self._first_tries: set[int] = set()
        self._open_tries = 0

    def add(self, arm: int) -> None:
        if arm in self._sampled or arm in self._skipped:
            return
        self._sampled.add(arm)
        insort(self._usable, arm)
        if arm in self._ends or self._open_tries:
            self._first_tries.add(arm)
            self._open_tries -= arm not in self._ends

    def skip(self, arm: int) -> None:
        self._skipped.add(arm)
        if arm in self._sampled:
            self._usable.remove(arm)
        elif arm in self._ends and self._sampled <= self._first_tries:
            self._open_tries += 1

    def pair(self) -> tuple[int, int] | None:
        if len(self._usable) > 1 and all(end in self._sampled or end in self._skipped for end in self._ends):
            return self._usable[0], self._usable[-1]
        return None

    def are_first_tries(self, arms: tuple[int, int]) -> bool:
        return self._first_tries.issuperset(arms)


def ends_log_inv_delta(delta: float) -> float:
    return math.log(2 / ENDS_SHARE) - math.log(delta)


def _middle(low: float, high: float) -> float:
    """Beside an infinite end, such as a hang, it is twice as far from zero as the other."""
    if math.isinf(low) == math.isinf(high):
        return low / 2 + high / 2 if math.isfinite(low) else 0.0
    return low + (abs(low) or 1) if math.isinf(high) else high - (abs(high) or 1)


def is_between(low: Span, threshold: float, high: Span) -> bool:
    return gap_from(low.high, threshold) < 0 <= gap_from(high.low, threshold)


def _is_narrow(typical: Typical, arm: int, span: Span, epsilon: float, log_inv_delta: float) -> bool:
    if isinstance(typical, Means):
        return span.high - span.low <= epsilon
    return span.low == span.high or 2 * bernoulli_upper_bound(0.5, typical.count(arm), log_inv_delta) - 1 <= epsilon


def judged(typical: Typical, first: int, last: int, epsilon: float, log_inv_delta: float) -> Ends | None:
    """None until the ends surely lie on each side of their middle, or are each known to within ε."""
    is_learnt = isinstance(typical, Means) and typical.assumed.sigma is None
    if is_learnt and min(typical.count(first), typical.count(last)) < LEAST_SAMPLES:
        return None
    spans = [typical.span(first, log_inv_delta), typical.span(last, log_inv_delta)]
    rising = spans[0].typical < spans[1].typical
    low, high = spans if rising else spans[::-1]
    if is_between(low, threshold := _middle(low.typical, high.typical), high):
        return Ends(first, last, typical.copy(), threshold, rising)
    if all(_is_narrow(typical, arm, span, epsilon, log_inv_delta) for arm, span in zip((first, last), spans)):
        return Ends(first, last, typical.copy(), None, rising)
    return None
