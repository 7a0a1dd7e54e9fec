"""Runs the jobs that Snakemake starts: on the pool of this process, or on one in the rule's conda environment."""

import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Any

from ...engine.sources import PACKAGE
from ..steps import run_experiment
from . import logs
from .dependencies import experiment_sources
from .edits import Watch
from .job import Job, JobFailed, Timing
from .pool import ENVIRONMENT, Pool
from .worker import prepare, take_step

# The environment has our libraries, and borrows this very copy of the package.
START = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve; serve(int(sys.argv[2]))"


class Runner:
    def __init__(self, cores: int) -> None:
        self.pool, self.watch = Pool(cores), Watch()
        self.timings: dict[str, list[Timing]] = {}  # by the job's log

    def run(self, step: str, log: str, code: list[str], arguments: dict[str, Any]) -> None:
        """Call `steps.STEP.run`. An experiment is shared among the workers, and any other step goes to one of them."""
        shared = step == "run_experiment"
        job = Job(
            self.pool, log, self.watch.marks(experiment_sources(arguments["recipe"]["settings"]) if shared else code)
        )
        self.timings[log] = job.timings
        try:
            if shared:
                run_experiment.run(job, **arguments)
            else:
                job.submit(partial(take_step, step, arguments)).result()
        except Exception as error:
            failure = job.failed(error)
            job.write(logs.failure_note(str(failure)))
            raise failure from None


def python_of(conda_env: str) -> str:
    """It is in `bin`, but on Windows at the top."""
    folder = Path(conda_env).absolute()
    places = (folder / "bin" / "python", folder / "python.exe")
    if not (python := next(filter(Path.is_file, places), None)):
        raise JobFailed(f"the conda environment {folder} has no Python")
    return str(python)


def run_in_conda(conda_env: str, cores: int, step: str, log: str, code: list[str], arguments: dict[str, Any]) -> None:
    command = [python_of(conda_env), "-c", START, str(PACKAGE.parent), str(os.getpid())]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | ENVIRONMENT
    asked = json.dumps([cores, step, log, code, arguments]).encode()
    with Path(log).open("ab") as file:
        ended = subprocess.run(command, input=asked, stdout=file, stderr=file, env=environment, check=False)
    if ended.returncode:
        raise JobFailed(logs.cause(log) or logs.last_lines(log) or f"its process ended with status {ended.returncode}")


def serve(parent: int) -> None:
    prepare(parent)
    cores, *job = json.load(sys.stdin)
    try:
        Runner(cores).run(*job)
    except JobFailed:
        sys.exit(1)
