"""Every proven ceiling that applies at each K of the brackets, beside the floor."""

import math

import pandas as pd

from ...theory.ceilings import ceilings as ceilings_at
from ..products import made_from
from ..tables import Tables, exact_arms
from .brackets import SHAPES, worst_by_arms

BUDGETS = (10**7, 10**10)  # the second is the most that the proven algorithms take


@made_from("frontier")
def ceilings(tables: Tables) -> pd.DataFrame:
    rows = [
        (shape, algorithm, point.log2_arms, budget, 1.0, point.floor / math.sqrt(budget), ceiling)
        for shape in SHAPES
        for point in worst_by_arms(tables["frontier"], shape, f"best-{shape}").itertuples()
        for budget in BUDGETS
        for algorithm, ceiling in ceilings_at(shape, exact_arms(point.log2_arms), budget).items()
    ]
    return pd.DataFrame(rows, columns=["shape", "algorithm", "log2_arms", "budget", "sigma", "floor", "ceiling"])
