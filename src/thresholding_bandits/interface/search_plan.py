"""A search's checked settings, and which kind of search they run."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..algorithms.anytime import play_rounds
from ..algorithms.catalogue import Algorithm
from ..algorithms.sequential.state import goal_of
from ..base import UNKNOWN_SIGMA, Above, Answer, Pull, Rng
from ..inference.evidence import Evidence, Question
from ..inference.midway import ENDS_SHARE
from ..inference.sample_log import SampleLog
from ..levels import Levels
from ..stats.assumptions import MONOTONE
from ..stats.best_fit import best_guess
from .confirming import ConfirmingPull
from .real_arms import compare_ends, one_reading_at_a_time, search_sequentially
from .replay import Replay, Requester, Stopped

DEFAULT_SIGMA = 0.5
DEFAULT_DELTA = 0.05


class PacTarget(NamedTuple):
    """Probably approximately correct: the regret is to exceed `epsilon` with probability at most `delta`."""

    epsilon: float
    delta: float


def is_recommended(algorithm: Algorithm) -> bool:
    return algorithm.name == f"best-{algorithm.shape}"


def _above(answer: Answer) -> Above:
    return answer if isinstance(answer, range) else tuple(np.flatnonzero(answer).tolist())


@dataclass(frozen=True)
class SearchPlan:
    algorithm: Algorithm
    levels: Levels
    threshold: float | None  # None for midway between the ends
    sigma: float | None  # as the user gave it
    budget: int | None = None
    pac_target: PacTarget | None = None  # with neither this nor a budget, it runs until it is stopped
    bounds: tuple[float, float] | None = None
    quantile: float | None = None
    baseline: int | None = None
    setup_cost: float = 0.0

    @property
    def takes_readings(self) -> bool:
        """Whether each reading is needed, and not only a batch's mean."""
        return self.quantile is not None or self.baseline is not None

    @property
    def readings_a_sample(self) -> int:
        return 1 if self.baseline is None else 2

    @property
    def told_sigma(self) -> float:
        """For an algorithm on a budget. Bounds give only a loose σ, so one that can learn it does."""
        loose = self.bounds[1] / 2 - self.bounds[0] / 2 if self.bounds and not self.takes_readings else DEFAULT_SIGMA
        return self.sigma or (UNKNOWN_SIGMA if self.algorithm.learns_sigma else loose)

    @property
    def delta(self) -> float:
        return self.pac_target.delta if self.pac_target else DEFAULT_DELTA

    @property
    def question(self) -> Question:
        sigma = self.sigma if self.sigma is not None or self.bounds else self.told_sigma or None
        known = (sigma, self.bounds, self.quantile, self.baseline, self.pac_target.epsilon if self.pac_target else 0.0)
        return Question(self.levels.size, self.algorithm.shape, self.threshold, *known, self.delta)

    @property
    def is_sequential(self) -> bool:
        """Whether each batch is chosen from all the samples so far, and not by an algorithm that plans for a budget."""
        unplanned = self.algorithm.shape in MONOTONE and (self.setup_cost or self.threshold is None or not self.budget)
        return is_recommended(self.algorithm) and bool(self.pac_target or unplanned)

    def run(
        self,
        log: SampleLog,
        request: Requester,
        rng: Rng,
        announce: Callable[[tuple[int, ...]], None] = lambda pair: None,
    ) -> Above | None:
        """The search's own answer, or None if it was cut short or led astray, so that all the samples must decide."""
        evidence = Evidence(self.question, log)

        def within_budget(arm: int, n: int) -> None:
            if self.budget and (n := min(n, self.budget - log.pulls)) < 1:
                raise Stopped
            request(arm, n)
            evidence.update()

        ask = within_budget if self.is_sequential or self.takes_readings else request
        ask = one_reading_at_a_time(evidence, ask, rng, announce) if self.takes_readings else ask
        try:
            if self.is_sequential:
                return self._sequentially(evidence, ask)
            return self._on_budget(evidence, ask, rng) if self.budget else self._in_rounds(evidence, ask, rng)
        except Stopped:
            return None
        except KeyboardInterrupt:  # one way to end a search that has no other
            if self.budget or self.pac_target or not (is_recommended(self.algorithm) and log.pulls):
                raise
            return None

    def _on_budget(self, evidence: Evidence, request: Requester, rng: Rng) -> Above | None:
        budget = (self.budget or 0) // self.readings_a_sample
        replay, settings = Replay(evidence.log, request, budget), (evidence.assumed.threshold, self.told_sigma)
        # The monotone algorithm's own last batches confirm labels, but they take no account of bounds.
        shape = self.algorithm.shape
        confirms = is_recommended(self.algorithm) and (evidence.assumed.bounds if shape in MONOTONE else shape != "any")
        pull: Pull = ConfirmingPull(replay, evidence.assumed, self.delta, budget) if confirms else replay
        answer = self.algorithm.run(pull, self.levels.size, budget, *settings, rng, *self.algorithm.options.values())
        return None if replay.leftovers() or replay.log.skipped_part_way() else _above(answer)

    def _sequentially(self, evidence: Evidence, request: Requester) -> Above | None:
        certified_at = self.delta
        if self.threshold is None:
            compare_ends(evidence, request)
            if evidence.threshold is None:
                return range(0)
            certified_at *= 1 - ENDS_SHARE

        def first_request(arm: int, n: int) -> None:
            """Samples from another kind of search may be enough already."""
            replay.request = request
            if self.pac_target and replay.unused:
                above = best_guess(evidence.assumed, evidence.log.tallies)
                if evidence.bounds(self.delta, above).regret(above) <= self.pac_target.epsilon:
                    raise Stopped
            request(arm, n)

        replay, each = Replay(evidence.log, first_request), self.readings_a_sample
        delta = certified_at if self.pac_target else None
        goal = goal_of(evidence.assumed, delta, self.setup_cost / each, self.budget and self.budget // each)
        at_ends = evidence.readings.pulls // each - evidence.log.pulls
        budget = int(goal.horizon) and int(goal.horizon) - at_ends
        return _above(search_sequentially(evidence.assumed, goal, replay, certified_at, budget))

    def _in_rounds(self, evidence: Evidence, request: Requester, rng: Rng) -> Above | None:
        """A recommended algorithm takes the earlier rounds' samples first, and the others start afresh."""
        latest: list[Answer] = []

        def finish_round(answer: Answer) -> None:
            latest[:] = [answer]

        afresh, settings = (
            Replay(evidence.log, request),
            (self.levels.size, evidence.assumed.threshold, self.told_sigma),
        )
        if is_recommended(self.algorithm):
            play_rounds(self.algorithm, lambda: Replay(evidence.log, request), *settings, rng, finish_round)
            return None
        try:
            with suppress(Stopped):
                play_rounds(self.algorithm, lambda: afresh, *settings, rng, finish_round)
        except KeyboardInterrupt:
            if not latest:
                raise
        if not latest:
            least = self.algorithm.least_budget(self.levels.size, self.told_sigma) * self.readings_a_sample
            raise ValueError(f"stop came before {self.algorithm.name}'s first answer, which takes up to {least} pulls")
        return _above(latest[0])
