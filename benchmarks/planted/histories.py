"""Histories with a planted change: each commit's true reading, and the noise of each run in turn."""

import math
import zlib
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

COMMITS = 128
MOST_RUNS = 1000  # our default
NOISE, PAUSE_CHANCE, PAUSE_FACTOR, DRIFT_RUNS = 0.03, 0.02, 1.5, 100


class Case(NamedTuple):
    title: str
    kind: str
    before: float
    after: float  # one step; the peers' limits are set for it, even if it is not planted
    steps: int = 1
    drift: float = 0.0
    cold: float = 1.0  # what a run is multiplied by if the last one was of another commit
    bias: float = 0.0  # the standard deviation of a factor that each build has to itself
    most_runs: int | None = None  # our target for the mean
    has_peers: bool = True


CASES = (
    Case("5 % slower", "timed", 1, 1.05, most_runs=180),
    Case("20 % slower", "timed", 1, 1.2, most_runs=50),
    Case("5 % slower, with drift", "timed", 1, 1.05, drift=0.03, most_runs=240),
    Case("Flaky, 2 % to 30 %", "flaky", 0.02, 0.3, most_runs=280),
    Case("No change in time", "timed", 1, 1.05, steps=0, most_runs=350),
    Case("No change in 2 % flaky", "flaky", 0.02, 0.3, steps=0, most_runs=350),
    Case("Two steps of 5 %", "timed", 1, 1.05, steps=2),
    Case("5 % slower, cold first run", "timed", 1, 1.05, cold=1.3),
    Case("5 % slower, biased builds", "timed", 1, 1.05, bias=0.01),
    Case("3 % slower", "timed", 1, 1.03, has_peers=False),
    Case("No change, with drift", "timed", 1, 1.05, steps=0, drift=0.03, has_peers=False),
    Case("No change, cold first run", "timed", 1, 1.05, steps=0, cold=1.3, has_peers=False),
    Case("No change, biased builds", "timed", 1, 1.05, steps=0, bias=0.01, has_peers=False),
)


class History:
    """The same case and number give the same history and noise, whichever tool searches it."""

    def __init__(self, case: Case, number: int) -> None:
        rng = np.random.default_rng([zlib.crc32(case.title.encode()), number])
        self.case, self.number = case, number
        self.culprits: set[int] = set()
        while len(self.culprits) < case.steps:
            self.culprits.add(int(rng.integers(1, COMMITS)))
        self.noise = self._noise(rng, 4 * MOST_RUNS)
        steps_so_far = np.cumsum([place in self.culprits for place in range(COMMITS)])
        biases = np.exp(rng.normal(0, case.bias, COMMITS))
        self.values = case.before * (case.after / case.before) ** steps_so_far * biases
        self.runs: list[int] = []

    def _noise(self, rng: np.random.Generator, size: int) -> np.ndarray:
        if self.case.kind == "flaky":
            return rng.random(size)
        memory = 1 - 1 / DRIFT_RUNS
        steps = rng.normal(0, self.case.drift, size) * np.r_[1, np.full(size - 1, math.sqrt(1 - memory**2))]
        pauses = np.where(rng.random(size) < PAUSE_CHANCE, PAUSE_FACTOR, 1)
        return pauses * np.exp(rng.normal(0, NOISE, size) + lfilter([1], [1, -memory], steps))

    def measure(self, commit: int) -> float:
        """One run, as measure.awk takes it in a checkout."""
        noise, is_cold = self.noise[len(self.runs)], self.runs[-1:] != [commit]
        self.runs.append(commit)
        if self.case.kind == "flaky":
            return float(noise < self.values[commit])
        return float(self.values[commit] * noise * (self.case.cold if is_cold else 1))
