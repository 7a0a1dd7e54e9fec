"""Writes files, each whole or not at all, and tables as the same bytes for the same numbers."""

import csv
import io
import math
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .columns import ordered


def write_whole(path: str | Path, content: str | bytes) -> None:
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _cell(value: Any) -> str:
    if isinstance(value, np.generic):  # pandas 2 hands over numpy's booleans where pandas 3 gives Python's
        value = value.item()
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool | str):
        return str(value)
    if abs(value) <= 10**18 and value == int(value):
        return str(int(value))
    return f"{value:.7g}"


def table_text(table: str, rows: Sequence[Mapping[str, Any]]) -> str:
    """The table's name decides the order of its columns."""
    used = dict.fromkeys(column for row in rows for column, value in row.items() if _cell(value))
    columns = ordered(table, used)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [columns, *([_cell(row.get(each)) for each in columns] for row in rows)]
    )
    return text.getvalue()


def write_table(path: str | Path, rows: Sequence[Mapping[str, Any]], table: str | None = None) -> None:
    write_whole(path, table_text(table or Path(path).stem, rows))
