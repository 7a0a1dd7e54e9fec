"""The four rates of Table 1, as √(growth in K / T). Everything takes log₂ K, since K may not fit a float."""

from typing import Any

import numpy as np

GROWTH = {"any": "K log K", "increasing": "log K", "decreasing": "log K", "unimodal": "K", "concave": "log log K"}
CANDIDATES = ("K log K", "K", "log K", "log log K", "1")
# The constant that the minimax regret over the rate is proven to tend to (docs/proofs/).
LIMITS = {"any": 2**0.5, "increasing": 2**0.5, "unimodal": 1 / (2 * np.e**0.5), "concave": 2.0}


def rate_name(growth: str) -> str:
    return "no growth in K" if growth == "1" else f"√({growth}/T)"


def log_of(factor: str, log2_arms: Any) -> Any:
    """The logarithm of a function of K."""
    log_arms = np.asarray(log2_arms, dtype=float) * np.log(2)
    log_log = np.log(np.maximum(log_arms, 1))
    log_log_log = np.log(np.maximum(log_log, 1))
    return {
        "1": 0 * log_arms,
        "K": log_arms,
        "K log K": log_arms + log_log,
        "log K": log_log,
        "log log K": log_log_log,
        "K log² K": log_arms + 2 * log_log,
        "log K log log K": log_log + log_log_log,
    }[factor]


def rate(shape: str, log2_arms: Any, budget: Any, sigma: Any = 1.0) -> Any:
    return sigma * np.exp((log_of(GROWTH[shape], log2_arms) - np.log(np.asarray(budget, dtype=float))) / 2)
