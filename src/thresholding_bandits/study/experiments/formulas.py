"""The kinds of experiment that need no bandit kernel."""

import itertools
import math

import numpy as np

from ...algorithms.catalogue import ALGORITHMS
from ...problems.families import BY_SHAPE, HARD_FAMILY
from ...problems.profile import levels_of
from ...theory import exact, floors
from ...theory.laws import COIN_SIGMA, Bernoulli, Gaussian
from .certainty import certainty
from .points import Row, Settings
from .triangular import triangular_test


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


def exact_curve(settings: Settings) -> list[Row]:
    """The exact worst case of Uniform or bisection, with `budget` samples in each of its batches."""
    rows = []
    for name, sigma, log2_arms, batch in itertools.product(
        *(settings[axis] for axis in ("algorithm", "sigma", "log2_arms", "budget"))
    ):
        shape = ALGORITHMS[name].shape
        budget = batch * (2**log2_arms if name == "uniform" else log2_arms + 1)
        gap, regret = exact.worst_case(name, float(log2_arms), float(budget), sigma)
        row = _formula_row(shape, log2_arms, budget, sigma, gap, regret)
        rows.append({"algorithm": name, "family": HARD_FAMILY[shape]} | row)
    return rows


def floor_curve(settings: Settings) -> list[Row]:
    """Floors for Bernoulli arms, and for Gaussian ones in place of any other noise."""
    laws = dict.fromkeys(
        (noise, COIN_SIGMA) if noise == "bernoulli" else ("gaussian", sigma)
        for noise, sigma in itertools.product(settings["noise"], settings["sigma"])
    )
    shape, rows = settings["shape"], []
    for (noise, sigma), arms, budget in itertools.product(laws, settings["arms"], settings["budget"]):
        family, floor = floors.highest_floor(shape, arms, Bernoulli(budget) if noise == "bernoulli" else Gaussian())
        gap, regret = (value * sigma / math.sqrt(budget) for value in floor)
        row = _formula_row(shape, math.log2(arms), budget, sigma, gap, regret)
        rows.append({"algorithm": "floor", "family": family} | row | {"noise": noise})
    return rows


def members(settings: Settings) -> list[Row]:
    """Three members of each family, to be drawn."""
    rows = []
    for (shape, families), arms in itertools.product(BY_SHAPE.items(), settings["arms"]):
        for (family, draw), member in itertools.product(families.items(), range(3)):
            rng = np.random.default_rng([settings["seed"], member, *family.encode()])
            levels = enumerate(levels_of(draw(rng, arms), arms).tolist())
            rows += [
                {"shape": shape, "family": family, "member": member, "arm": arm, "level": level}
                for arm, level in levels
            ]
    return rows


FORMULAS = {
    "members": members,
    "certainty": certainty,
    "exact": exact_curve,
    "floor": floor_curve,
    "triangular-test": triangular_test,
}
