"""The posterior of how readings change along some measured arms, kept up to date with the visits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .models import RAMP, WALK, FailureModel, Model, NumberModel, Score
from .settings import Floats
from .visits import Pair, VisitLog

# A change is gradual if no gap between measured arms holds more than this share of it.
GRADUAL_SHARE, GRADUAL_SHARE_TO_FIND_ALL = 1 / 10, 1 / 24


class Belief(NamedTuple):
    """The chances of a change that is worth finding."""

    gaps: Floats  # of a step in each gap between the arms
    gradual: float


class Forecast(NamedTuple):
    """What a duel's stakes are made of. All of it is fixed before the coin."""

    centre: float
    step: float
    score: Score


class Posterior:
    """It depends on the visits alone, and not on when it was asked, so a resumed search bets as the first one did."""

    def __init__(self, log: VisitLog, arms: Sequence[int]) -> None:
        self.arms, self._log = list(arms), log
        self._index = {arm: i for i, arm in enumerate(arms)}
        self._prior_visits = 0

    def _start(self) -> None:
        self._visits_used = self._time = 0
        self._model: Model
        if self._log.settings.failures:
            self._model = FailureModel(self.arms)
            return
        visits = self._log.visits[: self._prior_visits]
        readings = [[each for visit in visits if visit.arm == arm for each in visit.readings] for arm in self.arms]
        first = min(self._log.first_visit[arm] for arm in self.arms)
        start = sum(len(visit.runs) for visit in visits[:first])
        self._model = NumberModel(
            self.arms, [*map(self._log.settings.scaled, readings)], start, self._log.settings.least
        )

    def updated(self) -> "Posterior":
        """The prior is centred on early readings, so it starts again each time that the visits have doubled."""
        visits = self._log.visits
        all_seen = 1 + max(self._log.first_visit[arm] for arm in self.arms)
        if (prior_visits := max(all_seen, 1 << len(visits).bit_length() - 1)) != self._prior_visits:
            self._prior_visits = prior_visits
            self._start()
        for visit in visits[self._visits_used :]:
            self._time += len(visit.runs)
            if visit.arm in self._index:
                for time, reading in enumerate(self._log.settings.scaled(visit.readings), -len(visit.readings)):
                    self._model.update(self._index[visit.arm], reading, self._time + time)
        self._visits_used = len(visits)
        weights = np.exp(self._model.log_weight - self._model.log_weight.max())
        self._weights = weights / weights.sum()
        return self

    def belief(self, direction: int) -> Belief:
        """For a change in this direction, or with 0 in either. Where many gaps move, the largest move counts."""
        settings, form, levels = self._log.settings, self._model.form, self._model.levels()
        least, many = 2 * settings.tolerance, np.isin(form, (RAMP, WALK))

        def size(change: Floats) -> Floats:
            return direction * change if direction else abs(change)

        moves, whole = size(np.diff(levels)), size(levels[:, -1] - levels[:, 0])
        share = GRADUAL_SHARE_TO_FIND_ALL if settings.find_all else GRADUAL_SHARE
        has_large_move = moves.max(axis=1) > np.maximum(least, share * whole)
        has_step = np.where(many, (whole > least) & has_large_move, (form >= 0) & (size(self._model.steps()) > least))
        gap = np.where(form >= 0, form, moves.argmax(axis=1))
        gradual = float(self._weights @ (many & (whole > least) & ~has_large_move))
        return Belief(np.bincount(gap, self._weights * has_step, len(self.arms) - 1).astype(float), gradual)

    def likeliest_gap(self, direction: int) -> Pair:
        gap = int(self.belief(direction).gaps.argmax())
        return self.arms[gap], self.arms[gap + 1]

    def most_disputed(self) -> int:
        """The arm on whose level the hypotheses most disagree, compared with the noise."""
        levels = self._model.levels()
        mean = self._weights @ levels
        return self.arms[int((self._weights @ (levels - mean) ** 2 / self._model.noise_variances(mean)).argmax())]

    def forecast(self, pair: Pair) -> Forecast:
        i, j = (self._index[arm] for arm in pair)
        first, last = (self._weights @ self._model.levels())[[i, j]].tolist()
        return Forecast((first + last) / 2, last - first, self._model.score(self._weights, i))
