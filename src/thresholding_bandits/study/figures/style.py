"""The one style, and the marks that every figure is drawn with."""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.transforms import offset_copy

from ...theory.rates import log_of
from ..tables import BAND, unit_of

PAGE_WIDTH = 6.75  # in inches. Layouts are for this width, and have fewer columns on a narrower figure.
# Applied only while a figure is made and saved, so that a user's own settings are left as they were.
STYLE = {
    **sns.axes_style("ticks"),
    **sns.plotting_context("paper"),
    **dict.fromkeys(("axes.labelsize", "axes.titlesize"), "medium"),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize", "legend.fontsize"), "small"),
    "font.size": 8.5,
    "figure.figsize": (PAGE_WIDTH, PAGE_WIDTH),
    "savefig.dpi": 200,
    "axes.prop_cycle": cycler(color=sns.color_palette("colorblind")),
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.major.size": 3,
    "ytick.major.size": 3,
    "xtick.minor.size": 1.5,
    "ytick.minor.size": 1.5,
    "pdf.fonttype": 42,
}
PALETTE = [f"C{number}" for number in range(10)]  # by their place in the cycle, so that a user's style sets them
GREY = "0.35"
MOST_SQUEEZE = 0.85  # a panel may be this much narrower than on a whole page, before its row is broken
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
    "mtb-no-backtracking": ("MTB without backtracking", 7, "X"),
    "ctb-linear-sets": ("CTB with linear sets", 7, "X"),
    "utb-uniform-sampling": ("UTB with uniform sampling", 7, "X"),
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


def figure_width() -> float:
    return float(rcParams["figure.figsize"][0])


def columns_that_fit(columns: int) -> int:
    """Of a row of panels that fills a page. It divides their number, so that no row is left short."""
    room = figure_width() / (MOST_SQUEEZE * PAGE_WIDTH) * columns
    return max(each for each in range(1, columns + 1) if each == 1 or (columns % each == 0 and each <= room))


def blank_figure(height: float) -> Figure:
    return Figure(figsize=(figure_width(), height), layout="constrained")


def panels(rows: int, columns: int, height: float, legend_height: float = 0.0) -> tuple[Figure, list[Axes]]:
    """The heights, in inches, are for a whole page. A row that is too wide goes on below, at the same height."""
    lines_a_row = columns // columns_that_fit(columns)
    figure = blank_figure(height * lines_a_row + legend_height * PAGE_WIDTH / figure_width())
    return figure, list(figure.subplots(rows * lines_a_row, columns // lines_a_row, squeeze=False).flat)


def four_panels(
    height: float = 5.2, rows: int = 2, legend_height: float = 0.0
) -> tuple[Figure, list[tuple[Axes, str, str]]]:
    """A panel for each shape, with the paper's algorithm for it."""
    figure, axes = panels(rows, 4 // rows, height, legend_height)
    for axis, shape in zip(axes, PAPER):
        axis.set_title(TITLES[shape])
    return figure, [(axis, *pair) for axis, pair in zip(axes, PAPER.items())]


def in_maths(growth: str) -> str:
    return growth.replace("log", r"\,\log").removeprefix(r"\,")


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


def factor_values(factor: str, log2_arms: Any) -> Any:
    return np.exp(log_of(factor, log2_arms))


def factor_axis(axis: Axes, factor: str, log2_arms: Any, most_ticks: int = 4) -> None:
    """The data are a factor of K on a log scale, so that a power of it is a straight line, and the ticks say K."""
    sizes = np.unique(log2_arms)
    places = log_of(factor, sizes)
    wanted = np.linspace(places.min(), places.max(), most_ticks)
    sizes = np.unique(sizes[np.abs(places - wanted[:, None]).argmin(axis=1)])
    axis.set_xscale("log")
    labels = [f"$2^{{{size:g}}}$" if size == int(size) else f"{2**size:.4g}" for size in sizes]
    axis.set_xticks(factor_values(factor, sizes), labels)
    axis.set_xticks([], minor=True)
    axis.set_xlabel("arms $K$" if factor == "K" else f"$K$, spaced by ${in_maths(factor)}$")


def legend_under(axis: Axes, columns: int = 1) -> None:
    below_label = offset_copy(axis.transAxes, cast(Figure, axis.figure), y=-3.2 * rcParams["font.size"], units="points")
    axis.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below_label, ncols=columns, columnspacing=0.8
    )


def key_below(figure: Figure, entries: Mapping[str, Any]) -> None:
    """One legend for all panels, where it can hide nothing, in as many columns as fit."""
    for columns in range(len(entries), 0, -1):
        key = figure.legend(
            list(entries.values()), list(entries), loc="outside lower center", ncols=columns, columnspacing=1.2
        )
        if columns == 1 or key.get_window_extent().width <= 0.98 * figure.bbox.width:
            return
        key.remove()


def legend_below(figure: Figure, note: str | None = None) -> None:
    """The key to all that is labelled in the panels. A note explains hollow triangles."""
    entries = {label: handle for axis in figure.axes for handle, label in zip(*axis.get_legend_handles_labels())}
    if note:
        entries[note] = Line2D([], [], color=GREY, marker="v", markerfacecolor="none", linestyle="")
    key_below(figure, entries)


def exponent(fit: Any) -> str:
    return f"{fit.estimate:.3f} [{fit.low:.3f}, {fit.high:.3f}]".replace("-", "−")
