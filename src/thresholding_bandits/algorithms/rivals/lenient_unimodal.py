"""Evidence that the unimodal floor can nearly be reached. It labels above arms that it knows to be a little below."""

import math

from ...base import Pull, Rng
from ...jit import jitable
from ..parts.passes import NOBODY, Survey, batch_error
from ..recommended.best_unimodal import find_anchor, first_pass, interval_around

# In σ√(K/T). Labelling above a shelf at −c costs c, and missing the spike that it may hide costs up to
# Δ exp(−(Δ + c)²/2). They are equal at c = 0.39, which the lenience and the margin enclose.
LENIENCE = 0.37
MARGIN = 0.05  # so that a shelf is labelled whole or not at all: a part of it would risk both costs
SURE = 2.5  # standard errors of the sum of all samples


@jitable
def arm_on_shelf(survey: Survey, batches: int) -> int:
    """The middle of the run of arms with the largest sum, if that is surely positive, or NOBODY."""
    found, largest, start, total = NOBODY, SURE * batch_error(survey) * math.sqrt(batches), 0, 0.0
    for arm in range(len(survey.totals)):
        if total < 0:
            start, total = arm, 0.0
        total += survey.totals[arm]
        if total > largest:
            found, largest = (start + arm) // 2, total
    return found


@jitable
def lenient_unimodal(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    unit = sigma * math.sqrt(arms / budget)
    survey, batches = first_pass(pull, arms, budget, threshold - LENIENCE * unit, sigma, rng)
    anchor, left = find_anchor(pull, survey, batches)
    totals, counts, spread, batch, lowered, _, start = survey
    shelf = arm_on_shelf(survey, batches - left)
    if anchor == shelf == NOBODY:
        return range(0)
    # With a peak found and no shelf, lenience has nothing to gain.
    anchor, shift = shelf if anchor == NOBODY else anchor, (-LENIENCE if shelf == NOBODY else MARGIN) * unit
    for arm in range(arms):
        totals[arm] += shift * counts[arm]
    survey = Survey(totals, counts, spread, batch, lowered - shift, sigma, start)
    return interval_around(pull, survey, anchor, budget - (batches - left) * batch, budget)
