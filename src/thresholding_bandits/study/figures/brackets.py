"""The headline: four brackets on one plot."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...theory.floors import floor
from ...theory.rates import GROWTH
from ..fits.brackets import on_most_families, worst_by_arms
from ..products import made_from
from ..tables import BAND, Tables
from .style import GREY, PAGE_WIDTH, PAPER, SCALED, TITLES, arms_axis, look, unnamed

# Where each bracket's name stands: the edge and the share of the way along it, then its offset and alignment.
NAME_PLACES = {
    "any": ("regret", 1.0, (7, 0), "left", "center"),
    "unimodal": ("regret", 1.0, (7, 0), "left", "center"),
    "increasing": ("floor", 1.0, (8, 7), "right", "bottom"),
    "concave": ("floor", 0.3, (8, -4), "left", "top"),
}


def _shade(axis: Axes, shape: str, rows: pd.DataFrame, alpha: float) -> None:
    colour = look(PAPER[shape])["color"]
    axis.fill_between(rows.log2_arms, rows.floor, rows.regret, color=colour, alpha=alpha, linewidth=0)


def _bracket(axis: Axes, shape: str, rows: pd.DataFrame) -> None:
    style, thorough = unnamed(PAPER[shape]), on_most_families(rows)
    _shade(axis, shape, rows, 0.25)
    axis.plot(rows.log2_arms, rows.floor, color=style["color"], linewidth=1.6)
    errors = BAND * rows.stderr
    axis.errorbar(rows.log2_arms, rows.regret, errors, ls=":", lw=1, ms=3.5, markerfacecolor="white", **style)
    axis.plot(thorough.log2_arms, thorough.regret, linestyle="", markersize=3.5, zorder=3, **style)


def _name(axis: Axes, shape: str, rows: pd.DataFrame) -> None:
    edge, along, offset, ha, va = NAME_PLACES[shape]
    at = rows.iloc[round(along * (len(rows) - 1))]
    growth = GROWTH[shape].replace("log", r"\,\log")
    axis.annotate(
        rf"{TITLES[shape]}: $\sqrt{{{growth}/T}}$",
        (at.log2_arms, at[edge]),
        offset,
        textcoords="offset points",
        ha=ha,
        va=va,
        color=tuple(0.75 * part for part in look(PAPER[shape])["color"]),
    )


def _floor_carried_on(monotone: pd.DataFrame, log2_arms: pd.Series) -> pd.DataFrame:
    """The monotone floor is proven for every K, so it can follow the concave bracket to its end."""
    beyond = log2_arms[log2_arms > monotone.log2_arms.max()]
    floors = pd.DataFrame(
        {"log2_arms": beyond, "floor": [floor("increasing", 2 ** int(each)).regret for each in beyond]}
    )
    return pd.concat([monotone, floors]) if len(floors) else monotone


def _mark_crossing(axis: Axes, concave: pd.DataFrame, monotone: pd.DataFrame) -> None:
    """The first K measured at which the concave bracket lies wholly under the monotone one."""
    both = concave.merge(monotone, on="log2_arms", suffixes=("", "_monotone"))
    for row in both[both.regret + BAND * both.stderr < both.floor_monotone].head(1).itertuples():
        axis.annotate(
            f"concave is easier by $K = 2^{{{row.log2_arms:g}}}$",
            (row.log2_arms, row.regret),
            (10, -21),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=7.5,
            in_layout=False,
            color=GREY,
            arrowprops={"arrowstyle": "->", "color": GREY, "linewidth": 0.7, "shrinkB": 4},
        )


def _paper_panel(axis: Axes, measured: dict[str, pd.DataFrame], papers: dict[str, pd.DataFrame]) -> None:
    for shape, rows in measured.items():
        _shade(axis, shape, rows, 0.3)
    for shape, rows in papers.items():
        axis.plot(rows.log2_arms, rows.regret, linewidth=1, markersize=3.5, **look(PAPER[shape]))
    axis.set_title("The paper's, for scale")
    axis.legend(loc="center right", bbox_to_anchor=(1, 0.68), handlelength=1.5)


@made_from(
    "frontier",
    caption="Theorems 1 to 4. The minimax regret of each shape lies in its bracket: above a proven floor, and below "
    "the worst case found for the recommended algorithm. The second panel adds the paper's algorithms. "
    "Bars are 95 % intervals.",
)
def brackets(tables: Tables) -> Figure:
    def by_shape(algorithms: dict[str, str]) -> dict[str, pd.DataFrame]:
        found = {shape: worst_by_arms(tables["frontier"], shape, name) for shape, name in algorithms.items()}
        return {shape: rows for shape, rows in found.items() if len(rows)}

    measured, papers = by_shape({shape: f"best-{shape}" for shape in PAPER}), by_shape(PAPER)
    figure = Figure(figsize=(PAGE_WIDTH, 4.4), layout="constrained")
    widths = [1.75, 1] if papers else [1]
    axis, *beside = figure.subplots(1, len(widths), width_ratios=widths, squeeze=False).flat
    if {"concave", "increasing"} <= {*measured}:
        measured["increasing"] = _floor_carried_on(measured["increasing"], measured["concave"].log2_arms)
        _mark_crossing(axis, measured["concave"], measured["increasing"])
    for shape, rows in measured.items():
        _bracket(axis, shape, rows)
        _name(axis, shape, rows)
    axis.set(ylabel=f"worst-case {SCALED}", title="Each shape's minimax regret lies in its bracket")
    for each in beside:
        _paper_panel(each, measured, papers)
    for each in figure.axes:
        each.margins(x=0.08)
        arms_axis(each)
        each.set_yscale("log")
        each.yaxis.set_major_formatter(lambda value, _: f"{value:,g}")
    key = {
        "proven floor": Line2D([], [], color=GREY, linewidth=1.6),
        "our algorithm's measured worst case": Line2D([], [], color=GREY, ls=":", lw=1, marker="o", ms=3.5),
    }
    if any(len(on_most_families(rows)) < rows.regret.count() for rows in measured.values()):
        key["on fewer families of problems"] = Line2D([], [], color=GREY, ls="", marker="o", ms=3.5, mfc="white")
    figure.legend(list(key.values()), list(key), loc="outside lower center", ncols=3)
    return figure
