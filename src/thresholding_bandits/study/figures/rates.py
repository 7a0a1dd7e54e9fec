"""The paper's algorithms in more detail: all on one pair of axes, over their rates, and against the gap."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...theory.rates import GROWTH, log_of, rate
from ..fits.slopes import PAPERS
from ..products import made_from
from ..tables import Tables
from .slopes import one_for_each_k
from .style import (
    BANDS,
    PAPER,
    SCALED,
    TITLES,
    arms_axis,
    exponent,
    four_panels,
    in_maths,
    legend_below,
    look,
    panels,
    reference,
    regret_curve,
    scaled_curve,
)


def _against_arms(tables: Tables, algorithm: str) -> pd.DataFrame:
    return one_for_each_k(tables["rates"].query("sweep == 'arms' and algorithm == @algorithm"))


def _fit(tables: Tables, name: str) -> pd.DataFrame:
    return tables["fits"].query("fit == @name and test == 'exponent'")


def _fitted_line(axis: Axes, fit: Any, label: str | None) -> None:
    log2_arms = np.geomspace(fit.log2_arms_from, fit.log2_arms_to, 40)
    divided_out = log_of(fit.divide_by, log2_arms) / 2
    reference(
        axis,
        log2_arms,
        np.exp(fit.intercept + fit.estimate * log_of(fit.factor, log2_arms) + divided_out),
        label,
        "--",
        "black",
    )


@made_from(
    "rates",
    "fits",
    caption="Worst-case regret of the paper's four algorithms as K grows. Their constants set the order of the curves, "
    "which is not the order of the rates in Theorems 1 to 4." + BANDS,
)
def four_shapes(tables: Tables) -> Figure:
    figure, (axis,) = panels(1, 1, 3.6, legend_height=0.9)
    for shape, algorithm in PAPER.items():
        rows = _against_arms(tables, algorithm).query("runs > 0")
        label = rf"{TITLES[shape]}, {look(algorithm)['label']}: $\sqrt{{{in_maths(GROWTH[shape])}/T}}$"
        for fit in _fit(tables, PAPERS[shape].fit_in_arms).itertuples():
            label += f"\nexponent on {fit.factor}: {exponent(fit)}"
            _fitted_line(axis, fit, None)
        scaled_curve(axis, rows, label=label)
    reference(axis, [2, 2], [1, 1], "fit, over its window (claimed: 0.5)", "--", "black")
    axis.set(yscale="log", ylabel=f"worst-case {SCALED}", title="The paper's algorithms, on its hard families")
    arms_axis(axis)
    legend_below(figure)
    return figure


@made_from("rates", caption="Regret divided by the rate of Theorems 1 to 4, which should level off." + BANDS)
def regret_over_rate(tables: Tables) -> Figure:
    figure, shapes = four_panels()
    for axis, shape, algorithm in shapes:
        for name in (algorithm, "moss-stage") if algorithm == "utb" else (algorithm,):
            rows = _against_arms(tables, name)
            for part, style in (
                (rows[rows.runs > 0], {}),
                (rows[rows.runs == 0], {"label": "exact formula", "markerfacecolor": "white"}),
            ):
                regret_curve(axis, part.log2_arms, part, rate(shape, part.log2_arms, 1), **style)
        axis.set(ylabel=f"regret / σ√({GROWTH[shape]}/T)", ylim=(0, axis.get_ylim()[1] * 1.15))
        arms_axis(axis, logarithmic=shape != "unimodal")
        axis.legend(loc="upper right" if shape == "unimodal" else "lower right")
    return figure


@made_from("gaps", caption="Regret against the gap. A worst-case point is the top of such a curve." + BANDS)
def regret_against_gap(tables: Tables) -> Figure:
    figure, shapes = four_panels()
    for axis, shape, algorithm in shapes:
        rows = tables["gaps"][tables["gaps"].algorithm == algorithm]
        regret_curve(axis, rows.gap, rows)
        height = 1.45 * rows.regret.max()
        reference(axis, [0, height], [0, height], "wrong every time")
        title = f"{TITLES[shape]}: $K = 2^{{{rows.log2_arms.max():g}}}$, $T$ = {rows.budget.max():,.0f}"
        axis.set(xlabel="gap", ylabel="regret", ylim=(0, height), xlim=(0, rows.gap.max()), title=title)
    legend_below(figure)
    return figure
