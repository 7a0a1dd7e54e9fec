import time
from typing import Any

from ..experiments.points import Point, Row
from ..experiments.shards import run_experiment
from ..jobs.estimates import seconds_by_point
from ..jobs.logs import note_progress
from ..jobs.provenance import stamp_of, write_shard


def run(name: str, recipe: dict[str, Any], threads: int, shard: str) -> None:
    settings = recipe["settings"]
    stamp = stamp_of(settings)  # as this process finds things, which need not be as they were planned
    left, started = seconds_by_point(settings), time.monotonic()
    total = sum(left.values())

    def note(point: Point, rows: list[Row]) -> None:
        del left[point]
        note_progress(1 - sum(left.values()) / total, f"after {time.monotonic() - started:.1f} s: {rows}")

    write_shard(shard, stamp, run_experiment(name, settings, threads, note))
