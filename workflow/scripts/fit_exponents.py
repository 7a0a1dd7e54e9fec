from typing import Any

from thresholding_bandits.study.fits.power_laws import fit_all
from thresholding_bandits.study.jobs.storage import log_to, write_table
from thresholding_bandits.study.tables import read_stacked

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
params = snakemake.params
rows = fit_all(read_stacked(snakemake.input.tables), params.fits, params.seed, params.resamples)
write_table(snakemake.output[0], rows)
