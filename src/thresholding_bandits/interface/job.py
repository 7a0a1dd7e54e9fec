"""A search's checked settings, and how each kind of search runs on a supply of samples."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import checks
from ..algorithms.anytime import LAST_ROUND, play_rounds
from ..algorithms.base import LEARN, Answer, Rng
from ..algorithms.catalogue import Algorithm
from .choices import DEFAULT_SIGMA, Promise, chosen_algorithm, chosen_end, is_recommended
from .inference.bounds import Above, bounds
from .inference.following import Follower
from .inference.guess import best_guess
from .inference.question import MONOTONE, Question
from .inference.stopping import Prover
from .levels import Levels
from .supply import Stopped, Supply


def _above(answer: Answer) -> Above:
    return answer if isinstance(answer, range) else tuple(np.flatnonzero(answer).tolist())


@dataclass(frozen=True)
class Job:
    algorithm: Algorithm
    levels: Levels
    threshold: float
    sigma: float | None  # as the user gave it
    budget: int | None = None
    promise: Promise | None = None  # with neither this nor a budget, it runs until it is stopped

    @classmethod
    def checked(
        cls, arms: Any, threshold: Any, algorithm: Any, shape: Any, sigma: Any, options: Mapping[str, Any]
    ) -> "Job":
        chosen, levels = chosen_algorithm(algorithm, shape, options), Levels.given(arms)
        sigma = None if sigma is None else checks.scale("sigma", sigma)
        return cls(chosen, levels, checks.finite("threshold", threshold), sigma)

    def until(self, budget: Any, epsilon: Any, delta: Any) -> "Job":
        end = chosen_end(self.algorithm, self.levels.size, self.told_sigma, budget, epsilon, delta)
        return replace(self, promise=end) if isinstance(end, Promise) else replace(self, budget=end)

    @property
    def told_sigma(self) -> float:
        return self.sigma or (LEARN if self.algorithm.learns_sigma else DEFAULT_SIGMA)

    @property
    def question(self) -> Question:
        return Question(self.levels.size, self.threshold, self.algorithm.shape, self.told_sigma or None)

    def run(self, supply: Supply, rng: Rng) -> Above:
        if self.promise is None and self.budget is None:
            return self._until_stopped(supply, rng)
        with suppress(Stopped):
            if self.promise:
                return self._until_sure(supply, self.promise)
            settings = (self.levels.size, self.budget, self.threshold, self.told_sigma)
            answer = self.algorithm.run(supply, *settings, rng, *self.algorithm.options.values())
            if not (supply.leftovers() or supply.record.skipped_part_way()):
                return _above(answer)
        return best_guess(self.question, supply.record.tallies)

    def _until_sure(self, supply: Supply, promise: Promise) -> Above:
        prover, record, request = Prover(self.question, supply.take, *promise), supply.record, supply.request

        def first_request(arm: int, n: int) -> None:
            """Samples from another kind of search may be enough already."""
            supply.request = request
            if supply.unused:
                above = best_guess(self.question, record.tallies)
                if bounds(self.question, record.tallies, promise.delta, above).regret(above) <= promise.epsilon:
                    raise Stopped
            request(arm, n)

        supply.request = first_request
        while True:
            above = prover.sure_answer()
            if not (leftovers := supply.leftovers()):  # the certificate will count them too
                return above
            for batch in leftovers:
                prover.tallies.add(record.arms[batch], record.counts[batch], record.means[batch])

    def _until_stopped(self, supply: Supply, rng: Rng) -> Above:
        keeps_samples, latest = is_recommended(self.algorithm), None

        def finish_round(answer: Answer) -> None:
            nonlocal latest
            latest = answer
            if keeps_samples:
                supply.rewind()

        try:
            if keeps_samples and self.algorithm.shape in MONOTONE:
                follower = Follower(self.question, supply.take)
                while follower.tallies.overall.n < LAST_ROUND:
                    follower.sample()
                    latest = range(0)  # any sample gives an answer, which is fitted below
            else:
                settings = (self.levels.size, self.threshold, self.told_sigma)
                play_rounds(self.algorithm, supply, *settings, rng, finish_round)
        except Stopped:
            pass
        except KeyboardInterrupt:
            if latest is None:
                raise
        if latest is None:
            least = self.algorithm.least_budget(self.levels.size, self.told_sigma)
            raise ValueError(f"stop came before {self.algorithm.name}'s first answer, which takes up to {least} pulls")
        return best_guess(self.question, supply.record.tallies) if keeps_samples else _above(latest)
