# config → shards → tables → verdicts → figures. docs/workflow.md lists the targets.

from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

from thresholding_bandits.study.locations import PROJECT, WITNESSES
from thresholding_bandits.study.jobs.plan import Plan, sources
from thresholding_bandits.study.settings.reading import ConfigError
from thresholding_bandits.study.jobs.recovery import clear_after_kill
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.study.targets import DERIVED, FIGURES, FITS_TABLES, TARGETS

min_version("9.27")

try:
    SETTINGS = load_settings(config, workflow.overwrite_configfiles)
except ConfigError as error:
    raise WorkflowError(str(error)) from None
PLAN = Plan(SETTINGS)
config["provenance"] = PLAN.provenance()
ENVIRONMENT = str(PROJECT / "environment.yml")

# After a kill, the same command picks up where it stopped.
if workflow.is_main_process:
    clear_after_kill(Path(".snakemake"))


report: "workflow/report/overview.rst"


rule all:
    input:
        PLAN.goal(*SETTINGS["targets"]),


include: "workflow/rules/experiments.smk"
include: "workflow/rules/verdicts.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/targets.smk"
