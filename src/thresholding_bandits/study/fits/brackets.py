"""A shape's verdict, from the proven lower bound and the worst case found for the recommended algorithm.

The tables call a lower bound `floor`, an upper bound `ceiling`, and the range from the first to the worst case a
*bracket*. The method is in docs/reproducing/method.md.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...theory.rates import CANDIDATES, GROWTH, log_of, rate, rate_name
from ..products import made_from
from ..tables import BAND, STRICT, Tables, unit_of

SHAPES = ("any", "increasing", "unimodal", "concave")
QUIETER = 8  # the noise control divides the true σ by this
MOST_LEFT = 0.5  # of the regret, with that much less noise
LARGEST_LOG = 300  # √K may not fit a float


def worst_by_arms(frontier: pd.DataFrame, shape: str, algorithm: str) -> pd.DataFrame:
    """A row for each K, from the budget with the worst case. Regrets and floors are in units of σ/√T."""
    rows = frontier[(frontier["shape"] == shape) & (frontier.algorithm == algorithm) & (frontier.noise == "gaussian")]
    rows = rows.assign(**{column: rows[column] / unit_of(rows) for column in ("regret", "stderr", "floor")})
    return rows.sort_values(["log2_arms", "regret"]).drop_duplicates("log2_arms", keep="last")


def best_ceilings(ceilings: pd.DataFrame, shape: str) -> pd.DataFrame:
    """A row for each K, from the algorithm and budget with the least ceiling. It and the floor are in σ/√T."""
    rows = ceilings[ceilings["shape"] == shape]
    rows = rows.assign(floor=rows.floor / unit_of(rows), ceiling=rows.ceiling / unit_of(rows))
    return rows.sort_values(["log2_arms", "ceiling"]).drop_duplicates("log2_arms")


def enclosing(bracket: pd.DataFrame, candidate: str) -> dict[str, Any]:
    """The largest c and the least C for which c × rate ≤ floor and worst case ≤ C × rate, at every K."""
    growth = np.exp(np.minimum(log_of(candidate, bracket.log2_arms) / 2, LARGEST_LOG))
    lower = (bracket.floor / growth).min()
    upper, low, high = (((bracket.regret + side * BAND * bracket.stderr) / growth).max() for side in (0, -1, 1))
    return {"lower": lower, "upper": upper, "spread": upper / lower, "low": low / lower, "high": high / lower}


def enclosures(bracket: pd.DataFrame, claimed: str) -> pd.DataFrame:
    """A row for each candidate rate. Another is "rejected" if it surely fits less tightly, which excludes nothing."""
    rows = pd.DataFrame([{"rate": each, "claimed": each == claimed, **enclosing(bracket, each)} for each in CANDIDATES])
    ours = rows[rows.claimed].iloc[0]
    others = pd.Series(np.select([rows.low > ours.high, rows.high < ours.low], ["rejected", "favoured"], "can't tell"))
    found = {*others[~rows.claimed]}
    verdict = "refuted" if "favoured" in found else "confirmed" if found == {"rejected"} else "inconclusive"
    return rows.assign(
        verdict=others.mask(rows.claimed, verdict),
        log2_arms_from=bracket.log2_arms.min(),
        log2_arms_to=bracket.log2_arms.max(),
    )


@made_from("frontier")
def brackets(tables: Tables) -> pd.DataFrame:
    found = [
        enclosures(worst_by_arms(tables["frontier"], shape, f"best-{shape}"), GROWTH[shape]).assign(shape=shape)
        for shape in SHAPES
    ]
    return pd.concat(found, ignore_index=True)


@made_from("noise-control")
def noise_ratios(tables: Tables) -> pd.DataFrame:
    """The worst case with an eighth of the noise that the algorithm is told of, over that with all of it."""
    rows, point = tables["noise-control"], ["shape", "algorithm", "log2_arms", "budget", "assumed_sigma"]

    def worst(quieter: int) -> pd.DataFrame:
        chosen = rows[np.isclose(quieter * rows.sigma / rows.assumed_sigma, 1)]
        return chosen.loc[chosen.groupby(point, sort=False).regret.idxmax(), [*point, "regret", "stderr"]]

    both = worst(1).merge(worst(QUIETER).rename(columns={"regret": "quiet_regret", "stderr": "quiet_stderr"}))
    if both.empty:
        raise ValueError(f"noise-control needs a point at sigma = assumed_sigma, and at 1/{QUIETER} of that sigma")
    loud = both.regret.where(both.regret > 0)
    ratio = both.quiet_regret / loud
    margin = BAND * np.hypot(both.quiet_stderr, ratio * both.stderr) / loud
    low, high = ratio - margin, ratio + margin
    verdict = np.select([high <= MOST_LEFT, low > MOST_LEFT], ["confirmed", "refuted"], "inconclusive")
    return both.assign(ratio=ratio, low=low, high=high, verdict=verdict)


def _weakest(verdicts: Iterable[str]) -> str:
    """What was never measured is inconclusive."""
    found = {*verdicts}
    return "refuted" if "refuted" in found else "confirmed" if found == {"confirmed"} else "inconclusive"


def _tightest(rows: pd.DataFrame) -> tuple[dict[str, Any], str]:
    ours = rows[rows.claimed].iloc[0]
    if pd.isna(ours.get("spread")):
        return {"tightest": "inconclusive"}, "no worst case was measured"
    rival = rows.loc[rows[~rows.claimed].spread.idxmin()]
    figures = ours[["lower", "upper", "spread", "log2_arms_from", "log2_arms_to"]].to_dict()
    return (
        {"tightest": ours.verdict, **figures, "runner_up": rival.rate, "runner_up_spread": rival.spread},
        f"C/c is {ours.spread:.2f} for {rate_name(ours.rate)}, and {rival.spread:.2f} for {rate_name(rival.rate)}",
    )


def _noise_control(rows: pd.DataFrame) -> tuple[dict[str, Any], str]:
    if rows.empty:
        return {"noise_control": "inconclusive"}, "no noise control was run"
    most = rows.ratio.max()
    return (
        {"noise_control": _weakest(rows.verdict), "noise_ratio": most},
        f"an eighth of the noise leaves up to {most:.0%} of the regret",
    )


def _in_budget(rows: pd.DataFrame) -> tuple[dict[str, Any], str]:
    if rows.empty or rows.get("estimate", pd.Series()).isna().all():
        return {"in_budget": "inconclusive"}, "no slope in T was fitted"
    fit = rows.loc[(rows.estimate - rows.expected).abs().idxmax()]
    return (
        {"in_budget": _weakest(rows.verdict), "slope": fit.estimate, "slope_low": fit.low, "slope_high": fit.high},
        f"the slope in T is {fit.estimate:.3f} [{fit.low:.3f}, {fit.high:.3f}]".replace("-", "−"),
    )


def outside_bounds(worst_cases: pd.DataFrame) -> pd.DataFrame:
    """The worst cases that are surely under the floor, or surely over their own algorithm's ceiling."""
    margin = STRICT * worst_cases.stderr
    under, over = worst_cases.regret + margin < worst_cases.floor, worst_cases.regret - margin > worst_cases.ceiling
    return worst_cases[under | over]


def _in_bounds(rows: pd.DataFrame) -> tuple[dict[str, Any], str]:
    """Under the floor, either the search is blind or the proof is wrong."""
    for row in outside_bounds(rows).itertuples():
        side = "under the lower bound" if row.regret < row.floor else "over its upper bound"
        return {"in_bounds": "refuted"}, f"the worst case of {row.algorithm} at K = 2^{row.log2_arms:g} is {side}"
    words = f"none of {len(rows)} worst cases is surely under the lower bound, or over its algorithm's upper bound"
    return {"in_bounds": "confirmed" if len(rows) else "inconclusive"}, words


@made_from("brackets", "noise-ratios", "recommended-fits", "frontier", "ceilings")
def verdicts(tables: Tables) -> pd.DataFrame:
    """A shape's rate is confirmed if it passes each of the four tests."""
    enclosed, ratios, fits = tables["brackets"], tables["noise-ratios"], tables["recommended-fits"]
    frontier, found = tables["frontier"].replace({"shape": {"decreasing": "increasing"}}), []
    for shape in SHAPES:
        algorithm, proven = f"best-{shape}", best_ceilings(tables["ceilings"], shape)
        parts = (
            _tightest(enclosed[enclosed["shape"] == shape]),
            _noise_control(ratios[ratios.algorithm == algorithm]),
            _in_budget(fits[(fits.algorithm == algorithm) & (fits.factor == "T")]),
            _in_bounds(frontier[frontier["shape"] == shape]),
        )
        row = {name: value for figures, _ in parts for name, value in figures.items()}
        verdict = _weakest(row[part] for part in ("tightest", "noise_control", "in_budget", "in_bounds"))
        about = {"shape": shape, "algorithm": algorithm, "rate": GROWTH[shape], "verdict": verdict}
        proven_upper = (proven.ceiling / rate(shape, proven.log2_arms, 1)).max()
        found.append(about | row | {"evidence": "; ".join(words for _, words in parts), "proven_upper": proven_upper})
    return pd.DataFrame(found)
