"""What each kind of simulated experiment measures at a point."""

import itertools

import numpy as np

from ...problems.profile import unstructured
from .points import Point, Row, Settings, runs_of
from .trials import Estimate, Trials
from .worst_cases import worst_case


def fixed_gaps(point: Point, settings: Settings) -> list[Row]:
    """Regret, and how often it is above `epsilon`, at each listed gap."""
    estimates = [Estimate(gap, settings["epsilon"]) for gap in settings["gaps"]]
    Trials.at(point, settings, "estimate").extend(estimates, runs_of(point, settings))
    promise = {"epsilon": settings["epsilon"], "rule": settings["rule"] if point.delta else None}
    return [estimate.row() | promise for estimate in estimates]


def gap_grid(point: Point, settings: Settings) -> list[Row]:
    """Every problem whose gaps are among those listed, for a few arms and a strategy blind to order and sign."""
    rows = []
    for gaps in itertools.combinations_with_replacement(settings["gaps"], point.arms):
        if largest := max(gaps):
            trials = Trials.at(point, settings, repr(gaps), unstructured(np.array(gaps) / largest))
            problem = " ".join(f"{gap:g}" for gap in gaps)
            rows.append(trials.estimate(largest, runs_of(point, settings)) | {"family": "grid", "problem": problem})
    return rows


MEASUREMENTS = {"worst-case": worst_case, "fixed-gaps": fixed_gaps, "gap-grid": gap_grid}
