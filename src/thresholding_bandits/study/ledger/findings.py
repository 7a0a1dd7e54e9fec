"""What a claim is, and the few ways in which data decide one."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..tables import STRICT, STRICT_LEVEL, Tables, failure_rates

STRENGTHS = ("proven", "simulated", "formula only", "partial", "weak")


class Finding(NamedTuple):
    verdict: str
    evidence: str  # its pieces are clauses, separated by "; ", and the page prints each as a sentence
    measured: float = math.nan
    low: float = math.nan
    high: float = math.nan
    strength: str = "proven"  # the most that these data allow


class Claim(NamedTuple):
    label: str  # the paper's; after a slash, the part of it that is meant
    part: str  # that part in words, if it is not the whole
    kind: str
    statement: str
    test: str
    strength: str  # the most that this test can show
    judge: Callable[[Tables], Finding]
    counted: bool = True  # it is this paper's, and no other row counts it
    witness: str | None = None  # a file in workflow/witnesses, for a refuted claim
    repair: str | None = None  # the label of the claim that replaces it


class Repeat(NamedTuple):
    """A table cell or a remark that says again what other rows say, and takes their verdict."""

    label: str
    part: str
    kind: str
    statement: str
    of: tuple[str, ...]


NO_DATA = Finding("inconclusive", "no point can decide it", strength="weak")


def weakest(*strengths: str) -> str:
    return max(strengths, key=STRENGTHS.index)


def computed(verdict: str, evidence: str, value: float) -> Finding:
    """A finding with no sampling error."""
    return Finding(verdict, evidence, value, value, value)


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
    evidence = f"{what} is {interval(row.value, row.low, row.high)}, against {number(row.bound)}, at {_place(row)}"
    return Finding(verdict, f"{evidence} (points tested: {len(rows)})", row.value, row.low, row.high)


def with_interval(rows: pd.DataFrame, column: str, unit: Any = 1.0) -> pd.DataFrame:
    value, margin = rows[column] / unit, STRICT * rows.stderr / unit
    return rows.assign(value=value, low=value - margin, high=value + margin)


def failures_at_most(rows: pd.DataFrame, bound: Any) -> Finding:
    """Bounds of 1 say nothing. Bounds too small for the runs to confirm count only if a failure breaks them."""
    rows = failure_rates(rows).assign(value=lambda each: each.rate, bound=bound)
    resolution = -np.expm1(math.log((1 - STRICT_LEVEL) / 2) / rows.runs)
    rows = rows[(rows.bound < 1) & ((rows.bound >= resolution) | (rows.failures > 0))]
    return at_most(rows, rows.bound, "the failure rate")


def beaten(rows: pd.DataFrame, bound: Any, what: str) -> Finding:
    """A lower bound is refuted by one strategy that stays under it on every problem."""
    finding = at_most(rows, bound, what)
    return finding._replace(verdict="refuted" if finding.verdict == "confirmed" else "inconclusive")


def all_of(*findings: Finding) -> Finding:
    """The worst verdict and strength, with the first finding's figures and everyone's evidence."""
    verdicts = {finding.verdict for finding in findings}
    return findings[0]._replace(
        verdict=next(each for each in ("refuted", "inconclusive", "confirmed") if each in verdicts),
        evidence="; ".join(finding.evidence for finding in findings),
        strength=weakest(*(finding.strength for finding in findings)),
    )


def noting(finding: Finding, *remarks: str) -> Finding:
    """Adds evidence that is no part of the verdict."""
    return finding._replace(evidence="; ".join([finding.evidence, *remarks]))
