"""Failure rates, with exact intervals."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...theory import bounds
from ..ledger.upper_claims import APT_PUBLISHED, READING_ERROR
from ..products import made_from
from ..tables import Tables, arms_of, failure_rates
from .style import (
    GREY,
    PALETTE,
    band,
    blank_figure,
    columns_that_fit,
    legend_below,
    look,
    panels,
    plain_log_y,
    reference,
    unnamed,
)

NO_FAILURE = "no run failed: upper limit"


def _rates(axis: Axes, x: Any, rows: pd.DataFrame, **style: Any) -> None:
    """A rate of zero has no place on a log axis, so its upper limit is shown."""
    rows = failure_rates(rows).assign(x=x)
    seen, unseen = rows[rows.failures > 0], rows[rows.failures == 0]
    band(axis, seen.x, seen.rate, seen.low, seen.high, **style)
    axis.plot(unseen.x, unseen.high, "v", color=style["color"], markerfacecolor="none", markersize=5)
    axis.set_yscale("log")


def _worst_failures(rows: pd.DataFrame, algorithm: str, rule: str) -> pd.DataFrame:
    rows = rows[(rows.algorithm == algorithm) & (rows.rule == rule)]
    if rule == "repaired":
        rows = rows[rows.delta >= arms_of(rows) ** -0.75]
    return rows.loc[rows.groupby(["log2_arms", "delta"]).failures.idxmax()]


@made_from(
    "confidence",
    caption="Corollaries 42 and 43: how often the regret was above ε on the budget that the paper gives for ε and δ, "
    "with exact 99.9 % intervals. The note counts the failures on MTB's two corrected budgets.",
)
def confidence(tables: Tables) -> Figure:
    figure, axes = panels(1, 2, 2.8, legend_height=0.25)
    for axis, (algorithm, rule) in zip(axes, (("uniform", "proven"), ("mtb", "printed"))):
        worst = _worst_failures(tables["confidence"], algorithm, rule)
        for (log2_arms, at_size), colour, marker in zip(worst.groupby("log2_arms"), PALETTE, "osD"):
            _rates(axis, at_size.delta, at_size, label=f"$K = 2^{{{log2_arms:g}}}$", color=colour, marker=marker)
        reference(axis, [1e-3, 0.4], [1e-3, 0.4], "the promise")
        title = f"{look(algorithm)['label']}, on the printed budget"
        axis.set(xscale="log", xlabel="δ", ylabel="worst failure rate", title=title, ylim=(1e-4, 1.5))
    corrected = pd.concat([_worst_failures(tables["confidence"], "mtb", rule) for rule in ("repaired", "proven")])
    note = f"On the corrected budgets,\n{corrected.failures.sum():,} of {corrected.runs.sum():,} runs failed."
    axes[1].annotate(note, (0.98, 0.03), xycoords="axes fraction", ha="right", size="small")
    legend_below(figure, NO_FAILURE)
    return figure


@made_from(
    "dependent",
    caption="Appendix H.5: error probability on a fixed problem, and APT against its published figure. Bands are "
    "exact 99.9 % intervals. The strip marks the budgets at which no run failed, with the number of runs.",
)
def dependent(tables: Tables) -> Figure:
    is_wide = columns_that_fit(2) == 2
    figure = blank_figure(3.6 if is_wide else 6.6)
    axes = figure.subplot_mosaic("FP;NP" if is_wide else "F;N;P", height_ratios=[4, 1] if is_wide else [4, 1, 4])
    fixed, never, published = axes["F"], axes["N"], axes["P"]
    never.sharex(fixed)
    series = tables["dependent"].query("experiment == 'error-by-budget'").groupby("algorithm", sort=False)
    for line, (algorithm, rows) in enumerate(series):
        # Larger budgets get fewer runs, so their upper limits would rise, and read as error rates.
        failed, clean = rows[rows.failures > 0], rows[rows.failures == 0]
        _rates(fixed, failed.budget, failed, **look(algorithm))
        never.plot(clean.budget, [line] * len(clean), linestyle="", markersize=3.5, **unnamed(algorithm))
        if len(clean):
            runs = " to ".join(dict.fromkeys(f"{each:,}" for each in (clean.runs.max(), clean.runs.min())))
            never.annotate(
                f"{runs} runs",
                (clean.budget.min(), line),
                (-5, 0),
                textcoords="offset points",
                ha="right",
                va="center",
                size="x-small",
            )
    fixed.set(xscale="log", ylabel="chance of any wrong label", title="Ten fixed Bernoulli arms")
    fixed.tick_params(labelbottom=False)
    never.set(xlabel="budget $T$", ylabel="no run\nfailed", yticks=[], ylim=(len(series) - 0.4, -0.6))
    rows = tables["dependent"].query("experiment == 'apt-published'")
    _rates(published, rows.budget, rows, **look("apt"))
    read = np.exp(list(APT_PUBLISHED.values()))
    published.errorbar(
        list(APT_PUBLISHED),
        read,
        read * READING_ERROR,
        fmt="o",
        color="black",
        markerfacecolor="none",
        label="read off Locatelli et al. (2016)",
    )
    published.set(xlabel="budget $T$", ylabel="chance of a regret above 0.1", title="APT against its published figure")
    plain_log_y(published)
    legend_below(figure)
    return figure


@made_from("tails", caption="Measured tails against Propositions 9 and 12. Bands are exact 99.9 % intervals.")
def tails(tables: Tables) -> Figure:
    groups = tables["tails"].groupby(["algorithm", "log2_arms"], sort=False)
    figure, axes = panels(1, len(groups), 2.5, legend_height=0.4)
    for axis, ((algorithm, log2_arms), rows) in zip(axes, groups):
        arms, budget, sigma = round(2**log2_arms), int(rows.budget.iloc[0]), rows.sigma.iloc[0]
        levels = np.linspace(rows.gap.min(), rows.gap.max(), 200)
        _rates(axis, rows.gap, rows, **look(algorithm))
        if algorithm == "uniform":
            reference(axis, levels, bounds.uniform_tail(arms, budget, sigma, levels), "printed bound", "-.", "black")
        else:
            base = bounds.mtb_base_tolerance(arms, budget, sigma)
            for start, constant, label, line, colour in (
                (1, 216, "printed bound", "-.", "black"),
                (3, 324, "repaired bound", "-", GREY),
            ):
                beyond = levels[levels > start * base]
                reference(axis, beyond, bounds.mtb_tail(arms, budget, sigma, beyond, constant), label, line, colour)
        axis.set(xlabel="ε", ylim=(5e-6, 1.5), title=f"{look(algorithm)['label']}, $K$ = {arms}")
    axes[0].set_ylabel("P(regret ≥ ε), on gaps of ε")
    legend_below(figure, NO_FAILURE)
    return figure
