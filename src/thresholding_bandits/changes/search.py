"""What the visits so far have shown, and which arm or duel comes next: a noisy bisection, steered by a posterior.

Nothing here can make a verdict false, since only the e-values of duels.py give one.
"""

from collections import Counter
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from ..journal.visits import Visit
from .duels import DifferenceTests, EquivalenceTests, Round
from .posterior import Belief, Posterior
from .settings import Settings
from .skips import next_to_try, testable_ends
from .visits import Pair, VisitLog

LIKELY = 0.6  # the posterior's belief in a gap before the search builds in it, or duels its ends
LEAST_READINGS_OF_AN_END = 2
PATIENCE = 64  # visits, after which every other one goes to show that at least the ends differ
CLEAR = 0.9  # the belief in a further step, beside one that was found, that is worth a short duel
SHORT_DUEL = 16  # visits
# The belief that a change is gradual, before the search gives up on a step in it. It is so high because no hypothesis
# has just two or three steps, and so those look like a creep at first.
ALL_BUT_CERTAIN = 0.9999
BUILDS_TO_SHOW_BIAS = 5  # two alone can't tell a small step from builds that each differ a little
KEPT_POSTERIORS = 32


def _widest(arms: list[int]) -> Pair:
    return max(pairwise(arms), key=lambda gap: gap[1] - gap[0])


class ChangeSearch:
    """`steps` are sure differences with nothing testable between, and `differences` are all the other sure ones."""

    def __init__(self, size: int, settings: Settings) -> None:
        self.size, self.settings, self.log = size, settings, VisitLog(settings)
        self.steps, self.differences = DifferenceTests(settings), DifferenceTests(settings)
        self.equivalences = EquivalenceTests(settings)
        self.settled: list[Pair] = []  # steps and quiet pairs, each of which split a range
        self._unsettled: list[Pair] = [(0, size - 1)]
        self._rounds: Counter[Pair] = Counter()
        self._has_spot_checked = False
        self._posterior_of = lru_cache(KEPT_POSTERIORS)(partial(Posterior, self.log))

    def record(self, visit: Visit) -> None:
        """Bet, with stakes from the earlier visits alone, and only then learn from this one."""
        if visit.rival is not None:
            self._duel(visit, (min(visit.arm, visit.rival), max(visit.arm, visit.rival)))
        elif self.steps.sure and visit.arm not in self.log.readings:
            self._has_spot_checked = True
        self.log.add(visit)

    def _duel(self, visit: Visit, pair: Pair) -> None:
        tests = (self.steps if self._are_neighbours(pair) else self.differences, self.equivalences)
        if not visit.readings:  # a skip after the coin: the pair's share of δ is spent, and must not pass to another
            for each in tests:
                each.begin(pair)
            return
        around = self._range_around(pair)
        # A relapse is not one of the changes that a range's posterior expects.
        may_be_a_relapse = pair != around and any(pair[0] == after for _, after in self.steps.sure)
        posterior = self.posterior(around) if around and not may_be_a_relapse else self._posterior_of(pair).updated()
        ran = 1 if visit.arm == pair[1] else -1
        round_ = Round(posterior.forecast(pair), ran, self.settings.scaled(visit.readings))
        for each in tests:
            each.bet(pair, round_)
        self._rounds[pair] += 1
        if around and (pair in self.steps.sure or self.equivalences.is_quiet(pair)):
            self._split(pair)
            self.settled.append(pair)
        elif around and around != pair and pair in self.differences.sure:
            self._split(pair)
            self._unsettled.append(pair)

    def _split(self, pair: Pair) -> None:
        ((low, high),) = [(low, high) for low, high in self._unsettled if low <= pair[0] and pair[1] <= high]
        self._unsettled.remove((low, high))
        self._unsettled += [(low, pair[0]), (pair[1], high)]

    def _range_around(self, pair: Pair) -> Pair | None:
        return next(((low, high) for low, high in self.open_ranges() if low <= pair[0] and pair[1] <= high), None)

    def _are_neighbours(self, pair: Pair) -> bool:
        return len(self.log.measured(*pair)) == 2 and next_to_try(pair, self.log.skipped) is None

    def ends(self) -> Pair | None:
        """The first arm and the last, or their stand-ins."""
        return testable_ends((0, self.size - 1), self.log.skipped)

    def open_ranges(self) -> list[Pair]:
        return [ends for each in self._unsettled if (ends := testable_ends(each, self.log.skipped))]

    def posterior(self, ends: Pair) -> Posterior:
        return self._posterior_of(tuple(self.log.measured(*ends))).updated()

    def sure_direction(self, pair: Pair | None) -> int:
        """1 for a sure rise, -1 for a sure fall, and else 0."""
        return (self.differences.sure | self.steps.sure).get(pair, 0) if pair else 0

    def wanted_steps(self) -> list[Pair]:
        return [pair for pair, sign in self.steps.sure.items() if sign != -self.settings.direction]

    def is_undone(self, step: Pair) -> bool:
        """Whether the readings surely go the other way again, at least in part, somewhere after it."""
        sure = self.differences.sure | self.steps.sure
        return any(first >= step[1] and sign == -sure[step] for (first, _), sign in sure.items())

    def is_reversed(self) -> bool:
        return self.sure_direction(self.ends()) * self.settings.direction < 0

    def _direction_to_seek(self) -> int:
        """Once a range is split, or its ends surely go the other way, a step either way is of use."""
        return 0 if self.settled or self.is_reversed() else self.settings.direction

    def belief(self, ends: Pair) -> Belief:
        if any(end not in self.log.readings for end in ends):
            return Belief(np.zeros(1), 0.0)
        return self.posterior(ends).belief(self._direction_to_seek())

    def _is_given_up(self, ends: Pair) -> bool:
        return bool(self.sure_direction(ends)) and self.belief(ends).gradual >= ALL_BUT_CERTAIN

    def _widest_change(self, ranges: list[Pair]) -> Pair:
        return max(ranges, key=lambda ends: abs(self.log.change(ends)))

    def likely_gap(self) -> Pair | None:
        """The neighbouring measured arms between which the posterior expects the next step, if it expects one."""
        if likely := [ends for ends in self.open_ranges() if self.belief(ends).gaps.sum() >= LIKELY]:
            return self.posterior(self._widest_change(likely)).likeliest_gap(self._direction_to_seek())
        return None

    def next_arms(self) -> tuple[int, ...]:
        """One arm to visit, or two for a coin to choose between, or none if the search is over."""
        if not (whole := self.ends()):
            return ()
        if (steps := self.wanted_steps()) and (arms := self._check_that_it_lasts(steps[0])):
            return arms
        if not self.settings.find_all:
            if steps:
                return self._look_for_the_rest()
            if self.is_reversed():
                return ()
        if self.equivalences.is_quiet(whole) and not self.steps.sure:
            return ()
        ranges = self.open_ranges()
        counts = {end: len(self.log.readings.get(end, ())) for ends in (whole, *ranges) for end in ends}
        if min(counts.values()) < LEAST_READINGS_OF_AN_END:
            return (min(counts, key=counts.__getitem__),)
        if not self.steps.sure and not self.sure_direction(whole) and self._should_duel_the_ends():
            return whole
        ranges = [ends for ends in ranges if not self._is_given_up(ends)]
        return self._next_in(self._widest_change(ranges)) if ranges else ()

    def _should_duel_the_ends(self) -> bool:
        """While nothing is sure: so that an answer that names no step still says whether there is a change."""
        if self.settled and not self.likely_gap():
            return True
        return len(self.log.visits) > PATIENCE and len(self.log.visits) % 2 == 1

    def _next_in(self, ends: Pair) -> tuple[int, ...]:
        posterior, direction = self.posterior(ends), self._direction_to_seek()
        gaps, gradual = posterior.belief(direction)
        if gradual >= ALL_BUT_CERTAIN:
            return ends
        if gaps.sum() + gradual < LIKELY:
            is_stuck = self.sure_direction(ends) and self._rounds[ends] >= PATIENCE
            if is_stuck and len(posterior.arms) < BUILDS_TO_SHOW_BIAS:
                middle = next_to_try(_widest(posterior.arms), self.log.skipped)
                return ends if middle is None else (middle,)
            return ends
        if gaps.max() < LIKELY:
            return (posterior.most_disputed(),)
        gap = posterior.likeliest_gap(direction)
        middle = next_to_try(gap, self.log.skipped)
        return gap if middle is None else (middle,)

    def _check_that_it_lasts(self, step: Pair) -> tuple[int, ...]:
        """Bisection may land in a short slowdown and never see it undone, so try one more arm. Duel any relapse."""
        before, after = step
        later = self.log.measured(after, self.size - 1)
        if after in self.log.skipped or len(later) < 2 or self.is_undone(step):
            return ()
        for arm in later[1:]:
            has_relapsed = abs(self.log.change((before, arm))) < abs(self.log.change((after, arm)))
            if has_relapsed and not self.sure_direction((after, arm)) and self._rounds[after, arm] < SHORT_DUEL:
                return after, arm
        low, high = _widest(later)
        spot = low + (high - low) // 4  # early in the gap, since what is undone is mostly undone soon
        return () if self._has_spot_checked or spot == low or spot in self.log.skipped else (spot,)

    def _look_for_the_rest(self) -> tuple[int, ...]:
        """A step may be a part of the change, or be undone later. A short duel can make that sure."""
        for ends in self.open_ranges():
            is_open = not self.sure_direction(ends) and self._rounds[ends] < SHORT_DUEL
            gaps, gradual = self.belief(ends)
            if is_open and gaps.sum() + gradual >= (LIKELY if self._rounds[ends] else CLEAR):
                return ends
        return ()
