"""Halfway through a budget, a few batches that make plain labels sure.

A search that minimises regret leaves an arm as soon as its label is plain, which is before the certificate can vouch
for it. So on each side of each crossing, the nearest arm that a small allowance would make sure is sampled until it is.
The shape passes that label on to the arms beyond. Where no arm is that plain, nothing is spent. No guarantee rests on
these choices: docs/labelling/certificate.md describes them.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from ...stats.assumptions import MONOTONE, Assumptions
from ...stats.best_fit import best_guess
from ...stats.confidence_sequences import arm_log_inv_delta, confidence_sequence
from ...stats.tallies import UNSAMPLED, Tallies, Tally

SHARE_LEFT = 1 / 2  # of the budget, which is left when this begins
ALLOWANCE = 1 / 200  # of the budget, for each side. Four sides can then add at most 1 % to the regret.
LEAST_ALLOWANCE = 8  # samples
BATCHES_AN_ALLOWANCE = 8
MARGIN = 2  # an arm is tried if the allowance is so many times what it seems to need
LATER_ARMS = 2  # that the search may yet sample. Each widens every interval a little.


class Side(NamedTuple):
    """The sampled arms on one side of a crossing, nearest first."""

    arms: list[int]
    above: bool
    beside: int  # the arm next to the crossing, sampled or not
    end: int | None  # the arm that is furthest from the threshold on this side, if the shape says which


def _sides(assumed: Assumptions, tallies: Tallies) -> list[Side]:
    run, arms = best_guess(assumed, tallies), sorted(tallies.by_arm)
    if not isinstance(run, range) or not (run or assumed.shape in MONOTONE):  # no label would be passed on
        return []
    start, stop = bisect_left(arms, run.start), bisect_left(arms, run.stop)
    last = assumed.arms - 1
    top = {"increasing": last, "decreasing": 0}.get(assumed.shape)
    rising = [Side(arms[start:stop], True, run.start, top), Side(arms[:start][::-1], False, run.start - 1, 0)]
    falling = [Side(arms[start:stop][::-1], True, run.stop - 1, top), Side(arms[stop:], False, run.stop, last)]
    sides = {"increasing": rising, "decreasing": falling}.get(assumed.shape, rising + falling)
    return [side for side in sides if side.arms]


class _Forecast:
    """What the certificate would say of an arm after more samples, if its mean stayed as it is."""

    def __init__(self, assumed: Assumptions, tallies: Tallies, delta: float) -> None:
        self.params, self.tallies, self.delta_split = assumed.interval_params, tallies, assumed.delta_split(delta)

    def _is_sure(self, tally: Tally, above: bool) -> bool:
        log_inv_delta = arm_log_inv_delta(self.delta_split, len(self.tallies.by_arm) + LATER_ARMS)
        lower, upper = confidence_sequence(self.params, self.tallies.pool, tally, log_inv_delta)
        return lower >= 0 if above else upper < 0

    def is_sure(self, arm: int, above: bool, more: int) -> bool:
        n, mean, spread = self.tallies[arm]
        later = Tally(n + more, mean, spread._replace(repeats=spread.repeats + (more > 0)))
        return n > 0 and self._is_sure(later, above)

    def fewest_samples(self, above: bool, most: int) -> int:
        """Samples with bounds can make no arm sure in fewer, however plain it is."""
        if not self.params.width:
            return 0
        extreme = UNSAMPLED._replace(mean=self.params.least + above * self.params.width)
        return bisect_left(range(most), True, min(most, 1), key=lambda n: self._is_sure(extreme._replace(n=n), above))


def _allowance(sides: list[Side], forecast: _Forecast, budget: int, left: int) -> int:
    """If the arms beside the crossings can all be made sure, no regret is at stake, so they may take what is left."""
    share = left // max(1, sum(not forecast.is_sure(side.arms[0], side.above, 0) for side in sides))
    if all(side.arms[0] == side.beside and forecast.is_sure(side.beside, side.above, share) for side in sides):
        return share
    most = min(left // max(2, len(sides)), 2**62)
    least = max(LEAST_ALLOWANCE, *(3 * forecast.fewest_samples(above, most) for above in (True, False)))
    return min(max(int(ALLOWANCE * budget), least), most)


def _candidates(side: Side) -> list[int]:
    """The sampled arms and then, in case none is plain, those ½ and ⅞ of the way from the last of them to the end."""
    last, end = side.arms[-1], side.end
    beyond = [] if end is None else [last + (eighths * (end - last) + 4) // 8 for eighths in (4, 7)]
    return list(dict.fromkeys(side.arms + beyond))


def confirming_batches(
    assumed: Assumptions, tallies: Tallies, delta: float, budget: int, left: int, tries_new_arms: bool = True
) -> Iterator[tuple[int, int]]:
    """Each (arm, n) to sample, of the `left` samples. The caller adds one to `tallies` before it asks for the next."""
    sides, forecast = _sides(assumed, tallies), _Forecast(assumed, tallies, delta)
    for_a_side = _allowance(sides, forecast, budget, left)
    batch = 1 + for_a_side // BATCHES_AN_ALLOWANCE
    for side in sides:
        allowance, candidates = min(for_a_side, left), _candidates(side) if tries_new_arms else side.arms
        for arm in candidates:
            # Of many arms, one may look plain by luck. So it must look plain with a margin, unless it is the last hope.
            margin = 1 if arm == candidates[-1] else MARGIN
            if tallies[arm].n and not forecast.is_sure(arm, side.above, allowance // margin):
                continue
            while allowance and not forecast.is_sure(arm, side.above, 0):
                if tallies[arm].n and not forecast.is_sure(arm, side.above, allowance):
                    break
                yield arm, (n := min(batch, allowance))
                allowance, left = allowance - n, left - n
                if not tallies[arm].n:  # it was skipped
                    break
            if forecast.is_sure(arm, side.above, 0):
                break
