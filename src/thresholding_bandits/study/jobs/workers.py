"""Hands each job that Snakemake starts to an idle worker process. Snakemake decides how many run at once."""

import atexit
import json
import os
import signal
import subprocess
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...engine.sources import PACKAGE
from . import logs

# A worker takes this very copy of the package, and the libraries of its own environment.
START = f"""
import importlib.machinery, importlib.util, sys
folder, parent = sys.argv[1:]
sys.path.append(folder)
spec = importlib.machinery.PathFinder.find_spec("{PACKAGE.name}", [folder])
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
from {__package__}.worker import serve
serve(int(parent))
"""
# Sums that a library splits among threads would depend on the number of cores.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
FOR_SNAKEMAKE_ONLY = ("code", "after", "caption")

_idle: defaultdict[str | None, list[Any]] = defaultdict(list)


class JobFailed(Exception):
    pass


def _start(conda_env: str | None, log: str) -> Any:
    python, environment = sys.executable, os.environ | ONE_THREAD | {"PYTHONIOENCODING": "utf-8"}
    if conda_env:
        python = str(Path(conda_env, "bin", "python").absolute())
        environment.pop("PYTHONPATH", None)
    command = [python, "-P", "-c", START, str(PACKAGE.parent), str(os.getpid())]
    with Path(log).open("ab") as errors:
        pipe = subprocess.PIPE
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=errors, env=environment, text=True)


def _borrow(conda_env: str | None, log: str) -> Any:
    with suppress(IndexError):
        while (worker := _idle[conda_env].pop()).poll() is not None:
            worker.communicate()
        return worker
    return _start(conda_env, log)


def _ask(worker: Any, job: dict[str, Any]) -> str:
    with suppress(BrokenPipeError):
        print(json.dumps(job), file=worker.stdin, flush=True)
    return worker.stdout.readline().strip()


def _note_death(worker: Any, log: str) -> None:
    worker.communicate()
    status = worker.returncode
    how = f"was ended by {signal.Signals(-status).name}" if status < 0 else f"ended with status {status}"
    hint = logs.last_line(log)[:200] if status > 0 else "It may have run out of memory." if "KILL" in how else ""
    with Path(log).open("a", encoding="utf-8") as file:
        file.write(logs.failure_note(f"its process {how}. {hint}"))


def run_step(step: str, conda_env: str | None, log: Any, *named: Any, **more: Any) -> None:
    """Call `steps.STEP.run` with a rule's named inputs, outputs and params, in the rule's environment."""
    arguments = {name: value for each in named for name, value in each.items() if name not in FOR_SNAKEMAKE_ONLY}
    worker = _borrow(conda_env, log[0])
    answer = _ask(worker, {"step": step, "folder": str(Path.cwd()), "log": log[0], "arguments": arguments | more})
    if answer:
        _idle[conda_env].append(worker)
    else:
        _note_death(worker, log[0])
    if answer != "done":
        raise JobFailed(logs.cause(log[0]))


@atexit.register
def _stop_all() -> None:
    workers = [worker for each in _idle.values() for worker in each]
    for worker in workers:
        worker.stdin.close()
    for worker in workers:
        worker.wait()
