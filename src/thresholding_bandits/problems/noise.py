"""Noise laws. A batch's mean is one draw, so a pull costs the same for any n."""

import math

from ..base import Rng
from ..jit import hot, jitable
from .binomial import binomial

NOISES = ("gaussian", "bernoulli", "skewed")
GAUSSIAN, BERNOULLI, SKEWED = range(3)
SKEWED_JUMP_CHANCE = 0.1
RARE = 2.0**-20


def most_samples(noise: str) -> int:
    return 10**18 if noise == "gaussian" else 10**15  # the limits of int64, and of numpy's binomial draw


def check_budget(noise: str, budget: int) -> None:
    if budget > (most := most_samples(noise)):
        raise ValueError(f"budget must be at most 10^{len(str(most)) - 1} to simulate {noise} arms")


@jitable
def heads(n: int, chance: float, rng: Rng) -> int:
    """A binomial count. numba's own rounds a tiny chance away in 1 − chance, so that takes several rounds."""
    while True:
        factor = RARE if 0 < chance < RARE else chance
        n = binomial(rng, n, factor)
        if factor == chance or n == 0:
            return n
        chance /= RARE


@hot
def batch_mean(noise: int, mean: float, sigma: float, n: int, rng: Rng) -> float:
    if noise == GAUSSIAN:
        return mean + (sigma if n == 1 else sigma / math.sqrt(n)) * rng.standard_normal()
    chance = mean if noise == BERNOULLI else SKEWED_JUMP_CHANCE
    share = (1.0 if rng.random() < chance else 0.0) if n == 1 else heads(n, chance, rng) / n
    # The skewed law takes two values 2σ apart, which makes it σ²-sub-Gaussian.
    return share if noise == BERNOULLI else mean + 2 * sigma * (share - chance)
