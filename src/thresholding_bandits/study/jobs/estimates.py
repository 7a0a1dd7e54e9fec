"""Roughly how long each job takes on one core. It orders the jobs and gives the time left, and changes no result."""

import math

from ..experiments.measurements import MEASUREMENTS
from ..experiments.points import HUNTED, Point, Settings, points_of, runs_of, work_a_run

STEP_SECONDS = {"draw_figure": 3.0, "compare_algorithms": 4.0, "judge_claims": 1.0, "derive_table": 0.5}
OTHER_STEP_SECONDS = 0.1
FORMULA_SECONDS = 1.0
SECONDS_A_PULL = 2e-8
SECONDS_A_RUN = 2e-5  # drawing its problem, in Python
SECONDS_A_CONTINUOUS_RUN = 2e-4
GAPS_LOOKED_AT = 25
SLOWEST_MACHINE = 10


def _point_seconds(point: Point, settings: Settings) -> float:
    if settings["kind"] == "gap-grid":
        passes = float(math.comb(len(settings["gaps"]) + point.arms - 1, point.arms))
    elif "gaps" in settings:
        passes = len(settings["gaps"])
    else:
        passes = 1 + settings["search_share"] * GAPS_LOOKED_AT + (18 if point.family == HUNTED else 0)
    a_run = SECONDS_A_CONTINUOUS_RUN if point.smoothness else SECONDS_A_RUN
    return passes * runs_of(point, settings) * (a_run + SECONDS_A_PULL * work_a_run(point, settings))


def seconds_by_point(settings: Settings) -> dict[Point, float]:
    points = points_of(settings) if settings["kind"] in MEASUREMENTS else []
    return {point: _point_seconds(point, settings) for point in points}


def experiment_seconds(settings: Settings) -> float:
    return sum(seconds_by_point(settings).values()) or FORMULA_SECONDS


def minutes_to_ask(settings: Settings, seconds: float) -> int:
    """A cluster ends a job that overruns, so ask for plenty."""
    uncompiled = 240 if "file" in settings else 0  # a user's algorithm may have to run in Python
    return max(uncompiled, 15 + math.ceil(SLOWEST_MACHINE * seconds / 60))
