from typing import Any

from thresholding_bandits.study.figures.saving import save
from thresholding_bandits.study.jobs.storage import log_to
from thresholding_bandits.study.tables import read_named
from thresholding_bandits.study.targets import FIGURES

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
figure = FIGURES[snakemake.wildcards.figure].make(read_named(snakemake.input.tables))
save(figure, snakemake.output)
