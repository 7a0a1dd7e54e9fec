"""The tables of slopes: for the README and the results page, for a terminal, and for LaTeX."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from tabulate import tabulate

from ...theory.rates import GROWTH, rate_name
from ..figures.style import exponent, in_maths, look
from ..fits.check import SHAPE_NAMES
from ..fits.slopes import EVERY_K, IN_BUDGET, IN_WINDOW
from ..tables import Tables
from .markdown import table


def arms_range(row: Any) -> str:
    return " to ".join(dict.fromkeys(f"2^{each:g}" for each in (row.log2_arms_from, row.log2_arms_to)))


def _pairs(tables: Tables, first: str, second: str) -> Iterator[tuple[Any, Any]]:
    """Two slopes of each algorithm that has both."""
    slopes = tables["slopes"].dropna(subset="estimate")
    for _, rows in slopes.groupby("algorithm", sort=False):
        yield from zip(rows[rows.over == first].itertuples(), rows[rows.over == second].itertuples())


def _eight_slopes(tables: Tables) -> list[list[str]]:
    return [
        [
            SHAPE_NAMES[in_arms.shape],
            rate_name(GROWTH[in_arms.shape]),
            look(in_arms.algorithm)["label"],
            exponent(in_arms),
            arms_range(in_arms),
            exponent(in_budget),
            arms_range(in_budget),
        ]
        for in_arms, in_budget in _pairs(tables, IN_WINDOW, IN_BUDGET)
    ]


def slopes_table(tables: Tables) -> str:
    """The README repeats it."""
    headers = [
        "Means",
        "Rate",
        "Algorithm",
        "Slope on the rate's factor of K (claimed ½)",
        "Range of K",
        "Slope on T (claimed −½)",
        "K held at",
    ]
    return table(headers, _eight_slopes(tables))


def slope_lines(tables: Tables) -> list[str]:
    headers = ["", "rate", "", "slope in K (claimed 0.5)", "over K", "slope in T (claimed −0.5)", "at K"]
    lines = tabulate(_eight_slopes(tables), headers, "plain", disable_numparse=True).splitlines()
    return ["The paper's algorithms on their hard families, with 95 % intervals:", *(f"  {line}" for line in lines)]


def windows_table(tables: Tables) -> str:
    rows = [
        (look(fit.algorithm)["label"], exponent(fit), arms_range(fit), exponent(whole), arms_range(whole))
        for fit, whole in _pairs(tables, IN_WINDOW, EVERY_K)
    ]
    return table(
        ["Algorithm", "Slope in the window", "K in the window", "Slope over every K", "Every K simulated"], rows
    )


def recommended_table(tables: Tables) -> str:
    """The README repeats it."""
    rows = [
        (SHAPE_NAMES[row.shape], exponent(row), f"{row.lower_bound_slope:.3f}", arms_range(row))
        for row in tables["recommended-slopes"].dropna(subset="estimate").itertuples()
    ]
    return table(["Means", "Slope of our algorithm's worst case", "Slope of our lower bound", "Range of K"], rows)


def _latex_slope(row: Any) -> str:
    return rf"${row.estimate:.3f}\ [{row.low:.3f}, {row.high:.3f}]$"


def _latex_arms(row: Any) -> str:
    return " to ".join(dict.fromkeys(f"$2^{{{each:g}}}$" for each in (row.log2_arms_from, row.log2_arms_to)))


def slopes_in_latex(tables: Tables) -> str:
    rows = [
        {
            "Algorithm": look(in_arms.algorithm)["label"],
            "Rate": rf"$\sqrt{{{in_maths(GROWTH[in_arms.shape])}/T}}$",
            "Slope in $K$": _latex_slope(in_arms),
            "Range of $K$": _latex_arms(in_arms),
            "Slope in $T$": _latex_slope(in_budget),
            "At $K$": _latex_arms(in_budget),
        }
        for in_arms, in_budget in _pairs(tables, IN_WINDOW, IN_BUDGET)
    ]
    note = (
        "% Needs \\usepackage{booktabs}. The claimed slopes are 1/2, on each rate's factor of K, and -1/2 in T.\n"
        "% Uniform's is on K, after sqrt(log K) is divided out. The intervals are 95 %.\n"
    )
    return note + str(pd.DataFrame(rows).style.hide(axis="index").to_latex(hrules=True))


def slopes_section(tables: Tables) -> Iterator[str]:
    yield (
        "Each of [the paper's algorithms](reproducing/how-they-work.md) runs with the paper's constants on the "
        "family of problems behind its lower bound, at the gap that is worst for it. Each slope has its 95 % interval. "
        "A constant that is still rising adds to a slope, so the check asks that the interval be [within a set "
        "distance](reproducing/method.md#fitting-a-slope) of the claim, and not that it hold the claim."
    )
    yield slopes_table(tables)
    yield (
        "These slopes show that each algorithm reaches its rate on that family, for large K. They can't show that none "
        "does better, and [other families](#which-algorithm-to-use) are harder by a constant factor."
    )
    yield (
        "- **Uniform** labels each arm by its sample mean, so the noise sets its regret. Its slope is on K, after "
        "√(log K) is divided out. Its slope on log K is fitted on an exact formula, which the simulation matches, and "
        "is the row `uniform-in-log-k` of [`fits.csv`](../data/fits.csv).\n"
        "- **MTB** and **CTB** accept any arm within a *tolerance* of the threshold, which their schedules set at "
        "several standard errors. At the K of [the noise control](#the-noise-control), their regret is the same with "
        "most of the noise switched off. So these slopes test their schedules, which contain log K and log log K, and "
        "not the problem.\n"
        "- **UTB** runs MTB twice, and those stages set its regret at small K. Its slope is fitted at large K, where "
        "MOSS's search for the peak sets it. That fit alone can't tell √K from √(K log K). [A more precise "
        "one](#the-papers-algorithms-in-more-detail), at a fixed gap, can.\n"
        "- **The slope in T** follows from scaling, and says nothing about the shape."
    )
    yield "### How much the window of a fit matters"
    yield "A slope in K is fitted on a *window* of large K. Over every K that was simulated, it comes out otherwise."
    yield windows_table(tables)
