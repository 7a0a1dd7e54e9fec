"""Holds the sweep of the library's promises to the rates that the manual states."""

from itertools import combinations

import numpy as np
import pandas as pd

from ...inference.contradictions import FALSE_WARNINGS
from ..products import made_from
from ..tables import Tables, arms_of, failure_rates

FACTORS = ("shape", "guarantee", "stop", "arms", "budget")
CERTIFICATES, WARNINGS = "false certificates", "false warnings"


def _pooled(rows: pd.DataFrame, factors: tuple[str, ...]) -> pd.DataFrame:
    """A row for each promise and each combination of these factors' values."""
    groups = rows.groupby([*factors, "delta"], sort=False)[["runs", "unheeded", "warned", "sure"]].sum().reset_index()
    names = [", ".join(values) or "all" for values in groups[list(factors)].to_numpy()]
    shared = pd.DataFrame({"by": ", ".join(factors) or "all", "group": names, "runs": groups.runs, "sure": groups.sure})
    return pd.concat(
        [
            shared.assign(promise=CERTIFICATES, failures=groups.unheeded, most=groups.delta),
            shared.assign(promise=WARNINGS, failures=groups.warned, most=FALSE_WARNINGS),
        ]
    )


@made_from("promises")
def promise_rates(tables: Tables) -> pd.DataFrame:
    """The rates by each factor alone. A fault may need several at once, so each combination is judged too.

    Those are listed only if they surely exceed the stated rate.
    """
    rows = tables["promises"]
    rows = rows.assign(arms=arms_of(rows).map("{:.0f}".format), budget=rows.budget.map("{:.0f}".format))
    listed = []
    for size in range(len(FACTORS) + 1):
        rates = failure_rates(pd.concat(_pooled(rows, factors) for factors in combinations(FACTORS, size)))
        exceeded = (rates.low > rates.most).to_numpy()
        verdicts = np.select([exceeded, rates.high <= rates.most], ["refuted", "confirmed"], "inconclusive")
        listed.append(rates.assign(verdict=verdicts)[exceeded | (size <= 1)])
    return pd.concat(listed, ignore_index=True)
