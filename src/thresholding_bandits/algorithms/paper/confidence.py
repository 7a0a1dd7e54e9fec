"""Budgets that make an algorithm (ε, δ)-PAC (Appendix G). The proofs are in docs/reproducing/algorithms.md."""

import math

from .mtb import walk_length


def uniform_budget(arms: int, epsilon: float, delta: float, sigma: float) -> int:
    """Corollary 42, as printed."""
    return math.floor(2 * (sigma / epsilon) ** 2 * arms * (math.log(2 * arms) - math.log(delta))) + arms


def mtb_budget(arms: int, epsilon: float, delta: float, sigma: float) -> int:
    """Ours, since Corollary 43's first case fails: each of Explore's estimates is then within ε/3, and ε₀ ≤ ε/3."""
    estimates = 3 * walk_length(arms)
    log_inv_delta = max(math.log(48), math.log(2 * estimates) - math.log(delta))
    return estimates * max(1, math.ceil(18 * (sigma / epsilon) ** 2 * log_inv_delta))


PROVEN_BUDGETS = {"uniform": uniform_budget, "mtb": mtb_budget, "dec-mtb": mtb_budget}
