"""The unstructured floor for Gaussian arms, of which a share are at ±Δ and the rest at the threshold.

It rests on the best sequential test of one arm, whose loss a dynamic programme bounds from below. Time is Δ² times an
arm's samples. The proof, and why each error is on the safe side, are in docs/proofs/unstructured.md.
"""

import math

import numpy as np
from scipy.optimize import minimize

from .exact import maximise

MOST_ARMS = 2**128  # beyond it, the grid is too coarse to gain much
SEARCH_STEPS, FINAL_STEPS = 12, 400  # in an arm's usual time
NODES_A_DEVIATION = 20  # of one step
REACH = 6  # deviations of one step, beyond which its law is dropped
ROUNDING = 1e-11  # far more than one step's relative error, as all its terms are positive


def _step_weights(step: float, spacing: float) -> np.ndarray:
    """By node, its mean weight in the interpolation between nodes, after one step of Brownian motion."""
    nodes, weights = np.polynomial.legendre.leggauss(12)
    offsets = (nodes + 1) * spacing / 2
    places = spacing * np.arange(-REACH * NODES_A_DEVIATION, REACH * NODES_A_DEVIATION + 1)[:, np.newaxis]
    density = sum(np.exp(-((places + side * offsets) ** 2) / (2 * step)) for side in (-1, 1))
    shares = np.sinh(spacing - offsets) / math.sinh(spacing) * weights * spacing / 2
    return np.asarray(density @ shares) / math.sqrt(2 * math.pi * step) * (1 - ROUNDING)


def least_loss(share: float, price: float, step: float, horizon: float, height: float) -> float:
    """A lower bound on 1 − E[exp(−price × time); nothing is lost], for tests that stop at multiples of `step`."""
    spacing = math.sqrt(step) / NODES_A_DEVIATION
    weights, margin, inside = _step_weights(step, spacing), REACH * NODES_A_DEVIATION, int(height / spacing)
    sums = spacing * np.arange(inside + margin)
    either_sign, wrong_sign = share * np.cosh(sums), share / 2 * np.exp(-sums[:inside])

    def spent(time: float) -> np.ndarray:
        return -math.expm1(-price * time) * (1 - share + math.exp(-time / 2) * either_sign)

    steps = math.ceil(horizon / step)
    loss = spent(steps * step)
    for time in step * np.arange(steps - 1, -1, -1):
        going_on = np.convolve(np.concatenate([loss[margin:0:-1], loss]), weights, "valid")
        loss = spent(time)
        loss[:inside] = np.minimum(going_on, loss[:inside] + math.exp(-(price + 0.5) * time) * wrong_sign)
    return float(loss[0])


def _floor(arms: int, share: float, total_price: float, steps: int) -> tuple[float, float]:
    usual, price = math.log(arms), total_price / arms
    step = usual / steps
    loss = least_loss(share, price, step, 4 * usual + 6, usual + 6)
    # Any test, made to stop at the next multiple of the step, takes at most one step more.
    enough = max(-math.log1p(-loss) / price - step, 1e-300)
    part, regret = maximise(lambda part: math.sqrt(part) * -math.expm1(total_price * enough * (part - 1)), 1)
    return math.sqrt(arms * enough * part), math.sqrt(arms * enough) * regret


def best_prior(arms: int) -> tuple[float, float]:
    """The share of arms off the threshold, and K times the price of time. Any pair gives a true floor."""
    found = minimize(
        lambda logs: -math.log(_floor(arms, math.exp(logs[0]), math.exp(logs[1]), SEARCH_STEPS)[1]),
        [min(-0.1, math.log(3 / math.log(arms))), 1],
        method="L-BFGS-B",
        bounds=[(-8, 0), (-1, 3)],
        options={"eps": 1e-2, "gtol": 2e-3, "maxfun": 30},
    )
    # Rounded, so that another machine's last digits seldom move the floor.
    return math.exp(round(found.x[0], 2)), math.exp(round(found.x[1], 2))


def mixture_floor(arms: int) -> tuple[float, float]:
    """The gap and the regret, in units of σ/√T."""
    return _floor(arms, *best_prior(arms), FINAL_STEPS)
