"""The kinds of experiment that need no bandit kernel."""

import itertools
import math

import numpy as np

from ...algorithms.catalogue import ALGORITHMS
from ...problems.families import BY_SHAPE, FLOOR_FAMILY, HARD_FAMILY
from ...problems.profile import levels_of
from ...theory import exact, floors
from .points import Row, Settings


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
    shape, rows = settings["shape"], []
    for sigma, arms, budget in itertools.product(settings["sigma"], settings["arms"], settings["budget"]):
        gap, regret = (value * sigma / math.sqrt(budget) for value in floors.floor(shape, arms))
        row = _formula_row(shape, math.log2(arms), budget, sigma, gap, regret)
        rows.append({"algorithm": "floor", "family": FLOOR_FAMILY[shape]} | row)
    return rows


def triangular_test(settings: Settings) -> list[Row]:
    """Stopping times of a PAC strategy for Gaussian arms: the witness against `cor:tbppaclb` (docs/floors.md).

    Each arm is sampled until |Σ (sample − τ)| + εn/2 reaches σ² log(K/2δ)/ε. Arms are independent, so one is
    simulated, and the whole strategy takes K times as long.
    """
    epsilon, runs, rows = (
        settings["epsilon"],
        max(settings["least_runs"], int(settings["runs"] * settings["effort"])),
        [],
    )
    for sigma, arms, delta, gap in itertools.product(*(settings[axis] for axis in ("sigma", "arms", "delta", "gaps"))):
        rng = np.random.default_rng([settings["seed"], arms, *repr((sigma, delta, gap)).encode()])
        boundary = sigma**2 * math.log(arms / (2 * delta)) / epsilon
        totals, times = np.zeros(runs), []
        for step in itertools.count(1):
            totals += rng.normal(gap, sigma, len(totals))
            stopped = np.abs(totals) + epsilon * step / 2 >= boundary
            times += [step * arms] * int(stopped.sum())
            if not len(totals := totals[~stopped]):
                break
        rows.append(
            {
                "algorithm": "triangular-test",
                "shape": "any",
                "noise": "gaussian",
                "sigma": sigma,
                "delta": delta,
                "log2_arms": math.log2(arms),
                "epsilon": epsilon,
                "gap": gap,
                "runs": runs,
                "stopping_time": float(np.mean(times)),
                "stderr": float(np.std(times, ddof=1)) / math.sqrt(runs),
            }
        )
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


FORMULAS = {"members": members, "exact": exact_curve, "floor": floor_curve, "triangular-test": triangular_test}
