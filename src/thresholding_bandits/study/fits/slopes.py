"""The slopes that a reader meets first: the paper's algorithms', and the recommended ones' beside the lower bounds'."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...problems.families import HARD_FAMILY
from ...theory.rates import GROWTH
from ..products import made_from
from ..tables import Tables
from .brackets import worst_by_arms
from .power_laws import can_be_fitted, fit_points, log_factor, log_response


class PapersAlgorithm(NamedTuple):
    name: str
    fit_in_arms: str  # in the config
    factor: str  # of K, on which the claimed slope is ½
    divide_by: str = "1"


PAPERS = {
    "any": PapersAlgorithm("uniform", "uniform-in-k", "K", divide_by="log K"),
    "increasing": PapersAlgorithm("mtb", "mtb-in-log-k", "log K"),
    "unimodal": PapersAlgorithm("utb", "utb-in-k", "K"),
    "concave": PapersAlgorithm("ctb", "ctb-in-log-log-k", "log log K"),
}
IN_WINDOW, EVERY_K, IN_BUDGET = "K, in the window", "every K", "T"
FROM_FITS = ["fit", "factor", "divide_by", "estimate", "low", "high", "expected", "tolerance", "verdict"]
EXTENT = ["log2_arms_from", "log2_arms_to", "budget_from", "budget_to"]


def simulated(rates: pd.DataFrame, algorithm: str, sweep: str) -> pd.DataFrame:
    return rates[(rates.algorithm == algorithm) & (rates.sweep == sweep) & (rates.runs > 0)]


def _extent(rows: pd.DataFrame) -> dict[str, float]:
    return dict(zip(EXTENT, (rows.log2_arms.min(), rows.log2_arms.max(), rows.budget.min(), rows.budget.max())))


def _fitted(rows: pd.DataFrame, factor: str, divide_by: str = "1") -> dict[str, Any]:
    estimate, low, high, _ = fit_points(rows, factor, divide_by)
    return {"factor": factor, "divide_by": divide_by, "estimate": estimate, "low": low, "high": high}


def _slopes_of(paper: PapersAlgorithm, tables: Tables) -> Iterator[dict[str, Any]]:
    fits = tables["fits"].query("test == 'exponent' and noise == 'gaussian'")
    for over, name in ((IN_WINDOW, paper.fit_in_arms), (IN_BUDGET, f"{paper.name}-in-t")):
        for fit in fits[fits.fit == name].to_dict("records"):
            yield {"over": over} | {column: fit[column] for column in (*FROM_FITS, *EXTENT)}
    rows = simulated(tables["rates"], paper.name, "arms")
    if len(rows := rows[can_be_fitted(rows)]):
        yield {"over": EVERY_K} | _fitted(rows, paper.factor, paper.divide_by) | _extent(rows)


@made_from("rates", "fits")
def slopes(tables: Tables) -> pd.DataFrame:
    """For each of the paper's algorithms: its checked slopes in K and in T, and its slope in K with no window."""
    rows = [
        {"shape": shape, "algorithm": paper.name, "family": HARD_FAMILY[shape]} | slope
        for shape, paper in PAPERS.items()
        for slope in _slopes_of(paper, tables)
    ]
    return pd.DataFrame(rows, columns=["shape", "algorithm", "family", "over", *FROM_FITS, *EXTENT])


def lower_bound_slope(rows: pd.DataFrame, factor: str) -> float:
    """The least-squares slope of the column `floor`. Its constant still rises at these K, so it may be far above ½."""
    if rows.log2_arms.nunique() < 2 or rows.floor.isna().any():
        return np.nan
    response = log_response(factor, "1", rows.assign(regret=rows.floor))
    return float(np.polyfit(log_factor(factor, rows), response, 1)[0])


@made_from("frontier")
def recommended_slopes(tables: Tables) -> pd.DataFrame:
    """For each recommended algorithm: the slope of its worst case over every K, and that of the lower bound."""
    found = []
    for shape in PAPERS:
        rows = worst_by_arms(tables["frontier"], shape, f"best-{shape}").assign(sigma=1.0, budget=1.0)
        extent = {"log2_arms_from": rows.log2_arms.min(), "log2_arms_to": rows.log2_arms.max()}
        bound = {"lower_bound_slope": lower_bound_slope(rows, GROWTH[shape])}
        found.append({"shape": shape, "algorithm": f"best-{shape}"} | _fitted(rows, GROWTH[shape]) | bound | extent)
    return pd.DataFrame(found)
