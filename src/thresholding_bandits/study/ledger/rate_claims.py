"""The claims about rates: the theorems, their tables, and the extensions."""

import math
from functools import partial

import numpy as np
import pandas as pd

from ...theory import bounds
from ..tables import Tables, unit_of
from .findings import NO_DATA, Claim, Finding, all_of, at_most, fitted, interval, with_interval

RATE_FITS = {
    "unstructured": ("uniform-in-k", "uniform-in-log-k", "uniform-matches-formula", "uniform-in-t"),
    "monotone": ("mtb-in-log-k", "mtb-in-t"),
    "unimodal": ("utb-in-k", "moss-in-k", "utb-in-t", "moss-in-t"),
    "concave": ("ctb-in-log-log-k", "ctb-in-t"),
}
SHAPES = (
    ("unstructured", "thm:unstr_minmax", "uniform", "Uniform", "√(K log K/T)", "(log T/T)^(β/(2β+1))"),
    ("monotone", "thm:mon_minmax", "mtb", "MTB", "√(log K/T)", "√(log T/T)"),
    ("unimodal", "thm:un_minmax", "utb", "UTB", "√(K/T)", "T^(−β/(2β+1))"),
    ("concave", "thm:con_minmax", "ctb", "CTB", "√(log log K/T)", "√(log log T/T)"),
)
HOLDER_WINDOWS = {
    "uniform": "The fit starts where the bins are many.",
    "mtb": "The fit starts where the bins are many.",
    "utb": "The noise is small, so this tests the bins' bias.",
    "ctb": "The noise is small, to bring the worst gap into range.",
}
ON_HARD_FAMILY = "Exponents in K and T of the worst-case regret on the hard family."


def rate_is_reached(shape: str, tables: Tables) -> Finding:
    return fitted(tables["fits"], *RATE_FITS[shape])


def _holder_rate(algorithm: str, tables: Tables) -> Finding:
    fits = tables["continuous-fits"]
    return fitted(fits, *dict.fromkeys([f"{algorithm}-holder", *fits[fits.algorithm == algorithm].fit]))


def _free_of_smoothness(algorithm: str, tables: Tables) -> Finding:
    fits = tables["continuous-fits"]
    fits = fits[fits.fit == f"{algorithm}-holder"].sort_values("smoothness")
    if len(fits) < 2:
        return NO_DATA
    rough, smooth = fits.iloc[0], fits.iloc[-1]
    change, margin = (
        smooth.estimate - rough.estimate,
        math.hypot(smooth.high - smooth.low, rough.high - rough.low) / 2,
    )
    verdict = (
        "confirmed"
        if abs(change) + margin <= rough.tolerance
        else "refuted"
        if abs(change) - margin > rough.tolerance
        else "inconclusive"
    )
    figures = (change, change - margin, change + margin)
    evidence = f"the exponent changes by {interval(*figures)} from β = {rough.smoothness:g} to {smooth.smoothness:g}"
    return Finding(verdict, f"{evidence}, against 0 ± {rough.tolerance:g}", *figures)


def doubling_cost(anytime: pd.DataFrame) -> pd.DataFrame:
    """Regret when stopped at T, over regret with T known."""
    both = anytime[anytime.anytime].merge(
        anytime[~anytime.anytime], on=["algorithm", "budget"], suffixes=("", "_fixed")
    )
    cost = both.regret / both.regret_fixed
    return both.assign(
        cost=cost, stderr=cost * np.hypot(both.stderr / both.regret, both.stderr_fixed / both.regret_fixed)
    )


def _anytime_keeps_rate(algorithm: str, tables: Tables) -> Finding:
    fits = tables["anytime-fits"]
    fits = fits[(fits.algorithm == algorithm) & fits.anytime]
    finding = fitted(fits, *fits.fit) if len(fits) else NO_DATA
    cost = doubling_cost(tables["anytime"]).query("algorithm == @algorithm").cost
    finding = finding._replace(
        evidence=f"{finding.evidence}; regret is {cost.min():.2f} to {cost.max():.2f} times that with T known"
    )
    if algorithm != "mtb":
        return finding
    rows = tables["anytime"].query("algorithm == 'mtb' and anytime")
    return all_of(finding, under_upper_bound(rows, "increasing", slack=2))


def under_upper_bound(rows: pd.DataFrame, shape: str, slack: float = 1.0) -> Finding:
    bound = slack * bounds.upper(shape, rows.log2_arms)
    return at_most(with_interval(rows, "regret", unit_of(rows)), bound, "regret × √T/σ")


def _holds_for_any_sigma(tables: Tables) -> Finding:
    rows = tables["subgaussian"]
    return all_of(
        under_upper_bound(rows[rows.algorithm == "uniform"], "any"),
        under_upper_bound(rows[rows.algorithm == "mtb"], "increasing"),
        fitted(tables["subgaussian-fits"], "noise-scale", "ctb-noise-scale"),
    )


def _bisection_is_slower(tables: Tables) -> Finding:
    return fitted(tables["rivals-fits"], "bisection-extra", "bisection-matches-formula", "bisection-simulated")


CLAIMS = [
    *(
        Claim(
            theorem,
            "rate",
            f"The minimax regret on {shape} means is of order {rate}, and {name} reaches it.",
            ON_HARD_FAMILY,
            partial(rate_is_reached, shape),
        )
        for shape, theorem, _, name, rate, _ in SHAPES
    ),
    Claim(
        "prop:exp_uni_hi",
        "upper bound",
        "UTB's regret is at most a constant times √(K/T).",
        ON_HARD_FAMILY + " UTB is read as in A4.",
        partial(rate_is_reached, "unimodal"),
    ),
    Claim(
        "prop:exp_con_hi",
        "upper bound",
        "CTB's regret is at most a constant times √(log log K/T).",
        ON_HARD_FAMILY + " CTB is read as in A5 to A9.",
        partial(rate_is_reached, "concave"),
    ),
    *(
        Claim(
            f"{table}/{shape}",
            "rate",
            f"With K arms, the {shape} rate is {rate}.",
            f"As `{theorem}`.",
            partial(rate_is_reached, shape),
        )
        for table in ("tab:KV", "tab:KV1")
        for shape, theorem, _, _, rate, _ in SHAPES
    ),
    *(
        Claim(
            f"tab:KV1/{shape}-holder",
            "rate",
            f"On [0, 1] with β-Hölder {shape} means, the rate is {rate}.",
            f"The power of T, not its logarithm, for discretised {name}. {HOLDER_WINDOWS[algorithm]}",
            partial(_holder_rate, algorithm),
        )
        for shape, _, algorithm, name, _, rate in SHAPES
    ),
    *(
        Claim(
            f"sec:contin/{shape}",
            "rate",
            f"The {shape} exponent does not depend on β.",
            "The difference of the fitted exponents.",
            partial(_free_of_smoothness, algorithm),
        )
        for shape, algorithm in (("monotone", "mtb"), ("concave", "ctb"))
    ),
    Claim(
        "sunGaus",
        "rate",
        "The bounds for Uniform and MTB hold on σ²-sub-Gaussian arms, and are linear in σ.",
        "Those bounds, and the exponent in σ, on Gaussian and on skewed noise. Scaling UTB and CTB by σ is ours.",
        _holds_for_any_sigma,
    ),
    *(
        Claim(
            f"ss:anytime/{algorithm}",
            "rate",
            f"{name} keeps its rate when it is not told T.",
            "The exponent in T when it is stopped unannounced; for MTB, also `cor:mo_exp_up` with T/4.",
            partial(_anytime_keeps_rate, algorithm),
        )
        for _, _, algorithm, name, _, _ in SHAPES
    ),
    Claim(
        "app:tbp_vs_mtbp",
        "rate",
        "Naive bisection pays an extra √(log log K).",
        "The exponent of its exact curve, at astronomical K. The kernel must match that curve where it can be run.",
        _bisection_is_slower,
    ),
]
