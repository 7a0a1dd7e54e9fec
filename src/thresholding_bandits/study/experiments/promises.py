"""The library's promises on steady noise: every shape, kind of certificate and way to stop, at each K and T.

Every assumption holds here, so any warning is false. `fits/promises.py` holds the counts to the stated rates.
"""

import itertools
import math
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algorithms.catalogue import ALGORITHMS
from ...base import UNKNOWN_SIGMA, Rng
from ...interface.classifying import classify, classify_anytime
from ...interface.result import Result
from ...notices import AssumptionWarning
from ...problems.families import BY_SHAPE, FAMILIES
from ...problems.noise import BERNOULLI, NOISES, batch_mean
from ...problems.profile import levels_of
from ...stats.assumptions import MONOTONE
from .points import THRESHOLD, Row, Settings
from .scoring import counts_of, steady_outcome_of
from .tasks import Task

GUARANTEES = ("sigma", "learnt", "bounds", "quantile", "baseline", "midway")
BY_READINGS = ("quantile", "baseline")
STOPS = ("budget", "sure", "anytime")
SIGMA, WIDEST_GAP = 0.2, 0.45  # coins have σ = ½
PULLS_AN_ARM = 6  # the least budget, where every arm must be sampled
MOST_READINGS = 5000  # that are taken one at a time, unless there are too many arms for that
STANDARD_ERRORS = 8  # in ε, if the budget were shared evenly among the places that need it
CAP_BUDGETS = 2  # a search that stops when it is sure may take so many times the budget
MOST_OVERSPEND = 30  # a case is left out if one run would take so many times its `work`
MAX_ARMS, LEAST_BUDGET, MOST_BUDGET = 2**16, 200, 10**12
SECONDS_A_BATCH = 3e-5
Floats = NDArray[np.float64]


class Case(NamedTuple):
    shape: str
    guarantee: str
    stop: str
    arms: int
    budget: int
    delta: float

    @property
    def samples_every_arm(self) -> bool:
        return self.shape in ("any", "unimodal")

    @property
    def samples(self) -> int:
        budget = min(self.budget, MOST_READINGS) if self.guarantee in BY_READINGS else self.budget
        return max(budget, PULLS_AN_ARM * self.arms * self.samples_every_arm)

    @property
    def precision(self) -> float:
        """About the least gap, in σ, at which labels can be made sure."""
        return STANDARD_ERRORS * math.sqrt((self.arms if self.samples_every_arm else 2) / self.samples)

    @property
    def batches(self) -> float:
        """Roughly what a run costs. A batch that a sequential search chose counts as several."""
        if self.guarantee in BY_READINGS:
            return 200 + self.samples * (0.3 if self.stop == "sure" else 1)
        doublings = math.log2(2 + self.samples / self.arms)
        if self.samples_every_arm:
            an_arm = {"budget": 25, "sure": 10, "anytime": 14 * doublings}[self.stop] / (1 + 5 * (self.shape != "any"))
            return 100 + self.arms * (2 + min(an_arm, self.samples / self.arms))
        if self.stop == "budget" and self.guarantee != "midway":
            return 150
        return (
            100
            + math.log2(self.arms) ** 2 * math.log2(self.samples) ** 2 / (30 if self.stop == "sure" else 10)
            + 20 * doublings
        )


class Rig(NamedTuple):
    pull: Callable[[int, int], float]
    settings: dict[str, Any]
    gaps: Floats  # of the means or, where readings are judged, of the shares that reach the threshold
    sigma: float  # of a sample, in the units of those gaps


def _rig(guarantee: str, gaps: Floats, rng: Rng) -> Rig:
    if guarantee in BY_READINGS:  # lognormal, so that the median is known and every ratio is too
        paired = guarantee == "baseline"
        asked = {"baseline": 0, "threshold": math.exp(-gaps[0])} if paired else {"quantile": 0.5, "threshold": 1.0}
        shares = np.array([*map(NormalDist(0, SIGMA * math.sqrt(1 + paired)).cdf, gaps)])
        return Rig(lambda arm, n: math.exp(rng.normal(gaps[arm], SIGMA)), asked, shares - 0.5, 0.5)
    noise = BERNOULLI if guarantee == "bounds" else int(rng.integers(len(NOISES)))
    sigma, means = 0.5 if noise == BERNOULLI else SIGMA, THRESHOLD + gaps
    own: dict[str, dict[str, Any]] = {
        "sigma": {"sigma": sigma},
        "bounds": {"bounds": (0, 1)},
        "midway": {"threshold": "midway"},
    }
    told = {"threshold": THRESHOLD} | own.get(guarantee, {})
    return Rig(lambda arm, n: batch_mean(noise, means[arm], sigma, n, rng), told, means - THRESHOLD, sigma)


def _search(case: Case, rig: Rig, seed: int) -> Result:
    asked: dict[str, Any] = rig.settings | {"arms": case.arms, "shape": case.shape, "seed": seed}
    if case.stop == "anytime":
        return classify_anytime(rig.pull, stop=lambda pulls: pulls > case.samples, **asked)
    if case.stop == "sure":
        asked |= {"epsilon": rig.sigma * min(case.precision, 1), "delta": case.delta}
    return classify(rig.pull, budget=case.samples * (CAP_BUDGETS if case.stop == "sure" else 1), **asked)


def _levels(shape: str, arms: int, rng: Rng) -> Floats:
    """Half are members of the shape's families. The others are ramps and tents, with one arm at the threshold.

    Most arms of those may lie on one side of it, so that a bias from the choice of samples does not cancel.
    """
    if rng.random() < 0.5:
        return levels_of(FAMILIES[str(rng.choice(list(BY_SHAPE[shape])))](rng, arms), arms)
    ramp = np.linspace(0, 1, arms)
    by_shape = {"any": rng.permutation(ramp), "increasing": ramp, "decreasing": 1 - ramp}
    heights = by_shape.get(shape, 1 - abs(2 * ramp - 1))
    return np.asarray(heights - rng.choice(heights))


def _one_run(case: Case, rng: Rng) -> dict[str, bool]:
    """At a scale from plain down to where the noise hides the labels."""
    least = SIGMA * min(case.precision / 2, 1)
    scale = math.exp(rng.uniform(math.log(least), math.log(WIDEST_GAP)))
    rig = _rig(case.guarantee, scale * _levels(case.shape, case.arms, rng), rng)
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        result = _search(case, rig, int(rng.integers(2**32)))
    if case.guarantee != "midway" or result.threshold is None:
        return steady_outcome_of(result, rig.gaps, case.delta, 0 if case.guarantee == "baseline" else None)
    gaps = rig.gaps + THRESHOLD - result.threshold
    outcome = steady_outcome_of(result, gaps, case.delta)
    # If the ends misled, then δ's share for them has failed, and to warn of that is right.
    return outcome if gaps.min() < 0 <= gaps.max() else outcome | {"unheeded": True, "warned": False}


def promise_rows(case: Case, runs: int, seed: int) -> list[Row]:
    rng = np.random.default_rng([seed, *repr(tuple(case)).encode()])
    counts = counts_of([_one_run(case, rng) for _ in range(runs)])
    row = case._asdict() | {"samples": case.samples, "runs": runs}
    return [{"log2_arms": math.log2(row.pop("arms"))} | row | counts]


def _cases(settings: Settings) -> Iterator[Case]:
    """`midway` needs a monotone shape. Where readings are judged, concave means are searched as unimodal ones."""
    sizes = (settings["arms"], settings["budget"], settings["delta"])
    for case in itertools.starmap(Case, itertools.product([settings["shape"]], GUARANTEES, STOPS, *sizes)):
        is_offered = case.shape in MONOTONE or case.guarantee != "midway"
        repeats_another = (case.shape == "concave" and case.guarantee in BY_READINGS) or any(
            case._replace(budget=budget).samples == case.samples for budget in sizes[1] if budget < case.budget
        )
        if is_offered and not repeats_another:
            yield case


def check_promises(settings: Settings) -> None:
    """Raises `ValueError` for settings that can't be run."""
    if max(settings["arms"]) > MAX_ARMS:
        raise ValueError("arms must be at most 2^16 for the kind promises")
    if not LEAST_BUDGET <= min(settings["budget"]) <= max(settings["budget"]) <= MOST_BUDGET:
        raise ValueError("budget must be from 200 to 10^12 for the kind promises")
    for case in _cases(settings):
        ALGORITHMS[f"best-{case.shape}"].check(
            case.arms, case.samples // (1 + (case.guarantee == "baseline")), UNKNOWN_SIGMA
        )
    if not promises(settings):
        raise ValueError("work is too small for one run of any case")


def promises(settings: Settings) -> list[Task]:
    """Each case gets as many runs as `work` batches pay for."""
    tasks = []
    for case in _cases(settings):
        if case.batches <= MOST_OVERSPEND * settings["work"]:
            runs = max(1, round(settings["effort"] * min(settings["runs"], settings["work"] / case.batches)))
            tasks.append(
                Task(partial(promise_rows, case, runs, settings["seed"]), runs * case.batches * SECONDS_A_BATCH)
            )
    return tasks
