"""The checked settings of a search for a change, and the scale on which it compares readings."""

import math
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import checks

DEFAULT_LEAST, DEFAULT_LEAST_RATE = 0.02, 0.1
DEFAULT_DELTA, DEFAULT_BUDGET = 0.05, 1000
DIRECTIONS = {"increasing": 1, "decreasing": -1}
Floats = NDArray[np.float64]
LOG_ZERO, LOG_INFINITY = math.log(sys.float_info.min), math.log(sys.float_info.max)


@dataclass(frozen=True)
class Settings:
    failures: bool  # whether each reading is 0 or 1
    least: float  # the least change worth finding: a share of the reading, or a difference in the rate of failure
    delta: float
    budget: int
    direction: int  # of the change to find: 1 for a rise, -1 for a fall, and 0 for either
    find_all: bool

    @classmethod
    def checked(cls, failures: Any, least: Any, delta: Any, budget: Any, shape: Any, find_all: Any) -> "Settings":
        if least is None:
            least = DEFAULT_LEAST_RATE if failures else DEFAULT_LEAST
        return cls(
            failures=bool(failures),
            least=checks.chance("least", least) if failures else checks.scale("least", least),
            delta=checks.chance("delta", delta),
            budget=checks.count("budget", budget),
            direction=0 if shape is None else DIRECTIONS[checks.one_of("shape", shape, DIRECTIONS)],
            find_all=bool(find_all),
        )

    def scaled(self, readings: ArrayLike) -> Floats:
        """Failures as they are, and numbers as logarithms, with 0 and infinity at the ends of the floats."""
        values = np.asarray(readings, float)
        return values if self.failures else np.log(np.clip(values, sys.float_info.min, sys.float_info.max))

    def margin(self, change: float) -> float:
        """A change in the units of `least`, on the scale of `scaled`."""
        return change if self.failures else math.log1p(change)

    @property
    def tolerance(self) -> float:
        """A sure difference is more than this, on the scale of `scaled`. It clears builds that differ by a little."""
        return 0.0 if self.failures else self.margin(self.least) / 2
