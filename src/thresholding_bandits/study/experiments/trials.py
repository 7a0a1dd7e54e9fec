"""Many runs at one point, summarised as they go, so that memory does not grow with their number."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...algorithms.base import Rng
from ...algorithms.paper.discretisation import intervals
from ...engine import runner
from ...problems import holder
from ...problems.families import FAMILIES
from ...problems.profile import Profile
from .points import Point, Row, Settings, algorithm_of, game_of

CHUNK_RUNS = 1024
CHUNK_LEVELS = 2**20
Floats = NDArray[np.float64]


@dataclass
class Estimate:
    """The mean regret at one gap, and how many regrets were above `tolerance`."""

    gap: float
    tolerance: float = 0.0
    runs: int = 0
    total: float = 0.0
    squares: float = 0.0
    failures: int = 0

    def add(self, regrets: Floats) -> None:
        self.runs += len(regrets)
        self.total += float(regrets.sum())
        self.squares += float(np.square(regrets).sum())
        self.failures += int((regrets > self.tolerance).sum())

    @property
    def mean(self) -> float:
        return self.total / self.runs

    @property
    def stderr(self) -> float:
        spread = math.sqrt(max(0.0, self.squares / self.runs - self.mean**2) / (self.runs - 1))
        # If every run agreed, the error is still as large as the effect of one run that didn't.
        return max(spread, self.mean / self.runs)

    def row(self) -> Row:
        return {
            "gap": self.gap,
            "regret": self.mean,
            "stderr": self.stderr,
            "runs": self.runs,
            "failures": self.failures,
        }


@dataclass
class Trials:
    point: Point
    settings: Settings
    rng: Rng
    problem: Profile | None = None  # in place of a member of the family, drawn anew for each run
    _kept: list[Profile] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        self.algorithm, self.game = (
            algorithm_of(self.point.algorithm, self.settings),
            game_of(self.point, self.settings),
        )
        dense = self.point.shape == "any"
        self.chunk = max(1, min(CHUNK_RUNS, CHUNK_LEVELS // self.point.arms)) if dense else CHUNK_RUNS

    @classmethod
    def at(cls, point: Point, settings: Settings, purpose: str, problem: Profile | None = None) -> "Trials":
        return cls(point, settings, point.stream(settings["seed"], f"{settings['kind']} {purpose}"), problem)

    def _on_continuum(self, gap: float, smoothness: float, runs: int) -> list[float]:
        shape, bins = self.point.shape, self.point.arms
        curves = [holder.draw_curve(self.rng, shape, gap, smoothness) for _ in range(runs)]
        binned = [holder.binned(curve, shape, bins) for curve in curves]
        answers = runner.answers(self.algorithm, self.game, binned, gap, self.rng)
        return [gap * holder.continuum_regret(curve, intervals(above, bins)) for curve, above in zip(curves, answers)]

    def _chunks(self, gaps: Sequence[float], runs: int, same_members: bool) -> Iterator[Floats]:
        point, rng = self.point, self.rng
        for done in range(0, runs, self.chunk):
            size = min(self.chunk, runs - done)
            if point.smoothness:
                yield np.transpose([self._on_continuum(gap, point.smoothness, size) for gap in gaps])
            elif self.problem:
                yield runner.regrets(self.algorithm, self.game, [self.problem], gaps, rng, repeats=size)
            else:
                members = self._kept if same_members else []
                members += [FAMILIES[point.family](rng, point.arms) for _ in range(size - len(members))]
                yield runner.regrets(self.algorithm, self.game, members[:size], gaps, rng)

    def mean_regrets(self, gaps: Sequence[float], runs: int) -> Floats:
        """For a search, which may look at the same members each time: drawing one costs as much as a run."""
        return np.asarray(sum(chunk.sum(axis=0) for chunk in self._chunks(gaps, runs, same_members=True))) / runs

    def problem_regrets(self, problems: Sequence[Profile], gap: float, runs: int) -> Floats:
        return runner.regrets(self.algorithm, self.game, problems, [gap], self.rng, runs).reshape(-1, runs).mean(axis=1)

    def extend(self, estimates: Sequence[Estimate], runs: int) -> None:
        """Add independent runs to each estimate. The gaps share their members, but not their noise."""
        for chunk in self._chunks([each.gap for each in estimates], runs, same_members=False):
            for estimate, regrets in zip(estimates, chunk.T):
                estimate.add(regrets)

    def estimate(self, gap: float, runs: int) -> Row:
        self.extend([estimate := Estimate(gap)], runs)
        return estimate.row()
