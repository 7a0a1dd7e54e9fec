from typing import Any

from thresholding_bandits.study.jobs.storage import log_to, read_shards, write_table

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
write_table(snakemake.output[0], read_shards(snakemake.input.shards))
