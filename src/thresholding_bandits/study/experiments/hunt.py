"""A seeded hunt for the problem of a shape on which an algorithm does worst."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from ...algorithms.parts.cuts import portion
from ...problems.profile import Profile, mirrored, through, unstructured
from .trials import Trials

GENES = 15
POPULATION = 20
GENERATIONS = 8
FINALISTS = 5
Genome = NDArray[np.float64]
Size = Callable[[float], float]


def _distance(arms: int, gene: float) -> int:
    """From 1 to about K, evenly in the logarithm."""
    whole, part = divmod(gene * arms.bit_length(), 1)
    return (1 << int(whole)) + portion(1 << int(whole), part)


def _signed(size: Size, gene: float) -> float:
    return size(2 * gene - 1) if gene > 0.5 else -size(1 - 2 * gene)


def _side(arms: int, genes: Genome, levels: Sequence[float]) -> list[tuple[int, float]]:
    distances = np.cumsum([1, *(_distance(arms, gene) for gene in genes)], dtype=object)
    return list(zip(distances, levels))


def _increasing(genes: Genome, arms: int, size: Size) -> Profile:
    cut = portion(arms + 1, genes[0])
    left = _side(arms, genes[1:4], sorted(map(size, genes[4:8])))
    right = _side(arms, genes[8:11], sorted(map(size, genes[11:15])))
    return through(arms, [(cut - far, -gap) for far, gap in left[::-1]] + [(cut + far - 1, gap) for far, gap in right])


def _unimodal(genes: Genome, arms: int, size: Size) -> Profile:
    peak, top = portion(arms - 1, genes[0]), _signed(size, 0.3 + 0.7 * genes[1])
    left, right = (
        _side(arms, part[:2], sorted((min(top, _signed(size, gene)) for gene in part[2:5]), reverse=True))
        for part in (genes[2:7], genes[7:12])
    )
    rising = [(peak - far, level) for far, level in left[::-1]]
    return through(arms, [*rising, (peak, top), *((peak + far, level) for far, level in right)])


def _concave(genes: Genome, arms: int, size: Size) -> Profile:
    near_ends = [min(_distance(arms, gene), arms - 1) for gene in genes[:4]]
    places = [0, arms - 1, *near_ends[:2], *(arms - 1 - far for far in near_ends[2:]), portion(arms - 1, genes[4])]
    points = {place: _signed(size, gene) for place, gene in zip(places, genes[5:])}

    def slope(left: int, right: int) -> float:
        return (points[right] - points[left]) * (1 / (right - left))

    hull: list[int] = []
    for place in sorted(points):
        while len(hull) > 1 and slope(hull[-2], hull[-1]) <= slope(hull[-1], place):
            hull.pop()
        hull.append(place)
    return through(arms, [(place, points[place]) for place in hull])


def _any(genes: Genome, arms: int, size: Size) -> Profile:
    borders = np.sort(genes[:3]) * arms
    gaps = np.array([size(gene) for gene in genes[3:7]])[np.searchsorted(borders, np.arange(arms))]
    return unstructured(gaps * (-1.0) ** np.arange(arms))


def decode(genes: Genome, shape: str, arms: int, scale: float) -> Profile:
    """A problem of the shape. Most gaps are a few times `scale`; some are zero, some far larger, none above 1."""

    def size(gene: float) -> float:
        return min(1.0, scale * (max(0.0, 5 * float(gene) - 0.25) + 200 * float(gene) ** 24))

    if shape == "decreasing":
        return mirrored(_increasing(genes, arms, size), arms)
    return {"any": _any, "increasing": _increasing, "unimodal": _unimodal, "concave": _concave}[shape](
        genes, arms, size
    )


def worst_problem(trials: Trials, gap: float, typical_regret: float, runs: int) -> Profile:
    """The worst problem that differential evolution finds, with levels in units of `gap`."""

    def problem(genes: Genome) -> Profile:
        return decode(genes, trials.point.shape, trials.point.arms, typical_regret / gap)

    def regret(genes: Genome, runs: int) -> float:
        return float(replace(trials, problem=problem(genes)).mean_regrets([gap], runs)[0])

    evolved = differential_evolution(
        lambda genes: -regret(genes, max(4, runs // 12)),
        [(0, 1)] * GENES,
        init=trials.rng.random((POPULATION, GENES)),
        maxiter=GENERATIONS,
        tol=0,
        polish=False,
        rng=trials.rng,
    )
    # Evolution keeps lucky scores, so its favourites race again on more runs.
    finalists = evolved.population[np.argsort(evolved.population_energies, kind="stable")[:FINALISTS]]
    return problem(max(finalists, key=lambda genes: regret(genes, max(4, runs // 2))))


def describe(problem: Profile, gap: float) -> str:
    """`arm:gap` at each knot, or `count×gap` for unstructured means, whose signs alternate."""
    if problem.knots:
        return " ".join(f"{knot}:{level * gap:.4g}" for knot, level in zip(problem.knots, problem.levels))
    gaps, counts = np.unique(np.abs(problem.levels), return_counts=True)
    return " ".join(f"{count}×{level * gap:.4g}" for level, count in zip(gaps, counts))
