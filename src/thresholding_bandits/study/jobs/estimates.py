"""Roughly how long each job takes on one core. It orders the jobs and gives the time left, and changes no result."""

import math
from collections.abc import Mapping

from ..experiments.measurements import MEASUREMENTS
from ..experiments.points import Settings
from ..experiments.shards import pieces_of

STEP_SECONDS = {"draw_figure": 3.0, "compare_algorithms": 4.0, "judge_claims": 1.0, "derive_table": 0.5}
OTHER_STEP_SECONDS = 0.1
SECONDS_TO_COMPILE = 4.0
SECONDS_A_CLUSTER_CORE = 30  # less work than this would not repay a core's start
MOST_CLUSTER_CORES = 8  # few clusters have no node of this size
SLOWEST_MACHINE = 10


def seconds_by_experiment(experiments: Mapping[str, Settings]) -> dict[str, float]:
    """An algorithm is compiled by its longest experiment. So that one starts early, and the others need not wait."""
    seconds = {name: sum(piece.seconds for piece in pieces_of(settings)) for name, settings in experiments.items()}
    compiled: set[str] = set()
    for name in sorted(seconds, key=seconds.__getitem__, reverse=True):
        if experiments[name]["kind"] in MEASUREMENTS:
            seconds[name] += SECONDS_TO_COMPILE * len(set(experiments[name]["algorithm"]) - compiled)
            compiled.update(experiments[name]["algorithm"])
    return seconds


def cores_to_ask(settings: Settings, seconds: float) -> int:
    return settings.get("threads") or min(MOST_CLUSTER_CORES, 1 + int(seconds / SECONDS_A_CLUSTER_CORE))


def minutes_to_ask(settings: Settings, seconds: float) -> int:
    """A cluster ends a job that overruns, so ask for plenty."""
    uncompiled = 240 if "file" in settings else 0  # a user's algorithm may have to run in Python
    return max(uncompiled, 15 + math.ceil(SLOWEST_MACHINE * seconds / 60))
