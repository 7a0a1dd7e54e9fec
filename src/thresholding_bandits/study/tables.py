"""Reads the CSV tables, and the intervals that go with their columns."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import beta, norm

Tables = dict[str, pd.DataFrame]
BAND = float(norm.ppf(0.975))
STRICT_LEVEL = 0.999  # for a claim that is judged at many points at once
STRICT = float(norm.ppf((1 + STRICT_LEVEL) / 2))
# Budgets and log₂ K pass int64 on the exact curves. A user's names stay text, even `007`, `true` or `nan`.
TYPES = {"budget": float, "log2_arms": float, "algorithm": str, "experiment": str, "fit": str}


def read_named(paths: Iterable[str | Path]) -> Tables:
    return {Path(path).stem: pd.read_csv(path, dtype=TYPES, keep_default_na=False, na_values=[""]) for path in paths}


def read_stacked(paths: Iterable[str]) -> pd.DataFrame:
    tables = list(read_named(paths).values())
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


def arms_of(rows: Any) -> Any:
    return np.round(2.0**rows.log2_arms)


def exact_arms(log2_arms: float) -> int:
    return 2 ** int(log2_arms) if log2_arms > 52 else round(2**log2_arms)


def unit_of(rows: Any) -> Any:
    """σ/√T, the unit of every bound and floor."""
    return rows.sigma / np.sqrt(rows.budget)


def failure_rates(rows: pd.DataFrame) -> pd.DataFrame:
    """Adds each row's failure rate, with its exact (Clopper–Pearson) 99.9 % interval."""
    failed, passed, tail = rows.failures, rows.runs - rows.failures, (1 - STRICT_LEVEL) / 2
    return rows.assign(
        rate=failed / rows.runs,
        low=np.where(failed > 0, beta.ppf(tail, np.maximum(failed, 1), passed + 1), 0.0),
        high=np.where(passed > 0, beta.isf(tail, failed + 1, np.maximum(passed, 1)), 1.0),
    )
