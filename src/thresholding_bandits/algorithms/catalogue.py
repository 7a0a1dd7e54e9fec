"""The algorithms by name, with what each needs and the sizes that it accepts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..base import Answer
from ..checks import finite, unknown
from .paper import ablations, ctb, mtb, uniform, utb
from .proven import hedge, index_hedge, side_hedge, zoom_hedge
from .recommended import best_any, best_concave, best_monotone, best_unimodal
from .rivals import apt, bisection, karp_kleinberg, lenient_unimodal, smallest_sum

MAX_STORED_ARMS = 2**24
MAX_BUDGET = 10**100
MAX_SINGLE_PULLS = 10**10


@dataclass(frozen=True)
class Algorithm:
    name: str
    shape: str
    run: Callable[..., Answer]
    least_budget: Callable[[int, float], int]
    stores_arms: bool = False  # memory grows with K
    pulls_singly: bool = False  # time grows with T
    learns_sigma: bool = False  # it takes UNKNOWN_SIGMA for sigma
    options: Mapping[str, float] = field(default_factory=dict)
    from_user: bool = False
    compilable: Callable[..., Answer] | None = None  # what numba is given, if that is not `run` itself

    def with_options(self, options: Mapping[str, Any]) -> "Algorithm":
        chosen = dict(self.options)
        for name, value in options.items():
            if name not in chosen:
                raise unknown(f"option of {self.name}", name, chosen)
            chosen[name] = finite(name, value)
            if chosen[name] < 0:
                raise ValueError(f"{name} must be 0 or more, not {value!r}")
        return replace(self, options=chosen)

    def check_size(self, arms: int, budget: int) -> None:
        if budget > MAX_BUDGET:
            raise ValueError("budget must be at most 10^100")
        if self.stores_arms and arms > MAX_STORED_ARMS:
            raise ValueError(f"arms must be at most 2^24 for {self.name}, which keeps a number for each arm")
        if self.pulls_singly and budget > MAX_SINGLE_PULLS:
            raise ValueError(f"budget must be at most 10^10 for {self.name}, which draws one sample at a time")

    def check(self, arms: int, budget: int, sigma: float) -> None:
        self.check_size(arms, budget)
        least = self.least_budget(arms, sigma)
        if budget < least:
            raise ValueError(f"budget is too small for {self.name} on these arms: the smallest that works is {least}")


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm("uniform", "any", uniform.uniform, uniform.least_budget, stores_arms=True),
        Algorithm("mtb", "increasing", mtb.mtb, mtb.least_budget),
        Algorithm("dec-mtb", "decreasing", mtb.dec_mtb, mtb.least_budget),
        Algorithm("utb", "unimodal", utb.utb, utb.least_budget, stores_arms=True, pulls_singly=True),
        Algorithm("ctb", "concave", ctb.ctb, ctb.least_budget),
        Algorithm("bisection", "increasing", bisection.bisection, bisection.least_budget),
        Algorithm(
            "apt", "any", apt.apt, uniform.least_budget, stores_arms=True, pulls_singly=True, options={"precision": 0.0}
        ),
        Algorithm("karp-kleinberg", "increasing", karp_kleinberg.karp_kleinberg, karp_kleinberg.least_budget),
        Algorithm("hedge", "increasing", hedge.hedge, hedge.least_budget, stores_arms=True, pulls_singly=True),
        Algorithm(
            "side-hedge",
            "increasing",
            side_hedge.side_hedge,
            side_hedge.least_budget,
            stores_arms=True,
            pulls_singly=True,
        ),
        Algorithm(
            "index-hedge",
            "unimodal",
            index_hedge.index_hedge,
            index_hedge.least_budget,
            stores_arms=True,
            pulls_singly=True,
        ),
        Algorithm("zoom-hedge", "concave", zoom_hedge.zoom_hedge, zoom_hedge.least_budget, pulls_singly=True),
        Algorithm("best-any", "any", best_any.best_any, uniform.least_budget, stores_arms=True, learns_sigma=True),
        Algorithm(
            "best-increasing",
            "increasing",
            best_monotone.best_increasing,
            best_monotone.least_budget,
            learns_sigma=True,
        ),
        Algorithm(
            "best-decreasing",
            "decreasing",
            best_monotone.best_decreasing,
            best_monotone.least_budget,
            learns_sigma=True,
        ),
        Algorithm(
            "best-unimodal",
            "unimodal",
            best_unimodal.best_unimodal,
            best_unimodal.least_budget,
            stores_arms=True,
            learns_sigma=True,
        ),
        Algorithm("best-concave", "concave", best_concave.best_concave, best_concave.least_budget, learns_sigma=True),
        Algorithm(
            "smallest-sum", "any", smallest_sum.smallest_sum, uniform.least_budget, stores_arms=True, pulls_singly=True
        ),
    )
}

# Experiments may also run these, which are evidence, and not algorithms to label arms with.
MEASURABLE = ALGORITHMS | {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm(
            "moss-stage", "unimodal", utb.moss_stage, lambda arms, sigma: 4 * arms, stores_arms=True, pulls_singly=True
        ),
        Algorithm(
            "lenient-unimodal",
            "unimodal",
            lenient_unimodal.lenient_unimodal,
            best_unimodal.least_budget,
            stores_arms=True,
        ),
        Algorithm("mtb-no-backtracking", "increasing", ablations.mtb_without_backtracking, mtb.least_budget),
        Algorithm(
            "ctb-linear-sets", "concave", ablations.ctb_with_linear_sets, ablations.least_budget_with_linear_sets
        ),
        Algorithm(
            "utb-uniform-sampling", "unimodal", ablations.utb_with_uniform_sampling, utb.least_budget, stores_arms=True
        ),
    )
}
