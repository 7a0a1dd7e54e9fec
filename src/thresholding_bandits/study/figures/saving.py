"""Draws a figure in the project's style, and saves it as the same bytes each time."""

import io
from collections.abc import Callable, Iterable, Sequence

import matplotlib.style
from matplotlib import rcParams
from matplotlib.figure import Figure

from ..storage import write_whole
from ..tables import Tables
from .style import STYLE

NO_DATES: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "png": {}, "svg": {"Date": None}}
# Whatever the style: a figure is exactly as wide as was asked, and an SVG's names are the same each time.
FIXED = {"savefig.bbox": "standard", "svg.hashsalt": "thresholding-bandits"}


def draw_and_save(
    draw: Callable[[Tables], Figure],
    tables: Tables,
    paths: Iterable[str],
    styles: Sequence[str] = (),
    width: float | None = None,
) -> None:
    """`styles` are laid over ours, and last only for this call."""
    with matplotlib.style.context(["default", STYLE, *styles, FIXED]):
        if width:
            rcParams["figure.figsize"] = (width, width)
        figure = draw(tables)
        for path in paths:
            kind, content = path.rpartition(".")[2], io.BytesIO()
            figure.savefig(content, format=kind, metadata=NO_DATES[kind])
            figure.set_layout_engine("none")  # laying out costs as much as drawing, and once is enough
            write_whole(path, content.getvalue())
