"""What it costs the recommended algorithms to learn σ, in place of being told it."""

import numpy as np
import pandas as pd

from ..products import made_from
from ..tables import BAND, Tables

POINT = ["shape", "algorithm", "log2_arms", "budget"]
MOST = 1.25


def _worst(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.loc[rows.groupby(POINT, sort=False).regret.idxmax(), [*POINT, "regret", "stderr"]]


@made_from("stress", "learnt-stress")
def learning(tables: Tables) -> pd.DataFrame:
    both = _worst(tables["learnt-stress"]).merge(_worst(tables["stress"]), on=POINT, suffixes=("", "_given"))
    ratio = both.regret / both.regret_given
    margin = BAND * ratio * np.hypot(both.stderr / both.regret, both.stderr_given / both.regret_given)
    return both[POINT].assign(
        given=both.regret_given,
        learnt=both.regret,
        ratio=ratio,
        low=ratio - margin,
        high=ratio + margin,
        most=MOST,
        met=ratio <= MOST,
    )
