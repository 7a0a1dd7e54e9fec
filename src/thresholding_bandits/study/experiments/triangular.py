"""The triangular test: a strategy that stops by itself, simulated one arm at a time."""

import itertools
import math
from functools import partial

import numpy as np

from .points import Row, Settings
from .tasks import Task

SECONDS_A_RUN = 3e-5


def _stopping_rows(settings: Settings, runs: int, sigma: float, arms: int, delta: float, gap: float) -> list[Row]:
    epsilon = settings["epsilon"]
    rng = np.random.default_rng([settings["seed"], arms, *repr((sigma, delta, gap)).encode()])
    boundary = sigma**2 * math.log(arms / (2 * delta)) / epsilon
    totals, times = np.zeros(runs), []
    for step in itertools.count(1):
        totals += rng.normal(gap, sigma, len(totals))
        stopped = np.abs(totals) + epsilon * step / 2 >= boundary
        times += [step * arms] * int(stopped.sum())
        if not len(totals := totals[~stopped]):
            break
    row = {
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
    return [row]


def triangular_test(settings: Settings) -> list[Task]:
    """Stopping times of the Gaussian form of the witness against Corollary 40 (docs/reproducing/corrections.md).

    Each arm is sampled until |Σ (sample − τ)| + εn/2 reaches σ² log(K/2δ)/ε. Arms are independent, so one is
    simulated, and the whole strategy takes K times as long.
    """
    runs = max(settings["least_runs"], int(settings["runs"] * settings["effort"]))
    cases = itertools.product(*(settings[axis] for axis in ("sigma", "arms", "delta", "gaps")))
    return [Task(partial(_stopping_rows, settings, runs, *case), runs * SECONDS_A_RUN) for case in cases]
