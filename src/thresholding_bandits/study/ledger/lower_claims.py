"""The lower bounds. Only a proof can confirm one, so each is held against ours (docs/proofs/floors.md)."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtr

from ...theory import bounds
from ...theory.floors import stopping_time_floor
from ..tables import STRICT, Tables, arms_of, unit_of
from .findings import NO_DATA, Claim, Finding, all_of, at_most, computed

STOPPING_GRID = [(2**bits, delta) for bits in (2, 4, 10, 20, 60) for delta in (0.001, 0.01, 0.05, 0.2, 0.5)]
STOPPING_RANGE = "K = 4 … 2^60 and δ = 0.001 … ½"


def _under_our_bound(ratios: Any, where: str) -> Finding:
    most = float(np.max(ratios))
    evidence = f"the bound is at most {most:.4g} times ours, at {len(ratios)} points with {where}"
    return computed("confirmed" if most <= 1 else "inconclusive", evidence, most)


def regret_bound(shape: str, bound: Callable[[Any], Any], tables: Tables) -> Finding:
    """`bound` takes log₂ K, and is in units of σ/√T."""
    floors = tables["floors"].query("shape == @shape and noise == 'gaussian'")
    ratios = (bound(floors.log2_arms) * unit_of(floors) / floors.regret).dropna()
    if ratios.empty:
        return NO_DATA
    sizes = floors.log2_arms[ratios.index]
    proven = _under_our_bound(ratios, f"K = {round(2 ** sizes.min()):,} … 2^{sizes.max():g}")
    worst = tables["frontier"].query("shape == @shape and noise == 'gaussian'")
    margins = ((worst.regret + STRICT * worst.stderr) / (bound(worst.log2_arms) * unit_of(worst))).dropna()
    if margins.empty:
        return proven
    consistent = f"our best algorithm stays {margins.min():.3g} times above it, or more"
    return all_of(proven, Finding("confirmed" if margins.min() >= 1 else "inconclusive", consistent))


def _as_in_source(shape: str) -> Callable[[Tables], Finding]:
    return partial(regret_bound, shape, partial(bounds.lower, shape))


def _published_concave_bound(log2_arms: Any) -> Any:
    return 3 / 4 * np.sqrt(np.maximum(2, np.log(log2_arms * math.log(2))) / 8)


def stopping_bound(shape: str, scale: float, tables: Tables) -> Finding:
    ratios = [bounds.stopping_time_lower(shape, *point) / stopping_time_floor(shape, *point) for point in STOPPING_GRID]
    rows = tables["confidence"].query("shape == @shape and rule == 'proven'")
    bound = [scale * bounds.stopping_time_lower(shape, arms_of(row), row.delta) for row in rows.itertuples()]
    share = bound / (rows.budget * (rows.epsilon / rows.sigma) ** 2)
    consistent = at_most(rows.assign(value=share, low=share, high=share), 1.0, "its ratio to a PAC budget")
    return all_of(_under_our_bound(scale * np.array(ratios), STOPPING_RANGE), consistent)


def _stopping_with_delta(tables: Tables) -> Finding:
    ratios = [
        arms * math.log(arms / delta) / 16 / stopping_time_floor("any", arms, delta) for arms, delta in STOPPING_GRID
    ]
    return _under_our_bound(ratios, STOPPING_RANGE)


def _smallest_gap(tables: Tables) -> Finding:
    scores = np.linspace(0, 20, 201)
    return _under_our_bound(np.exp(-(scores**2)) / 4 / ndtr(-scores), "Δ√T/σ = 0 … 20")


ON_GRID = (
    "As a check, it is held against our [lower bound](proofs/floors.md) on a grid of K, "
    "and against the measured worst cases."
)
ON_STOPPING_GRID = (
    "As a check, it is held against our [lower bound](proofs/floors.md#stopping-times) on a grid, "
    "and the budgets known to be PAC."
)
AT_EVERY_K = "We [prove it for every K](proofs/floors.md#the-papers-bounds-at-every-k), on Gaussian arms. "
BY_OUR_BOUND = AT_EVERY_K + ON_GRID

CLAIMS = [
    Claim(
        "prop:mon_lo",
        "",
        "lower bound",
        "For any T and strategy, on some monotone problem, regret is at least (1/8) σ√(max(2, log K)/8T).",
        BY_OUR_BOUND,
        "proven",
        _as_in_source("increasing"),
    ),
    Claim(
        "prop:unimod_lo",
        "",
        "lower bound",
        "For σ = 1, and any T and strategy, on some unimodal problem, regret is at least (1/8) √(K/T).",
        BY_OUR_BOUND,
        "proven",
        _as_in_source("unimodal"),
    ),
    Claim(
        "prop:lb_cvx/published",
        "as published",
        "lower bound",
        "For K ≥ 3, and any T and strategy, on some concave problem, regret is at least "
        "(3/4) σ√(max(2, log log K)/8T).",
        BY_OUR_BOUND,
        "proven",
        partial(regret_bound, "concave", _published_concave_bound),
    ),
    Claim(
        "prop:lb_cvx",
        "in the LaTeX source",
        "lower bound",
        "For K ≥ e¹², and any T and strategy, on some concave problem, regret is at least "
        "(1/8) σ√(max(2, log(log K − 1))/8T).",
        "It follows from the published form. " + ON_GRID,
        "proven",
        _as_in_source("concave"),
        counted=False,
    ),
    Claim(
        "cor:tbppaclb/with-delta",
        "remark after it",
        "lower bound",
        "On some unstructured problem with 1/4-sub-Gaussian arms, an (ε, δ)-PAC strategy takes of order K log(K/δ)/ε² "
        "samples or more. We read it for δ ≤ ½.",
        "Our [lower bound](proofs/floors.md#stopping-times) for Gaussian arms gives the constant σ²/16 at every "
        "K ≥ 3. With q = δ/K ≤ 1/6, its kl(1 − δ, q) is at least kl(½, q), and that is at least log(1/q)/8, "
        "since 256 q³(1 − q)⁴ ≤ 1. The grid is a check.",
        "proven",
        _stopping_with_delta,
    ),
    Claim(
        "cor:stppaclb",
        "δ ≤ ½",
        "lower bound",
        "For K ≥ 2, on some monotone problem, an (ε, δ)-PAC strategy takes at least "
        "2σ² max(2, log K)(1 − 1/K − δ)²/ε² samples on average. We read it for δ ≤ ½.",
        f"{AT_EVERY_K}It holds at K = 2 too. {ON_STOPPING_GRID}",
        "proven",
        partial(stopping_bound, "increasing", 1),
    ),
    Claim(
        "sec:probdep/monotone-lower",
        "lower bound",
        "lower bound",
        "On some monotone problem with the given gaps, any strategy errs with a chance of order exp(−cT min Δₖ²) "
        "or more.",
        "Our [lower bound](proofs/floors.md#monotone-means-with-given-gaps) for Gaussian arms gives "
        "¼ exp(−T min Δₖ²/σ²), since Φ(−x) ≥ exp(−x²)/4 for every x ≥ 0. The grid is a check.",
        "proven",
        _smallest_gap,
    ),
]
