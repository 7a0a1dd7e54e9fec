"""A search's checked settings, and how each kind of search runs on its samples."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import checks
from ..algorithms.anytime import LAST_ROUND, play_rounds
from ..algorithms.base import LEARN, Answer, Rng
from ..algorithms.catalogue import Algorithm
from ..algorithms.parts.replay import Replay, Stopped
from ..algorithms.recommended.until_stopped import Follower
from ..algorithms.recommended.until_sure import Prover
from ..inference.assumptions import MONOTONE, Assumptions
from ..inference.bounds import Above, bounds
from ..inference.guess import best_guess
from ..problems.levels import Levels
from .arguments import DEFAULT_SIGMA, Promise, chosen_algorithm, chosen_end, is_recommended


def _above(answer: Answer) -> Above:
    return answer if isinstance(answer, range) else tuple(np.flatnonzero(answer).tolist())


@dataclass(frozen=True)
class SearchPlan:
    algorithm: Algorithm
    levels: Levels
    threshold: float
    sigma: float | None  # as the user gave it
    budget: int | None = None
    promise: Promise | None = None  # with neither this nor a budget, it runs until it is stopped

    @classmethod
    def checked(
        cls, arms: Any, threshold: Any, algorithm: Any, shape: Any, sigma: Any, options: Mapping[str, Any]
    ) -> "SearchPlan":
        chosen, levels = chosen_algorithm(algorithm, shape, options), Levels.given(arms)
        sigma = None if sigma is None else checks.scale("sigma", sigma)
        return cls(chosen, levels, checks.finite("threshold", threshold), sigma)

    def until(self, budget: Any, epsilon: Any, delta: Any) -> "SearchPlan":
        end = chosen_end(self.algorithm, self.levels.size, self.told_sigma, budget, epsilon, delta)
        return replace(self, promise=end) if isinstance(end, Promise) else replace(self, budget=end)

    @property
    def told_sigma(self) -> float:
        return self.sigma or (LEARN if self.algorithm.learns_sigma else DEFAULT_SIGMA)

    @property
    def assumed(self) -> Assumptions:
        return Assumptions(self.levels.size, self.threshold, self.algorithm.shape, self.told_sigma or None)

    def run(self, replay: Replay, rng: Rng) -> Above:
        if self.promise is None and self.budget is None:
            return self._until_stopped(replay, rng)
        with suppress(Stopped):
            if self.promise:
                return self._until_sure(replay, self.promise)
            settings = (self.levels.size, self.budget, self.threshold, self.told_sigma)
            answer = self.algorithm.run(replay, *settings, rng, *self.algorithm.options.values())
            if not (replay.leftovers() or replay.log.skipped_part_way()):
                return _above(answer)
        return best_guess(self.assumed, replay.log.tallies)

    def _until_sure(self, replay: Replay, promise: Promise) -> Above:
        prover, log, request = Prover(self.assumed, replay.take, *promise), replay.log, replay.request

        def first_request(arm: int, n: int) -> None:
            """Samples from another kind of search may be enough already."""
            replay.request = request
            if replay.unused:
                above = best_guess(self.assumed, log.tallies)
                if bounds(self.assumed, log.tallies, promise.delta, above).regret(above) <= promise.epsilon:
                    raise Stopped
            request(arm, n)

        replay.request = first_request
        while True:
            above = prover.sure_answer()
            if not (leftovers := replay.leftovers()):  # the certificate will count them too
                return above
            for batch in leftovers:
                prover.tallies.add(log.arms[batch], log.counts[batch], log.means[batch])

    def _until_stopped(self, replay: Replay, rng: Rng) -> Above:
        keeps_samples, latest = is_recommended(self.algorithm), None

        def finish_round(answer: Answer) -> None:
            nonlocal latest
            latest = answer
            if keeps_samples:
                replay.rewind()

        try:
            if keeps_samples and self.algorithm.shape in MONOTONE:
                follower = Follower(self.assumed, replay.take)
                while follower.tallies.overall.n < LAST_ROUND:
                    follower.sample()
                    latest = range(0)  # any sample gives an answer, which is fitted below
            else:
                settings = (self.levels.size, self.threshold, self.told_sigma)
                play_rounds(self.algorithm, replay, *settings, rng, finish_round)
        except Stopped:
            pass
        except KeyboardInterrupt:
            if latest is None:
                raise
        if latest is None:
            least = self.algorithm.least_budget(self.levels.size, self.told_sigma)
            raise ValueError(f"stop came before {self.algorithm.name}'s first answer, which takes up to {least} pulls")
        return best_guess(self.assumed, replay.log.tallies) if keeps_samples else _above(latest)
