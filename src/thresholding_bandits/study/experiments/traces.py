"""One real run of each of the paper's algorithms, batch by batch, for the picture of how they work."""

import itertools
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algorithms.paper import mtb
from ...base import rightwards
from ...problems.profile import levels_of
from .points import THRESHOLD, Point, Row, Settings, algorithm_of, family_of, points_of
from .tasks import Task

MOST_TRIES = 200
SECONDS_A_TRACE = 0.1


class Batch(NamedTuple):
    arm: int
    samples: int
    mean: float


def _in_order(batches: Sequence[Batch], point: Point) -> Iterator[Row]:
    for step, batch in enumerate(batches):
        yield {"step": step, "arm": batch.arm, "samples": batch.samples}


def _utb_stages(batches: Sequence[Batch], point: Point) -> Iterator[Row]:
    stages = {1: "MOSS", point.budget // 10: "last test"}
    return (row | {"stage": stages.get(row["samples"], "MTB")} for row in _in_order(batches, point))


def _mtb_walk(batches: Sequence[Batch], point: Point) -> Iterator[Row]:
    """The walk depends on the samples alone, so playing them back gives its intervals."""
    means, steps = iter(batch.mean for batch in batches), mtb.walk_length(point.arms)
    visits = mtb.explore(lambda arm, n: next(means), rightwards(0, point.arms), steps, batches[0].samples, THRESHOLD)
    for step, (visit, following) in enumerate(zip(visits, [*visits[1:], visits[-1]])):
        stage = "backs up" if following.right - following.left > visit.right - visit.left else "goes on"
        interval = {"stage": stage, "left": visit.left - 1, "right": visit.right - 1}  # positions count from 1
        for arm in sorted({visit.left - 1, visit.middle - 1, visit.right - 1} - {-1, point.arms}):
            yield {"step": step, "arm": arm, "samples": batches[0].samples} | interval


def _ctb_phases(batches: Sequence[Batch], point: Point) -> Iterator[Row]:
    """A phase tests its interval's left end, middle and right end, in that order, then searches in small batches."""
    groups = [list(group) for _, group in itertools.groupby(batches, key=lambda batch: batch.samples)]
    for step, (tests, searches) in enumerate(zip(groups[::2], groups[1::2])):
        interval = {"left": tests[0].arm, "right": tests[2].arm}
        for arm, samples in sorted({(batch.arm, batch.samples) for batch in (*tests, *searches)}):
            yield {"step": step, "arm": arm, "samples": samples} | interval


STEPS = {"uniform": _in_order, "mtb": _mtb_walk, "utb": _utb_stages, "ctb": _ctb_phases}


def _one_run(point: Point, settings: Settings, rng: np.random.Generator) -> tuple[list[Row], list[Row]]:
    """A row for each arm, and one for each batch."""
    means = THRESHOLD + settings["gaps"][0] * levels_of(family_of(point, settings)(rng, point.arms), point.arms)
    batches: list[Batch] = []

    def pull(arm: int, n: int) -> float:
        batches.append(Batch(int(arm), n, rng.normal(means[arm], point.sigma / np.sqrt(n))))
        return batches[-1].mean

    above = np.zeros(point.arms, bool)
    run = algorithm_of(point.algorithm, settings).run
    above[run(pull, point.arms, point.budget, THRESHOLD, point.assumed_sigma, rng)] = True
    arms = [{"arm": arm, "mean": float(means[arm]), "above": bool(above[arm])} for arm in range(point.arms)]
    return arms, list(STEPS[point.algorithm](batches, point))


def _is_easy_to_see(point: Point, means: NDArray[np.float64], batches: Sequence[Row]) -> bool:
    """Whether the answer is right plays no part."""
    if not 1 / 4 <= np.mean(means >= THRESHOLD) <= 1 / 2:
        return False
    if point.algorithm == "mtb":
        return any(row["stage"] == "backs up" for row in batches)
    return point.shape == "any" or bool(1 / 4 <= means.argmax() / point.arms <= 3 / 4)


def _trace(point: Point, settings: Settings) -> list[Row]:
    rng = point.stream(settings["seed"], "trace")
    for _ in range(MOST_TRIES):
        arms, batches = _one_run(point, settings, rng)
        if _is_easy_to_see(point, np.array([row["mean"] for row in arms]), batches):
            break
    return [point.columns() | row for row in (*arms, *batches)]


def traces(settings: Settings) -> list[Task]:
    return [Task(partial(_trace, point, settings), SECONDS_A_TRACE) for point in points_of(settings)]
