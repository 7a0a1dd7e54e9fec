"""The certificate's coverage and the cost of stopping when sure, through the public `classify`."""

import hashlib
import itertools
import math
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...algorithms.catalogue import ALGORITHMS
from ...base import UNKNOWN_SIGMA, Rng
from ...checks import one_of
from ...interface.classifying import classify
from ...notices import AssumptionWarning
from ...problems.families import BY_SHAPE, FAMILIES, HARD_FAMILY, HAVE_SHAPE
from ...problems.noise import NOISES, batch_mean
from ...problems.profile import Profile, levels_of
from ...stats.assumptions import Assumptions
from .genomes import describe
from .points import HUNTED, THRESHOLD, Row, Settings
from .scoring import counts_of, outcome_of
from .tasks import Task

MAX_ARMS = 2**12  # every mean is written out, and the runs are uncompiled
HUNTING_RUNS = 300
SECONDS_A_RUN, SECONDS_A_HUNT = 0.03, 8.0


class Case(NamedTuple):
    noise: str
    sigma: float
    assumed_sigma: float
    arms: int
    budget: int | None  # None to stop when sure
    delta: float
    family: str
    gap: float


def _families(settings: Settings) -> list[str]:
    shape = settings["shape"]
    groups = {"hard": [HARD_FAMILY[shape]], "all": list(BY_SHAPE[shape])}
    return [family for name in settings["family"] for family in groups.get(name, [name])]


def _cases(settings: Settings) -> Iterator[Case]:
    """Each is run with σ given and with σ learnt, unless `assumed_sigma` or `learn_sigma` says which."""
    for noise, sigma in itertools.product(settings["noise"], settings["sigma"]):
        told = [UNKNOWN_SIGMA] if settings["learn_sigma"] else settings.get("assumed_sigma", [sigma, UNKNOWN_SIGMA])
        sizes = (settings["arms"], settings.get("budget", [None]), settings["delta"])
        for rest in itertools.product(told, *sizes, _families(settings), settings["gaps"]):
            yield Case(noise, sigma, *rest)


def check_certainty(settings: Settings) -> None:
    """Raises `ValueError` for settings that can't be run."""
    if ("budget" in settings) == bool(settings["epsilon"]):
        raise ValueError("give one of budget and epsilon")
    if max(settings["arms"]) > MAX_ARMS:
        raise ValueError("arms must be at most 2^12 for the kind certainty")
    if (
        "bernoulli" in settings["noise"]
        and max(*settings["gaps"], settings["max_gap"] * (HUNTED in settings["family"])) > 0.5
    ):
        raise ValueError("gaps must be at most 0.5 for Bernoulli arms")
    for family in _families(settings):
        one_of(f"family of {settings['shape']} means", family, [HUNTED, *sorted(HAVE_SHAPE[settings["shape"]])])
    if HUNTED in settings["family"] and not (settings["epsilon"] and min(settings["gaps"])):
        raise ValueError("the family hunted needs epsilon, and gaps above 0 as the scales to search at")
    for arms, budget in itertools.product(settings["arms"], settings.get("budget", [])):
        ALGORITHMS[f"best-{settings['shape']}"].check(arms, budget, UNKNOWN_SIGMA)


def _one_run(case: Case, problem: Profile | None, settings: Settings, rng: Rng) -> tuple[int, dict[str, bool]]:
    scale = settings["max_gap"] if problem else case.gap
    gaps = scale * levels_of(problem or FAMILIES[case.family](rng, case.arms), case.arms)
    noise, epsilon = NOISES.index(case.noise), settings["epsilon"]
    end: dict[str, Any] = {"budget": case.budget} if case.budget else {"epsilon": epsilon, "delta": case.delta}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        result = classify(
            lambda arm, n: batch_mean(noise, THRESHOLD + gaps[arm], case.sigma, n, rng),
            arms=case.arms,
            threshold=THRESHOLD,
            shape=settings["shape"],
            sigma=case.assumed_sigma or None,
            seed=int(rng.integers(2**32)),
            **end,
        )
    return result.pulls, outcome_of(result, gaps, case.delta, epsilon or case.gap)


def _hunted(case: Case, settings: Settings, rng: Rng) -> Profile:
    from .costliest import Costs, costliest  # scipy is slow to import, and most jobs need none

    assumed = Assumptions(
        case.arms, THRESHOLD, settings["shape"], case.assumed_sigma or None, epsilon=settings["epsilon"]
    )
    costs = Costs(assumed, case.delta, case.noise, case.sigma, rng)
    return costliest(costs, settings["max_gap"], case.gap, int(HUNTING_RUNS * settings["adversary"]))


def _rows(case: Case, settings: Settings, runs: int) -> list[Row]:
    """How often the certificate was wrong, how often it bounded the regret, and the samples spent."""
    rng = np.random.default_rng([settings["seed"], *hashlib.sha256(repr((settings["shape"], case)).encode()).digest()])
    problem = _hunted(case, settings, rng) if case.family == HUNTED else None
    pulls, outcomes = zip(*(_one_run(case, problem, settings, rng) for _ in range(runs)))
    row = {"shape": settings["shape"]} | case._asdict()
    row["log2_arms"] = math.log2(row.pop("arms"))
    row |= {"epsilon": settings["epsilon"] or None, "runs": runs}
    row |= counts_of(outcomes)
    row |= {"stopping_time": float(np.mean(pulls)), "stderr": float(np.std(pulls, ddof=1)) / math.sqrt(runs)}
    return [row | ({"problem": describe(problem, settings["max_gap"])} if problem else {})]


def certainty(settings: Settings) -> list[Task]:
    runs = max(settings["least_runs"], int(settings["runs"] * settings["effort"]))
    return [
        Task(partial(_rows, case, settings, runs), runs * SECONDS_A_RUN + SECONDS_A_HUNT * (case.family == HUNTED))
        for case in _cases(settings)
    ]
