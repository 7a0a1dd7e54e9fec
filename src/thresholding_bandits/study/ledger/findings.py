"""What a claim is, and the few ways in which data decide one."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..tables import STRICT, STRICT_LEVEL, Tables, failure_rates


class Finding(NamedTuple):
    verdict: str
    evidence: str
    measured: float = math.nan
    low: float = math.nan
    high: float = math.nan


class Claim(NamedTuple):
    label: str  # the paper's; after a slash, the part of it that is meant
    kind: str
    statement: str
    test: str
    judge: Callable[[Tables], Finding]
    witness: str | None = None  # a file in workflow/witnesses, for a refuted claim
    repair: str | None = None  # the label of the claim that replaces it


NO_DATA = Finding("inconclusive", "no point can decide it")


def number(value: float) -> str:
    """Three significant figures, spelt out below a million."""
    return f"{float(f'{value:.3g}'):,.0f}" if 1000 <= abs(value) < 1e6 else f"{value:.3g}"


def interval(measured: float, low: float, high: float) -> str:
    return f"{number(measured)} [{number(low)}, {number(high)}]"


def _place(row: Any) -> str:
    arms = f"2^{row.log2_arms:g}" if row.log2_arms > 12 else round(2**row.log2_arms)
    gap = f", gap {row.gap:.3g}" if "gap" in row else ""
    budget = f", T = {number(row.budget)}" if "budget" in row else ""
    return f"K = {arms}{budget}{gap}"


def at_most(rows: pd.DataFrame, bound: Any, what: str) -> Finding:
    """Rows with `value`, `low` and `high` against an upper bound, reported where they press on it hardest."""
    if rows.empty:
        return NO_DATA
    rows = rows.assign(bound=bound).reset_index(drop=True)
    refuted = (rows.low > rows.bound).any()
    row = rows.loc[(rows.low / rows.bound if refuted else rows.high / rows.bound).idxmax()]
    verdict = "refuted" if refuted else "confirmed" if row.high <= row.bound else "inconclusive"
    evidence = f"{what} {interval(row.value, row.low, row.high)} against {number(row.bound)}, at {_place(row)}"
    return Finding(verdict, f"{evidence} (points tested: {len(rows)})", row.value, row.low, row.high)


def with_interval(rows: pd.DataFrame, column: str, unit: Any = 1.0) -> pd.DataFrame:
    value, margin = rows[column] / unit, STRICT * rows.stderr / unit
    return rows.assign(value=value, low=value - margin, high=value + margin)


def failures_at_most(rows: pd.DataFrame, bound: Any) -> Finding:
    """Bounds of 1 say nothing. Bounds too small for the runs to confirm count only if a failure breaks them."""
    rows = failure_rates(rows).assign(value=lambda each: each.rate, bound=bound)
    resolution = -np.expm1(math.log((1 - STRICT_LEVEL) / 2) / rows.runs)
    rows = rows[(rows.bound < 1) & ((rows.bound >= resolution) | (rows.failures > 0))]
    return at_most(rows, rows.bound, "failure rate")


def beaten(rows: pd.DataFrame, bound: Any, what: str) -> Finding:
    """A lower bound is refuted by one strategy that stays under it on every problem."""
    finding = at_most(rows, bound, what)
    return finding._replace(verdict="refuted" if finding.verdict == "confirmed" else "inconclusive")


def all_of(*findings: Finding) -> Finding:
    """The worst verdict, with the first finding's figures and everyone's evidence."""
    verdicts = {finding.verdict for finding in findings}
    verdict = next(each for each in ("refuted", "inconclusive", "confirmed") if each in verdicts)
    return findings[0]._replace(verdict=verdict, evidence="; ".join(finding.evidence for finding in findings))


def _from_fit(row: Any) -> Finding:
    series = [row.algorithm, row.noise, *([f"β = {row.smoothness:g}"] if pd.notna(row.get("smoothness")) else [])]
    measured = interval(row.estimate, row.low, row.high)
    if row.test == "formula":
        evidence = f"kernel over formula {measured}, p = {row.p_value:.2g}"
    else:
        evidence = f"exponent on {row.factor} {measured} against {row.expected:.3g} ± {row.tolerance:g}"
    evidence = f"{evidence} ({', '.join(series)})"
    if row.recorded == "any":  # shown for what it is, and no part of the verdict
        return Finding("confirmed", f"not counted, `{row.fit}`: {evidence}, {row.verdict}")
    return Finding(row.verdict, evidence, row.estimate, row.low, row.high)


def fitted(fits: pd.DataFrame, *names: str) -> Finding:
    findings = []
    for name in names:
        rows = fits[fits.fit == name]
        findings += [_from_fit(row) for _, row in rows[rows.test != "other rate"].iterrows()] or [NO_DATA]
        findings += [
            Finding("refuted", f"the data favour {other}") for other in rows[rows.verdict == "favoured"].factor
        ]
    rejected = set(fits[fits.fit.isin(names) & (fits.verdict == "rejected")].factor)
    undecided = set(fits[fits.fit.isin(names) & (fits.verdict == "can't tell")].factor) - rejected
    return all_of(
        *findings, *(Finding("confirmed", f"the data can't tell it from {other}") for other in sorted(undecided))
    )
