"""Carries out a rule, here or in its conda environment, and records how long each task took."""

import importlib
import json
import os
import subprocess
import sys
import time
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from ...engine.sources import PACKAGE
from ..experiments.shards import compilations, run_experiment
from ..storage import write_whole
from .job import Checkpoints, Job, JobFailed, TaskSharer, Timing
from .pool import ENVIRONMENT, WorkerPool, peak_megabytes, prepare
from .progress import failure_note, last_lines, logged_cause
from .provenance import SourceEdited, SourceWatch, experiment_sources, stamp_of, write_shard

# The environment has our libraries, and borrows this very copy of the package.
START = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve; serve(int(sys.argv[2]))"


class Times:
    """How long each task of a run took, and what waited for what. benchmarks/cores.py reads the record."""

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
            "megabytes": max([peak_megabytes(), *(task.megabytes for job in timings.values() for task in job)]),
            "jobs": {number: job | {"tasks": timings.get(job["log"], [])} for number, job in self.jobs.items()},
        }
        write_whole(Path(folder, f"{datetime.now():%Y-%m-%dT%H%M%S}.json"), json.dumps(record))


def _take_step(step: str, arguments: dict[str, Any]) -> None:
    importlib.import_module(f"..steps.{step}", __package__).run(**arguments)


def _share_experiment(job: Job, name: str, recipe: dict[str, Any], tasks: str, shard: str) -> None:
    """Run an experiment's tasks on the workers, keeping each in the folder `tasks` until the shard is written."""
    settings = recipe["settings"]
    stamp = stamp_of(settings)  # with the libraries of this process, which need not be those of the plan
    if stamp["code"] != recipe["code"]:
        raise SourceEdited("Its code")
    # Compiling comes first, or every worker would take a task, and then wait for the one that compiles.
    kernels = enumerate(compilations(settings).items())
    job.results([job.submit(compile_it, path=(0, index), kernel=kernel) for index, (kernel, compile_it) in kernels])
    checkpoints = Checkpoints(tasks, stamp)
    write_shard(shard, stamp, TaskSharer(job, checkpoints).follow(partial(run_experiment, name, settings), first=1))
    checkpoints.discard()


class Runner:
    """Takes any rule's job, from any of Snakemake's threads, and runs it on one shared pool."""

    def __init__(self, cores: int) -> None:
        self.pool, self.watch = WorkerPool(cores), SourceWatch()
        self.timings: dict[str, list[Timing]] = {}  # by the job's log

    def run(self, step: str, log: str, code: Collection[str], arguments: dict[str, Any]) -> None:
        """An experiment is shared among the workers. Any other rule is one call of `steps.RULE.run`, on one of them."""
        is_experiment = step == "run_experiment"
        sources = experiment_sources(arguments["recipe"]["settings"]) if is_experiment else code
        job = Job(self.pool, log, self.watch.marks(sources))
        self.timings[log] = job.timings
        try:
            if is_experiment:
                _share_experiment(job, **arguments)
            else:
                job.submit(partial(_take_step, step, arguments)).result()
        except Exception as error:
            failure = job.failed(error)
            job.write(failure_note(str(failure)))
            raise failure from None


def python_of(conda_env: str) -> str:
    """It is in `bin`, but on Windows at the top."""
    folder = Path(conda_env).absolute()
    places = (folder / "bin" / "python", folder / "python.exe")
    if not (python := next(filter(Path.is_file, places), None)):
        raise JobFailed(f"the conda environment {folder} has no Python")
    return str(python)


def run_in_conda(
    conda_env: str, cores: int, step: str, log: str, code: Collection[str], arguments: dict[str, Any]
) -> None:
    command = [python_of(conda_env), "-c", START, str(PACKAGE.parent), str(os.getpid())]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | ENVIRONMENT
    asked = json.dumps([cores, step, log, code, arguments]).encode()
    with Path(log).open("ab") as file:
        ended = subprocess.run(command, input=asked, stdout=file, stderr=file, env=environment, check=False)
    if ended.returncode:
        raise JobFailed(logged_cause(log) or last_lines(log) or f"its process ended with status {ended.returncode}")


def serve(parent: int) -> None:
    prepare(parent)
    cores, *job = json.load(sys.stdin)
    try:
        Runner(cores).run(*job)
    except JobFailed:
        sys.exit(1)
