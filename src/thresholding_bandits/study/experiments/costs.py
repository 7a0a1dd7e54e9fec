"""Roughly how long simulations take on one core. It decides how they are divided, and which go first.

The division sets each block's random numbers, so an edit here changes the published rows. `make verify` may miss
that, since a cheap point is one block either way: after any edit here, do a full run.
"""

import math

from .points import HUNTED, RACE, Point, Settings, families_of, refined_copy, runs_of, searched_copy, work_a_run

SECONDS_A_PULL = 3e-8
SECONDS_A_USERS_PULL = 5e-7  # between compiled and not, since either may turn out
SECONDS_A_PROBLEM = 2e-5  # drawing it, in Python
SECONDS_A_CURVE = 2e-4
GAPS_LOOKED_AT = 25
EVOLUTION_PASSES, REFINING_PASSES = 20, 10  # a pass is as many runs as a point's estimate has


def seconds_a_run(point: Point, settings: Settings) -> float:
    a_pull = SECONDS_A_USERS_PULL if "file" in settings or "given_algorithm" in settings else SECONDS_A_PULL
    return (SECONDS_A_CURVE if point.smoothness else SECONDS_A_PROBLEM) + a_pull * work_a_run(point, settings)


def _seconds_a_pass(point: Point, settings: Settings) -> float:
    return runs_of(point, settings) * seconds_a_run(point, settings)


def _hunting_seconds(point: Point, settings: Settings) -> float:
    searched = searched_copy(point, settings)
    refining = REFINING_PASSES * _seconds_a_pass(refined_copy(point, settings), settings) * (searched is not point)
    return settings["adversary"] * (EVOLUTION_PASSES * _seconds_a_pass(searched, settings) + refining)


def seconds_at(point: Point, settings: Settings) -> float:
    a_pass = _seconds_a_pass(point, settings)
    if settings["kind"] == "gap-grid":
        return a_pass * math.comb(len(settings["gaps"]) + point.arms - 1, point.arms)
    if settings["kind"] == "fixed-gaps":
        return a_pass * len(settings["gaps"])
    families = families_of(point.shape, settings) if point.family == RACE else [point.family]
    passes = 1 + len(families) * settings["search_share"] * GAPS_LOOKED_AT + (len(families) - 1) / 4
    return passes * a_pass + (_hunting_seconds(point, settings) if HUNTED in families else 0)
