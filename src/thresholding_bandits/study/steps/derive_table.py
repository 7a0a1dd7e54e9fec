from pathlib import Path

from ..storage import write_table
from ..tables import read_named
from ..targets import DERIVED


def run(tables: list[str], csv: str) -> None:
    write_table(csv, DERIVED[Path(csv).stem].make(read_named(tables)).to_dict("records"))
