"""Algorithms beside each other, and beside the lower bounds."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...theory import bounds
from ...theory.rates import rate
from ..products import made_from
from ..tables import Tables, arms_of, unit_of
from .style import (
    BANDS,
    PAPER,
    SCALED,
    TITLES,
    arms_axis,
    band,
    four_panels,
    legend_under,
    look,
    panels,
    plain_log_y,
    reference,
    regret_curve,
    scaled_curve,
)


@made_from(
    "rivals",
    "rates",
    caption="Appendix H.1. Bisection has the worse rate, yet beats MTB at any K that can be met." + BANDS,
)
def rivals(tables: Tables) -> Figure:
    figure, (near, far) = panels(1, 2, 3.7)
    mtb = tables["rates"].query("sweep == 'arms' and algorithm == 'mtb'")
    for rows in (mtb, *(rows for _, rows in tables["rivals"].query("runs > 0").groupby("algorithm"))):
        regret_curve(near, rows.log2_arms, rows, rate("increasing", rows.log2_arms, rows.budget, rows.sigma))
    near.set(ylabel="regret / σ√(log K/T)", title="Simulated, on steps")
    arms_axis(near)
    plain_log_y(near)
    legend_under(near, 3)

    rows = tables["rivals"].query("runs == 0")
    ratio = rows.regret / rate("increasing", rows.log2_arms, rows.budget, rows.sigma)
    band(
        far,
        np.log2(rows.log2_arms),
        ratio,
        ratio,
        ratio,
        **look("bisection") | {"label": "bisection, exact formula", "markerfacecolor": "white"},
    )
    largest = mtb.loc[mtb.log2_arms.idxmax()]
    level = largest.regret / rate("increasing", largest.log2_arms, largest.budget, largest.sigma)
    far.axhline(
        level,
        color=look("mtb")["color"],
        linestyle="--",
        label=f"MTB, as measured at $K = 2^{{{largest.log2_arms:g}}}$",
    )
    far.set(xlabel=r"$\log_2 \log_2 K$", ylabel="regret / σ√(log K/T)", title="The extra √(log log K)", ylim=(0, None))
    legend_under(far)
    return figure


@made_from(
    "frontier",
    caption="The worst case found for each algorithm, above the proven lower bound. The paper's "
    "bounds are those of Propositions 8, 10, 11, 24 and 26, and Corollary 13." + BANDS,
)
def frontier(tables: Tables) -> Figure:
    figure, shapes = four_panels(6.8)
    for axis, shape, _ in shapes:
        measured = (
            tables["frontier"]
            .query("shape == @shape")
            .sort_values("regret")
            .drop_duplicates(["algorithm", "log2_arms"], keep="last")
        )
        best = measured[measured.algorithm == f"best-{shape}"].sort_values("log2_arms")
        for _, rows in measured.groupby("algorithm"):
            scaled_curve(axis, rows)
        reference(axis, best.log2_arms, best.floor / unit_of(best), "proven lower bound", "-", "black")
        grid = np.linspace(best.log2_arms.min(), best.log2_arms.max(), 100)
        reference(axis, grid, bounds.upper(shape, grid), "paper's upper bound", "-.")
        reference(axis, grid, bounds.lower(shape, grid), "paper's lower bound")
        axis.set(yscale="log", ylabel=f"worst-case {SCALED}")
        arms_axis(axis, logarithmic=shape in ("increasing", "concave"))
        legend_under(axis, 2)
    return figure


@made_from("everyday", caption="Worst-case regret on Bernoulli arms at everyday sizes." + BANDS)
def everyday(tables: Tables) -> Figure:
    rows = tables["everyday"]
    rows = rows.assign(floor=rows.get("floor", np.nan))  # skewed noise has none
    sizes = sorted(rows.log2_arms.unique())
    figure, axes = panels(len(PAPER), len(sizes), 8.2)
    for line, shape in enumerate(PAPER):
        own = axes[line * len(sizes) : (line + 1) * len(sizes)]
        labelled: dict[str, Any] = {}
        for axis, log2_arms in zip(own, sizes):
            cell = rows[(rows["shape"] == shape) & (rows.log2_arms == log2_arms)]
            for _, series in cell.groupby("algorithm", sort=False):
                regret_curve(axis, series.budget, series)
            floors = cell.drop_duplicates("budget")
            reference(axis, floors.budget, floors.floor, "proven lower bound", "-", "black")
            axis.set(
                xscale="log",
                yscale="log",
                ylim=(rows[["floor", "regret"]].min(axis=None) / 1.5, 0.7),
                title=f"{TITLES[shape]}, $K$ = {arms_of(cell).max():g}",
            )
            axis.set_xlabel("budget $T$" if line == len(PAPER) - 1 else "")
            handles, labels = axis.get_legend_handles_labels()
            labelled |= dict(zip(labels, handles))
        own[0].set_ylabel("worst-case regret")
        own[-1].legend(list(labelled.values()), list(labelled), loc="center left", bbox_to_anchor=(1, 0.5))
    return figure
