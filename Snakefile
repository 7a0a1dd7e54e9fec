# config → shards → tables → verdicts → figures. docs/reproducing/workflow.md lists the targets.

from snakemake.utils import min_version

from thresholding_bandits.study.jobs.provenance import step_code
from thresholding_bandits.study.jobs.run import Run
from thresholding_bandits.study.locations import PROJECT, WITNESSES
from thresholding_bandits.study.settings.loading import excused_verdicts
from thresholding_bandits.study.targets import DERIVED, FIGURES, FITS_TABLES, TARGETS

min_version("9.27")

RUN = Run(workflow)
PLAN, SETTINGS = RUN.plan, RUN.plan.settings
ENVIRONMENT = str(PROJECT / "environment.yml")
# The longest job starts first, but for those that take a moment and that others wait for.
URGENT = 10**9
config["provenance"] = RUN.provenance()


report: "workflow/report/overview.rst"


onstart:
    RUN.start()


onsuccess:
    RUN.finish(succeeded=True)


onerror:
    RUN.finish(succeeded=False)


rule all:
    input:
        PLAN.goal(*SETTINGS["targets"]),


include: "workflow/rules/experiments.smk"
include: "workflow/rules/verdicts.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/targets.smk"
