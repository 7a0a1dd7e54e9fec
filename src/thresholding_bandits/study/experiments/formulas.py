"""The kinds of experiment that need no bandit kernel. Each lists its tasks, and each task gives a list of rows."""

import itertools
import math
from functools import partial

import numpy as np

from ...algorithms.catalogue import ALGORITHMS
from ...problems.families import BY_SHAPE, HARD_FAMILY
from ...problems.profile import levels_of
from ...theory import exact, floors
from ...theory.laws import COIN_SIGMA, Bernoulli, Gaussian
from .certainty import certainty
from .coverage import coverage
from .points import Row, Settings
from .promises import promises
from .tasks import Task
from .traces import traces
from .triangular import triangular_test

SECONDS_A_FORMULA = 0.05


def _formula_row(shape: str, log2_arms: float, budget: float, sigma: float, gap: float, regret: float) -> Row:
    return {
        "shape": shape,
        "noise": "gaussian",
        "sigma": sigma,
        "assumed_sigma": sigma,
        "budget": budget,
        "log2_arms": log2_arms,
        "gap": gap,
        "regret": regret,
        "stderr": 0.0,
        "runs": 0,
        "edge": False,
    }


def _exact_rows(name: str, sigma: float, log2_arms: int, batch: int) -> list[Row]:
    shape = ALGORITHMS[name].shape
    budget = batch * (2**log2_arms if name == "uniform" else log2_arms + 1)
    gap, regret = exact.worst_case(name, float(log2_arms), float(budget), sigma)
    row = _formula_row(shape, log2_arms, budget, sigma, gap, regret)
    return [{"algorithm": name, "family": HARD_FAMILY[shape]} | row]


def exact_curve(settings: Settings) -> list[Task]:
    """The exact worst case of Uniform or bisection, with `budget` samples in each of its batches."""
    cases = itertools.product(*(settings[axis] for axis in ("algorithm", "sigma", "log2_arms", "budget")))
    return [Task(partial(_exact_rows, *case), SECONDS_A_FORMULA) for case in cases]


def _floor_rows(shape: str, noise: str, sigma: float, arms: int, budget: int) -> list[Row]:
    family, floor = floors.highest_floor(shape, arms, Bernoulli(budget) if noise == "bernoulli" else Gaussian())
    gap, regret = (value * sigma / math.sqrt(budget) for value in floor)
    row = _formula_row(shape, math.log2(arms), budget, sigma, gap, regret)
    return [{"algorithm": "floor", "family": family} | row | {"noise": noise}]


def floor_curve(settings: Settings) -> list[Task]:
    """Floors for Bernoulli arms, and for Gaussian ones in place of any other noise."""
    laws = dict.fromkeys(
        (noise, COIN_SIGMA) if noise == "bernoulli" else ("gaussian", sigma)
        for noise, sigma in itertools.product(settings["noise"], settings["sigma"])
    )
    return [
        Task(partial(_floor_rows, settings["shape"], noise, sigma, arms, budget), SECONDS_A_FORMULA)
        for (noise, sigma), arms, budget in itertools.product(laws, settings["arms"], settings["budget"])
    ]


def _member_rows(shape: str, arms: int, seed: int) -> list[Row]:
    rows = []
    for (family, draw), member in itertools.product(BY_SHAPE[shape].items(), range(3)):
        rng = np.random.default_rng([seed, member, *family.encode()])
        levels = enumerate(levels_of(draw(rng, arms), arms).tolist())
        rows += [
            {"shape": shape, "family": family, "member": member, "arm": arm, "level": level} for arm, level in levels
        ]
    return rows


def members(settings: Settings) -> list[Task]:
    """Three members of each family, to be drawn."""
    cases = itertools.product(BY_SHAPE, settings["arms"])
    return [Task(partial(_member_rows, *case, settings["seed"]), SECONDS_A_FORMULA) for case in cases]


FORMULAS = {
    "members": members,
    "trace": traces,
    "certainty": certainty,
    "coverage": coverage,
    "promises": promises,
    "exact": exact_curve,
    "floor": floor_curve,
    "triangular-test": triangular_test,
}
