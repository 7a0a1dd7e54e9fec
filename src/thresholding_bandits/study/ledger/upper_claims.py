"""The explicit upper bounds: on expected regret, on tails, and on the budget for a given confidence."""

import math
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...problems.families import FIXED
from ...problems.profile import levels_of
from ...theory import bounds
from ..tables import Tables, arms_of, failure_rates, unit_of
from .findings import NO_DATA, Claim, Finding, all_of, failures_at_most, interval
from .rate_claims import rate_is_reached, under_upper_bound

# ln P(error), read off Figure 1 (experiment 3) of Locatelli, Gutzeit and Carpentier, ICML 2016.
APT_PUBLISHED = {200: -0.94, 400: -2.12}
READING_ERROR = 0.15


def _expected_regret(algorithm: str, shape: str, tables: Tables) -> Finding:
    rows = pd.concat([tables["rates"], tables["stress"], tables["subgaussian"]], ignore_index=True)
    rows = rows[(rows.algorithm == algorithm) & (rows.runs > 0)]
    return under_upper_bound(rows, shape)


def _uniform_tail(tables: Tables) -> Finding:
    rows = tables["tails"].query("algorithm == 'uniform'")
    return failures_at_most(rows, bounds.uniform_tail(arms_of(rows), rows.budget, rows.sigma, rows.gap))


def _mtb_tail(start: str, constant: float, tables: Tables) -> Finding:
    """On a step the regret is 0 or the gap, so the chance of an error is the tail at the gap."""
    rows = tables["tails"].query("algorithm == 'mtb'")
    base = np.array(
        [bounds.mtb_base_tolerance(int(arms_of(row)), int(row.budget), row.sigma) for row in rows.itertuples()]
    )
    starts = {"ε₀": base, "3ε₀": 3 * base, "hireg": np.sqrt(12 * math.log(48) * np.log(arms_of(rows))) * unit_of(rows)}
    # `cor:hireg` accepts any arm within ε of τ, so its ε must be under the gap for an error to count.
    rows = rows.assign(level=rows.gap / (1.05 if start == "hireg" else 1))
    rows = rows[rows.level > starts[start]]
    return failures_at_most(rows, bounds.mtb_tail(arms_of(rows), rows.budget, rows.sigma, rows.level, constant))


def _keeps_promise(algorithm: str, rule: str, large_delta: bool | None, tables: Tables) -> Finding:
    rows = tables["confidence"]
    rows = rows[(rows.algorithm == algorithm) & (rows.rule == rule)]
    if large_delta is not None:
        rows = rows[(rows.delta >= arms_of(rows) ** -0.75) == large_delta]
    return failures_at_most(rows, rows.delta)


def _gaps(row: Any) -> np.ndarray:
    arms = int(arms_of(row))
    return row.gap * np.abs(levels_of(FIXED[row.family](np.random.default_rng(0), arms), arms))


def _dependent_bound(algorithm: str, tables: Tables) -> Finding:
    def bound(row: Any) -> float:
        gaps, arms = _gaps(row), int(arms_of(row))
        if algorithm == "uniform":
            return float(np.exp(-(gaps**2) * row.budget / (4 * row.sigma**2 * arms)).sum())
        if algorithm == "mtb":
            return float(bounds.mtb_gaussian_tail(arms, row.budget, row.sigma, gaps.min(), 324))
        hardness = (row.sigma**2 / gaps**2).sum()
        return math.exp(-row.budget / (64 * hardness) + 2 * math.log(arms * math.log(row.budget)))

    rows = tables["dependent"].query("algorithm == @algorithm and epsilon == 0")
    return failures_at_most(rows, [bound(row) for row in rows.itertuples()])


def _apt_as_printed(tables: Tables) -> Finding:
    """No constants will do if the error stays put while the printed exponent grows without end."""
    rows = failure_rates(tables["dependent"].query("experiment == 'apt-one-small-gap'"))
    rows = rows[[math.isclose(_gaps(row).min(), unit_of(row), rel_tol=0.05) for row in rows.itertuples()]].sort_values(
        "budget"
    )
    if len(rows) < 2:
        return NO_DATA
    exponents = [np.mean(_gaps(row) ** 2) * row.budget / arms_of(row) for row in rows.itertuples()]
    first, last = rows.iloc[0], rows.iloc[-1]
    stays = exponents[-1] > 50 * exponents[0] and last.low > first.rate / 4
    evidence = (
        f"the error goes from {interval(first.rate, first.low, first.high)} "
        f"to {interval(last.rate, last.low, last.high)} "
        f"while the exponent goes from {exponents[0]:.3g} c to {exponents[-1]:.3g} c"
    )
    return Finding("refuted" if stays else "inconclusive", evidence, last.rate, last.low, last.high)


def _apt_published(tables: Tables) -> Finding:
    findings = []
    for row in failure_rates(tables["dependent"].query("experiment == 'apt-published'")).itertuples():
        if published := APT_PUBLISHED.get(row.budget):
            measured, low, high = np.log([row.rate, row.low, row.high])
            close = published - READING_ERROR <= low and high <= published + READING_ERROR
            far = high < published - READING_ERROR or low > published + READING_ERROR
            evidence = f"ln P(error) {interval(measured, low, high)} against {published} ± {READING_ERROR}"
            evidence += f" at T = {row.budget:g}"
            findings.append(
                Finding("confirmed" if close else "refuted" if far else "inconclusive", evidence, measured, low, high)
            )
    return all_of(*findings) if findings else NO_DATA


WORST_CASES = "Every worst case measured for it, on all families and noise laws."
ON_STEPS = "The failure rate on steps of ±ε."
ABOVE_EPSILON = "The failure rate on the hard family, with gaps just above ε."
ON_FIXED_MEANS = "The error rate against T on fixed means."
uniform_pac = partial(_keeps_promise, "uniform", "proven", None)
mtb_pac_small_delta = partial(_keeps_promise, "mtb", "printed", False)
mtb_pac_repaired = partial(_keeps_promise, "mtb", "repaired", True)

CLAIMS = [
    Claim(
        "prop:unstr_exp_up",
        "upper bound",
        "Uniform's regret is at most 7σ√(K log 2K/T).",
        WORST_CASES,
        partial(_expected_regret, "uniform", "any"),
    ),
    Claim(
        "cor:mo_exp_up",
        "upper bound",
        "MTB's regret is at most 80σ√(log K/T).",
        WORST_CASES,
        partial(_expected_regret, "mtb", "increasing"),
    ),
    Claim(
        "prop:unstr_hiprob_up",
        "upper bound",
        "Uniform's regret reaches σ√(4K log(2K/δ)/T) with chance at most δ.",
        "The failure rate on the hypercube.",
        _uniform_tail,
    ),
    Claim(
        "prop:mo_hiprob_up",
        "upper bound",
        "For ε > ε₀, MTB's regret reaches ε with chance at most K^(−3/4), "
        "and at most 72 log K exp(−Tε²/(216σ² log K)).",
        ON_STEPS,
        partial(_mtb_tail, "ε₀", 216),
        "mtb_tail",
        "prop:mo_hiprob_up/repaired",
    ),
    Claim(
        "cor:hireg",
        "upper bound",
        "For ε ≥ √(12 log 48 log K/T), that same chance bounds MTB's arm being neither within ε of τ nor the crossing.",
        "The failure rate on steps of ±1.05ε.",
        partial(_mtb_tail, "hireg", 216),
        "mtb_tail",
        "prop:mo_hiprob_up/repaired",
    ),
    Claim(
        "prop:mo_hiprob_up/repaired",
        "upper bound",
        "The same bound for ε > 3ε₀, with 324 for 216, which is where the proof ends.",
        ON_STEPS,
        partial(_mtb_tail, "3ε₀", 324),
    ),
    Claim(
        "cor:tbppac",
        "upper bound",
        "Uniform is (ε, δ)-PAC with 2σ²K log(2K/δ)/ε² + K samples.",
        ABOVE_EPSILON,
        uniform_pac,
    ),
    Claim(
        "cor:stppac",
        "upper bound",
        "For δ ≥ K^(−3/4), MTB is (ε, δ)-PAC with (21σ²/ε² + 12) log K samples.",
        ABOVE_EPSILON,
        partial(_keeps_promise, "mtb", "printed", True),
        "mtb_confidence",
        "cor:stppac/repaired",
    ),
    Claim(
        "cor:stppac/repaired",
        "upper bound",
        "The same with the least budget for which 3ε₀ ≤ ε: about 324 log 48 in place of 21.",
        ABOVE_EPSILON,
        mtb_pac_repaired,
    ),
    Claim(
        "cor:stppac/small-delta",
        "upper bound",
        "For smaller δ, (432σ² log(9/δ)/ε² + 12) log K samples will do.",
        ABOVE_EPSILON,
        mtb_pac_small_delta,
    ),
    Claim(
        "cor:stppac/ours",
        "upper bound",
        "Ours, not the paper's: MTB is (ε, δ)-PAC for every δ with `required_budget` samples.",
        ABOVE_EPSILON,
        partial(_keeps_promise, "mtb", "proven", None),
    ),
    Claim(
        "tab:KV3/unstructured-budget-upper",
        "upper bound",
        "A regret of order √(K log K/T) can be reached.",
        "As `thm:unstr_minmax`.",
        partial(rate_is_reached, "unstructured"),
    ),
    Claim(
        "tab:KV3/monotone-budget-upper",
        "upper bound",
        "A regret of order √(log K/T) can be reached.",
        "As `thm:mon_minmax`.",
        partial(rate_is_reached, "monotone"),
    ),
    Claim(
        "tab:KV3/unstructured-confidence-upper",
        "upper bound",
        "Of order K log(K/δ)/ε² samples are enough.",
        "As `cor:tbppac`.",
        uniform_pac,
    ),
    Claim(
        "tab:KV3/monotone-confidence-upper",
        "upper bound",
        "Of order log K log(1/δ)/ε² samples are enough.",
        "As `cor:stppac/repaired` and `cor:stppac/small-delta`.",
        lambda tables: all_of(mtb_pac_repaired(tables), mtb_pac_small_delta(tables)),
    ),
    Claim(
        "sec:probdep/uniform",
        "upper bound",
        "Uniform errs with chance at most Σ exp(−cΔₖ²T/K).",
        ON_FIXED_MEANS + " We take c = 1/(4σ²).",
        partial(_dependent_bound, "uniform"),
    ),
    Claim(
        "sec:probdep/mtb",
        "upper bound",
        "MTB errs with a chance of order exp(−cT min Δₖ²/log K).",
        ON_FIXED_MEANS + " We take the constants of `prop:mo_hiprob_up/repaired`, which are far from tight.",
        partial(_dependent_bound, "mtb"),
    ),
    Claim(
        "sec:probdep/apt",
        "upper bound",
        "APT errs with chance at most exp(−c (ΣΔₖ²/K) T/K + c′ log(K log T)).",
        "The error rate as T grows and one gap shrinks as σ/√T. "
        "No strategy can label that arm, yet the bound goes to 0.",
        _apt_as_printed,
        "apt_exponent",
        "sec:probdep/apt-repaired",
    ),
    Claim(
        "sec:probdep/apt-repaired",
        "upper bound",
        "The same with T/ΣΔₖ⁻² in the exponent.",
        ON_FIXED_MEANS + " We take c = 1/(64σ²) and c′ = 2. The bound is then far from tight, so this is a weak test.",
        partial(_dependent_bound, "apt"),
    ),
    Claim(
        "locatelli2016optimal",
        "published figure",
        "Not this paper's: APT's error rate is as in Figure 1, experiment 3, of Locatelli et al. (2016).",
        "The same experiment, against two values read off the plot.",
        _apt_published,
    ),
]
