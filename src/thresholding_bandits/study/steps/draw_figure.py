from pathlib import Path

from ..figures.saving import draw_and_save
from ..tables import read_named
from ..targets import FIGURES


def run(tables: list[str], png: str, pdf: str) -> None:
    draw_and_save(FIGURES[Path(png).stem].make, read_named(tables), [png, pdf])
