"""What each of the paper's ideas is worth: an algorithm's regret beside that of its ablation, which lacks the idea.

As printed, MTB and CTB are so cautious that their ideas are never needed. Telling them a smaller σ than the true one
cuts their tolerances, and lets the noise decide. So each algorithm and each ablation is taken at its own best told σ.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...theory.rates import rate
from ..products import made_from
from ..tables import BAND, Tables

LEAST_WORTH = 1.25  # at the largest K, an ablation's regret must surely be this many times the algorithm's


class Idea(NamedTuple):
    name: str
    shape: str
    algorithm: str
    ablation: str


IDEAS = (
    Idea("MTB's backtracking", "increasing", "mtb", "mtb-no-backtracking"),
    Idea("CTB's log-sets", "concave", "ctb", "ctb-linear-sets"),
    Idea("UTB's MOSS", "unimodal", "utb", "utb-uniform-sampling"),
)


def _as_printed(rows: pd.DataFrame) -> float:
    return float(rows.over_rate[rows.assumed_sigma == rows.sigma].min())


def _compared(ours: pd.DataFrame, ablated: pd.DataFrame) -> dict[str, Any]:
    best, best_ablated = (rows.loc[rows.over_rate.idxmin()] for rows in (ours, ablated))
    ratio = best_ablated.over_rate / best.over_rate
    margin = np.exp(BAND * np.hypot(best.stderr / best.regret, best_ablated.stderr / best_ablated.regret))
    return {
        "printed": _as_printed(ours),
        "printed_ablation": _as_printed(ablated),
        "sigma_divisor": best.sigma / best.assumed_sigma,
        "tuned": best.over_rate,
        "tuned_stderr": best.over_rate * best.stderr / best.regret,
        "tuned_ablation": best_ablated.over_rate,
        "tuned_ablation_stderr": best_ablated.over_rate * best_ablated.stderr / best_ablated.regret,
        "ratio": ratio,
        "low": ratio / margin,
        "high": ratio * margin,
    }


def _verdict(low: float, high: float) -> str:
    return "confirmed" if low > LEAST_WORTH else "refuted" if high < LEAST_WORTH else "inconclusive"


def _rows_of(idea: Idea, measured: pd.DataFrame) -> Iterator[dict[str, Any]]:
    rows = measured[measured.regret > 0]
    rows = rows.assign(over_rate=rows.regret / rate(idea.shape, rows.log2_arms, rows.budget, rows.sigma))
    ours, ablated = rows[rows.algorithm == idea.algorithm], rows[rows.algorithm == idea.ablation]
    sizes = sorted({*ours.log2_arms} & {*ablated.log2_arms})
    about = {"idea": idea.name, "shape": idea.shape, "algorithm": idea.algorithm, "ablation": idea.ablation}
    for size in sizes:
        found = _compared(ours[ours.log2_arms == size], ablated[ablated.log2_arms == size])
        check = {"least": LEAST_WORTH, "verdict": _verdict(found["low"], found["high"])} if size == sizes[-1] else {}
        yield about | {"log2_arms": size} | found | check
    if not sizes and measured.algorithm.isin([idea.algorithm, idea.ablation]).any():
        yield about | {"least": LEAST_WORTH, "verdict": "inconclusive"}


@made_from("ablations")
def ideas(tables: Tables) -> pd.DataFrame:
    """A row for each idea and K. Regrets are in multiples of the shape's rate."""
    return pd.DataFrame([row for idea in IDEAS for row in _rows_of(idea, tables["ablations"])])
