"""What each kind of simulated experiment measures at a point."""

import itertools
from dataclasses import replace

import numpy as np

from ...problems.families import HARD_FAMILY
from ...problems.profile import unstructured
from .points import HUNTED, Point, Row, Settings, runs_of
from .search import Found, worst_gap
from .trials import Trials


def _trials(point: Point, settings: Settings, purpose: str) -> Trials:
    return Trials(point, settings, point.stream(settings["seed"], f"{settings['kind']} {purpose}"))


def _search(trials: Trials, runs: int) -> Found:
    settings = trials.settings
    batch = max(4, int(runs * settings["search_share"]))
    caution = 1 / batch if settings["flat_top"] else 0.0
    return worst_gap(
        lambda gaps: trials.mean_regrets(gaps, batch), settings["max_gap"], settings["refinements"], caution
    )


def _hunted(point: Point, settings: Settings) -> Row:
    from .hunt import describe, worst_problem  # scipy is slow to import, and most jobs need none

    runs, gap = runs_of(point, settings), settings["max_gap"]
    hunting = _trials(point, settings, "search")
    typical = _search(replace(hunting, point=replace(point, family=HARD_FAMILY[point.shape])), runs // 2)
    problem = worst_problem(hunting, gap, typical.regret or gap, runs)
    estimate = replace(_trials(point, settings, "estimate"), problem=problem).estimate(gap, runs)
    largest = gap * float(np.abs(problem.levels).max())
    return estimate | {"gap": largest, "edge": False, "problem": describe(problem, gap)}


def worst_case(point: Point, settings: Settings) -> list[Row]:
    """Search on one stream, then estimate on another, or the maximum would be biased upwards."""
    if point.family == HUNTED:
        return [_hunted(point, settings)]
    runs = runs_of(point, settings)
    found = _search(_trials(point, settings, "search"), runs)
    return [_trials(point, settings, "estimate").estimate(found.gap, runs) | {"edge": found.on_edge}]


def fixed_gaps(point: Point, settings: Settings) -> list[Row]:
    """Regret, and how often it is above `epsilon`, at each listed gap."""
    epsilon, runs = settings["epsilon"], runs_of(point, settings)
    return [
        _trials(point, settings, repr(gap)).estimate(gap, runs, epsilon)
        | {"epsilon": epsilon, "rule": settings["rule"] if point.delta else None}
        for gap in settings["gaps"]
    ]


def gap_grid(point: Point, settings: Settings) -> list[Row]:
    """Every problem whose gaps are among those listed, for a few arms and a strategy blind to order and sign."""
    rows = []
    for gaps in itertools.combinations_with_replacement(settings["gaps"], point.arms):
        if largest := max(gaps):
            trials = replace(_trials(point, settings, repr(gaps)), problem=unstructured(np.array(gaps) / largest))
            problem = " ".join(f"{gap:g}" for gap in gaps)
            rows.append(trials.estimate(largest, runs_of(point, settings)) | {"family": "grid", "problem": problem})
    return rows


MEASUREMENTS = {"worst-case": worst_case, "fixed-gaps": fixed_gaps, "gap-grid": gap_grid}
