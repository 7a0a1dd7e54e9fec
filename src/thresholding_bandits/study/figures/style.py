"""The one style, and the marks that every figure is drawn with."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from ..tables import BAND, unit_of

PALETTE = sns.color_palette("colorblind")
# Applied only while a figure is made and saved, so that a user's own settings are left as they were.
STYLE = {
    **sns.axes_style("ticks"),
    **sns.plotting_context("paper"),
    "axes.prop_cycle": cycler(color=PALETTE),
    "legend.frameon": False,
    "legend.fontsize": 7.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "pdf.fonttype": 42,
}
GREY = "0.35"
PAGE_WIDTH = 7.2
PAPER = {"any": "uniform", "increasing": "mtb", "unimodal": "utb", "concave": "ctb"}
TITLES = {
    "any": "Unstructured",
    "increasing": "Monotone",
    "decreasing": "Decreasing",
    "unimodal": "Unimodal",
    "concave": "Concave",
}
# Each has its own marker too, so that no figure relies on colour alone.
LOOKS = {
    "uniform": ("Uniform", 0, "o"),
    "mtb": ("MTB", 1, "s"),
    "utb": ("UTB", 2, "^"),
    "ctb": ("CTB", 4, "D"),
    "moss-stage": ("its MOSS stage", 7, "v"),
    "bisection": ("bisection", 9, "v"),
    "lenient-unimodal": ("lenient (evidence only)", 7, "X"),
    "side-hedge": ("side-hedge", 5, "p"),
    "index-hedge": ("index-hedge", 5, "p"),
    "zoom-hedge": ("zoom-hedge", 5, "p"),
    "apt": ("APT", 7, "X"),
    "karp-kleinberg": ("Karp–Kleinberg", 7, "P"),
}
BANDS = " Bands are 95 % intervals."
SCALED = r"regret $\times \sqrt{T}/\sigma$"


def look(algorithm: str) -> dict[str, Any]:
    label, colour, marker = LOOKS.get(algorithm, (algorithm, 3, "*"))
    return {"label": label, "color": PALETTE[colour], "marker": marker}


def unnamed(algorithm: str) -> dict[str, Any]:
    """Its look, with no entry in the legend."""
    return look(algorithm) | {"label": None}


def panels(rows: int, columns: int, height: float) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(PAGE_WIDTH, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def four_panels() -> tuple[Figure, list[tuple[Axes, str, str]]]:
    """A panel for each shape, with the paper's algorithm for it."""
    figure, axes = panels(2, 2, 5.8)
    for axis, shape in zip(axes, PAPER):
        axis.set_title(TITLES[shape])
    return figure, [(axis, *pair) for axis, pair in zip(axes, PAPER.items())]


def band(axis: Axes, x: Any, y: Any, low: Any, high: Any, **style: Any) -> None:
    order = np.argsort(np.asarray(x), kind="stable")
    x, y, low, high = (np.asarray(each, dtype=float)[order] for each in (x, y, low, high))
    size = 6 if style.get("marker") == "*" else 3.5
    style = {"linewidth": 1, "markersize": size} | style
    (line,) = axis.plot(x, y, **style)
    axis.fill_between(x, low, high, color=line.get_color(), alpha=0.22, linewidth=0)


def regret_curve(axis: Axes, x: Any, rows: pd.DataFrame, unit: Any = 1.0, **style: Any) -> None:
    if len(rows):
        y, margin = rows.regret / unit, BAND * rows.stderr / unit
        band(axis, x, y, np.maximum(y - margin, 0), y + margin, **look(rows.algorithm.iloc[0]) | style)


def scaled_curve(axis: Axes, rows: pd.DataFrame, **style: Any) -> None:
    regret_curve(axis, rows.log2_arms, rows, unit_of(rows), **style)


def reference(axis: Axes, x: Any, y: Any, label: str | None, linestyle: str = ":", color: Any = GREY) -> None:
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if np.isfinite(y).any():
        order = np.argsort(x)
        axis.plot(x[order], y[order], linestyle=linestyle, color=color, linewidth=1, label=label, zorder=3)


def plain_log_y(axis: Axes) -> None:
    """A log axis that stays readable over less than a decade."""
    axis.set_yscale("log")
    low, high = axis.get_ylim()
    if high / low < 300:
        axis.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low > 6 else (1, 1.5, 2, 3, 4, 5, 7)))
        axis.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.yaxis.set_minor_formatter(NullFormatter())


def arms_axis(axis: Axes, logarithmic: bool = True) -> None:
    """The data are log₂ K, and the ticks say K."""
    if logarithmic:
        axis.set_xscale("log", base=2)
    else:
        axis.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axis.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"$2^{{{value:g}}}$"))
    axis.set_xlabel("arms $K$, on a log log scale" if logarithmic else "arms $K$")


def legend_under(axis: Axes, columns: int = 1) -> None:
    axis.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=columns, columnspacing=0.8, fontsize=7)


def legend_below(figure: Figure, note: str | None = None) -> None:
    """One legend for all panels, where it can hide nothing."""
    entries = {label: handle for axis in figure.axes for handle, label in zip(*axis.get_legend_handles_labels())}
    if note:
        entries[note] = Line2D([], [], color=GREY, marker="v", markerfacecolor="none", linestyle="")
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=min(len(entries), 5))


def exponent(fit: Any) -> str:
    return f"{fit.estimate:.3f} [{fit.low:.3f}, {fit.high:.3f}]".replace("-", "−")
