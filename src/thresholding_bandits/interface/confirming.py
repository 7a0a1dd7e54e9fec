"""Fits the batches of `confirming_batches` into the budget of an algorithm that has planned to spend all of it."""

from ..algorithms.recommended.confirmation import SHARE_LEFT, confirming_batches
from ..stats.assumptions import MONOTONE, Assumptions
from ..stats.tallies import Tallies
from .replay import Replay, Stopped, mean_of


class ConfirmingPull:
    """An algorithm's `pull`. Once confirming batches have been taken, the algorithm's own shrink to pay for them."""

    def __init__(self, replay: Replay, assumed: Assumptions, delta: float, budget: int) -> None:
        self.replay, self.assumed, self.delta, self.budget = replay, assumed, delta, budget
        self.seen = Tallies()  # a resumed search must choose as it did, and so can't look ahead
        self.planned_left = budget  # as the algorithm counts
        self.owed = 0
        self.has_confirmed = False

    def _take(self, arm: int, n: int) -> float:
        sampled, batches = self.replay.take(arm, n)
        for batch in batches:
            self.seen.add(sampled, *batch)
        return mean_of(batches)

    def __call__(self, arm: int, n: int) -> float:
        arm, n, left = int(arm), int(n), self.planned_left
        if not self.has_confirmed and left - n < SHARE_LEFT * self.budget:
            self.has_confirmed = True
            for batch in confirming_batches(self.assumed, self.seen, self.delta, self.budget, left):
                self._take(*batch)
                self.owed += batch[1]
        if self.owed and self.owed >= left:
            raise Stopped
        # A monotone algorithm's last batches have the same aim as the confirming ones, so those are given up first.
        due = self.owed + n - left if self.assumed.shape in MONOTONE else -(-n * self.owed // left)
        repaid = min(max(due, 0), n - 1, self.owed)
        self.planned_left, self.owed = left - n, self.owed - repaid
        return self._take(arm, n - repaid)
