from pathlib import Path
from typing import Any

from ..figures.custom import comparison
from ..figures.saving import draw_and_save
from ..fits.custom import beside_ours
from ..jobs.provenance import read_shards
from ..storage import write_table


def run(
    shards: list[str],
    recipes: list[dict[str, Any]],
    seed: int,
    resamples: int,
    look: dict[str, Any],
    png: str,
    pdf: str,
    csvs: list[str],
) -> None:
    tables = beside_ours(read_shards(shards, recipes), seed, resamples)
    for csv in map(Path, csvs):
        write_table(csv, tables[csv.stem].to_dict("records"), f"custom/{csv.stem}")
    draw_and_save(comparison, tables, [png, pdf], look["styles"], look["width"])
