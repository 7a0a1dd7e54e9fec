"""The paper's explicit bounds, as printed, and Hedge's. Regrets are in units of σ/√T."""

import math
from typing import Any

import numpy as np

from ..algorithms.paper import mtb


def lower(shape: str, log2_arms: Any) -> Any:
    """Propositions 8, 11 and 24, and 26 in the LaTeX source's form, which is NaN below K = e¹²."""
    log_arms = np.asarray(log2_arms, dtype=float) * math.log(2)
    if shape == "any":
        return 3 / 4 * np.sqrt(np.maximum(2, log_arms) / 8) * np.exp(log_arms / 2)
    if shape == "unimodal":
        return np.exp(log_arms / 2) / 8
    if shape == "concave":
        return np.sqrt(np.maximum(2, np.log(np.where(log_arms >= 12, log_arms - 1, np.nan))) / 8) / 8
    return np.sqrt(np.maximum(2, log_arms) / 8) / 8


def upper(shape: str, log2_arms: Any) -> Any:
    """Proposition 10 and Corollary 13. NaN for UTB and CTB, whose constants the paper leaves open."""
    log_arms = np.asarray(log2_arms, dtype=float) * math.log(2)
    if shape == "any":
        return 7 * np.sqrt(log_arms + math.log(2)) * np.exp(log_arms / 2)
    return np.nan * log_arms if shape in ("unimodal", "concave") else 80 * np.sqrt(log_arms)


def hedge(log2_arms: Any) -> Any:
    """docs/proofs/monotone.md: for samples in [0, 1], a threshold of ½ and σ = ½."""
    return np.sqrt(2 * np.logaddexp(np.asarray(log2_arms, dtype=float) * math.log(2), 0))


def uniform_tail(arms: int, budget: int, sigma: float, level: Any) -> Any:
    """Proposition 9, solved for δ."""
    return np.minimum(1, 2 * arms * np.exp(-budget * level**2 / (4 * sigma**2 * arms)))


def mtb_gaussian_tail(arms: int, budget: Any, sigma: float, level: Any, constant: float) -> Any:
    return np.minimum(1, 72 * np.log(arms) * np.exp(-budget * level**2 / (constant * sigma**2 * np.log(arms))))


def mtb_tail(arms: int, budget: int, sigma: float, level: Any, constant: float) -> Any:
    """Proposition 12, whose constant is 216 in the statement and 324 in the proof."""
    return np.minimum(arms**-0.75, mtb_gaussian_tail(arms, budget, sigma, level, constant))


def mtb_base_tolerance(arms: int, budget: int, sigma: float) -> float:
    return mtb.base_tolerance(budget // mtb.least_budget(arms, sigma), sigma)


def printed_mtb_budget(arms: int, epsilon: float, delta: float, sigma: float) -> int:
    """Corollary 43."""
    constant = 21 if delta >= arms**-0.75 else 432 * math.log(9 / delta)
    return math.floor((constant * (sigma / epsilon) ** 2 + 12) * math.log(arms))


def repaired_mtb_budget(arms: int, epsilon: float, delta: float, sigma: float) -> int:
    """The first case of Corollary 43, with the least budget for which 3ε₀ ≤ ε, as its proof needs."""
    return mtb.least_budget(arms, sigma) * math.ceil(18 * math.log(48) * (sigma / epsilon) ** 2)


def stopping_time_lower(shape: str, arms: int, delta: float) -> float:
    """Corollaries 40 and 41, in units of σ²/ε²."""
    return 2 * (arms if shape == "any" else 1) * max(2, math.log(arms)) * (1 - 1 / arms - delta) ** 2
