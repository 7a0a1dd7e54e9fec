"""Draws a figure in the project's style, and saves it as the same bytes each time."""

import io
from collections.abc import Callable, Iterable

from matplotlib import rc_context
from matplotlib.figure import Figure

from ..storage import write_whole
from ..tables import Tables
from .style import STYLE

NO_DATES: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "png": {}}


@rc_context(STYLE)
def draw_and_save(draw: Callable[[Tables], Figure], tables: Tables, paths: Iterable[str]) -> None:
    figure = draw(tables)
    for path in paths:
        kind, content = path.rpartition(".")[2], io.BytesIO()
        figure.savefig(content, format=kind, dpi=180, metadata=NO_DATES[kind])
        figure.set_layout_engine("none")  # laying out costs as much as drawing, and once is enough
        write_whole(path, content.getvalue())
