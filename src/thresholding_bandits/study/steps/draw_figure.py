from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..figures.saving import draw_and_save
from ..tables import read_named
from ..targets import FIGURES


def run(tables: list[str], look: dict[str, Any], shown: str, others: Sequence[str] = ()) -> None:
    paths = [shown, *others]
    draw_and_save(FIGURES[Path(shown).stem].make, read_named(tables), paths, look["styles"], look["width"])
