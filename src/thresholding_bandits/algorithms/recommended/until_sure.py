"""Sampling until the certificate bounds the regret by ε.

An arm *may go above* once its mean is surely at least threshold − ε, and *may go below* once it is surely
under threshold + ε. Each shape needs that of only a few arms, or of all when there is no shape.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ...inference.assumptions import MONOTONE, Assumptions
from ...inference.bounds import Above, bounds
from ...inference.concavity import extended
from ...inference.tallies import Tallies
from ...inference.windows import sigma_of, single_nats, standard_errors
from ..parts.replay import Take

LEAST_REPEATS = 7  # of each arm, when σ is learnt
FEW_ARMS = 4  # a bisection that ends on fewer has not seen which way the means go
# In ε. A lower anchor is found sooner, but leaves the bisections less room.
ANCHOR_RADIUS = 0.75
ANCHOR_DEPTH = 0.4


class Reading(NamedTuple):
    gap: float  # the arm's mean so far, less the threshold
    radius: float

    @property
    def lower(self) -> float:
        return self.gap - self.radius

    @property
    def upper(self) -> float:
        return self.gap + self.radius


class Prover:
    def __init__(self, assumed: Assumptions, take: Take, epsilon: float, delta: float) -> None:
        self.assumed, self.take, self.delta = assumed, take, delta
        self.epsilon = epsilon * (1 - 1e-9)  # the certificate may round the other way
        self.tallies = Tallies()
        self.stand_ins: dict[int, int] = {}
        # Intervals widen as more arms are sampled. Allowing for that now saves going back to the first ones.
        self.planned = (assumed.arms.bit_length() + 1) * (1 if assumed.shape in MONOTONE else 2)

    def _stand_in(self, arm: int) -> int:
        """The arm that is sampled for this one: itself, unless it is skipped."""
        if arm not in self.stand_ins:
            self._sample(arm, 1)
        return self.stand_ins[arm]

    def read(self, arm: int) -> Reading:
        tally = self.tallies[self._stand_in(arm)]
        if self.assumed.sigma is None and tally.spread.repeats < LEAST_REPEATS:
            return Reading(self.assumed.gap(tally.mean), math.inf)
        nats = single_nats(self.assumed, max(self.planned, len(self.tallies.by_arm)), self.delta)
        error = sigma_of(self.assumed, self.tallies, tally, nats) / math.sqrt(tally.n)
        return Reading(self.assumed.gap(tally.mean), error * float(standard_errors(float(tally.n), nats)))

    def _sample(self, arm: int, n: int) -> int:
        self.stand_ins[arm], batches = self.take(self.stand_ins.get(arm, arm), n)
        for batch in batches:
            self.tallies.add(self.stand_ins[arm], *batch)
        return n

    def narrow(self, arm: int, radius: float, wanted: float) -> int:
        """One batch towards a radius of `wanted`: a third of what seems needed, and at most a doubling."""
        n, ratio = self.tallies[self.stand_ins[arm]].n, radius / wanted
        return self._sample(arm, 1 if radius == math.inf else 1 + int(n * min(max((ratio * ratio - 1) / 3, 0.04), 1)))

    def settle(self, arm: int, ceiling: float, steps_left: int = 0) -> tuple[bool, bool]:
        """Whether the arm may go above, and whether it is surely under `ceiling`. At least one is so.

        An arm with both ends a bisection, so it gets more samples while that looks cheaper than the steps left.
        """
        while True:
            reading = self.read(arm)
            above, below = reading.lower >= -self.epsilon, reading.upper < ceiling
            both, either = sorted((reading.gap + self.epsilon, ceiling - reading.gap))
            if not (above or below):
                self.narrow(arm, reading.radius, either)
                continue
            if (above and below) or both <= 0:
                return above, below
            if reading.radius / both > math.hypot(1, reading.radius / either * math.sqrt(steps_left / 2)):
                return above, below
            self.narrow(arm, reading.radius, both)

    def edge(self, outside: int, anchor: int, height: float) -> int:
        """Bisect for the outermost arm to label above, between an arm just off one end and one of at least `height`.

        An arm under that height is beyond the peak, so the arms further out are lower still.
        """
        direction, near, far = 1 if anchor > outside else -1, 0, abs(anchor - outside)
        concave, end = self.assumed.shape == "concave", outside + direction
        while far - near > 1:
            # A concave crossing need only be known to a fraction of its distance from the end.
            middle = max(near + 1, math.isqrt(near * far)) if concave and far > 4 * near else (near + far) // 2
            arm, ceiling = outside + direction * middle, min(height, self.epsilon)
            if concave:  # it is enough to be under the line from the anchor to ε at the end
                ceiling += (self.epsilon - ceiling) * max(0, (anchor - self._stand_in(arm)) / (anchor - end))
            above, below = self.settle(arm, ceiling, max(far - middle, middle - near).bit_length() - 1)
            near, far = (middle - 1, middle) if above and below else (near, middle) if above else (middle, far)
        return outside + direction * far

    def _is_anchor(self, reading: Reading) -> bool:
        """Whether the arm may go above with room to spare, which the bisections on each side of it will need."""
        narrow = reading.radius <= ANCHOR_RADIUS * self.epsilon
        return reading.lower >= self.epsilon or (narrow and reading.lower > -ANCHOR_DEPTH * self.epsilon)

    def _narrow_candidate(self, arm: int, reading: Reading) -> int:
        return self.narrow(arm, reading.radius, max(abs(reading.gap - self.epsilon), self.epsilon / 2))

    def _testable(self, low: int, high: int) -> Iterable[int]:
        while low <= high:
            yield low
            if self._stand_in(low) < low:
                return
            low = self.stand_ins[low] + 1

    def scan_for_anchor(self, low: int, high: int) -> int | None:
        """None once every arm may go below. The leader gets about as many samples as all the rest."""
        arms = list(self._testable(low, high))
        while True:
            readings = {arm: self.read(arm) for arm in arms}
            for arm, reading in readings.items():
                if self._is_anchor(reading):
                    return arm
            if not (arms := [arm for arm in arms if readings[arm].upper > self.epsilon]):
                return None
            allowance = sum(self._narrow_candidate(arm, readings[arm]) for arm in arms)
            leader = max(arms, key=lambda arm: self.read(arm).gap)
            while allowance > 0 and (reading := self.read(leader)).gap > 0 and reading.upper > self.epsilon:
                if self._is_anchor(reading):
                    return leader
                allowance -= self._narrow_candidate(leader, reading)

    def climb_to_anchor(self, low: int, high: int) -> int | None:
        """`scan_for_anchor` for concave means, from the quartiles of an interval that holds the peak."""
        while high - low >= 4:
            quartiles = (low + (high - low) // 4, (low + high) // 2, high - (high - low) // 4)
            first, middle, last = readings = [self.read(arm) for arm in quartiles]
            left, centre, right = arms = [self.stand_ins[arm] for arm in quartiles]
            if not low <= left < centre < right <= high:
                break
            for arm, reading in zip(quartiles, readings):
                if self._is_anchor(reading):
                    return arm
            peak_at_most = max(
                *(reading.upper for reading in readings),
                extended(middle.lower, centre - left, first.upper, left - low),
                extended(last.lower, right - centre, middle.upper, centre - left),
                extended(first.lower, centre - left, middle.upper, right - centre),
                extended(middle.lower, right - centre, last.upper, high - right),
            )
            if peak_at_most <= self.epsilon:
                return None
            surest = max(range(3), key=lambda at: readings[at].lower)
            beaten = [arm for arm, reading in zip(arms, readings) if reading.upper < readings[surest].lower]
            low = max([low, *(arm + 1 for arm in beaten if arm < arms[surest])])
            high = min([high, *(arm - 1 for arm in beaten if arm > arms[surest])])
            if not beaten:
                self._narrow_quartiles(dict(zip(quartiles, readings)))
        return self.scan_for_anchor(low, high)

    def _narrow_quartiles(self, readings: dict[int, Reading]) -> None:
        leader = max(readings, key=lambda arm: readings[arm].gap)
        widest = max(readings, key=lambda arm: readings[arm].radius)
        if readings[leader].gap > 0 and readings[leader].radius > readings[widest].radius / 2:
            self._narrow_candidate(leader, readings[leader])
        else:  # the extended chords are about three radii above the leader
            wanted = max(self.epsilon - readings[leader].gap, self.epsilon) / 3
            self.narrow(widest, readings[widest].radius, wanted)

    def _glance(self, arm: int) -> None:
        """Sample until the arm's side of the threshold shows, but for no more than a tenth of the samples so far."""
        most = max(2, self.tallies.overall.n // 10)
        while (reading := self.read(arm)).radius >= abs(reading.gap) and self.tallies[self.stand_ins[arm]].n < most:
            self.narrow(arm, reading.radius, self.epsilon)

    def answer(self) -> Above:
        """One pass over the arms that matter, taking only the samples that are still needed."""
        arms, shape, epsilon = self.assumed.arms, self.assumed.shape, self.epsilon
        if shape == "any":
            for arm in range(arms):
                self.settle(arm, epsilon)
            return tuple(arm for arm in range(arms) if self.read(arm).gap >= 0)
        if shape in MONOTONE:
            cut = self.edge(-1, arms, math.inf) if shape == "increasing" else self.edge(arms, -1, math.inf) + 1
            if cut in (0, arms):  # a reversed direction ends here, and would show at the other end
                self.settle(0 if cut else arms - 1, epsilon)
            elif len(self.tallies.by_arm) < FEW_ARMS:  # or at once, at an arm near the threshold
                self._glance(0)
                self._glance(arms - 1)
            return range(cut, arms) if shape == "increasing" else range(cut)
        if self.settle(0, epsilon)[0] and self.settle(arms - 1, epsilon)[0]:
            return range(arms)
        anchor = (self.climb_to_anchor if shape == "concave" else self.scan_for_anchor)(0, arms - 1)
        if anchor is None:
            return range(0)
        height, anchor = self.read(anchor).lower, self.stand_ins[anchor]
        return range(self.edge(-1, anchor, height), self.edge(arms, anchor, height) + 1)

    def sure_answer(self) -> Above:
        """Later samples can widen an earlier interval, so it passes again until the certificate agrees.

        A pass that needs no sample ends it too: then a skipped arm, or a false shape, is in the way.
        """
        while True:
            batches, above = self.tallies.batches, self.answer()
            regret = bounds(self.assumed, self.tallies, self.delta, above).regret(above)
            if regret <= self.epsilon or self.tallies.batches == batches:
                return above
