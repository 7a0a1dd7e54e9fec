"""From a log of readings to the samples that a search and its certificate work on.

With a quantile or a baseline, each reading or pair becomes a Bernoulli sample: whether it reached the threshold. That
is the sign test, made sequential. Readings that went into a learnt threshold are not used again. All is worked out from
the log alone, in its order, so a journal needs to keep only the readings. Proof: docs/proofs/certificate.md, section 5.
"""

import math
from typing import NamedTuple

from ..base import Above
from ..stats.assumptions import Assumptions
from .bounds import Bounds, bounds
from .midway import ENDS_SHARE, Ends, ends_log_inv_delta, is_between, judged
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
        self.half_pair: tuple[int, float] | None = None
        self.unpaired = 0
        self._read = 0
        self._skips_read = 0
        self._skip_moments: set[int] = set()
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
        if self._skips_read < len(readings.skipped_after):
            news = list(readings.skipped_after.items())[self._skips_read :]
            self._skips_read += len(news)
            self._skip_moments.update(moment for _, moment in news)
            self.log.skipped.update(arm for arm, _ in news)
        while self._read < len(readings.means) and self.log is not readings:
            self._forget_half_pair_if_skipped()
            index = self._read
            self._read += 1
            self._add(readings.arms[index], readings.counts[index], readings.means[index])
        self._forget_half_pair_if_skipped()

    def _forget_half_pair_if_skipped(self) -> None:
        if self._read in self._skip_moments:
            self.half_pair = None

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
            self.log.add(arm, n, float(reading >= self.threshold) if self.question.share else reading)
        elif self.ends is None and (outermost := self._outermost()):
            self.ends = judged(self.typical, *outermost, self.question.epsilon, self.question.delta)
            if self.ends and self.ends.rising == (self.question.shape == "increasing"):
                self.threshold = self.ends.threshold

    def _outermost(self) -> tuple[int, int] | None:
        """The two ends, or the outermost arms with samples where an end was skipped."""
        skipped = {arm for arm, moment in self.readings.skipped_after.items() if moment < self._read}
        arms, last = [arm for arm in self.typical.arms() if arm not in skipped], self.question.arms - 1
        if len(arms) > 1 and (arms[0] == 0 or 0 in skipped) and (arms[-1] == last or last in skipped):
            return arms[0], arms[-1]
        return None

    def typical_readings(self) -> Typical:
        return self.typical if self.question.share else Means(self.assumed, self.readings.tallies)

    @property
    def given_labels(self) -> dict[int, bool]:
        baseline = self.question.baseline
        if baseline is None or self.threshold is None or (baseline in self.readings.skipped and not self.log.pulls):
            return {}
        return {baseline: self.threshold <= 1}

    def bounds(self, delta: float, above: Above = ()) -> Bounds:
        """Bounds that hold together with probability 1 − δ. A share of δ pays for a threshold that was learnt."""
        assumed, labels = self.assumed, self.given_labels
        if self.threshold is None:
            return Bounds.unknown(assumed.arms)
        if self.ends:
            low, high = self.ends[:2] if self.ends.rising else self.ends[1::-1]
            spans = [self.ends.typical.span(arm, ends_log_inv_delta(delta)) for arm in (low, high)]
            was_replaced = self.readings.skipped.intersection(self.ends.typical.arms()) - {low, high}
            if not was_replaced and is_between(spans[0], self.threshold, spans[1]):  # δ pays for one try at each end
                labels |= {low: False, high: True}
            delta = max(delta * (1 - ENDS_SHARE), math.ulp(0))
        return bounds(assumed, self.log.tallies, delta, above, labels)
