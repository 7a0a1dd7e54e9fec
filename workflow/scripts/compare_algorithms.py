from typing import Any

from thresholding_bandits.study.figures.custom import comparison
from thresholding_bandits.study.figures.saving import save
from thresholding_bandits.study.fits.custom import beside_ours
from thresholding_bandits.study.jobs.storage import log_to, read_shards, write_table

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
output = snakemake.output
tables = beside_ours(read_shards(snakemake.input.shards), snakemake.params.seed, snakemake.params.resamples)
for name, table in tables.items():
    write_table(output[name], table.to_dict("records"))
save(comparison(tables), [output.png, output.pdf])
