from typing import Any

from thresholding_bandits.study.jobs.storage import log_to, write_table
from thresholding_bandits.study.tables import read_named
from thresholding_bandits.study.targets import DERIVED

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
table = DERIVED[snakemake.wildcards.table].make(read_named(snakemake.input.tables))
write_table(snakemake.output[0], table.to_dict("records"))
