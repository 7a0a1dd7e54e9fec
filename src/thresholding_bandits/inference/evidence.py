"""From a log of readings to the samples that a search and its certificate work on.

With a quantile or a baseline, each reading or pair becomes a Bernoulli sample: whether it reached the threshold. That
is the sign test, made sequential. Readings that went into a learnt threshold are not used again. All is worked out from
the log alone, in its order, so a journal needs to keep only the readings. Proof: docs/proofs/certificate.md, section 5.
"""

import math
from itertools import islice
from typing import NamedTuple

from ..base import Above
from ..stats.arm_stats import gap_from
from ..stats.assumptions import Assumptions
from .bounds import Bounds, bounds
from .midway import ENDS_SHARE, Ends, Outermost, ends_log_inv_delta, is_between, judged
from .sample_log import SampleLog
from .typical import Means, Quantiles, Typical


class Question(NamedTuple):
    """What makes an arm above, and what is known of its readings."""

    arms: int
    shape: str
    threshold: float | None  # None for midway between the ends
    sigma: float | None
    bounds: tuple[float, float] | None
    quantile: float | None
    baseline: int | None
    epsilon: float  # 0 if there is none
    delta: float

    @property
    def share(self) -> float | None:
        """The Bernoulli mean from which an arm is above. None if the samples are the readings themselves."""
        return 0.5 if self.baseline is not None else self.quantile and float(f"{1 - self.quantile:.15g}")


class Evidence:
    def __init__(self, question: Question, readings: SampleLog) -> None:
        self.question, self.readings, self.threshold = question, readings, question.threshold
        self.log = SampleLog(readings.levels) if question.share or self.threshold is None else readings
        self.typical: Typical = Means(self.assumed)
        if question.share:
            self.typical = Quantiles(question.share, {} if question.baseline is None else {question.baseline: 1.0})
        if question.baseline is not None:
            self.log.skipped.add(question.baseline)  # it is not paired with itself: its label is known
        self.ends: Ends | None = None
        self.outermost = Outermost(question.arms)
        self.half_pair: tuple[int, float] | None = None
        self.unpaired = 0
        self._read = 0
        self._skips_read = 0
        self._skipped_at: dict[int, list[int]] = {}  # by the number of readings before the skip
        if question.baseline is not None:
            self.outermost.add(question.baseline)
        self.update()

    @property
    def assumed(self) -> Assumptions:
        arms, shape, _, sigma, limits, _, baseline, epsilon, _ = self.question
        if share := self.question.share:
            return Assumptions(arms, share, shape, 0.5, (0.0, 1.0), epsilon, baseline is not None)
        sigma = limits[1] / 2 - limits[0] / 2 if limits and sigma is None else sigma
        return Assumptions(arms, self.threshold or 0.0, shape, sigma, limits if sigma else None, epsilon)

    @property
    def is_reversed(self) -> bool:
        return self.ends is not None and self.ends.threshold is not None and self.threshold is None

    def update(self) -> None:
        """Take in the readings that have been logged since the last time."""
        readings = self.readings
        news = len(readings.skipped_after) - self._skips_read
        for arm, moment in islice(reversed(readings.skipped_after.items()), news):
            self._skipped_at.setdefault(moment, []).append(arm)
            self.log.skipped.add(arm)
        self._skips_read += news
        while self._read < len(readings.means) and self.log is not readings:
            self._take_in_skips()
            index = self._read
            self._read += 1
            self._add(readings.arms[index], readings.counts[index], readings.means[index])
        self._take_in_skips()

    def _take_in_skips(self) -> None:
        for arm in self._skipped_at.pop(self._read, ()):
            self.half_pair = None
            self.outermost.skip(arm)

    def _add(self, arm: int, n: int, reading: float) -> None:
        if (baseline := self.question.baseline) is not None:
            earlier, self.half_pair = self.half_pair, (arm, reading)
            if earlier is None or (earlier[0] == baseline) == (arm == baseline):
                self.unpaired += earlier is not None
                return
            went_first = arm == baseline
            (_, divisor), (arm, reading) = (self.half_pair, earlier) if went_first else (earlier, self.half_pair)
            # Two hangs say nothing, so the pair's order settles it, which is random.
            self.half_pair, reading = (
                None,
                (math.inf if went_first else 0.0) if reading == divisor == math.inf else reading / divisor,
            )
        self.typical.add(arm, n, reading)
        if self.threshold is not None:
            self.log.add(arm, n, float(gap_from(reading, self.threshold) >= 0) if self.question.share else reading)
        elif self.ends is None:
            self.outermost.add(arm)
            if pair := self.outermost.pair():
                # Any arm might have come to be a later try, so those share δ among all the arms.
                tries = 1 if self.outermost.are_first_tries(pair) else self.question.arms
                level = ends_log_inv_delta(self.question.delta) + math.log(tries)
                self.ends = judged(self.typical, *pair, self.question.epsilon, level)
            if self.ends and self.ends.rising == (self.question.shape == "increasing"):
                self.threshold = self.ends.threshold

    def typical_readings(self) -> Typical:
        return self.typical if self.question.share else Means(self.assumed, self.readings.tallies)

    @property
    def given_labels(self) -> dict[int, bool]:
        baseline = self.question.baseline
        if baseline is None or self.threshold is None or (baseline in self.readings.skipped and not self.log.pulls):
            return {}
        return {baseline: self.threshold <= 1}

    def _sampled_bounds(self, delta: float, above: Above, labels: dict[int, bool]) -> Bounds:
        """A share of δ pays for a threshold that was learnt."""
        delta = max(delta * (1 - ENDS_SHARE), math.ulp(0)) if self.ends else delta
        return bounds(self.assumed, self.log.tallies, delta, above, self.given_labels | labels)

    def bounds(self, delta: float, above: Above = ()) -> Bounds:
        """Bounds that hold together with probability 1 − δ."""
        if self.threshold is None:
            return Bounds.unknown(self.question.arms)
        labels = {}
        if self.ends and self.outermost.are_first_tries(self.ends.low_and_high):  # δ pays for one try at each end
            low, high = (self.ends.typical.span(arm, ends_log_inv_delta(delta)) for arm in self.ends.low_and_high)
            if is_between(low, self.threshold, high):
                labels = dict(zip(self.ends.low_and_high, (False, True)))
        return self._sampled_bounds(delta, above, labels)

    def end_that_crossed(self) -> int | None:
        """An end whose later samples are surely on the other side of the threshold that it helped to fix."""
        if self.ends is None or self.threshold is None:
            return None
        known, (low, high) = self._sampled_bounds(self.question.delta, (), {}), self.ends.low_and_high
        return low if known.lower[known.cell_of(low)] >= 0 else high if known.upper[known.cell_of(high)] < 0 else None
