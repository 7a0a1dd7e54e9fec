"""One experiment's rows, with its points shared among worker processes."""

from collections.abc import Callable

from joblib import Parallel, delayed

from .measurements import MEASUREMENTS
from .points import Point, Row, Settings, points_of, runs_of, work_a_run

Listener = Callable[[Point, list[Row]], None]


def _measure(point: Point, settings: Settings) -> tuple[Point, list[Row]]:
    return point, [point.columns() | row for row in MEASUREMENTS[settings["kind"]](point, settings)]


def _simulated(settings: Settings, workers: int, on_point: Listener | None) -> list[Row]:
    points = list(dict.fromkeys(points_of(settings)))
    costliest_first = sorted(points, key=lambda point: -runs_of(point, settings) * work_a_run(point, settings))
    parallel = Parallel(n_jobs=workers, return_as="generator_unordered", batch_size=1)
    finished = parallel(delayed(_measure)(point, settings) for point in costliest_first)
    measured = {}
    for point, rows in finished:
        if on_point:
            on_point(point, rows)
        measured[point] = rows
    return [row for point in points for row in measured[point]]


def run_experiment(name: str, settings: Settings, workers: int, on_point: Listener | None = None) -> list[Row]:
    if settings["kind"] in MEASUREMENTS:
        rows = _simulated(settings, workers, on_point)
    else:
        from .formulas import FORMULAS  # scipy is slow to import, and most jobs need none

        rows = FORMULAS[settings["kind"]](settings)
    return [{"experiment": name, "sweep": settings["sweep"]} | row for row in rows]
