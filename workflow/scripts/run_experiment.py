from typing import Any

from thresholding_bandits.study.experiments.shards import run_experiment
from thresholding_bandits.study.jobs.storage import log_to, write_shard

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
rows = run_experiment(snakemake.wildcards.name, snakemake.params.settings, snakemake.threads)
write_shard(snakemake.output[0], rows)
