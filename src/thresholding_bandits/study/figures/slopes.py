"""The lead figures: each of the paper's algorithms on its hard family, with its fitted slope and the claimed one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullLocator

from ...theory.rates import CANDIDATES, GROWTH, log_of
from ..fits.power_laws import can_be_fitted, log_factor
from ..fits.slopes import PAPERS, simulated
from ..products import made_from
from ..tables import BAND, Tables, unit_of
from .style import (
    GREY,
    SCALED,
    TITLES,
    exponent,
    factor_axis,
    factor_values,
    four_panels,
    in_maths,
    key_below,
    look,
    plain_log_y,
)

CLAIMED: dict[str, Any] = {"color": "black", "linestyle": (0, (4, 2)), "linewidth": 0.9}
NEIGHBOUR: dict[str, Any] = {"color": "0.5", "linestyle": ":", "linewidth": 1.0}
POINTS: dict[str, Any] = {"linestyle": "", "markersize": 3.5, "markeredgewidth": 0.8, "elinewidth": 0.8, "zorder": 3}
OTHER_POWERS = {"$T^{-1/3}$": -1 / 3, "$1/T$": -1.0}
HEIGHT, KEY_HEIGHT, STEPS = 2.15, 0.3, 60


def one_for_each_k(rows: pd.DataFrame) -> pd.DataFrame:
    """Regrets in units of σ/√T. As in the fit, CTB's budgets within one period of its sawtooth are averaged."""
    scaled = rows.assign(regret=rows.regret / unit_of(rows), variance=(rows.stderr / unit_of(rows)) ** 2)
    by_arms = scaled.groupby("log2_arms")
    means = by_arms.agg(regret=("regret", "mean"), runs=("runs", "sum"), algorithm=("algorithm", "first"))
    stderr = np.sqrt(by_arms.variance.mean() / by_arms.size())
    return means.assign(stderr=stderr, sigma=1.0, budget=1.0).reset_index()


def _fit(tables: Tables, name: str) -> Any:
    fits = tables["fits"].query("fit == @name and test == 'exponent' and noise == 'gaussian'").dropna(subset="estimate")
    return next(fits.itertuples(), None)


def _is_in(fit: Any, rows: pd.DataFrame) -> pd.Series:
    if fit is None:
        return pd.Series(False, rows.index)
    is_in_window = rows.log2_arms.between(fit.log2_arms_from, fit.log2_arms_to)
    return (rows.experiment == fit.experiment) & is_in_window & can_be_fitted(rows)


def _points(axis: Axes, x: Any, rows: pd.DataFrame, algorithm: str, is_fitted: bool) -> None:
    style: dict[str, Any] = look(algorithm) | POINTS | ({} if is_fitted else {"markerfacecolor": "white"})
    axis.errorbar(x, rows.regret, BAND * rows.stderr, **style)


def _name_rate(axis: Axes, name: str, x: Any, y: Any, is_above: bool, rises: bool) -> None:
    """On the side of its curve that is away from the claimed rate."""
    text: dict[str, Any] = {"color": GREY, "size": "small"}
    if rises and not is_above:
        leader = {"arrowstyle": "-", "color": "0.7", "linewidth": 0.5, "relpos": (1, 1), "shrinkA": 0, "shrinkB": 1}
        axis.annotate(name, (x[-1], y[-1]), (x[-1], y[0] * 0.97), ha="right", va="top", arrowprops=leader, **text)
    elif is_above and not rises:
        axis.annotate(name, (x[len(x) // 2], y[len(y) // 2]), (2, 2), textcoords="offset points", **text)
    else:
        axis.annotate(name, (x[-1], y[-1]), (-4, 0), textcoords="offset points", ha="right", **text)


def _fit_and_rates(axis: Axes, fit: Any, x: Any, log_x: Any, log_fitted: Any, rates: Mapping[str, Any]) -> None:
    """`rates` holds the logarithm of each rate at x, with the claimed one first. All start where the fit does."""
    colour, leverage = look(fit.algorithm)["color"], log_x - log_x.mean()
    edges = [np.exp(log_fitted + (slope - fit.estimate) * leverage) for slope in (fit.low, fit.high)]
    axis.fill_between(x, *edges, color=colour, alpha=0.3, linewidth=0)
    axis.plot(x, np.exp(log_fitted), color=colour, linewidth=1.2)
    axis.margins(x=0.08, y=0.12)
    bottom, top = axis.set_ylim(axis.get_ylim())
    claimed, *_ = curves = [np.exp(log_fitted[0] + each - each[0]) for each in rates.values()]
    axis.plot(x, claimed, zorder=4, **CLAIMED)
    for name, y in list(zip(rates, curves))[1:]:
        axis.plot(x, y, **NEIGHBOUR)
        shows = (y > bottom * (top / bottom) ** 0.05) & (y < top / (top / bottom) ** 0.1)
        _name_rate(axis, name, x[shows], y[shows], is_above=y[-1] > claimed[-1], rises=claimed[-1] > claimed[0])


def _title(axis: Axes, shape: str, algorithm: str, about: str, fit: Any) -> None:
    slope = f"slope {exponent(fit)}" if fit else "no fit"
    axis.set_title(f"{TITLES[shape]}: {look(algorithm)['label']}\n{about}", pad=12)
    axis.annotate(slope, (1, 1), (0, 3), xycoords="axes fraction", textcoords="offset points", ha="right", size="small")


def _finish(figure: Figure, axes: list[Axes], y_label: str, claimed: str, others: Mapping[str, Any]) -> None:
    for axis in axes:
        axis.xaxis.label.set_fontsize("small")
        axis.yaxis.set_minor_locator(NullLocator())
        if (place := axis.get_subplotspec()) and place.is_first_col():
            axis.set_ylabel(y_label)
    key = {
        "in the fit": Line2D([], [], color=GREY, marker="o", markersize=3.5, linestyle=""),
        **others,
        "fit, with 95 % interval": (
            Patch(color=GREY, alpha=0.3, linewidth=0),
            Line2D([], [], color=GREY, linewidth=1.2),
        ),
        f"claimed slope, {claimed}": Line2D([], [], **CLAIMED),
        "neighbouring rates": Line2D([], [], **NEIGHBOUR),
    }
    key_below(figure, key)


def _hollow() -> Line2D:
    return Line2D([], [], color=GREY, marker="o", markersize=3.5, markerfacecolor="white", linestyle="")


def _rates_near(shape: str, log2_arms: Any) -> dict[str, Any]:
    place = CANDIDATES.index(GROWTH[shape])
    growths = [GROWTH[shape], *CANDIDATES[max(place - 1, 0) : place], CANDIDATES[place + 1]]
    return {
        "no growth" if each == "1" else rf"$\sqrt{{{in_maths(each)}}}$": log_of(each, log2_arms) / 2 for each in growths
    }


@made_from(
    "rates",
    "fits",
    caption="The worst-case regret of each of the paper's algorithms on its hard family, as the arms grow in number. "
    "Each horizontal axis is spaced by the factor in that rate, so the claim is a straight line of slope ½. Uniform's "
    "slope is on K, after √(log K) is divided out. A hollow point is outside the "
    "fit's window, or its worst gap was the largest allowed. Bars are 95 % intervals, and most are smaller than their "
    "points.",
)
def regret_against_arms(tables: Tables) -> Figure:
    figure, shapes = four_panels(HEIGHT, rows=1, legend_height=KEY_HEIGHT)
    for axis, shape, algorithm in shapes:
        rows, fit = simulated(tables["rates"], algorithm, "arms"), _fit(tables, PAPERS[shape].fit_in_arms)
        _title(axis, shape, algorithm, rf"$\sqrt{{{in_maths(GROWTH[shape])}\,/\,T}}$", fit)
        if rows.empty:
            continue
        axis.set_yscale("log")
        factor_axis(axis, GROWTH[shape], rows.log2_arms)
        for is_fitted, part in rows.groupby(_is_in(fit, rows)):
            part = one_for_each_k(part)
            _points(axis, factor_values(GROWTH[shape], part.log2_arms), part, algorithm, bool(is_fitted))
        if fit:
            sizes = np.geomspace(fit.log2_arms_from, fit.log2_arms_to, STEPS)
            log_x = log_of(fit.factor, sizes)
            log_fitted = fit.intercept + fit.estimate * log_x + log_of(fit.divide_by, sizes) / 2
            _fit_and_rates(axis, fit, factor_values(GROWTH[shape], sizes), log_x, log_fitted, _rates_near(shape, sizes))
        plain_log_y(axis)
    _finish(figure, [axis for axis, *_ in shapes], f"worst {SCALED}", "½", {"outside the fit": _hollow()})
    return figure


@made_from(
    "rates",
    "fits",
    caption="The worst-case regret of the same algorithms as the budget T grows, at one K each. The fits are of "
    "Gaussian arms, and Bernoulli arms are drawn beside them.",
)
def regret_against_budget(tables: Tables) -> Figure:
    figure, shapes = four_panels(HEIGHT, rows=1, legend_height=KEY_HEIGHT)
    others: dict[str, Any] = {}
    for axis, shape, algorithm in shapes:
        rows, fit = simulated(tables["rates"], algorithm, "budget"), _fit(tables, f"{algorithm}-in-t")
        _title(axis, shape, algorithm, f"$K = 2^{{{rows.log2_arms.max():g}}}$" if len(rows) else "", fit)
        if rows.empty:
            continue
        axis.set(xscale="log", yscale="log", xlabel="budget $T$")
        coins, rows = rows[rows.noise == "bernoulli"], rows[rows.noise == "gaussian"]
        for is_fitted, part in rows.groupby(_is_in(fit, rows)):
            _points(axis, part.budget, part, algorithm, bool(is_fitted))
            others |= {} if is_fitted else {"outside the fit": _hollow()}
        if len(coins):
            (others["Bernoulli, not Gaussian"],) = axis.plot(coins.budget, coins.regret, "x", color=GREY, ms=7, mew=0.5)
        if fit:
            budgets = np.geomspace(fit.budget_from, fit.budget_to, STEPS)
            log_x = log_factor("T", pd.DataFrame({"budget": budgets}))
            powers = {name: power * log_x for name, power in ({"": fit.expected} | OTHER_POWERS).items()}
            _fit_and_rates(axis, fit, budgets, log_x, fit.intercept + fit.estimate * log_x, powers)
        for each in (axis.xaxis, axis.yaxis):
            each.set(major_locator=LogLocator(numticks=4), minor_locator=NullLocator())
    _finish(figure, [axis for axis, *_ in shapes], "worst regret", "−½", others)
    return figure
