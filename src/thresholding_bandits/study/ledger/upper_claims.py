"""The explicit upper bounds: on expected regret, on tails, and on the budget for a given confidence."""

import math
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import quad

from ...problems.families import FIXED
from ...problems.profile import levels_of
from ...theory import bounds
from ..tables import Tables, arms_of, failure_rates
from .findings import NO_DATA, Claim, Finding, all_of, computed, failures_at_most, interval
from .rate_claims import rate_is_reached, under_upper_bound

# ln P(error), read off Figure 1 (experiment 3) of Locatelli, Gutzeit and Carpentier, ICML 2016.
APT_PUBLISHED = {200: -0.94, 400: -2.12}
READING_ERROR = 0.15


def _expected_regret(algorithm: str, shape: str, tables: Tables) -> Finding:
    rows = pd.concat([tables["rates"], tables["stress"]], ignore_index=True)
    rows = rows[(rows.algorithm == algorithm) & (rows.runs > 0)]
    return all_of(under_upper_bound(rows, shape), rate_is_reached(algorithm, tables))


def _uniform_tail(tables: Tables) -> Finding:
    rows = tables["tails"].query("algorithm == 'uniform'")
    return failures_at_most(rows, bounds.uniform_tail(arms_of(rows), rows.budget, rows.sigma, rows.gap))


def mtb_tail_on_steps(least: int, constant: float, tables: Tables) -> Finding:
    """For ε > least × ε₀. On a step the regret is 0 or the gap, so the chance of an error is the tail at the gap."""
    rows = tables["tails"].query("algorithm == 'mtb'")
    base = [bounds.mtb_base_tolerance(int(arms_of(row)), int(row.budget), row.sigma) for row in rows.itertuples()]
    rows = rows[rows.gap > least * np.array(base)]
    return failures_at_most(rows, bounds.mtb_tail(arms_of(rows), rows.budget, rows.sigma, rows.gap, constant))


def _constant_follows_from_tail(tables: Tables) -> Finding:
    """In units of σ√(log K/T), with T₁ and T₂ not rounded, as in the proof."""
    start = 3 * math.sqrt(36 * math.log(48))

    def integral(arms: int) -> float:
        unit = math.sqrt(math.log(arms))  # at T = 1; the integral is the same at any T
        return start + quad(lambda level: bounds.mtb_tail(arms, 1, 1, level * unit, 324), start, 200)[0]

    most = max(integral(arms) for arms in (*range(3, 17), 2**6, 2**10, 2**20, 2**60))
    last_line = start + 18 * (math.log(72 * math.log(3)) / 3**0.75 + math.sqrt(math.pi) / 2)
    evidence = (
        f"the integral is at most {most:.3g}, for K = 3 … 2^60; "
        f"the proof's cruder last line would give {last_line:.3g} at K = 3"
    )
    return computed("confirmed" if most <= 80 else "inconclusive", evidence, most)


def keeps_promise(algorithm: str, rule: str, large_delta: bool | None, tables: Tables) -> Finding:
    rows = tables["confidence"]
    rows = rows[(rows.algorithm == algorithm) & (rows.rule == rule)]
    if large_delta is not None:
        rows = rows[(rows.delta >= arms_of(rows) ** -0.75) == large_delta]
    return failures_at_most(rows, rows.delta)


def _gaps(row: Any) -> np.ndarray:
    arms = int(arms_of(row))
    return row.gap * np.abs(levels_of(FIXED[row.family](np.random.default_rng(0), arms), arms))


def dependent_bound(algorithm: str, tables: Tables) -> Finding:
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


def _apt_published(tables: Tables) -> Finding:
    findings = []
    for row in failure_rates(tables["dependent"].query("experiment == 'apt-published'")).itertuples():
        if published := APT_PUBLISHED.get(row.budget):
            measured, low, high = np.log([row.rate, row.low, row.high])
            close = published - READING_ERROR <= low and high <= published + READING_ERROR
            far = high < published - READING_ERROR or low > published + READING_ERROR
            evidence = f"the log of the error rate is {interval(measured, low, high)}, "
            evidence += f"against {published} ± {READING_ERROR}, at T = {row.budget:g}"
            findings.append(
                Finding("confirmed" if close else "refuted" if far else "inconclusive", evidence, measured, low, high)
            )
    return all_of(*findings) if findings else NO_DATA


WORST_CASES = "We measure its worst cases on all our families, and its exponents on the paper's hard problems."
ABOVE_EPSILON = "We measure the failure rate on the paper's hard problems, with gaps just above ε."
ON_FIXED_MEANS = "We measure the error rate against T on one problem."
READS_SCHEDULE = (
    "Its regret is set by its own schedule, and hardly by the noise. So the exponents show that the code follows the "
    "paper, and not that the rate is needed."
)

CLAIMS = [
    Claim(
        "prop:unstr_hiprob_up",
        "",
        "upper bound",
        "For T ≥ K and 0 < δ < 1, on any problem, Uniform's regret reaches σ√(4K log(2K/δ)/T) with chance at most δ.",
        "We measure the failure rate when every arm has the same gap.",
        "simulated",
        _uniform_tail,
    ),
    Claim(
        "prop:unstr_exp_up",
        "",
        "upper bound",
        "For T ≥ K, on any problem, Uniform's expected regret is at most 7σ√(K log(2K)/T).",
        WORST_CASES + " The exponent on log K is that of its exact formula.",
        "simulated",
        partial(_expected_regret, "uniform", "any"),
    ),
    Claim(
        "cor:mo_exp_up",
        "",
        "upper bound",
        "For T ≥ 12 log K, on monotone means, MTB's expected regret is at most 80σ√(log K/T).",
        f"{WORST_CASES} {READS_SCHEDULE} Below T = 3T₁, about 18 log K, it takes no sample and can't be tested.",
        "simulated",
        partial(_expected_regret, "mtb", "increasing"),
    ),
    Claim(
        "cor:mo_exp_up/proof",
        "proof, repaired",
        "step of a proof",
        "Integrating the tail bound from 3ε₀ gives a constant of at most 80.",
        "The proof starts the integral at ε₀, but has the bound only from 3ε₀. We integrate from there, numerically. "
        "It rests on the repaired Proposition 12, which has no whole proof on the arms of Appendix B.",
        "formula only",
        _constant_follows_from_tail,
        counted=False,
    ),
    Claim(
        "prop:exp_con_hi",
        "",
        "upper bound",
        "On arms in [0, 1] with concave means, CTB's expected regret is at most a constant times "
        "√(max(1, log log K)/T).",
        "We fit its exponents in K and T on the paper's hard problems, with CTB "
        "[read as in A5 to A9](reproducing/paper-to-code.md). " + READS_SCHEDULE,
        "weak",
        partial(rate_is_reached, "ctb"),
    ),
    Claim(
        "cor:tbppac",
        "",
        "upper bound",
        "On any problem, Uniform is (ε, δ)-PAC with T = ⌊2σ²K log(2K/δ)/ε²⌋ + K.",
        ABOVE_EPSILON,
        "simulated",
        partial(keeps_promise, "uniform", "proven", None),
    ),
    Claim(
        "cor:stppac/small-delta",
        "second case",
        "upper bound",
        "For δ < K^(−3/4), on monotone means, MTB is (ε, δ)-PAC with T = ⌊(432σ² log(9/δ)/ε² + 12) log K⌋.",
        ABOVE_EPSILON,
        "simulated",
        partial(keeps_promise, "mtb", "printed", False),
    ),
    Claim(
        "cor:stppac/ours",
        "our budget",
        "upper bound",
        "MTB is (ε, δ)-PAC for every δ with `required_budget` samples, which [we prove](reproducing/algorithms.md).",
        ABOVE_EPSILON,
        "simulated",
        partial(keeps_promise, "mtb", "proven", None),
        counted=False,
    ),
    Claim(
        "sec:probdep/uniform",
        "Uniform",
        "upper bound",
        "With given gaps Δₖ, Uniform errs with chance at most Σ exp(−cΔₖ²T/K).",
        ON_FIXED_MEANS + " We chose c = 1/(4σ²).",
        "weak",
        partial(dependent_bound, "uniform"),
    ),
    Claim(
        "sec:probdep/mtb",
        "MTB",
        "upper bound",
        "On monotone means with given gaps, MTB errs with a chance of order exp(−cT min Δₖ²/log K) or less.",
        ON_FIXED_MEANS + " We chose the constants of the repaired Proposition 12, which are far from tight.",
        "weak",
        partial(dependent_bound, "mtb"),
    ),
    Claim(
        "locatelli2016optimal",
        "",
        "published figure",
        "APT's error rate is as in experiment 3 of that figure.",
        "We run the same experiment, and compare it with two values read off the plot.",
        "simulated",
        _apt_published,
        counted=False,
    ),
]
