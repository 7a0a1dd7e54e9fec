"""One experiment's rows, with its points shared among worker processes."""

import logging

from joblib import Parallel, delayed
from tqdm import tqdm

from .measurements import MEASUREMENTS
from .points import Point, Row, Settings, points_of, runs_of, work_a_run

log = logging.getLogger(__name__)


def _measure(point: Point, settings: Settings) -> tuple[Point, list[Row]]:
    return point, [point.columns() | row for row in MEASUREMENTS[settings["kind"]](point, settings)]


def _simulated(name: str, settings: Settings, workers: int) -> list[Row]:
    points = list(dict.fromkeys(points_of(settings)))
    dearest_first = sorted(points, key=lambda point: -runs_of(point, settings) * work_a_run(point, settings))
    parallel = Parallel(n_jobs=workers, return_as="generator_unordered", batch_size=1)
    finished = parallel(delayed(_measure)(point, settings) for point in dearest_first)
    measured = {}
    for point, rows in tqdm(finished, desc=name, total=len(points), unit="point", mininterval=5):
        log.info("%s", rows)
        measured[point] = rows
    return [row for point in points for row in measured[point]]


def run_experiment(name: str, settings: Settings, workers: int) -> list[Row]:
    if settings["kind"] in MEASUREMENTS:
        rows = _simulated(name, settings, workers)
    else:
        from .formulas import FORMULAS  # scipy is slow to import, and most jobs need none

        rows = FORMULAS[settings["kind"]](settings)
    return [{"experiment": name, "sweep": settings["sweep"]} | row for row in rows]
