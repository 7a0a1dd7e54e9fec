"""The worst case over all families, beside the floor; and the goals set for the recommended algorithms."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...problems.families import HARD_FAMILY
from ...theory import exact
from ...theory.ceilings import ceilings
from ...theory.floors import bernoulli_floor, floor
from ...theory.laws import COIN_SIGMA
from ...theory.rates import rate
from ..products import made_from
from ..tables import BAND, Tables, exact_arms, unit_of

POINT = ["shape", "algorithm", "noise", "sigma", "log2_arms", "budget"]
MOST_OVER_FLOOR = {"any": 1.12, "increasing": 1.15, "decreasing": 1.15, "unimodal": 2.3, "concave": 2.5}


def _floor_at(row: Any) -> float:
    arms = exact_arms(row.log2_arms)
    if row.noise == "bernoulli":
        return bernoulli_floor(row.shape, arms, int(row.budget)).regret * COIN_SIGMA / math.sqrt(row.budget)
    return floor(row.shape, arms).regret * unit_of(row) if row.noise == "gaussian" else math.nan


def _ceiling_at(row: Any) -> float:
    sigma = COIN_SIGMA if row.noise == "bernoulli" else row.sigma
    return float(sigma * ceilings(row.shape, exact_arms(row.log2_arms), int(row.budget)).get(row.algorithm, math.nan))


def worst_cases(stress: pd.DataFrame) -> pd.DataFrame:
    """The largest of the fresh estimates. Taking a maximum errs on the high side."""
    worst = stress.loc[
        stress.groupby(POINT, sort=False).regret.idxmax(), [*POINT, "family", "gap", "regret", "stderr", "runs"]
    ]
    hard = stress[stress.family == stress["shape"].map(HARD_FAMILY)].drop_duplicates(POINT)[
        [*POINT, "regret", "stderr"]
    ]
    worst = worst.merge(hard.rename(columns={"regret": "hard_regret", "stderr": "hard_stderr"}), on=POINT, how="left")
    worst["floor"] = [_floor_at(row) for row in worst.itertuples()]
    worst["over_floor"] = worst.regret / worst.floor
    worst["over_rate"] = [
        row.regret / rate(row.shape, row.log2_arms, row.budget, row.sigma) for row in worst.itertuples()
    ]
    worst = worst.merge(stress.groupby(POINT).family.nunique().rename("families").reset_index())
    return worst.assign(ceiling=[_ceiling_at(row) for row in worst.itertuples()])


@made_from("stress")
def frontier(tables: Tables) -> pd.DataFrame:
    return worst_cases(tables["stress"])


@made_from("everyday-stress")
def everyday(tables: Tables) -> pd.DataFrame:
    worst, added = worst_cases(tables["everyday-stress"]), ["floor", "over_floor", "families", "ceiling"]
    return worst.drop(columns=added).join(worst[added])  # a released table's columns keep their places


def _ratios(frontier: pd.DataFrame) -> Iterator[tuple[str, str, float, pd.DataFrame, Any, Any]]:
    """For each goal: the shape, what the regret is divided by, the most allowed, the rows, and the divisor ± error."""

    def rival(ours: pd.DataFrame, name: str, prefix: str = "") -> tuple[Any, Any]:
        theirs = frontier[frontier.algorithm == name].drop_duplicates("log2_arms")
        theirs = ours[["log2_arms"]].merge(theirs, how="left")
        scale = unit_of(ours).to_numpy() / unit_of(theirs).to_numpy()  # UTB is measured at its own σ and T
        return scale * theirs[f"{prefix}regret"].to_numpy(), scale * theirs[f"{prefix}stderr"].to_numpy()

    def uniform_on_flat(ours: pd.DataFrame) -> Any:
        # Flat means have every shape, so this is the least that Uniform's worst case can be.
        return np.array(
            [exact.worst_case("uniform", row.log2_arms, row.budget, row.sigma)[1] for row in ours.itertuples()]
        )

    for shape, most in MOST_OVER_FLOOR.items():
        ours = frontier[frontier.algorithm == f"best-{shape}"]
        yield shape, "the floor", most, ours, ours.floor, 0
        if shape in ("increasing", "decreasing"):
            yield shape, "bisection", 1, ours, *rival(ours, "bisection")
        elif shape == "any":
            if "hard_regret" in ours:
                on_hypercube = ours.assign(regret=ours.hard_regret, stderr=ours.hard_stderr)
                yield shape, "Uniform, on the hypercube", 1 / 1.3, on_hypercube, *rival(ours, "uniform", "hard_")
            yield shape, "Uniform", 1 / 1.1, ours, *rival(ours, "uniform")
        else:
            affordable = ours[ours.log2_arms <= np.log2(ours.budget)]
            yield shape, "Uniform, on flat means", 1, affordable, uniform_on_flat(affordable), 0
            if shape == "unimodal":
                yield shape, "UTB", 1, ours, *rival(ours, "utb")


@made_from("frontier")
def goals(tables: Tables) -> pd.DataFrame:
    """Each goal at the K where it comes nearest to being missed."""
    found = []
    for shape, against, most, ours, divisor, error in _ratios(tables["frontier"]):
        ratio = ours.regret / divisor
        if ratio.notna().any():
            margin = BAND * ratio * np.hypot(ours.stderr / ours.regret, error / divisor)
            at = ratio.idxmax()
            found.append(
                {
                    "shape": shape,
                    "against": against,
                    "most": most,
                    "ratio": ratio[at],
                    "low": ratio[at] - margin[at],
                    "high": ratio[at] + margin[at],
                    "log2_arms": ours.log2_arms[at],
                    "met": bool(ratio[at] <= most),
                }
            )
    return pd.DataFrame(found)
