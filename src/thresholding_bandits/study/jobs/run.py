"""One run of the workflow, as the Snakefile sees it: its plan, its hooks, and the locks on its files."""

import inspect
import json
import os
import shutil
import signal
import threading
import zlib
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import joblib
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger
from snakemake.utils import available_cpu_count

from ..settings.files import ConfigError
from ..settings.loading import check_target, load_settings
from .display import Display
from .plan import Plan, only_draws
from .provenance import describe, differs_from_shards, why_outdated
from .runner import Runner, Times, run_in_conda

LOCKS = Path(".snakemake") / "running"
FOR_SNAKEMAKE_ONLY = ("after", "caption")
WORKERS_BESIDE_A_CLUSTER = 2


def lock_files(read: Iterable[str], written: Iterable[str]) -> str | None:
    """Hold the files until this process ends. Returns one that another run holds, if there is any.

    Snakemake's own locks outlive a killed run. The operating system's, which are used here, don't.
    """
    try:
        import fcntl

        locks = os.open(LOCKS, os.O_CREAT | os.O_RDWR, 0o666)
        modes = dict.fromkeys(read, fcntl.LOCK_SH) | dict.fromkeys(written, fcntl.LOCK_EX)
        for file, mode in sorted(modes.items()):
            try:  # one byte of the lock file stands for each
                fcntl.lockf(locks, mode | fcntl.LOCK_NB, 1, zlib.crc32(bytes(Path(file).resolve())) >> 1)
            except (BlockingIOError, PermissionError):
                return file
    except (ImportError, OSError):  # Windows, or a file system without locks
        pass
    return None


def usable_cores(asked: int) -> int:
    """For `--cores all`, Snakemake counts the host's cores, though a container's CPU quota may allow fewer."""
    return min(asked, joblib.cpu_count()) if asked == available_cpu_count() else asked


def _launch_folder() -> Path:
    """Where Snakemake was started. It has moved to `--directory` by now, and only its callers remember from where."""
    handlers = (getattr(each.frame.f_locals.get("self"), "_workdir_handler", None) for each in inspect.stack(0))
    return Path(next((handler.olddir for handler in handlers if handler and handler.olddir), Path.cwd()))


def _locate_config_file(given: Any) -> None:
    """A relative `--config file=` that is not in the working folder is taken from the folder of the command."""
    named = Path(str(given.config.get("file", "")))
    if not named.exists() and (found := _launch_folder() / named).exists():
        given.config = {**given.config, "file": str(found)}
        given.config_args = [*given.config_args, f"file= {json.dumps(str(found))} "]  # for a cluster's jobs


class Run:
    def __init__(self, workflow: Any) -> None:
        self.workflow = workflow
        _locate_config_file(workflow.config_settings)
        try:  # the files are read afresh, since Snakemake reads `0500` as 320
            self.plan = Plan(load_settings(workflow.config_settings.config, workflow.config_settings.configfiles))
        except ConfigError as error:
            raise WorkflowError(str(error)) from None
        self.display = Display(workflow, self.plan)
        self._runner: Runner | None = None
        self._lock = threading.Lock()
        self._times: Times | None = None

    @cached_property
    def _shares_workers(self) -> bool:
        """Otherwise each experiment is a process of its own, on a cluster or under conda, with its own workers."""
        workflow = self.workflow
        return workflow.local_exec and not (workflow.remote_exec or workflow.deployment_settings.deployment_method)

    def threads(self, wildcards: Any) -> int:
        return 1 if self._shares_workers else self.plan.cores(wildcards.name)

    def runner(self, threads: int = 1) -> Runner:
        with self._lock:
            if not self._runner:
                if not self.workflow.is_main_process:
                    self._runner = Runner(threads)
                else:
                    is_local = self.workflow.local_exec
                    self._runner = Runner(usable_cores(self.workflow.cores) if is_local else WORKERS_BESIDE_A_CLUSTER)
            return self._runner

    def step(self, rule: str, conda_env: str | None, log: Any, threads: int, *named: Any) -> None:
        """Call `steps.RULE.run` with a rule's named inputs, outputs and params, in the rule's environment."""
        given = {name: value for each in named for name, value in each.items() if name not in FOR_SNAKEMAKE_ONLY}
        arguments = json.loads(json.dumps(given))  # as plain lists and strings, which a worker needs no Snakemake for
        code = arguments.pop("code", [])
        if conda_env:
            run_in_conda(conda_env, threads, rule, str(log[0]), code, arguments)
        else:
            self.runner(threads).run(rule, str(log[0]), code, arguments)

    def provenance(self) -> str:
        return describe(map(self.plan.shard, self.plan.experiments)) if self.workflow.is_main_process else ""

    def goal(self, target: str) -> list[str]:
        """For a target that is named on the command line."""
        try:
            check_target(target, self.plan.settings)
        except ConfigError as error:
            raise WorkflowError(str(error)) from None
        return self.plan.goal(target)

    def tables_to_wait_for(self, names: Sequence[str], output: str) -> list[str]:
        """An input function for a figure. If only `figures` is asked for, it is drawn anew and waits for no table."""
        if not only_draws(self.workflow, self.plan):
            return self.plan.tables(names)
        self.workflow.dag.forcefiles.add(output)
        return []

    def tables_to_draw(self, names: Sequence[str]) -> list[str]:
        return self.plan.existing_tables(names) if only_draws(self.workflow, self.plan) else self.plan.tables(names)

    def redo_if_outdated(self, wildcards: Any) -> list[str]:
        """An input function that adds no file. It marks the job as Snakemake marks one that was cut short."""
        shard, recipe = self.plan.shard(wildcards.name), self.plan.recipe(wildcards.name)
        # Under conda the jobs have other libraries than this process, and Snakemake watches their environment.
        with_versions = not self.workflow.deployment_settings.deployment_method
        if shard not in self.workflow.dag.forcefiles and (why := why_outdated(shard, recipe, with_versions)):
            logger.info(f"{shard} {why}, so a run will make it again.")
            self.workflow.dag.forcefiles.add(shard)
        return []

    def collect_if_changed(self, wildcards: Any) -> list[str]:
        """An input function that adds no file. It has a table collected again if it is not what its shards hold."""
        table = self.plan.table(wildcards.table)
        if differs_from_shards(table, self.plan.shards(wildcards.table)):
            self.workflow.dag.forcefiles.add(table)
        return []

    def start(self) -> None:
        jobs = list(self.workflow.dag.needrun_jobs())
        read, written = (file for job in jobs for file in job.input), (file for job in jobs for file in job.output)
        if busy := lock_files(map(str, read), map(str, written)):
            raise WorkflowError(f"another run is using {busy}: wait for it, or give this one its own `output`")
        asked = self.workflow.dag_settings
        for job in jobs if asked.forceall or asked.forcerun or asked.forcetargets else ():
            if job.rule.name == "run_experiment":  # a reason that no stamp shows holds for its finished tasks too
                shutil.rmtree(self.plan.tasks(job.wildcards.name), ignore_errors=True)
        if self._shares_workers:
            self._times = Times(jobs, usable_cores(self.workflow.cores))
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, self._interrupt)
        given = self.workflow.resource_settings
        self.display.start(given.nodes or usable_cores(given.cores or 1))

    def _interrupt(self, *_: Any) -> None:
        """Snakemake waits for its running jobs, so they must not go on to their next tasks."""
        if self._runner:
            self._runner.pool.interrupted = True
        raise KeyboardInterrupt

    def finish(self, succeeded: bool) -> None:
        if signal.getsignal(signal.SIGINT) == self._interrupt:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        self.display.finish()
        if self._times and self._runner:  # a failed check takes nothing from them
            self._times.write(self.plan.working("times"), self._runner.timings, succeeded)
