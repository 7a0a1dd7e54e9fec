"""A bracket holds the minimax regret: a proven floor below, and a recommended algorithm's worst case above.

The method is in docs/reproducing/method.md.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...theory.rates import CANDIDATES, GROWTH, log_of, rate_name
from ..products import made_from
from ..tables import BAND, Tables, unit_of

SHAPES = ("any", "increasing", "unimodal", "concave")
QUIETER = 8  # the noise control divides the true σ by this
MOST_LEFT = 0.5  # of the regret, with that much less noise
LARGEST_LOG = 300  # √K may not fit a float


def worst_by_arms(frontier: pd.DataFrame, shape: str, algorithm: str) -> pd.DataFrame:
    """A row for each K, from the budget with the worst case. Regrets and floors are in units of σ/√T."""
    rows = frontier[(frontier["shape"] == shape) & (frontier.algorithm == algorithm) & (frontier.noise == "gaussian")]
    rows = rows.assign(**{column: rows[column] / unit_of(rows) for column in ("regret", "stderr", "floor")})
    return rows.sort_values(["log2_arms", "regret"]).drop_duplicates("log2_arms", keep="last")


def on_most_families(rows: pd.DataFrame) -> pd.DataFrame:
    """Leaves out the largest K, if only a few families were tried there."""
    return rows[2 * rows.families > rows.families.max()] if "families" in rows else rows


def _enclosing(bracket: pd.DataFrame, rate: str) -> dict[str, Any]:
    """The largest c and the least C for which c × rate ≤ floor and ceiling ≤ C × rate, at every K."""
    growth = np.exp(np.minimum(log_of(rate, bracket.log2_arms) / 2, LARGEST_LOG))
    lower = (bracket.floor / growth).min()
    upper, low, high = (((bracket.regret + side * BAND * bracket.stderr) / growth).max() for side in (0, -1, 1))
    return {"lower": lower, "upper": upper, "spread": upper / lower, "low": low / lower, "high": high / lower}


def enclosures(bracket: pd.DataFrame, claimed: str) -> pd.DataFrame:
    """A row for each candidate rate. Another is rejected if it surely needs a wider C/c than the claimed one."""
    rows = pd.DataFrame(
        [{"rate": rate, "claimed": rate == claimed, **_enclosing(bracket, rate)} for rate in CANDIDATES]
    )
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


@made_from("brackets", "noise-ratios", "recommended-fits")
def verdicts(tables: Tables) -> pd.DataFrame:
    """A shape's rate is confirmed if it is the tightest in K, the errors come from the noise, and T's slope is −½."""
    enclosed, ratios, fits = tables["brackets"], tables["noise-ratios"], tables["recommended-fits"]
    found = []
    for shape in SHAPES:
        algorithm = f"best-{shape}"
        parts = (
            _tightest(enclosed[enclosed["shape"] == shape]),
            _noise_control(ratios[ratios.algorithm == algorithm]),
            _in_budget(fits[(fits.algorithm == algorithm) & (fits.factor == "T")]),
        )
        row = {name: value for figures, _ in parts for name, value in figures.items()}
        verdict = _weakest(row[part] for part in ("tightest", "noise_control", "in_budget"))
        about = {"shape": shape, "algorithm": algorithm, "rate": GROWTH[shape], "verdict": verdict}
        found.append(about | row | {"evidence": "; ".join(words for _, words in parts)})
    return pd.DataFrame(found)
