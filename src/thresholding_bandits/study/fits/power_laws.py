"""Power-law fits with bootstrap intervals, and their verdicts. The method is in docs/reproducing/method.md."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import chi2

from ...theory import exact
from ...theory.rates import CANDIDATES, GROWTH, log_of, rate_name
from ..tables import BAND

Row = dict[str, Any]
SERIES = ("algorithm", "noise", "smoothness", "anytime")
FORMULA_LEVEL = 0.001
RESAMPLES = 4000


class Line(NamedTuple):
    estimate: float
    low: float
    high: float
    intercept: float

    @property
    def is_fitted(self) -> bool:
        """It takes three points or more."""
        return not math.isnan(self.estimate)


def proper(factor: str) -> str:
    """A config's names are lower-cased on reading."""
    return factor.replace("k", "K").replace("t", "T")


def log_factor(factor: str, rows: pd.DataFrame) -> np.ndarray:
    if factor == "sigma":
        return np.log(rows.sigma.to_numpy())
    if "T" not in factor:
        return log_of(factor, rows.log2_arms)
    log_budget = np.log(rows.budget.to_numpy())
    if factor == "T":
        return log_budget
    log_log = np.log(log_budget)
    return {"T/log T": log_budget - log_log, "log T": log_log, "log log T": np.log(log_log)}[factor]


def log_response(factor: str, divide_by: str, rows: pd.DataFrame) -> np.ndarray:
    """log regret, less what is divided out. A sweep in K is scaled by √T/σ, since its budgets may differ."""
    response = np.log(rows.regret.to_numpy()) - log_factor(divide_by, rows) / 2
    return response + log_factor("T", rows) / 2 - log_factor("sigma", rows) if "K" in factor else response


def fit_line(x: np.ndarray, y: np.ndarray, error: np.ndarray, rng: np.random.Generator, resamples: int) -> Line:
    """Weighted least squares. Scatter beyond the standard errors is added to them, so misfit widens the interval."""
    points = pd.DataFrame({"x": x, "y": y, "variance": error**2}).groupby("x")
    if len(points) < 3:
        return Line(math.nan, math.nan, math.nan, math.nan)
    x, y = points.y.mean().index.to_numpy(), points.y.mean().to_numpy()  # a sawtooth's budgets are averaged
    variance = (points.variance.mean() / points.size()).to_numpy() + 1e-12
    residuals = y - np.polyval(np.polyfit(x, y, 1), x)
    spread = np.sqrt(variance + max(0.0, residuals @ residuals / (len(x) - 2) - variance.mean()))
    slope, intercept = np.polyfit(x, y, 1, w=1 / spread)
    replicates = y[:, None] + spread[:, None] * rng.standard_normal((len(x), resamples))
    low, high = np.quantile(np.polyfit(x, replicates, 1, w=1 / spread)[0], [0.025, 0.975])
    return Line(float(slope), float(low), float(high), float(intercept))


def fit_to(rows: pd.DataFrame, factor: str, divide_by: str, rng: np.random.Generator, resamples: int) -> Line:
    errors = (rows.stderr / rows.regret).to_numpy()
    return fit_line(log_factor(factor, rows), log_response(factor, divide_by, rows), errors, rng, resamples)


def can_be_fitted(rows: pd.DataFrame) -> pd.Series:
    """A point is no worst case if its gap was the largest allowed, and has no logarithm if its regret is 0."""
    return (rows.regret > 0) & ~rows.get("edge", pd.Series(False, rows.index)).eq(True)


def fit_points(rows: pd.DataFrame, factor: str, divide_by: str = "1", seed: int = 0) -> Line:
    """A fit that is in no config, and has no window."""
    return fit_to(rows[can_be_fitted(rows)], factor, divide_by, np.random.default_rng(seed), RESAMPLES)


def verdict_of(line: Line, expected: float, tolerance: float) -> str:
    if expected - tolerance <= line.low and line.high <= expected + tolerance:
        return "confirmed"
    return "refuted" if line.high < expected - tolerance or line.low > expected + tolerance else "inconclusive"


def _against_formula(rows: pd.DataFrame) -> Row:
    rows = rows[rows.noise == "gaussian"]
    formula = np.array(
        [exact.regret(*row) for row in rows[["algorithm", "log2_arms", "budget", "sigma", "gap"]].values]
    )
    errors = np.sqrt(formula * (rows.gap - formula) / rows.runs)  # each run's regret is 0 or the gap
    p_value = float(chi2.sf((((rows.regret - formula) / errors) ** 2).sum(), len(rows)))
    weights = (formula / errors) ** 2
    ratio, margin = np.average(rows.regret / formula, weights=weights), BAND / math.sqrt(weights.sum())
    verdict = "confirmed" if p_value >= FORMULA_LEVEL else "refuted"
    return {
        "estimate": ratio,
        "low": ratio - margin,
        "high": ratio + margin,
        "expected": 1.0,
        "p_value": p_value,
        "verdict": verdict,
    }


def _other_rates(rows: pd.DataFrame, fit: Mapping[str, Any], rng: np.random.Generator, resamples: int) -> Iterator[Row]:
    """How far the data lie on the way from the claimed rate (0) to another (1)."""
    claimed, errors = GROWTH[rows["shape"].iloc[0]], (rows.stderr / rows.regret).to_numpy()
    required = {proper(each) for each in fit.get("must_reject", ())}
    for other in CANDIDATES:
        if other == claimed:
            continue
        towards = (log_factor(other, rows) - log_factor(claimed, rows)) / 2
        line = fit_line(towards, log_response("K", claimed, rows), errors, rng, resamples)
        yield {
            "test": "other rate",
            "factor": rate_name(other),
            **line._asdict(),
            "intercept": None,
            "verdict": "rejected" if line.high < 0.5 else "favoured" if line.low > 0.5 else "can't tell",
            "recorded": "rejected" if other in required else None,
        }


def _fit_series(rows: pd.DataFrame, fit: Mapping[str, Any], rng: np.random.Generator, resamples: int) -> Iterator[Row]:
    if fit["factor"] == "formula":
        yield {"test": "formula", **_against_formula(rows), "recorded": fit["recorded"]}
        return
    factor, divide_by, expected = proper(fit["factor"]), proper(fit["divide_by"]), fit["expected"]
    if fit["holder"] and len(rows):
        expected *= (smoothness := rows.smoothness.iloc[0]) / (2 * smoothness + 1)
    line = fit_to(rows, factor, divide_by, rng, resamples)
    yield {
        "test": "exponent",
        "factor": factor,
        "divide_by": divide_by,
        **line._asdict(),
        "expected": expected,
        "tolerance": fit["tolerance"],
        "verdict": verdict_of(line, expected, fit["tolerance"]),
        "recorded": fit["recorded"],
    }
    if (fit["other_rates"] or fit.get("must_reject")) and len(rows):
        yield from _other_rates(rows, fit, rng, resamples)


def fit_all(points: pd.DataFrame, fits: Mapping[str, Mapping[str, Any]], seed: int, resamples: int) -> list[Row]:
    found = []
    for name, fit in fits.items():
        rng = np.random.default_rng([seed, *name.encode()])
        measured = points[points.experiment == fit["experiment"]]
        keys = [key for key in SERIES if key in measured and measured[key].notna().any()]
        for values, series in measured.groupby(keys, sort=False):
            usable = series[series.log2_arms.between(*fit.get("window", (0, math.inf))) & (series.regret > 0)]
            rows = usable[can_be_fitted(usable)]
            if rows.empty and fit["recorded"] == "any":
                continue
            about = {
                "fit": name,
                "experiment": fit["experiment"],
                "shape": series["shape"].iloc[0],
                **dict(zip(keys, values)),
            }
            extent = {
                "points": len(rows),
                "left_out_on_edge": len(usable) - len(rows),
                "log2_arms_from": rows.log2_arms.min(),
                "log2_arms_to": rows.log2_arms.max(),
                "budget_from": rows.budget.min(),
                "budget_to": rows.budget.max(),
            }
            found += [about | row | extent for row in _fit_series(rows, fit, rng, resamples)]
    return found
