from pathlib import Path

from ..figures.saving import save
from ..tables import read_named
from ..targets import FIGURES


def run(tables: list[str], png: str, pdf: str) -> None:
    save(FIGURES[Path(png).stem].make(read_named(tables)), [png, pdf])
