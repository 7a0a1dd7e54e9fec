"""The headline: the four shapes in their order, and for each what is proven beside what was found."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...theory.rates import GROWTH, rate
from ..fits.brackets import best_ceilings, worst_by_arms
from ..products import made_from
from ..tables import BAND, Tables
from .style import GREY, PAGE_WIDTH, PAPER, SCALED, TITLES, arms_axis, look, plain_log_y, unnamed

FLOOR: dict[str, Any] = {"linewidth": 1.6}
CEILING: dict[str, Any] = {"linewidth": 1.6, "linestyle": (0, (4, 1.5))}
FOUND: dict[str, Any] = {"linewidth": 0.8, "linestyle": ":", "markersize": 3.5}
# Where each shape's name stands: the curve at whose end it is, then its offset and alignment.
NAME_PLACES = {
    "any": ("regret", (6, 0), "left", "center"),
    "unimodal": ("regret", (6, 0), "left", "center"),
    "increasing": ("regret", (8, 6), "right", "bottom"),
    "concave": ("floor", (4, -12), "right", "top"),
}


def _floor_and_found(axis: Axes, shape: str, rows: pd.DataFrame, unit: pd.Series | float) -> None:
    style = unnamed(PAPER[shape])
    axis.plot(rows.log2_arms, rows.floor / unit, color=style["color"], **FLOOR)
    axis.errorbar(rows.log2_arms, rows.regret / unit, BAND * rows.stderr / unit, **FOUND, **style)


def _ordering(axis: Axes, measured: dict[str, pd.DataFrame]) -> None:
    for shape, rows in measured.items():
        _floor_and_found(axis, shape, rows, 1.0)
        curve, offset, ha, va = NAME_PLACES[shape]
        end, colour = rows.iloc[-1], tuple(0.75 * part for part in look(PAPER[shape])["color"])
        axis.annotate(
            TITLES[shape], (end.log2_arms, end[curve]), offset, textcoords="offset points", ha=ha, va=va, color=colour
        )
    axis.set(ylabel=SCALED, title="The four shapes in order", yscale="log")
    axis.yaxis.set_major_formatter(lambda value, _: f"{value:,g}")
    axis.margins(x=0.08)
    arms_axis(axis)


def _proven_range(axis: Axes, shape: str, rows: pd.DataFrame, proven: pd.DataFrame) -> None:
    colour, unit = look(PAPER[shape])["color"], rate(shape, proven.log2_arms, 1)
    axis.fill_between(proven.log2_arms, proven.floor / unit, proven.ceiling / unit, color=colour, alpha=0.2, lw=0)
    axis.plot(proven.log2_arms, proven.ceiling / unit, color=colour, **CEILING)
    _floor_and_found(axis, shape, rows, rate(shape, rows.log2_arms, 1))
    growth = GROWTH[shape].replace("log", r"\,\log")
    axis.set(title=TITLES[shape], ylabel=rf"regret / $\sigma\sqrt{{{growth}/T}}$")
    arms_axis(axis)
    axis.set_xlabel("arms $K$")
    axis.margins(y=0.12)
    plain_log_y(axis)


@made_from(
    "frontier",
    "ceilings",
    caption="Theorems 1 to 4. Each shape's minimax regret is proven to lie in the shaded range, between a floor for "
    "every strategy and the least ceiling of a proven algorithm. The points are the worst cases found for the "
    "recommended algorithms, which are no bounds. Floors and points are for Gaussian noise, and ceilings for any "
    "sub-Gaussian noise, at T = 10¹⁰ or less. Bars are 95 % intervals.",
)
def brackets(tables: Tables) -> Figure:
    found = {shape: worst_by_arms(tables["frontier"], shape, f"best-{shape}") for shape in PAPER}
    measured = {shape: rows for shape, rows in found.items() if len(rows)}
    figure = Figure(figsize=(1.2 * PAGE_WIDTH, 4.6), layout="constrained")
    mosaic = [["order", "any", "unimodal"], ["order", "increasing", "concave"]]
    axes = figure.subplot_mosaic(mosaic, width_ratios=[1.35, 1, 1])  # type: ignore[arg-type]
    _ordering(axes["order"], measured)
    for shape, rows in measured.items():
        _proven_range(axes[shape], shape, rows, best_ceilings(tables["ceilings"], shape))
    key = {
        "proven floor": Line2D([], [], color=GREY, **FLOOR),
        "proven ceiling": Line2D([], [], color=GREY, **CEILING),
        "the minimax regret is between": Patch(color=GREY, alpha=0.2, linewidth=0),
        "worst case found (no bound)": Line2D([], [], color=GREY, marker="o", **FOUND),
    }
    figure.legend(list(key.values()), list(key), loc="outside lower center", ncols=4, handlelength=2.5, fontsize=8.5)
    return figure
