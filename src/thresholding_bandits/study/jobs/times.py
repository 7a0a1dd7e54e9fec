"""Records how long each piece of a run took, and what waited for what. benchmarks/cores.py reads it."""

import json
import time
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import psutil

from .job import Timing
from .storage import write_whole
from .worker import peak_megabytes


class Times:
    def __init__(self, jobs: Sequence[Any], cores: int) -> None:
        """`jobs` are those that Snakemake is about to run."""
        made_by = {str(file): job.jobid for job in jobs for file in job.output}
        self.jobs = {
            job.jobid: {
                "log": str(next(iter(job.log), "")),
                "priority": job.priority,
                "needs": sorted({made_by[file] for file in map(str, job.input) if file in made_by}),
            }
            for job in jobs
        }
        self.cores, self.began = cores, psutil.Process().create_time()
        self.seconds_to_plan, self.own_seconds_at_start = time.time() - self.began, time.process_time()

    def write(self, folder: str, timings: Mapping[str, Sequence[Timing]], succeeded: bool) -> None:
        record = {
            "cores": self.cores,
            "succeeded": succeeded,
            "seconds": time.time() - self.began,
            "seconds_to_plan": self.seconds_to_plan,
            "seconds_to_direct": time.process_time() - self.own_seconds_at_start,
            "megabytes": max([peak_megabytes(), *(piece.megabytes for job in timings.values() for piece in job)]),
            "jobs": {number: job | {"pieces": timings.get(job["log"], [])} for number, job in self.jobs.items()},
        }
        write_whole(Path(folder, f"{datetime.now():%Y-%m-%dT%H%M%S}.json"), json.dumps(record))
