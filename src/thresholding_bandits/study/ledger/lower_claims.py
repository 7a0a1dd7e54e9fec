"""The lower bounds. Only a proof can confirm one, so each is held against our floors (docs/floors.md)."""

import math
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ...problems.shapes import has_shape
from ...theory import bounds
from ...theory.exact import maximise
from ...theory.floors import stopping_time_floor
from ..tables import STRICT, Tables, arms_of, unit_of
from .findings import NO_DATA, Claim, Finding, all_of, at_most, beaten, with_interval

STOPPING_GRID = [(2**bits, delta) for bits in (2, 4, 10, 20, 60) for delta in (0.001, 0.01, 0.05, 0.2, 0.5)]


def _under_floor(ratios: np.ndarray) -> Finding:
    if not np.isfinite(ratios).any():
        return NO_DATA
    most = float(np.nanmax(ratios))
    evidence = f"the bound is at most {most:.3g} times our proven floor, over {np.isfinite(ratios).sum()} points"
    return Finding("confirmed" if most <= 1 else "inconclusive", evidence, most, most, most)


def _regret_bound(shape: str, scale: float, tables: Tables) -> Finding:
    floors = tables["floors"].query("shape == @shape")
    if shape == "unimodal":  # steps are unimodal too, and have the higher floor for the smallest K
        steps = floors[["log2_arms", "budget"]].merge(tables["floors"].query("shape == 'increasing'"), how="left")
        floors = floors.assign(regret=np.fmax(floors.regret, steps.regret.to_numpy()))
    proven = _under_floor(np.asarray(scale * bounds.lower(shape, floors.log2_arms) * unit_of(floors) / floors.regret))
    worst = tables["frontier"].query("shape == @shape")
    margins = (
        (worst.regret + STRICT * worst.stderr) / (scale * bounds.lower(shape, worst.log2_arms) * unit_of(worst))
    ).dropna()
    if margins.empty:
        return proven
    consistent = f"our best algorithm stays {margins.min():.3g} times above it, or more"
    return all_of(proven, Finding("confirmed" if margins.min() >= 1 else "inconclusive", consistent))


def _unstructured_constant(tables: Tables) -> Finding:
    rows = tables["three-arms"]
    return beaten(with_interval(rows, "regret", unit_of(rows)), bounds.lower("any", rows.log2_arms), "regret × √T/σ")


def _stopping_bound(shape: str, scale: float, tables: Tables) -> Finding:
    ratios = [bounds.stopping_time_lower(shape, *point) / stopping_time_floor(shape, *point) for point in STOPPING_GRID]
    rows = tables["confidence"].query("shape == @shape and rule == 'proven'")
    bound = [scale * bounds.stopping_time_lower(shape, arms_of(row), row.delta) for row in rows.itertuples()]
    share = bound / (rows.budget * (rows.epsilon / rows.sigma) ** 2)
    consistent = at_most(rows.assign(value=share, low=share, high=share), 1.0, "the bound over a PAC budget")
    return all_of(_under_floor(scale * np.array(ratios)), consistent)


def _unstructured_stopping(tables: Tables) -> Finding:
    def at_one_size(rows: pd.DataFrame) -> Finding:
        arms = arms_of(rows)
        bound = bounds.stopping_time_lower("any", arms.iloc[0], rows.delta.iloc[0]) / arms
        timed = with_interval(rows, "stopping_time", arms * (rows.sigma / rows.epsilon) ** 2)
        return beaten(timed, bound, "stopping time × ε²/(Kσ²)")

    findings = [at_one_size(rows) for _, rows in tables["stopping"].groupby(["log2_arms", "delta"])]
    return ([finding for finding in findings if finding.verdict == "refuted"] or findings or [NO_DATA])[-1]


def _stopping_with_delta(tables: Tables) -> Finding:
    ratios = [
        arms * math.log(arms / delta) / 16 / stopping_time_floor("any", arms, delta) for arms, delta in STOPPING_GRID
    ]
    return _under_floor(np.array(ratios))


def _smallest_gap(tables: Tables) -> Finding:
    scores = np.linspace(0, 20, 201)  # Δ√T/σ
    return _under_floor(np.exp(-(scores**2)) / 4 / ndtr(-scores))


def _printed_step(tables: Tables) -> Finding:
    steps = [np.where(cut < np.arange(1, 9), 0.0, 1.0) for cut in range(1, 8)]
    share = float(np.mean([has_shape(step, "increasing") for step in steps]))
    return Finding(
        "confirmed" if share == 1 else "refuted",
        f"{share:.0%} of its proper steps at K = 8 increase",
        share,
        share,
        share,
    )


def _unimodal_proof(tables: Tables) -> Finding:
    def last_line(epsilon: float) -> float:
        return epsilon / 2 * (1 / 2 - epsilon / 2)  # in units of σ√(K/T)

    printed, best = last_line(math.sqrt(4)), maximise(last_line, 2)[1]
    evidence = f"its ε gives {printed:.3g} √(K/T), and the best ε gives {best:.3g}, against 0.125"
    return Finding("confirmed" if printed >= 1 / 8 else "refuted", evidence, printed, printed, printed)


BY_FLOOR = "Against our floor on a grid of K, and against the measured worst cases."
BY_STOPPING_FLOOR = (
    "Against our floor on a grid of K and δ, and against the budgets that were measured to be PAC. "
    "We read it for δ ≤ ½: the text allows any δ, but near δ = 1 a guess is PAC with no samples."
)
unstructured = partial(_regret_bound, "any", 1 / 6)
monotone = partial(_regret_bound, "increasing", 1)
unstructured_stopping = partial(_stopping_bound, "any", 1 / 4)
monotone_stopping = partial(_stopping_bound, "increasing", 1)

CLAIMS = [
    Claim(
        "prop:unstr_lo",
        "lower bound",
        "On some unstructured problem (Gaussian, in the proof), regret is at least (3/4) σ√(K max(2, log K)/8T).",
        "The strategy `smallest-sum` on a grid of all Gaussian problems with 3 arms.",
        _unstructured_constant,
        "three_arms",
        "prop:unstr_lo/repaired",
    ),
    Claim(
        "prop:unstr_lo/repaired",
        "lower bound",
        "The same with 1/8 for 3/4. The proof's last line gives 1/4, and its divergence is four times too small.",
        BY_FLOOR,
        unstructured,
    ),
    Claim(
        "prop:mon_lo",
        "lower bound",
        "On some monotone problem, regret is at least (1/8) σ√(max(2, log K)/8T).",
        BY_FLOOR + " Our steps are the proof's, mirrored.",
        monotone,
    ),
    Claim(
        "prop:mon_lo/family",
        "step of a proof",
        "The steps of that proof are increasing.",
        "Their shape is checked.",
        _printed_step,
        "printed_step",
        "prop:mon_lo",
    ),
    Claim(
        "prop:unimod_lo",
        "lower bound",
        "On some unimodal problem, regret is at least (1/8) √(K/T).",
        BY_FLOOR,
        partial(_regret_bound, "unimodal", 1),
    ),
    Claim(
        "prop:unimod_lo/proof",
        "step of a proof",
        "The choice ε = √(4σ²K/T) gives that bound.",
        "It is put into the proof's last inequality.",
        _unimodal_proof,
        "unimodal_proof",
        "prop:unimod_lo",
    ),
    Claim(
        "prop:lb_cvx",
        "lower bound",
        "For K ≥ e¹², on some concave problem, regret is at least (1/8) σ√(max(2, log(log K − 1))/8T).",
        BY_FLOOR,
        partial(_regret_bound, "concave", 1),
    ),
    Claim(
        "cor:tbppaclb",
        "lower bound",
        "On some unstructured problem (Gaussian, in the proof), an (ε, δ)-PAC strategy takes "
        "2σ²K max(2, log K)(1 − 1/K − δ)²/ε² samples on average.",
        "The stopping time of a sequential test that is provably PAC on Gaussian arms, up to its slowest problem.",
        _unstructured_stopping,
        "triangular_test",
        "cor:tbppaclb/repaired",
    ),
    Claim(
        "cor:tbppaclb/repaired",
        "lower bound",
        "The same with ½ for 2: flipping an arm costs 2ε²/σ² a pull, not ε²/2σ².",
        BY_STOPPING_FLOOR,
        unstructured_stopping,
    ),
    Claim(
        "cor:tbppaclb/with-delta",
        "lower bound",
        "The remark after it: of order K log(K/δ)/ε² samples are needed.",
        "Against our floor on a grid of K and δ ≤ ½. We take the constant σ²/16.",
        _stopping_with_delta,
    ),
    Claim(
        "sec:probdep/monotone-lower",
        "lower bound",
        "On monotone means with given gaps, any strategy errs with a chance of order exp(−cT min Δₖ²).",
        "Against our floor on a grid of Δ√T. We take ¼ exp(−T min Δₖ²/σ²).",
        _smallest_gap,
    ),
    Claim(
        "cor:stppaclb",
        "lower bound",
        "On some monotone problem, an (ε, δ)-PAC strategy takes 2σ² max(2, log K)(1 − 1/K − δ)²/ε² samples on average.",
        BY_STOPPING_FLOOR,
        monotone_stopping,
    ),
    Claim(
        "tab:KV3/unstructured-budget-lower",
        "lower bound",
        "No strategy beats the order √(K log K/T).",
        "As `prop:unstr_lo/repaired`.",
        unstructured,
    ),
    Claim(
        "tab:KV3/monotone-budget-lower",
        "lower bound",
        "No strategy beats the order √(log K/T).",
        "As `prop:mon_lo`.",
        monotone,
    ),
    Claim(
        "tab:KV3/unstructured-confidence-lower",
        "lower bound",
        "Of order K log K (1 − 1/K − δ)/ε² samples are needed.",
        "As `cor:tbppaclb/repaired`.",
        unstructured_stopping,
    ),
    Claim(
        "tab:KV3/monotone-confidence-lower",
        "lower bound",
        "Of order log K (1 − 1/K − δ)/ε² samples are needed.",
        "As `cor:stppaclb`.",
        monotone_stopping,
    ),
]
