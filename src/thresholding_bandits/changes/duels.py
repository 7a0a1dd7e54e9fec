"""Testing by betting on which of two arms a fair coin chose to run. Proof: docs/proofs/change.md.

Each e-value is a test supermartingale while its claim is false, whatever the noise and the drift, so by Ville's
inequality it seldom reaches 1/δ. They are kept as logarithms.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from .posterior import Forecast
from .settings import Floats, Settings
from .visits import Pair

MOST_STAKED = 0.97  # of an e-value, so that one wrong guess does not end a test
MARGINS = 6  # `least`, twice that, and so on: a search that is cut short can still rule out a larger change
MOST_EXPECTED = 0.75  # of a margin: the step that a bet on closeness expects, so that it always stakes something
SIGNS = (1, -1)


@dataclass(frozen=True)
class Round:
    """One visit of a duel."""

    forecast: Forecast
    ran: int  # -1 for the pair's first arm, and 1 for its last
    readings: Floats

    def log_factor(self, sign: int, margin: float, expected_step: float) -> float:
        """For the claim that sign × (last − first) > margin. If that is false, the factor's mean is at most 1."""
        side = sign * self.ran
        gap = max(0.0, sign * expected_step - margin)
        score = self.forecast.score(self.readings, -side * margin / 2, self.forecast.centre, gap)
        return math.log1p(MOST_STAKED * side * score)


def _log_target(settings: Settings, tried_before: int) -> float:
    """The j-th pair that is tried gets δ/(j(j+1)), and those sum to δ."""
    return math.log((tried_before + 1) * (tried_before + 2)) - math.log(settings.delta)


class DifferenceTests:
    """Which pairs surely differ by more than the tolerance, and which way. They share one δ."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.sure: dict[Pair, int] = {}  # 1 for a rise and -1 for a fall, in the order found
        self._tests: dict[Pair, tuple[float, dict[int, float]]] = {}  # the target, and each sign's e-value
        self._sides_run: dict[Pair, set[int]] = defaultdict(set)

    def begin(self, pair: Pair) -> None:
        """Give the pair its share of δ, if it has none yet."""
        if pair not in self._tests:
            self._tests[pair] = _log_target(self.settings, len(self._tests)), dict.fromkeys(SIGNS, 0.0)

    def bet(self, pair: Pair, round_: Round) -> None:
        self.begin(pair)
        target, log_e_values = self._tests[pair]
        step = round_.forecast.step
        sign = 1 if step > 0 else -1
        log_e_values[sign] += round_.log_factor(sign, self.settings.tolerance, step)
        self._sides_run[pair].add(round_.ran)
        # The product shows that there is a difference, and the sign's own e-value shows which way it goes.
        has_won = min(sum(log_e_values.values()), log_e_values[sign]) >= target
        # A streak of the coin could otherwise blame an arm for one early outlier. Waiting only lowers that chance.
        if has_won and len(self._sides_run[pair]) == 2:
            self.sure.setdefault(pair, sign)


class EquivalenceTests:
    """Within what margin each pair surely agrees, by two one-sided tests at each margin. They share one δ."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        margins = [settings.least * 2**doublings for doublings in range(MARGINS)]
        self._margins = [each for each in margins if each < 1 or not settings.failures]
        self._to_go: dict[Pair, Floats] = {}  # by margin and sign: the log of the target over the e-value

    def begin(self, pair: Pair) -> None:
        """Give the pair its share of δ, if it has none yet."""
        if pair not in self._to_go:
            target = _log_target(self.settings, len(self._to_go))
            self._to_go[pair] = np.full((len(self._margins), len(SIGNS)), target)

    def bet(self, pair: Pair, round_: Round) -> None:
        self.begin(pair)
        to_go = self._to_go[pair]
        for row, column in np.argwhere(to_go > 0):  # a test that has won is over
            margin = self.settings.margin(self._margins[row])
            expected = min(max(round_.forecast.step, -MOST_EXPECTED * margin), MOST_EXPECTED * margin)
            to_go[row, column] -= round_.log_factor(SIGNS[column], -margin, expected)

    def within(self, pair: Pair) -> float | None:
        """The least margin that has won along with all larger ones: testing in a fixed sequence costs no more δ."""
        if pair not in self._to_go:
            return None
        still_open = np.flatnonzero((self._to_go[pair] > 0).any(axis=1))
        least_won = still_open[-1] + 1 if still_open.size else 0
        return self._margins[least_won] if least_won < len(self._margins) else None

    def is_quiet(self, pair: Pair) -> bool:
        """Whether the pair is surely within `least`."""
        return self.within(pair) == self.settings.least
