"""Writes shards and tables, each whole or not at all, and the same bytes for the same numbers."""

import csv
import io
import json
import logging
import math
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

LEADING = (
    "claim",
    "fit",
    "experiment",
    "sweep",
    "shape",
    "algorithm",
    "family",
    "noise",
    "sigma",
    "log2_arms",
    "budget",
)


def write_whole(path: str | Path, content: str | bytes) -> None:
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.write_bytes(content.encode() if isinstance(content, str) else content)
    draft.replace(path)


def write_shard(path: str, rows: Sequence[Mapping[str, Any]]) -> None:
    write_whole(path, json.dumps(rows))


def read_shards(paths: Iterable[str]) -> list[dict[str, Any]]:
    return [row for path in paths for row in json.loads(Path(path).read_text())]


def _cell(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool | str):
        return str(value)
    if value == int(value) and abs(value) <= 10**18:
        return str(int(value))
    return f"{value:.7g}"


def write_table(path: str | Path, rows: Sequence[Mapping[str, Any]]) -> None:
    used = dict.fromkeys(column for row in rows for column, value in row.items() if _cell(value))
    columns = [*(column for column in LEADING if column in used), *(column for column in used if column not in LEADING)]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [columns, *([_cell(row.get(each)) for each in columns] for row in rows)]
    )
    write_whole(path, text.getvalue())


def log_to(path: str) -> None:
    """Send a job's records to its log, and its failure to both the log and the terminal."""
    package = logging.getLogger("thresholding_bandits")
    package.addHandler(logging.FileHandler(path, mode="w", encoding="utf-8"))
    package.setLevel(logging.INFO)
    package.propagate = False

    def report(*failure: Any) -> None:
        package.error("the job failed", exc_info=failure)
        sys.__excepthook__(*failure)

    sys.excepthook = report
