from typing import Any

from thresholding_bandits.study.fits.check import check_verdicts
from thresholding_bandits.study.jobs.storage import log_to

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
check_verdicts(str(snakemake.input.table), snakemake.params.recorded)
