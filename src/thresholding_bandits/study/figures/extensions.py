"""Continuous arms, sub-Gaussian noise and anytime play."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..ledger.rate_claims import doubling_cost
from ..products import made_from
from ..tables import BAND, Tables
from .style import (
    BANDS,
    GREY,
    PALETTE,
    band,
    exponent,
    four_panels,
    key_below,
    legend_below,
    legend_under,
    look,
    panels,
    plain_log_y,
    reference,
    regret_curve,
    unnamed,
)

SMOOTHNESS_LINES = ("-", "--", "-.")


def _holder_curves(axis: Axes, tables: Tables, algorithm: str) -> None:
    rows = tables["continuous"].query("algorithm == @algorithm")
    fits = tables["continuous-fits"][tables["continuous-fits"].fit == f"{algorithm}-holder"]
    for fit, line in zip(fits.itertuples(), SMOOTHNESS_LINES):
        series = rows[(rows.smoothness == fit.smoothness) & (rows.experiment == fit.experiment)]
        style = unnamed(algorithm) | {"linestyle": line}
        regret_curve(axis, series.budget, series, **style)
        outside = series[~series.log2_arms.between(fit.log2_arms_from, fit.log2_arms_to)]
        regret_curve(axis, outside.budget, outside, **style | {"linestyle": "", "markerfacecolor": "white"})
    if len(fits):
        sigma = rows.sigma[rows.experiment.isin(fits.experiment)].max()
        label = f"{look(algorithm)['label']}, σ = {sigma:g}"
        key: dict[str, Any] = look(algorithm) | {"label": label, "linestyle": "", "markersize": 4}
        axis.plot([], [], **key)


@made_from(
    "continuous",
    "continuous-fits",
    caption="Table 2 and Appendix A: the worst-case regret when the arms fill [0, 1] and the means have Hölder "
    "exponent β. The windows and the small σ of the paper's algorithms were chosen after a first look." + BANDS,
)
def continuous(tables: Tables) -> Figure:
    figure, shapes = four_panels(legend_height=0.25)
    for axis, shape, paper in shapes:
        for algorithm in (f"best-{shape}", paper):
            _holder_curves(axis, tables, algorithm)
        axis.set(xscale="log", yscale="log", xlabel="budget $T$", ylabel="regret on [0, 1]")
        axis.legend(loc="lower left")
    exponents = tables["continuous-fits"].smoothness.dropna().unique()
    key = {f"β = {each:g}": Line2D([], [], color=GREY, ls=line) for each, line in zip(exponents, SMOOTHNESS_LINES)}
    hollow = Line2D([], [], color=GREY, marker="o", markersize=3.5, markerfacecolor="white", linestyle="")
    key_below(figure, key | {"outside the fit's window": hollow})
    return figure


@made_from(
    "subgaussian",
    "wrong-sigma",
    "subgaussian-fits",
    caption="Appendix B: regret against the scale of the noise, and the cost of assuming a wrong one. The paper's "
    "algorithms gain from too small a σ here, since their tolerances are so cautious, "
    "but lose their guarantees." + BANDS,
)
def subgaussian(tables: Tables) -> Figure:
    figure, (scale, wrong) = panels(1, 2, 4.4)
    for fit in tables["subgaussian-fits"].itertuples():
        rows = tables["subgaussian"].query("algorithm == @fit.algorithm and noise == @fit.noise")
        hollow = {"markerfacecolor": "white", "linestyle": "--"} if fit.noise == "skewed" else {}
        label = f"{look(fit.algorithm)['label']}, {fit.noise.capitalize()}: {exponent(fit)}"
        regret_curve(scale, rows.sigma, rows, rows.budget**-0.5, label=label, **hollow)
    scale.set(xscale="log", yscale="log", xlabel="σ", ylabel=r"regret $\times \sqrt{T}$", title="Regret is linear in σ")
    sigmas = tables["subgaussian"].sigma.unique()
    scale.set_xticks(sigmas, [f"{sigma:g}" for sigma in sigmas])
    scale.set_xticks([], minor=True)
    recommended = iter(zip((3, 0, 9, 5, 7), "*pXPh"))
    for algorithm, rows in tables["wrong-sigma"].groupby("algorithm", sort=False):
        style = look(algorithm)
        if algorithm.startswith("best-"):
            colour, marker = next(recommended)
            style |= {"color": PALETTE[colour], "marker": marker, "linestyle": "--"}
        regret_curve(
            wrong, rows.assumed_sigma / rows.sigma, rows, rows[rows.assumed_sigma == rows.sigma].regret.mean(), **style
        )
    wrong.set_xscale("log", base=2)
    wrong.set(
        xlabel="assumed σ / true σ", ylabel="regret, over that with the true σ", title="A wrong σ, on the hard families"
    )
    plain_log_y(wrong)
    legend_under(scale)
    legend_under(wrong)
    return figure


@made_from(
    "anytime",
    caption="Appendix I.2: the cost of not knowing the budget, as regret over that of a fixed budget." + BANDS,
)
def anytime(tables: Tables) -> Figure:
    figure, shapes = four_panels(4.6, legend_height=0.35)
    costs = doubling_cost(tables["anytime"])
    for axis, _, algorithm in shapes:
        rows = costs[costs.algorithm == algorithm]
        label = "round-robin Uniform" if algorithm == "uniform" else f"{look(algorithm)['label']}, doubling"
        band(
            axis,
            rows.budget,
            rows.cost,
            rows.cost - BAND * rows.stderr,
            rows.cost + BAND * rows.stderr,
            **look(algorithm) | {"label": label},
        )
        axis.axhline(1, color=GREY, linewidth=0.6)
        if algorithm != "uniform":
            reference(axis, rows.budget, 0 * rows.budget + 2, "a quarter of the budget")
        axis.set(xscale="log", xlabel="stopped after $T$ samples", ylabel="over regret with $T$ known", ylim=(0.7, 2.8))
    legend_below(figure)
    return figure
