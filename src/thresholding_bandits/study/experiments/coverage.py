"""How often each kind of certificate is false on noise like that of real timings, through the public `Search`."""

import itertools
import warnings
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...interface.result import Result
from ...interface.search import Search
from ...notices import AssumptionWarning
from ...problems.timings import INDEPENDENT, JITTER, TIMINGS, Factors
from .points import Row, Settings
from .scoring import counts_of, outcome_of
from .tasks import Task

LEVELS = np.linspace(0.8, 1.2, 41)
THRESHOLD = 1.005
BOUNDS = (0.5, 2.0)  # readings are cut off here
CAP_BUDGETS = 10  # a search that stops when it is sure may take so many times the budget
MEAN_EPSILON, SHARE_EPSILON = 0.1, 0.25
REFERENCE_RUNS = 200_000  # the truth is taken from a series this long
SECONDS_A_RUN = 0.04
GUARANTEES: dict[str, dict[str, Any]] = {
    "sigma": {"sigma": JITTER * LEVELS[-1]},  # which is right only for plain noise
    "learnt": {},
    "midway": {"threshold": "midway"},
    "bounds": {"bounds": BOUNDS, "epsilon": MEAN_EPSILON},
    "quantile": {"quantile": 0.5, "epsilon": SHARE_EPSILON},
    "baseline": {"baseline": 0, "threshold": THRESHOLD / LEVELS[0], "epsilon": SHARE_EPSILON},
}


def _true_gaps(guarantee: str, reference: Factors) -> NDArray[np.float64]:
    """In the long run. For midway, the means themselves."""
    if guarantee == "baseline":  # each pair counts in both orders
        ratios = reference[1:] / reference[:-1]
        reference = np.concatenate([ratios, 1 / ratios])
    if guarantee in ("quantile", "baseline"):
        return np.array([np.mean(level * reference >= THRESHOLD) for level in LEVELS]) - 0.5
    if guarantee == "bounds":
        return np.array([np.clip(level * reference, *BOUNDS).mean() for level in LEVELS]) - THRESHOLD
    return np.asarray(LEVELS * reference.mean() - THRESHOLD * (guarantee != "midway"))


def _search(guarantee: str, noise: str, budget: int, delta: float, rng: np.random.Generator) -> Result:
    """On a budget, each reading is told on its own, as `find` does."""
    asked: dict[str, Any] = {
        "arms": len(LEVELS),
        "threshold": THRESHOLD,
        "shape": "increasing",
        "budget": budget,
    } | GUARANTEES[guarantee]
    if "epsilon" in asked:
        asked |= {"budget": CAP_BUDGETS * budget, "delta": delta}
    factors, limits = iter(TIMINGS[noise](rng, asked["budget"]).tolist()), asked.get("bounds", (0, np.inf))
    search = Search(seed=int(rng.integers(2**32)), **asked)
    while request := search.ask():
        n = request.n if "epsilon" in asked else 1
        search.tell(request.arm, n, np.clip(LEVELS[request.arm] * np.fromiter(factors, float, n), *limits).mean())
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return search.result()


def coverage_rows(guarantee: str, noise: str, budget: int, delta: float, runs: int, seed: int) -> list[Row]:
    rng = np.random.default_rng([seed, budget, *f"{guarantee} {noise}".encode()])
    truth, outcomes = _true_gaps(guarantee, TIMINGS[noise](rng, REFERENCE_RUNS)), []
    promises_regret = guarantee != "baseline" or noise in INDEPENDENT
    for _ in range(runs):
        result = _search(guarantee, noise, budget, delta, rng)
        gaps = truth - (result.threshold or 0) * (guarantee == "midway")
        useful = GUARANTEES[guarantee].get("epsilon", MEAN_EPSILON)
        outcomes.append(outcome_of(result, gaps, delta, useful, promises_regret))
    counts = counts_of(outcomes)
    return [{"guarantee": guarantee, "noise": noise, "budget": budget, "delta": delta, "runs": runs} | counts]


def coverage(settings: Settings) -> list[Task]:
    runs = max(settings["least_runs"], int(settings["runs"] * settings["effort"]))
    cases = itertools.product(GUARANTEES, TIMINGS, settings["budget"], settings["delta"], [runs], [settings["seed"]])
    return [Task(partial(coverage_rows, *case), runs * SECONDS_A_RUN) for case in cases]
