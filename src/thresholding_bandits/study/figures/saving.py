"""Saves a figure as the same bytes each time."""

import io
from collections.abc import Iterable

from matplotlib.figure import Figure

from ..jobs.storage import write_whole

NO_DATES: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "png": {}}


def save(figure: Figure, paths: Iterable[str]) -> None:
    for path in paths:
        kind, content = path.rpartition(".")[2], io.BytesIO()
        figure.savefig(content, format=kind, dpi=180, metadata=NO_DATES[kind])
        figure.set_layout_engine("none")  # laying out costs as much as drawing, and once is enough
        write_whole(path, content.getvalue())
