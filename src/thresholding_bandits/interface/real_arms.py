"""A sequential search on real arms, which may be skipped, and whose samples may have been logged already."""

from collections.abc import Callable

import numpy as np

from ..algorithms.anytime import LAST_ROUND
from ..algorithms.recommended.confirmation import SHARE_LEFT, confirming_batches
from ..algorithms.sequential.searches import SEARCHES
from ..algorithms.sequential.state import Goal, PlannedBatches, index_of_entry, initial_state, set_tally
from ..base import Answer, Rng
from ..inference.evidence import Evidence
from ..inference.midway import LEAST_SAMPLES, ends_log_inv_delta
from ..stats.assumptions import Assumptions
from ..stats.tallies import Tallies
from .replay import Replay, Requester, Stopped

END_GROWTH = 16  # an end's batch is one in so many of its samples


def one_reading_at_a_time(
    evidence: Evidence, request: Requester, rng: Rng, announce: Callable[[tuple[int, ...]], None]
) -> Requester:
    """Asks for one reading at a time, and with a baseline for each half of a pair, in random order."""
    baseline, key = evidence.question.baseline, int(rng.integers(2**63))

    def one_reading(arm: int, n: int) -> None:
        if baseline is not None:
            if baseline in evidence.readings.skipped:
                raise Stopped
            if half := evidence.half_pair:
                arm = arm if half[0] == baseline else half[0]
            announce((arm, baseline))
            moment = (key, len(evidence.readings.means), len(evidence.readings.skipped))  # the same on resuming
            if half[0] != baseline if half else np.random.default_rng(moment).random() < 0.5:
                arm = baseline
        request(arm, 1)

    return one_reading


def _testable_from(end: int, direction: int, evidence: Evidence) -> int:
    offset = 0
    while end + direction * offset in evidence.readings.skipped:
        offset += 1 + offset // 8
    return end + direction * offset


def compare_ends(evidence: Evidence, request: Requester) -> None:
    """Sample the less certain end, until the evidence fixes a threshold or shows that there is none to fix."""
    question, typical = evidence.question, evidence.typical

    def uncertainty(arm: int) -> tuple[float, int]:
        if typical.count(arm) < LEAST_SAMPLES:
            return np.inf, -typical.count(arm)
        span = typical.span(arm, ends_log_inv_delta(question.delta))
        # No end is left far behind: a rare event might yet widen its interval.
        return span.high - span.low if 4 * typical.count(arm) > most else np.inf, -typical.count(arm)

    while evidence.ends is None:
        ends = [_testable_from(0, 1, evidence), _testable_from(question.arms - 1, -1, evidence)]
        if ends[0] >= ends[1]:
            raise Stopped
        most = max(map(typical.count, ends))
        arm = max((arm for arm in ends if arm != question.baseline), key=uncertainty)
        request(arm, 1 + typical.count(arm) // END_GROWTH)


class _StateKeeper:
    """Keeps a search's state up to date with the samples. A skipped arm's entry shows its stand-in's tally."""

    def __init__(self, replay: Replay) -> None:
        self.replay, self.state, self.tallies = replay, initial_state(), Tallies()
        self.shown_at: dict[int, set[int]] = {}

    def _show(self, sampled: int, arm: int) -> None:
        index = index_of_entry(self.state, arm)
        self.shown_at.get(self.state.sampled[index], set()).discard(arm)
        self.shown_at.setdefault(sampled, set()).add(arm)
        self.state.sampled[index] = sampled

    def add(self, sampled: int, batches: list[tuple[int, float]], arm: int) -> None:
        for batch in batches:
            self.tallies.add(sampled, *batch)
        self._show(sampled, sampled)
        self._show(sampled, arm)
        for each in self.shown_at[sampled]:
            set_tally(self.state, index_of_entry(self.state, each), self.tallies[sampled])
        self.state.pool[0] = self.tallies.pool

    def add_logged(self, batches: list[int]) -> None:
        log = self.replay.log
        for batch in batches:
            self.add(log.arms[batch], [(log.counts[batch], log.means[batch])], log.arms[batch])

    def sample(self, planned: PlannedBatches) -> None:
        """A batch is left out if its arm, or stand-in, has samples that the plan did not know of. They may do."""
        asked_as: dict[int, int] = {}
        for arm, n in planned:
            sampled = self.replay.sampled_for(arm, n)
            is_served = asked_as.setdefault(sampled, arm) != arm
            if self.tallies[sampled].n and (is_served or arm not in self.shown_at[sampled]):
                self.add(sampled, [], arm)
            else:
                self.add(*self.replay.take(sampled, n), arm)


def search_sequentially(assumed: Assumptions, goal: Goal, replay: Replay, delta: float, budget: int) -> Answer:
    """Until it is sure, or the replay raises `Stopped`. On a budget, it confirms plain labels for this δ."""
    (step, answer), keeper = SEARCHES[assumed.shape], _StateKeeper(replay)
    shrinks = [0]
    while goal.ends_when_sure or keeper.tallies.pool.overall.n < LAST_ROUND:
        if budget > 0 and (left := budget - keeper.tallies.pool.overall.n) < SHARE_LEFT * budget:
            for batch in confirming_batches(assumed, keeper.tallies, delta, budget, left, not goal.setup_cost):
                keeper.sample([batch])
            budget = 0
        planned: PlannedBatches = []
        limits = step(keeper.state, goal, planned, shrinks)
        if not planned:
            if not (leftovers := replay.leftovers()):  # the certificate will count them too
                return answer(keeper.state, goal, limits)
            keeper.add_logged(leftovers)
        keeper.sample(planned)
    raise Stopped
