from ..ledger.claims import judge_all
from ..pages.ledger import ledger_page
from ..pages.results import results_page
from ..storage import write_table, write_whole
from ..tables import read_named


def run(tables: list[str], csv: str, ledger: str, results: str, figure_format: str) -> None:
    evidence = read_named(tables)
    claims = judge_all(evidence)
    write_table(csv, claims)
    write_whole(ledger, ledger_page(claims))
    write_whole(results, results_page(evidence, figure_format))
