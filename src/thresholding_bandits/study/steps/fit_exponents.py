from typing import Any

from ..fits.power_laws import fit_all
from ..storage import write_table
from ..tables import read_stacked


def run(tables: list[str], fits: dict[str, Any], seed: int, resamples: int, csv: str) -> None:
    write_table(csv, fit_all(read_stacked(tables), fits, seed, resamples))
