"""A visit is a warm-up and a few readings of one arm. All that a search knows is its list of visits."""

import hashlib
import statistics
from collections import defaultdict

from ..journal.visits import MOST_READINGS, Visit
from .settings import Settings

SHORT_VISITS_UNTIL = 40  # runs; a large change is found by then, and later a warm-up should serve more readings
VISITS_TO_TRUST_EXACTNESS = 3
Pair = tuple[int, int]


def coin(seed: int, visit: int) -> int:
    """The fair coin of a visit. As a hash, it is the same after a resume, and is never drawn again."""
    return hashlib.sha256(f"{seed} {visit}".encode()).digest()[0] % 2


class VisitLog:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.visits: list[Visit] = []
        self.runs = 0  # with the warm-ups
        self.readings: dict[int, list[float]] = {}
        self.first_visit: dict[int, int] = {}
        self.skipped: set[int] = set()
        self._distinct: dict[int, set[float]] = defaultdict(set)  # with the warm-ups

    def add(self, visit: Visit) -> None:
        if visit.readings:
            self.readings.setdefault(visit.arm, []).extend(visit.readings)
            self.first_visit.setdefault(visit.arm, len(self.visits))
            self._distinct[visit.arm].update(visit.runs)
            self.runs += len(visit.runs)
        else:
            self.skipped.add(visit.arm)
        self.visits.append(visit)

    def next_length(self) -> tuple[int, int]:
        """The next visit's numbers of warm-ups and of readings. They must not depend on its arm, which a coin picks."""
        if self.settings.failures:
            return 1, MOST_READINGS
        enough = len(self.visits) - len(self.skipped) >= VISITS_TO_TRUST_EXACTNESS
        if enough and all(len(values) == 1 for values in self._distinct.values()):
            return 0, 1
        return 1, 1 if self.runs < SHORT_VISITS_UNTIL else MOST_READINGS

    def measured(self, low: int, high: int) -> list[int]:
        """The arms from low to high that have readings, and can still be run."""
        return sorted(arm for arm in self.readings if low <= arm <= high and arm not in self.skipped)

    def typical(self, arm: int) -> float:
        """The arm's rate of failure, or its median reading."""
        average = statistics.fmean if self.settings.failures else statistics.median
        return average(self.readings[arm])

    def change(self, pair: Pair) -> float:
        """How the typical reading moves from one arm to the other, on the scale of `Settings.scaled`."""
        before, after = self.settings.scaled([*map(self.typical, pair)])
        return float(after - before)
