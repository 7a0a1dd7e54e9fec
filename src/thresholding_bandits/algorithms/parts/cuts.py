"""The posterior of probabilistic bisection: weights on the places where increasing means may cross the threshold.

Cut c says that the first c arms are below. Cuts that no sample has told apart share a *cell*, so memory grows with the
arms that were sampled and not with K.
"""

import math
from typing import NamedTuple

from ...jit import cold, jitable

FRACTION_BITS = 30
LIGHT_CELL = 1 / 64
MAX_EVIDENCE = 30.0  # no one batch may round a side's weight to zero


class Cuts(NamedTuple):
    """Cell i holds the cuts from edges[i] to edges[i + 1] − 1. The weights sum to 1."""

    edges: list[int]
    weights: list[float]


@jitable
def even_cuts(arms: int) -> Cuts:
    return Cuts([0, arms + 1], [1.0])


@jitable
def weigh_anew(cuts: Cuts, evidence: list[float]) -> None:
    """Set the posterior from the log-odds that the arm after each cell is above."""
    edges, weights = cuts
    against, top, total = 0.0, -math.inf, 0.0
    for cell in range(len(weights)):
        weights[cell] = math.log(edges[cell + 1] - edges[cell]) - against
        top, against = max(top, weights[cell]), against + (evidence[cell] if cell < len(evidence) else 0.0)
    for cell in range(len(weights)):
        weights[cell] = math.exp(weights[cell] - top)
        total += weights[cell]
    for cell in range(len(weights)):
        weights[cell] /= total


@jitable
def cuts_given(evidence: list[float]) -> Cuts:
    """The posterior after the given log-odds that each arm is above. Unlikely neighbours share a cell."""
    against, least = [0.0], 0.0
    for odds in evidence:
        against.append(against[-1] + odds)
        least = min(least, against[-1])
    likelihoods, total = [0.0] * len(against), 0.0
    for cut in range(len(against)):
        excess = against[cut] - least
        likelihoods[cut] = math.exp(-excess) if excess < MAX_EVIDENCE else math.exp(-MAX_EVIDENCE)
        total += likelihoods[cut]
    edges, weights = [0], [likelihoods[0] / total]
    for cut in range(1, len(against)):
        weight = likelihoods[cut] / total
        if weights[-1] + weight > LIGHT_CELL:
            edges.append(cut)
            weights.append(0.0)
        weights[-1] += weight
    edges.append(len(against))
    return Cuts(edges, weights)


@jitable
def portion(width: int, fraction: float) -> int:
    """Nearly ⌊width × fraction⌋, for a width that may not fit a float."""
    ticks = int(fraction * (1 << FRACTION_BITS))
    high, low = width >> FRACTION_BITS, width & ((1 << FRACTION_BITS) - 1)
    return high * ticks + ((low * ticks) >> FRACTION_BITS)


@jitable
def scaled(width: int, factor: float, most: int) -> int:
    """Nearly min(width × factor, most), for widths that may not fit a float."""
    if factor <= 0 or most <= 0 or math.log(width) + math.log(factor) < 0:
        return 0
    if math.log(width) + math.log(factor) >= math.log(most):
        return most
    if width >> FRACTION_BITS == 0:
        return int(width * factor)
    fraction, bits = math.frexp(factor)
    return portion(width, fraction) << bits if bits >= 0 else portion(width, fraction) >> -bits


@jitable
def median_cell(cuts: Cuts) -> tuple[int, float]:
    """The cell that holds the median cut, and the weight before it."""
    cell, before = 0, 0.0
    while cell < len(cuts.weights) - 1 and before + cuts.weights[cell] < 0.5:
        before += cuts.weights[cell]
        cell += 1
    return cell, before


@jitable
def median_arm(cuts: Cuts, median: tuple[int, float]) -> int:
    """The arm whose label splits the weight most evenly, given `median_cell`."""
    (edges, weights), (cell, before) = cuts, median
    width = edges[cell + 1] - edges[cell]
    cuts_before = portion(width, min(1.0, (0.5 - before) / weights[cell] + 1 / width / 2))
    return min(max(edges[cell] + cuts_before - 1, 0), edges[-1] - 2)


@cold
def split(cuts: Cuts, cell: int, edge: int) -> None:
    edges, weights = cuts
    weight, width = weights[cell], edges[cell + 1] - edges[cell]
    weights[cell] = weight * ((edge - edges[cell]) / width)
    weights.insert(cell + 1, weight * ((edges[cell + 1] - edge) / width))
    edges.insert(cell + 1, edge)


@jitable
def reweigh(cuts: Cuts, arm: int, evidence: float) -> None:
    """Multiply by exp(evidence) the odds of the cuts that put this arm above."""
    edges, weights = cuts
    cell = 0
    while edges[cell + 1] <= arm:
        cell += 1
    if edges[cell + 1] > arm + 1:
        split(cuts, cell, arm + 1)
    odds = math.exp(min(max(evidence, -MAX_EVIDENCE), MAX_EVIDENCE))
    total = 0.0
    for other in range(len(weights)):
        if other <= cell:
            weights[other] *= odds
        total += weights[other]
    scale = 1 / total
    for other in range(len(weights)):
        weights[other] *= scale
