from typing import Any

from ..jobs.provenance import read_shards
from ..storage import write_table


def run(shards: list[str], recipes: list[dict[str, Any]], csv: str) -> None:
    write_table(csv, read_shards(shards, recipes))
