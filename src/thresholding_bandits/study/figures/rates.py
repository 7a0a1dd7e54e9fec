"""The four rates."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...theory import bounds
from ...theory.rates import GROWTH, log_of, rate
from ..fits.power_laws import log_factor
from ..products import made_from
from ..tables import Tables, unit_of
from .style import (
    BANDS,
    PAPER,
    SCALED,
    TITLES,
    arms_axis,
    exponent,
    four_panels,
    legend_below,
    legend_under,
    look,
    panels,
    reference,
    regret_curve,
    scaled_curve,
)

FIT_IN_ARMS = {"uniform": "uniform-in-k", "mtb": "mtb-in-log-k", "utb": "utb-in-k", "ctb": "ctb-in-log-log-k"}


def _against_arms(tables: Tables, algorithm: str) -> pd.DataFrame:
    """A point for each K: CTB's budgets within one sawtooth are averaged."""
    rows = tables["rates"].query("sweep == 'arms' and algorithm == @algorithm")
    scaled = rows.assign(regret=rows.regret / unit_of(rows), variance=(rows.stderr / unit_of(rows)) ** 2).groupby(
        "log2_arms"
    )
    stderr = np.sqrt(scaled.variance.mean() / scaled.size())
    means = scaled.agg(regret=("regret", "mean"), runs=("runs", "sum")).assign(stderr=stderr)
    return means.reset_index().assign(algorithm=algorithm, sigma=1.0, budget=1.0)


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


def _paper_bounds(axis: Axes, x: Any, shape: str, log2_arms: Any, unit: Any = 1.0) -> None:
    reference(axis, x, bounds.upper(shape, log2_arms) * unit, "paper's upper bound", "-.")
    reference(axis, x, bounds.lower(shape, log2_arms) * unit, "paper's lower bound")


@made_from(
    "rates",
    "fits",
    caption="Worst-case regret of the paper's four algorithms as K grows. Their constants set the order of the curves, "
    "which is not the order of the rates in Theorems 1 to 4." + BANDS,
)
def four_shapes(tables: Tables) -> Figure:
    figure, (axis,) = panels(1, 1, 5)
    for shape, algorithm in PAPER.items():
        rows = _against_arms(tables, algorithm).query("runs > 0")
        growth = GROWTH[shape].replace("log", r"\,\log")
        label = rf"{TITLES[shape]}, {look(algorithm)['label']}: $\sqrt{{{growth}/T}}$"
        for fit in _fit(tables, FIT_IN_ARMS[algorithm]).itertuples():
            label += f"\nexponent on {fit.factor}: {exponent(fit)}"
            _fitted_line(axis, fit, None)
        scaled_curve(axis, rows, label=label)
    reference(axis, [2, 2], [1, 1], "fit, over its window (claimed exponent: 0.5)", "--", "black")
    axis.set(yscale="log", ylabel=f"worst-case {SCALED}", title="The paper's algorithms, on its hard families")
    arms_axis(axis)
    figure.legend(loc="outside lower center", ncols=2, labelspacing=0.7)
    return figure


@made_from(
    "rates",
    "fits",
    caption="Each algorithm against the factor in its rate, with the fit and the bounds of Propositions 8, 10, 11, "
    "24 and 26, and Corollary 13." + BANDS,
)
def regret_against_arms(tables: Tables) -> Figure:
    figure, shapes = four_panels()
    figure.set_figheight(7)
    for axis, shape, algorithm in shapes:
        rows = _against_arms(tables, algorithm).query("runs > 0")
        scaled_curve(axis, rows)
        if algorithm == "utb":
            scaled_curve(axis, _against_arms(tables, "moss-stage"))
        for fit in _fit(tables, FIT_IN_ARMS[algorithm]).itertuples():
            _fitted_line(axis, fit, f"on {fit.factor}: {exponent(fit)}")
        grid = np.geomspace(rows.log2_arms.min(), rows.log2_arms.max(), 60)
        _paper_bounds(axis, grid, shape, grid)
        axis.set(yscale="log", ylabel=SCALED)
        arms_axis(axis, logarithmic=shape in ("increasing", "concave"))
        legend_under(axis, 2)
    return figure


@made_from(
    "rates", "fits", caption="Worst-case regret against T in both noise models, with the paper's bounds." + BANDS
)
def regret_against_budget(tables: Tables) -> Figure:
    figure, shapes = four_panels()
    figure.set_figheight(7)
    for axis, shape, algorithm in shapes:
        rows = tables["rates"].query("sweep == 'budget' and algorithm == @algorithm")
        for fit in _fit(tables, f"{algorithm}-in-t").itertuples():
            series = rows[rows.noise == fit.noise]
            hollow = {"markerfacecolor": "none", "markersize": 7} if fit.noise == "bernoulli" else {}
            regret_curve(
                axis, series.budget, series, label=f"{fit.noise.capitalize()}: {exponent(fit)}", linestyle="", **hollow
            )
            reference(
                axis,
                series.budget,
                np.exp(fit.intercept + fit.estimate * log_factor("T", series)),
                None,
                "--",
                look(algorithm)["color"],
            )
        _paper_bounds(axis, rows.budget, shape, rows.log2_arms, unit_of(rows))
        title = f"{TITLES[shape]}: {look(algorithm)['label']}, $K = 2^{{{rows.log2_arms.max():g}}}$"
        axis.set(xscale="log", yscale="log", xlabel="budget $T$", ylabel="worst-case regret", title=title)
        legend_under(axis, 2)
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
