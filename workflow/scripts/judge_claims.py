from typing import Any

from thresholding_bandits.study.jobs.storage import log_to, write_table, write_whole
from thresholding_bandits.study.ledger.claims import judge_all
from thresholding_bandits.study.pages.ledger import ledger_page
from thresholding_bandits.study.pages.results import results_page
from thresholding_bandits.study.tables import read_named

snakemake: Any = globals()["snakemake"]
log_to(snakemake.log[0])
tables = read_named(snakemake.input.tables)
claims = judge_all(tables)
write_table(snakemake.output.table, claims)
write_whole(snakemake.output.ledger, ledger_page(claims))
write_whole(snakemake.output.results, results_page(tables))
