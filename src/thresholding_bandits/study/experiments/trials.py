"""Many runs at one point, summarised as they go, so that memory does not grow with their number."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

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


@dataclass
class Trials:
    point: Point
    settings: Settings
    rng: Rng
    problem: Profile | None = None  # in place of a member of the family, drawn anew for each run

    def _chunks(self, gaps: Sequence[float], runs: int) -> Iterator[NDArray[np.float64]]:
        point, rng = self.point, self.rng
        algorithm, game = algorithm_of(point.algorithm, self.settings), game_of(point, self.settings)

        def on_continuum(gap: float, smoothness: float) -> float:
            curve = holder.draw_curve(rng, point.shape, gap, smoothness)
            above = runner.answer(algorithm, game, holder.binned(curve, point.shape, point.arms), gap, rng)
            return gap * holder.continuum_regret(curve, intervals(above, point.arms))

        most = max(1, min(CHUNK_RUNS, CHUNK_LEVELS // point.arms)) if point.shape == "any" else CHUNK_RUNS
        for done in range(0, runs, most):
            size = min(most, runs - done)
            if point.smoothness:
                yield np.array([[on_continuum(gap, point.smoothness) for gap in gaps] for _ in range(size)])
            elif self.problem:
                yield runner.regrets(algorithm, game, [self.problem], gaps, rng, repeats=size)
            else:
                members = [FAMILIES[point.family](rng, point.arms) for _ in range(size)]
                yield runner.regrets(algorithm, game, members, gaps, rng)

    def mean_regrets(self, gaps: Sequence[float], runs: int) -> NDArray[np.float64]:
        return np.asarray(sum(chunk.sum(axis=0) for chunk in self._chunks(gaps, runs))) / runs

    def estimate(self, gap: float, runs: int, tolerance: float = 0.0) -> Row:
        """The mean regret with its standard error, and how many regrets were above `tolerance`."""
        total, squares, failures = 0.0, 0.0, 0
        for chunk in self._chunks([gap], runs):
            total += float(chunk.sum())
            squares += float(np.square(chunk).sum())
            failures += int((chunk > tolerance).sum())
        mean = total / runs
        spread = math.sqrt(max(0.0, squares / runs - mean**2) / (runs - 1))
        # If every run agreed, the error is still as large as the effect of one run that didn't.
        return {"gap": gap, "regret": mean, "stderr": max(spread, mean / runs), "runs": runs, "failures": failures}
