"""The claims about rates: the theorems, and their extensions."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...algorithms.paper import mtb, uniform
from ...theory import bounds, exact
from ...theory.rates import log_of, rate
from ..tables import Tables, unit_of
from .findings import NO_DATA, Claim, Finding, all_of, at_most, computed, noting, number, with_interval
from .from_fits import decided_by, fitted, leaving_out


class Shape(NamedTuple):
    name: str  # the paper's
    key: str  # the tables'
    theorem: str
    algorithm: str
    upper_bound: str  # where the algorithm is shown to reach the rate
    rate: str
    holder_rate: str


SHAPES = (
    Shape(
        "unstructured", "any", "thm:unstr_minmax", "Uniform", "Proposition 10", "√(K log K/T)", "(log T/T)^(β/(2β+1))"
    ),
    Shape("monotone", "increasing", "thm:mon_minmax", "MTB", "Corollary 13", "√(log K/T)", "√(log T/T)"),
    Shape("unimodal", "unimodal", "thm:un_minmax", "UTB", "Proposition 25, repaired", "√(K/T)", "T^(−β/(2β+1))"),
    Shape("concave", "concave", "thm:con_minmax", "CTB", "Proposition 27", "√(log log K/T)", "√(log log T/T)"),
)
RATE_FITS = {
    "uniform": ("uniform-in-k", "uniform-in-log-k", "uniform-matches-formula", "uniform-in-t"),
    "mtb": ("mtb-in-log-k", "mtb-in-t"),
    "utb": ("utb-in-k", "moss-in-k", "utb-in-t", "moss-in-t"),
    "ctb": ("ctb-in-log-log-k", "ctb-in-t"),
}
FITS_IF_RUN = {"utb": ("utb-one-gap-in-k",)}  # not in the quick config, nor in those of version 0.1.0
HOLDER_CHOICES = {
    "Uniform": "the fit for Uniform has a window chosen after a first look",
    "MTB": "the fit for MTB has a window chosen after a first look",
    "UTB": "the fit for UTB has a small σ chosen after a first look",
    "CTB": "the fit for CTB has a small σ chosen so that it runs",
}
ANYTIME_NOTES = {"MTB": " We also test Corollary 13 with T/4.", "UTB": " Its last test is repaired."}


def rate_is_reached(algorithm: str, tables: Tables) -> Finding:
    extra = set(FITS_IF_RUN.get(algorithm, ())) & set(tables["fits"].fit)
    finding = fitted(tables["fits"], *RATE_FITS[algorithm], *extra)
    if "noise-ratios" not in tables or (left := tables["noise-ratios"].query("algorithm == @algorithm").ratio).empty:
        return finding
    return noting(finding, f"with an eighth of the noise, {left.min():.0%} to {left.max():.0%} of the regret is left")


def _minimax_rate(shape: Shape, tables: Tables) -> Finding:
    if "verdicts" not in tables or (rows := tables["verdicts"][tables["verdicts"]["shape"] == shape.key]).empty:
        finding = fitted(tables["fits"], *RATE_FITS[shape.algorithm.lower()])
        return noting(finding, "this run has no worst cases, so only those fits stand behind it")._replace(
            strength="weak"
        )
    return Finding(rows.verdict.iloc[0], rows.evidence.iloc[0])


def _holder_rate(shape: Shape, tables: Tables) -> Finding:
    fits, algorithm = tables["continuous-fits"], shape.algorithm.lower()
    whole, papers = fits[fits.fit == f"best-{shape.key}-holder"], fits[fits.algorithm == algorithm]
    if whole.empty:
        finding = fitted(fits, f"{algorithm}-holder", *papers.fit)
        return noting(finding, HOLDER_CHOICES[shape.algorithm])._replace(strength="weak")
    finding = leaving_out(decided_by(whole), papers[papers.recorded != "any"], HOLDER_CHOICES[shape.algorithm])
    return leaving_out(finding, papers[papers.recorded == "any"], "another fit has what that choice left out")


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
    cost = doubling_cost(tables["anytime"]).query("algorithm == @algorithm").cost
    remark = f"the regret is {cost.min():.2f} to {cost.max():.2f} times that with T known"
    finding = noting(fitted(fits, *fits.fit), remark)
    if algorithm != "mtb":
        return finding
    rows = tables["anytime"].query("algorithm == 'mtb' and anytime")
    return all_of(finding, under_upper_bound(rows, "increasing", slack=2))


def under_upper_bound(rows: pd.DataFrame, shape: str, slack: float = 1.0) -> Finding:
    bound = slack * bounds.upper(shape, rows.log2_arms)
    return at_most(with_interval(rows, "regret", unit_of(rows)), bound, "the regret × √T/σ")


def _holds_for_any_sigma(tables: Tables) -> Finding:
    rows = tables["subgaussian"]
    return all_of(
        under_upper_bound(rows[rows.algorithm == "uniform"], "any"),
        under_upper_bound(rows[rows.algorithm == "mtb"], "increasing"),
        fitted(tables["subgaussian-fits"], "noise-scale", "ctb-noise-scale"),
    )


def _bisection_is_slower(tables: Tables) -> Finding:
    """The proof decides. Its bounds are checked on the exact formula, and that against the simulation."""
    fits, rows = tables["rivals-fits"], tables["rivals"].query("algorithm == 'bisection' and log2_arms >= 2")
    if rows.empty:
        return NO_DATA
    formula = [exact.worst_case("bisection", row.log2_arms, row.budget, row.sigma)[1] for row in rows.itertuples()]
    shares = formula / unit_of(rows) / np.sqrt(rows.log2_arms) / np.sqrt(np.log(rows.log2_arms))
    evidence = f"the exact worst case on steps is {shares.min():.2f} to {shares.max():.2f} times σ√(m log m/T)"
    findings = [
        computed("confirmed" if shares.min() >= 0.22 else "refuted", evidence, shares.min()),
        fitted(fits, "bisection-extra", "bisection-matches-formula"),
    ]
    for fit in fits[(fits.fit == "bisection-simulated") & fits.estimate.notna()].itertuples():
        used = rows.assign(formula=formula)[
            (rows.runs > 0) & rows.log2_arms.between(fit.log2_arms_from, fit.log2_arms_to)
        ]
        extra = np.log(used.formula / unit_of(used) / np.sqrt(used.log2_arms))
        slope = np.polyfit(log_of("log log K", used.log2_arms), extra, 1, w=used.regret / used.stderr)[0]
        evidence = f"where it can be simulated the exponent is {fit.estimate:.2f}, and the formula's there {slope:.2f}"
        findings.append(
            Finding("confirmed" if abs(slope - fit.estimate) <= fit.tolerance else "inconclusive", evidence)
        )
    return all_of(*findings)


def _other_shapes_with_confidence(tables: Tables) -> Finding:
    """The remark states no budget, so no measurement can contradict it."""
    remarks = []
    for algorithm, growth in (("utb", "K"), ("ctb", "log log K")):
        if len(rows := tables["frontier"].query("algorithm == @algorithm")):
            most = (rows.regret / rate(rows["shape"].iloc[0], rows.log2_arms, rows.budget, rows.sigma)).max()
            remarks.append(f"for {algorithm.upper()}, ({number(most)} σ/εδ)² × {growth} samples would do")
    return noting(Finding("inconclusive", "the sentence gives no bound to test"), *remarks) if remarks else NO_DATA


def _cost_is_low(tables: Tables) -> Finding:
    budget = 10**6

    def batches(algorithm: str, arms: int) -> list[int]:
        asked = []

        def pull(arm: int, n: int) -> float:
            asked.append(n)
            return float(3 * arm >= arms)

        {"MTB": mtb.mtb, "Uniform": uniform.uniform}[algorithm](pull, arms, budget, 0.5, 0.5, np.random.default_rng(0))
        return asked

    findings = []
    for algorithm, name, unit, sizes in (("MTB", "log K", math.log, (4, 64, 256)), ("Uniform", "K", float, (4, 8, 12))):
        runs = {2**bits: batches(algorithm, 2**bits) for bits in sizes}
        means = [len(asked) / unit(arms) for arms, asked in runs.items()]
        holds = max(means) <= 2 * min(means) and all(sum(asked) <= budget for asked in runs.values())
        evidence = (
            f"{algorithm} computes {number(min(means))} to {number(max(means))} × {name} means, "
            f"from K = 2^{sizes[0]} to 2^{sizes[-1]}"
        )
        findings.append(computed("confirmed" if holds else "refuted", evidence, max(means)))
    return all_of(*findings)


CLAIMS = [
    *(
        Claim(
            shape.theorem,
            "",
            "rate",
            f"On arms in [0, 1] with {shape.name} means, the minimax regret is of order {shape.rate}. "
            "We read it for T large enough.",
            "We run [four tests](reproducing/method.md#a-shapes-verdict) on Gaussian arms. C/c is the ratio of the two "
            "multiples of a rate that enclose our lower bounds and worst cases, so the best rate has the least. "
            "On Gaussian and sub-Gaussian arms we also prove the rate and its constant, [in prose](proofs/README.md). "
            f"That {shape.algorithm} reaches it is {shape.upper_bound}.",
            "simulated",
            partial(_minimax_rate, shape),
        )
        for shape in SHAPES
    ),
    *(
        Claim(
            f"tab:KV1/{shape.name}-holder",
            f"{shape.name} Hölder",
            "rate",
            f"On [0, 1] with β-Hölder {shape.name} means, the minimax rate is {shape.holder_rate}.",
            "We fit the power of T for the recommended algorithm on the paper's bins, at σ = ½, on every decade of T "
            "from 100 up that we can run. Any claimed logarithm is divided out, so this tests neither that logarithm "
            "nor the lower bound. The smallest T have only a few bins, where the constant has not settled.",
            "partial",
            partial(_holder_rate, shape),
        )
        for shape in SHAPES
    ),
    Claim(
        "sunGaus",
        "",
        "rate",
        "The results for unstructured and monotone means extend to σ²-sub-Gaussian arms.",
        "We test only Proposition 10 and Corollary 13, in that order, and the exponent in σ, on Gaussian and on skewed "
        "noise. Lemma 22 does not extend. Appendix I.1 says that UTB and CTB do, and their scaling by σ is ours.",
        "partial",
        _holds_for_any_sigma,
    ),
    *(
        Claim(
            f"ss:anytime/{shape.algorithm.lower()}",
            shape.algorithm,
            "rate",
            f"{shape.algorithm} keeps its rate when it is not told T.",
            "We fit the exponent in T when it is stopped unannounced, at one K."
            + ANYTIME_NOTES.get(shape.algorithm, ""),
            "partial",
            partial(_anytime_keeps_rate, shape.algorithm.lower()),
        )
        for shape in SHAPES
    ),
    Claim(
        "app:tbp_vs_mtbp",
        "",
        "rate",
        "Naive bisection pays an extra √(log log K).",
        "We [prove it for every K](proofs/monotone.md#plain-bisection-has-a-worse-rate), with m = log₂ K. As checks, "
        "its exact formula must keep to that bound and tend to that exponent, and the simulation must match the "
        "formula. The constant still rises over the K that can be simulated, so both have a larger exponent there.",
        "proven",
        _bisection_is_slower,
    ),
    Claim(
        "sec:fixed_con/other-shapes",
        "last sentence",
        "rate",
        "Similar results for fixed confidence can be obtained on unimodal and concave means.",
        "Markov's inequality turns the measured worst cases into budgets of the expected order in K and ε. "
        "That says nothing of log(1/δ). We have [lower bounds](proofs/floors.md#stopping-times) for both shapes.",
        "weak",
        _other_shapes_with_confidence,
    ),
    Claim(
        "sec:diss/cost",
        "",
        "rate",
        "Besides adding up T samples, MTB handles about log K means, and Uniform K. UTB and CTB are cheap too.",
        "The means are counted, and must stay within a factor of 2 of that growth. UTB and CTB are given no figure.",
        "partial",
        _cost_is_low,
    ),
]
