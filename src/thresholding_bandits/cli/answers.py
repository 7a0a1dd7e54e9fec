"""The answer of `find`: in words, as JSON, and as a figure."""

import math
import os
import textwrap
from pathlib import Path
from typing import Any

from .. import checks
from ..interface.result import Result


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


def draw(result: Result, figure: Any, path: Path, title: str | None, x_label: str | None) -> None:
    axis = result.plot(figure.subplots())
    if title:
        axis.set_title(textwrap.fill(title, 80, max_lines=3), fontsize="medium", parse_math=False)
    if x_label:
        axis.set_xlabel(x_label)
    figure.savefig(path, dpi=150)


def finite_or_null(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None


def as_object(result: Result, setups: int, doubt: str | None) -> dict[str, Any]:
    sure = result.certificate()
    certificate = {
        "above": [] if doubt else list(sure.above),
        "below": [] if doubt else list(sure.below),
        "regret": None if doubt else finite_or_null(sure.regret),
        "delta": sure.delta,
        "approximate": sure.approximate,
    }
    return {
        "above": list(result.above),
        "pulls": result.pulls,
        "skipped": list(result.skipped),
        "undecided": list(result.undecided),
        "certificate": certificate,
        "warnings": [*result.warnings, *filter(None, [doubt])],
        "threshold": result.threshold,
        "capped": result.capped,
        "setups": setups,
    }


def change_as_object(change: Any) -> dict[str, Any]:
    return {
        "verdict": change.verdict,
        "size": [*map(finite_or_null, change.size)],
        "before": finite_or_null(change.before),
        "after": finite_or_null(change.after),
        "rest": [list(stretch) for stretch in change.rest],
    }
