"""A user's algorithms beside ours, whose points are read as shipped."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...theory.rates import GROWTH
from ..locations import PROJECT
from ..tables import Tables, read_named
from .frontier import worst_cases
from .power_laws import fit_all
from .slopes import lower_bound_slope


def _fit(experiment: str, factor: str, expected: float, tolerance: float) -> dict[str, Any]:
    return {
        "experiment": experiment,
        "factor": factor,
        "divide_by": "1",
        "expected": expected,
        "tolerance": tolerance,
        "holder": False,
        "other_rates": False,
        "recorded": None,
    }


def _judged_beside_lower_bound(fit: dict[str, Any], in_arms: pd.DataFrame) -> dict[str, Any]:
    """On a finite grid the lower bound itself grows faster than its rate, so any slope from ½ up to its own will do.

    A flatter slope is no fault: it comes from a constant that is still falling.
    """
    if fit["factor"] == "T":
        return fit
    bound = lower_bound_slope(in_arms[in_arms.experiment == fit["experiment"]], fit["factor"])
    least, most = np.nanmin([fit["expected"], bound]), np.nanmax([fit["expected"], bound])
    is_within = least - fit["tolerance"] <= fit["low"] and fit["high"] <= most + fit["tolerance"]
    verdict = "confirmed" if is_within else "refuted" if fit["low"] > most + fit["tolerance"] else "inconclusive"
    return fit | {"verdict": verdict, "lower_bound_slope": bound}


def beside_ours(rows: Sequence[Mapping[str, Any]], seed: int, resamples: int) -> Tables:
    points = pd.DataFrame(rows).astype({"budget": float})
    theirs = worst_cases(points[points.sweep == "arms"])
    ours = read_named([PROJECT / "data" / "frontier.csv"])["frontier"]
    shapes = {*theirs["shape"]}
    frontier = pd.concat(
        [theirs.assign(source="yours"), ours[ours["shape"].isin(shapes)].assign(source="ours")], ignore_index=True
    )

    # Everyone's exponent in K is fitted the same way, on the worst case over all families.
    in_arms = frontier.assign(experiment=frontier.algorithm + ".arms", edge=False)
    in_budget = points[points.sweep == "budget"]
    fits = {name: _fit(name, "T", -0.5, 0.03) for name in in_budget.experiment.unique()}
    for name, shape in in_arms[["experiment", "shape"]].drop_duplicates().values:
        fits[name] = _fit(name, GROWTH[shape], 0.5, 0.07)
    fitted = fit_all(pd.concat([in_arms, in_budget], ignore_index=True), fits, seed, resamples)
    return {
        "points": points,
        "frontier": frontier,
        "fits": pd.DataFrame([_judged_beside_lower_bound(fit, in_arms) for fit in fitted]),
    }
