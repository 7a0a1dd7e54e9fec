"""The answer of `find`: in words, as JSON, and as a figure."""

import json
import math
import os
import textwrap
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from .. import checks
from ..changes.result import ChangeResult
from ..interface.result import Result

ITEMS_A_PIECE = 2**16


def blank_figure(path: Path, journal: Path | None) -> Any:
    """Made before any sample is taken, so that a mistake costs none."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ValueError("--plot needs matplotlib: install this package with its [plot] extra") from None
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    checks.one_of("file type for --plot", path.suffix[1:], figure.canvas.get_supported_filetypes())
    if path.is_dir() or not os.access(path.parent, os.W_OK):
        raise ValueError(f"--plot {path} can't be written: is its folder there?")
    if journal and path.resolve() == journal.resolve():
        raise ValueError("--plot and --journal must be different files")
    return figure


def draw(result: Result | ChangeResult, figure: Any, path: Path, title: str | None, x_label: str | None) -> None:
    axis = result.plot(figure.subplots())
    if title:
        axis.set_title(textwrap.fill(title, 80, max_lines=3), fontsize="medium", parse_math=False)
    if x_label:
        axis.set_xlabel(x_label)
    figure.savefig(path, dpi=150)


def finite_or_null(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None


def json_pieces(value: Any) -> Iterator[str]:
    """`json.dumps` a piece at a time, since millions of levels would not fit in memory as one list or one text."""
    if isinstance(value, dict):
        yield "{"
        for index, (key, item) in enumerate(value.items()):
            yield f"{', ' * bool(index)}{json.dumps(key)}: "
            yield from json_pieces(item)
        yield "}"
    elif isinstance(value, Sequence) and not isinstance(value, str):
        items, separator = iter(value), ""
        yield "["
        while piece := list(islice(items, ITEMS_A_PIECE)):
            yield separator + json.dumps(piece)[1:-1]
            separator = ", "
        yield "]"
    else:
        yield json.dumps(value)


def as_object(result: Result, doubt: str | None) -> dict[str, Any]:
    sure = result.certificate()
    certificate = {
        "above": [] if doubt else sure.above,
        "below": [] if doubt else sure.below,
        "regret": None if doubt else finite_or_null(sure.regret),
        "delta": sure.delta,
        "approximate": sure.approximate,
    }
    return {
        "above": result.above,
        "pulls": result.pulls,
        "skipped": list(result.skipped),
        "undecided": result.undecided,
        "certificate": certificate,
        "threshold": result.threshold,
        "capped": result.capped,
    }


def change_as_object(change: Any) -> dict[str, Any]:
    return {
        "verdict": change.verdict,
        "size": [*map(finite_or_null, change.size)],
        "before": finite_or_null(change.before),
        "after": finite_or_null(change.after),
        "rest": [list(stretch) for stretch in change.rest],
    }
