"""Chooses the rows to compute again. Each point has random numbers of its own, so it can be computed by itself."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..experiments.costs import seconds_a_run
from ..experiments.measurements import MEASUREMENTS
from ..experiments.points import HUNTED, RACE, Point, Row, Settings, points_of
from ..experiments.shards import tasks_of
from ..experiments.worst_cases import estimated_again

# In estimated seconds on one core, for each algorithm of each experiment.
SECONDS_TO_SPEND = 0.6
MOST_SECONDS_FOR_ONE = 15.0  # where no check fits in that time, the cheapest is still made, unless it costs this much


class Check(NamedTuple):
    experiment: str
    subject: str  # the algorithm whose rows these are, or else the kind of experiment
    compute: Callable[[], list[Row]]
    seconds: float


def _whole_points(name: str, settings: Settings) -> Iterator[Check]:
    """These repeat the search for the worst case too."""
    tasks = tasks_of(settings)
    if settings["kind"] in MEASUREMENTS:
        subjects = [point.algorithm for point in dict.fromkeys(points_of(settings))]
    else:
        subjects = [f"{settings['kind']} {settings.get('shape', '')}".strip()] * len(tasks)
    for subject, task in zip(subjects, tasks, strict=True):
        yield Check(name, subject, task.call, task.seconds)


def _rows_at(point: Point, committed: pd.DataFrame) -> pd.DataFrame:
    chosen = np.ones(len(committed), bool)
    for column, value in point.columns().items():
        if value is not None and value != RACE:
            cells = committed[column]
            chosen &= cells == value if isinstance(value, str | bool) else np.isclose(cells, value, rtol=1e-6, atol=0)
    return committed[chosen]


def _estimates(name: str, settings: Settings, committed: pd.DataFrame) -> Iterator[Check]:
    """These take the worst gap from the table, so they are cheap even where its search was not."""
    for point in dict.fromkeys(points_of(settings)) if settings["kind"] == "worst-case" else ():
        for row in _rows_at(point, committed[committed.family != HUNTED]).itertuples():
            compute = partial(estimated_again, point, settings, row.family, row.gap, int(row.runs))
            yield Check(name, point.algorithm, compute, row.runs * seconds_a_run(point, settings))


def _affordable(checks: Sequence[Check], seconds: float, rng: np.random.Generator) -> Iterator[Check]:
    """In random order, so that the sample spreads over the sizes and the families."""
    for index in rng.permutation(len(checks)):
        if checks[index].seconds <= seconds:
            seconds -= checks[index].seconds
            yield checks[index]


def sample_of(name: str, settings: Settings, committed: pd.DataFrame, effort: float, seed: int) -> list[Check]:
    """For each algorithm of an experiment, some whole points and some estimates. `committed` holds its rows."""
    rng, chosen = np.random.default_rng([seed, *name.encode()]), []
    by_subject: dict[str, tuple[list[Check], list[Check]]] = defaultdict(lambda: ([], []))
    for kind, checks in enumerate((_whole_points(name, settings), _estimates(name, settings, committed))):
        for check in checks:
            by_subject[check.subject][kind].append(check)
    for whole, estimates in by_subject.values():
        found = [each for kind in (whole, estimates) for each in _affordable(kind, effort * SECONDS_TO_SPEND / 2, rng)]
        cheapest = min(whole + estimates, key=lambda check: check.seconds)
        chosen += found or [cheapest] * (cheapest.seconds <= effort * MOST_SECONDS_FOR_ONE)
    return chosen
