"""One experiment's rows, from its tasks."""

from collections.abc import Callable
from functools import partial

from .costs import seconds_at
from .measurements import MEASUREMENTS
from .points import Point, Row, Settings, points_of
from .tasks import Task, fan_out
from .trials import compile_kernel


def _measure(point: Point, settings: Settings) -> list[Row]:
    return [point.columns() | row for row in MEASUREMENTS[settings["kind"]](point, settings)]


def tasks_of(settings: Settings) -> list[Task]:
    """Each gives a list of rows."""
    if settings["kind"] in MEASUREMENTS:
        points = dict.fromkeys(points_of(settings))
        return [Task(partial(_measure, point, settings), seconds_at(point, settings), splits=True) for point in points]
    from .formulas import FORMULAS  # scipy is slow to import, and most jobs need none

    return FORMULAS[settings["kind"]](settings)


def compilations(settings: Settings) -> dict[str, Callable[[], None]]:
    """By algorithm, a call that puts its kernel in the cache. A user's is never cached."""
    points = points_of(settings) if settings["kind"] in MEASUREMENTS and "file" not in settings else []
    most_arms_first = sorted(points, key=lambda point: -point.arms)  # the last stays, and is the likeliest to compile
    return {point.algorithm: partial(compile_kernel, point, settings) for point in most_arms_first}


def run_experiment(name: str, settings: Settings) -> list[Row]:
    labels = {"experiment": name, "sweep": settings["sweep"]}
    return [labels | row for rows in fan_out(tasks_of(settings)) for row in rows]
