"""What each kind of simulated experiment measures at a point."""

import itertools
from functools import partial

import numpy as np

from ...problems.profile import unstructured
from .costs import seconds_a_run
from .points import Point, Row, Settings, runs_of
from .tasks import Task, fan_out
from .trials import Estimate, Trials
from .worst_cases import worst_case


def fixed_gaps(point: Point, settings: Settings) -> list[Row]:
    """Regret, and how often it is above `epsilon`, at each listed gap."""
    estimates = [Estimate(gap, settings["epsilon"]) for gap in settings["gaps"]]
    Trials.at(point, settings, "estimate").extend(estimates, runs_of(point, settings))
    pac_target = {"epsilon": settings["epsilon"], "rule": settings["rule"] if point.delta else None}
    return [estimate.row() | pac_target for estimate in estimates]


def _grid_row(point: Point, settings: Settings, gaps: tuple[float, ...]) -> Row:
    trials = Trials.at(point, settings, repr(gaps), unstructured(np.array(gaps) / max(gaps)))
    problem = " ".join(f"{gap:g}" for gap in gaps)
    return trials.estimate(max(gaps), runs_of(point, settings)) | {"family": "grid", "problem": problem}


def gap_grid(point: Point, settings: Settings) -> list[Row]:
    """Every problem whose gaps are among those listed, for a few arms and a strategy blind to order and sign."""
    problems = filter(any, itertools.combinations_with_replacement(settings["gaps"], point.arms))
    seconds = runs_of(point, settings) * seconds_a_run(point, settings)
    return fan_out(Task(partial(_grid_row, point, settings, gaps), seconds, splits=True) for gaps in problems)


MEASUREMENTS = {"worst-case": worst_case, "fixed-gaps": fixed_gaps, "gap-grid": gap_grid}
