"""Summaries of the certificate's experiments."""

import numpy as np
import pandas as pd

from ...theory.floors import stopping_time_floor
from ..tables import arms_of, failure_rates

GIVEN, LEARNT, TOO_SMALL = "given", "learnt", "too small, as a control"


def _with_told(rows: pd.DataFrame) -> pd.DataFrame:
    told = np.select([rows.assumed_sigma == 0, rows.assumed_sigma < rows.sigma], [LEARNT, TOO_SMALL], GIVEN)
    return rows.reindex(columns=rows.columns.union(["epsilon"], sort=False)).assign(told=told)


def coverage(rows: pd.DataFrame) -> pd.DataFrame:
    """The share of runs with a wrong certificate, pooled over the problems, and of those that warned."""
    rows = _with_told(rows)
    if "unheeded" in rows:  # a warning voids the certificate, so the control could not fail otherwise
        rows = rows.assign(failures=rows.failures.mask(rows.told == TOO_SMALL, rows.unheeded))
    groups = rows.groupby(["shape", "delta", "told"], sort=False)
    return failure_rates(groups[["runs", "failures", "bounded", "warned"]].sum().reset_index())


def worst_costs(rows: pd.DataFrame) -> pd.DataFrame:
    """The problem that took longest to be sure of, with the floor. Picking the longest can only overstate it."""
    rows = (
        _with_told(rows).dropna(subset="epsilon").query("noise == 'gaussian' and told != @TOO_SMALL and delta <= 0.5")
    )
    worst = rows.loc[
        rows.groupby(["shape", "log2_arms", "epsilon", "delta", "told"], sort=False).stopping_time.idxmax()
    ]
    floors = [
        stopping_time_floor(row.shape, int(arms_of(row)), row.delta) * (row.sigma / row.epsilon) ** 2
        for row in worst.itertuples()
    ]
    return worst.assign(floor=floors)
