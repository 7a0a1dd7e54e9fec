"""Many runs at one point, made in blocks and summarised as they go, so that memory does not grow with their number."""

import math
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import tee
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algorithms.catalogue import Algorithm
from ...algorithms.paper.discretisation import intervals
from ...base import Rng
from ...engine import runner
from ...problems import holder
from ...problems.profile import Draw, Profile, through
from .costs import seconds_a_run
from .points import Point, Row, Settings, algorithm_of, family_of, simulation_of
from .tasks import Task, blocks, fan_out_gradually

CHUNK_RUNS = 1024
CHUNK_LEVELS = 2**20
PILOT_MEMBERS = 16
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

    def merge(self, other: "Estimate") -> None:
        self.runs += other.runs
        self.total += other.total
        self.squares += other.squares
        self.failures += other.failures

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


def compile_kernel(point: Point, settings: Settings) -> None:
    algorithm, simulation = algorithm_of(point.algorithm, settings), simulation_of(point, settings)
    runner.regrets(algorithm, simulation, [through(point.arms, [(0, 0.0)])], [], np.random.default_rng(0), repeats=0)


@lru_cache(maxsize=1)
def _kept_members(draw: Draw, arms: int, count: int, seed: tuple[int, int]) -> list[Profile]:
    rng = np.random.default_rng(seed)
    return [draw(rng, arms) for _ in range(count)]


@dataclass
class Trials:
    """Its public methods run nothing themselves: they hand blocks of runs to `fan_out_gradually`."""

    point: Point
    settings: Settings
    rng: Rng
    problem: Profile | None = None  # in place of a member of the family, drawn anew for each run

    def __post_init__(self) -> None:
        self.simulation, self.seconds_a_run = (
            simulation_of(self.point, self.settings),
            seconds_a_run(self.point, self.settings),
        )
        dense = self.point.shape == "any" or self.is_users_family
        self.chunk = max(1, min(CHUNK_RUNS, CHUNK_LEVELS // self.point.arms)) if dense else CHUNK_RUNS
        self.members_seed = int(self.rng.integers(2**63))

    @classmethod
    def at(cls, point: Point, settings: Settings, purpose: str, problem: Profile | None = None) -> "Trials":
        return cls(point, settings, point.stream(settings["seed"], f"{settings['kind']} {purpose}"), problem)

    @property
    def algorithm(self) -> Algorithm:
        return algorithm_of(self.point.algorithm, self.settings)

    @property
    def family(self) -> Draw:
        return family_of(self.point, self.settings)

    @property
    def is_users_family(self) -> bool:
        return self.point.family in self.settings.get("own_families", {})

    def reach(self) -> float:
        """How many gaps from the threshold a mean may lie. That is 1 for our families, and a user's is sampled."""
        if not self.is_users_family:
            return 1.0
        rng = np.random.default_rng(self.members_seed)
        return max(1.0, *(float(np.abs(self.family(rng, self.point.arms).levels).max()) for _ in range(PILOT_MEMBERS)))

    def _block(self, runs: int, method: Callable[..., Any], *arguments: Any) -> Task:
        """A call of the method on a copy of these trials, which has a stream of its own."""
        own = copy(self)
        own.rng = np.random.default_rng(self.rng.integers(2**63, size=2))
        return Task(partial(method, own, *arguments), runs * self.seconds_a_run)

    def _on_continuum(self, gap: float, smoothness: float, runs: int) -> list[float]:
        shape, bins = self.point.shape, self.point.arms
        curves = [holder.draw_curve(self.rng, shape, gap, smoothness) for _ in range(runs)]
        binned = [holder.binned(curve, shape, bins) for curve in curves]
        answers = runner.answers(self.algorithm, self.simulation, binned, gap, self.rng)
        return [gap * holder.continuum_regret(curve, intervals(above, bins)) for curve, above in zip(curves, answers)]

    def _chunks(self, gaps: Sequence[float], runs: range, same_members: bool) -> Iterator[Floats]:
        point, rng = self.point, self.rng
        for done in range(0, len(runs), self.chunk):
            size = min(self.chunk, len(runs) - done)
            if point.smoothness:
                yield np.transpose([self._on_continuum(gap, point.smoothness, size) for gap in gaps])
            elif self.problem:
                yield runner.regrets(self.algorithm, self.simulation, [self.problem], gaps, rng, repeats=size)
            elif same_members:
                seed = (self.members_seed, runs.start)
                kept = _kept_members(self.family, point.arms, min(self.chunk, len(runs)), seed)
                yield runner.regrets(self.algorithm, self.simulation, kept[:size], gaps, rng)
            else:
                members = [self.family(rng, point.arms) for _ in range(size)]
                yield runner.regrets(self.algorithm, self.simulation, members, gaps, rng)

    def _totals(self, gaps: Sequence[float], runs: range) -> Floats:
        return np.asarray(sum(chunk.sum(axis=0) for chunk in self._chunks(gaps, runs, same_members=True)))

    def mean_regrets(self, gaps: Sequence[float], runs: int) -> Floats:
        """For a search, which may look at the same members each time: drawing one costs as much as a run."""
        tasks = (
            self._block(len(block) * len(gaps), Trials._totals, gaps, block)
            for block in blocks(runs, self.seconds_a_run)
        )
        return np.asarray(sum(fan_out_gradually(tasks))) / runs

    def _problem_totals(self, problems: Sequence[Profile], gap: float, runs: int) -> Floats:
        return (
            runner.regrets(self.algorithm, self.simulation, problems, [gap], self.rng, runs)
            .reshape(-1, runs)
            .sum(axis=1)
        )

    def problem_regrets(self, problems: Sequence[Profile], gap: float, runs: int) -> Floats:
        """The mean regret on each. A block is several cheap problems, or some of the runs on a costly one."""
        parts, again = tee(
            (slice(group.start, group.stop), len(group), len(block))
            for group in blocks(len(problems), runs * self.seconds_a_run)
            for block in blocks(runs, self.seconds_a_run)
        )
        tasks = (
            self._block(count * repeats, Trials._problem_totals, problems[group], gap, repeats)
            for group, count, repeats in parts
        )
        totals = np.zeros(len(problems))
        for (group, _, _), found in zip(again, fan_out_gradually(tasks)):
            totals[group] += found
        return totals / runs

    def _filled(self, like: Sequence[Estimate], runs: range) -> list[Estimate]:
        estimates = [Estimate(each.gap, each.tolerance) for each in like]
        for chunk in self._chunks([each.gap for each in like], runs, same_members=False):
            for estimate, regrets in zip(estimates, chunk.T):
                estimate.add(regrets)
        return estimates

    def extend(self, estimates: Sequence[Estimate], runs: int) -> None:
        """Add independent runs to each estimate. The gaps share their members, but not their noise."""
        tasks = (
            self._block(len(block) * len(estimates), Trials._filled, estimates, block)
            for block in blocks(runs, len(estimates) * self.seconds_a_run)
        )
        for found in fan_out_gradually(tasks):
            for estimate, more in zip(estimates, found):
                estimate.merge(more)

    def estimate(self, gap: float, runs: int) -> Row:
        self.extend([estimate := Estimate(gap)], runs)
        return estimate.row()
