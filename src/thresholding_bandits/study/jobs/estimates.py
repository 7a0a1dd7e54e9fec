"""Roughly how long each job takes on one core. It orders the jobs and gives the time left, and changes no result."""

import math
from collections.abc import Mapping

from ..experiments.measurements import MEASUREMENTS
from ..experiments.points import HUNTED, RACE, Point, Settings, families_of, points_of, runs_of, work_a_run

STEP_SECONDS = {"draw_figure": 3.0, "compare_algorithms": 4.0, "judge_claims": 1.0, "derive_table": 0.5}
OTHER_STEP_SECONDS = 0.1
KIND_SECONDS = {"certainty": 4.0, "triangular-test": 3.0}  # for the kinds that have no points
OTHER_KIND_SECONDS = 0.5
SECONDS_A_PULL = 3e-8
SECONDS_A_RUN = 2e-5  # drawing its problem, in Python
SECONDS_A_CONTINUOUS_RUN = 2e-4
SECONDS_TO_COMPILE = 6.0
GAPS_LOOKED_AT = 25
ADVERSARY_PASSES = 20
SLOWEST_MACHINE = 10


def _point_seconds(point: Point, settings: Settings) -> float:
    if settings["kind"] == "gap-grid":
        passes = float(math.comb(len(settings["gaps"]) + point.arms - 1, point.arms))
    elif "gaps" in settings:
        passes = len(settings["gaps"])
    else:
        families = families_of(point.shape, settings) if point.family == RACE else [point.family]
        passes = 1 + len(families) * settings["search_share"] * GAPS_LOOKED_AT + (len(families) - 1) / 4
        passes += ADVERSARY_PASSES * settings["adversary"] * (HUNTED in families)
    a_run = SECONDS_A_CONTINUOUS_RUN if point.smoothness else SECONDS_A_RUN
    return passes * runs_of(point, settings) * (a_run + SECONDS_A_PULL * work_a_run(point, settings))


def seconds_by_point(settings: Settings) -> dict[Point, float]:
    points = points_of(settings) if settings["kind"] in MEASUREMENTS else []
    return {point: _point_seconds(point, settings) for point in points}


def _running_seconds(settings: Settings) -> float:
    return sum(seconds_by_point(settings).values()) or KIND_SECONDS.get(settings["kind"], OTHER_KIND_SECONDS)


def seconds_by_experiment(experiments: Mapping[str, Settings]) -> dict[str, float]:
    """An algorithm is compiled by its longest experiment. So that one starts early, and the others need not wait."""
    seconds = {name: _running_seconds(settings) for name, settings in experiments.items()}
    compiled: set[str] = set()
    for name in sorted(seconds, key=seconds.__getitem__, reverse=True):
        if experiments[name]["kind"] in MEASUREMENTS:
            seconds[name] += SECONDS_TO_COMPILE * len(set(experiments[name]["algorithm"]) - compiled)
            compiled.update(experiments[name]["algorithm"])
    return seconds


def minutes_to_ask(settings: Settings, seconds: float) -> int:
    """A cluster ends a job that overruns, so ask for plenty."""
    uncompiled = 240 if "file" in settings else 0  # a user's algorithm may have to run in Python
    return max(uncompiled, 15 + math.ceil(SLOWEST_MACHINE * seconds / 60))
