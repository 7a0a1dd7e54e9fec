"""Format 1, for a search for a threshold: a row for each batch or skip."""

import math
from typing import Any

from .layout import SKIPPED, Cells, Layout

Entry = tuple[int, int, float | None]  # arm, n and mean; a skip has no mean


def _entry(cells: Cells) -> Entry:
    if cells.row["mean"].lower() == SKIPPED:
        return cells.whole("arm"), 0, None
    mean, n = cells.number("mean"), cells.whole("n")
    if not (n and (math.isfinite(mean) or n == 1)):
        raise ValueError("n must be 1 or more, and the mean finite")
    return cells.whole("arm"), n, mean


def _cells(entry: Entry) -> dict[str, Any]:
    arm, n, mean = entry
    return {"arm": arm, "n": n, "mean": SKIPPED if mean is None else mean}


BATCHES = Layout(1, "a search for a threshold", ("arm", "level", "n", "mean"), frozenset(), ("mean",), _entry, _cells)
