"""One call of Snakemake: the little that needs its `workflow` object, but for the display."""

from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from ..settings.files import ConfigError
from ..settings.loading import check_target, load_settings
from .display import Display
from .locking import lock_files
from .plan import Plan
from .provenance import describe, differs_from_shards, why_outdated


class Run:
    def __init__(self, workflow: Any) -> None:
        self.workflow = workflow
        try:  # the files are read afresh, since Snakemake reads `0500` as 320
            self.plan = Plan(load_settings(workflow.config_settings.config, workflow.overwrite_configfiles))
        except ConfigError as error:
            raise WorkflowError(str(error)) from None
        self.display = Display(workflow, self.plan)

    def provenance(self) -> str:
        return describe(map(self.plan.shard, self.plan.experiments)) if self.workflow.is_main_process else ""

    def goal(self, target: str) -> list[str]:
        """For a target that is named on the command line."""
        try:
            check_target(target, self.plan.settings)
        except ConfigError as error:
            raise WorkflowError(str(error)) from None
        return self.plan.goal(target)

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
        """Likewise, for a table that is not what its shards hold."""
        table = self.plan.table(wildcards.table)
        if differs_from_shards(table, self.plan.shards(wildcards.table)):
            self.workflow.dag.forcefiles.add(table)
        return []

    def start(self) -> None:
        jobs = list(self.workflow.dag.needrun_jobs())
        read, written = (file for job in jobs for file in job.input), (file for job in jobs for file in job.output)
        if busy := lock_files(map(str, read), map(str, written)):
            raise WorkflowError(f"another run is using {busy}: wait for it, or give this one its own `output`")
        self.display.start()
