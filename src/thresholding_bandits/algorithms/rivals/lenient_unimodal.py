"""Evidence that the unimodal floor can nearly be reached. It labels above arms that it knows to be a little below."""

import math

from ..base import Pull, Rng, jitable
from ..recommended.best_unimodal import best_unimodal

# In σ√(K/T). A shelf this far below costs as much to label above as the spike that it may hide costs to miss:
# it is the c at which the largest value of Δ exp(−(Δ + c)²/2) is c.
LENIENCE = 0.39


@jitable
def lenient_unimodal(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return best_unimodal(pull, arms, budget, threshold - LENIENCE * sigma * math.sqrt(arms / budget), sigma, rng)
