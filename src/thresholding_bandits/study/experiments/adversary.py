"""The adversarial search: a seeded evolution of the problem on which an algorithm does worst."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from ...base import Rng
from ...problems.profile import Profile
from .genomes import GENES, Genome, decode

SCREENED = 320
POPULATION = 32
# Evolution keeps lucky scores, so each stage measures its problems afresh: (share of the runs, survivors).
STAGES = ((1 / 40, 12), (1 / 10, 3))
GENERATIONS = 6
MOST_RUNS = 1200  # for one population
FIRST_SPREAD, LEARNING_RATE, CLIMBS = 0.12, 0.3, 20
CHILDREN, PARENTS, CHILD_SHARE = 24, 6, 1 / 80
LAST_SCALES = 1.02 ** np.arange(-4, 8)
Genomes = NDArray[np.float64]  # a row each


class LossMeter(Protocol):
    """Whatever gives a mean loss on each of some problems. Its `point` has their `shape` and `arms`."""

    @property
    def point(self) -> Any: ...

    @property
    def rng(self) -> Rng: ...

    def problem_regrets(self, problems: Sequence[Profile], gap: float, runs: int) -> NDArray[np.float64]: ...


def _decoded(trials: LossMeter, genome: Genome, gap: float, typical_regret: float) -> Profile:
    return decode(genome, trials.point.shape, trials.point.arms, typical_regret / gap)


def _regrets(
    trials: LossMeter, genomes: Genomes, gap: float, typical_regret: float, runs: float
) -> NDArray[np.float64]:
    problems = [_decoded(trials, genome, gap, typical_regret) for genome in genomes]
    return trials.problem_regrets(problems, gap, max(2, int(runs)))


def _worst(trials: LossMeter, genomes: Genomes, count: int, gap: float, typical_regret: float, runs: float) -> Genomes:
    return genomes[np.argsort(-_regrets(trials, genomes, gap, typical_regret, runs), kind="stable")[:count]]


def _polished(trials: LossMeter, genome: Genome, gap: float, typical_regret: float, runs: int) -> Genome:
    """Climb to the nearest summit, by the mean of the worst few neighbours.

    Neighbours are drawn like the earlier steps, as in CMA-ES, so that the climb can follow the edge of a cliff.
    """
    covariance = FIRST_SPREAD**2 * np.eye(GENES)
    for _ in range(CLIMBS):
        children = np.clip(trials.rng.multivariate_normal(genome, covariance, CHILDREN, method="cholesky"), 0, 1)
        steps = _worst(trials, children, PARENTS, gap, typical_regret, CHILD_SHARE * runs) - genome
        genome = genome + steps.mean(axis=0)
        covariance += LEARNING_RATE * (steps.T @ steps / PARENTS - covariance)
    return genome


def populations_for(runs: int) -> int:
    """One population settles on one kind of problem, so a large effort goes to several."""
    return max(1, runs // MOST_RUNS)


def evolved(trials: LossMeter, gap: float, typical_regret: float, runs: int) -> Genomes:
    """The survivors of each stage of one population. No mean is further than `gap` from the threshold."""
    population = _worst(trials, trials.rng.random((SCREENED, GENES)), POPULATION, gap, typical_regret, runs / 100)
    found = []
    for share, survivors in STAGES:
        population = differential_evolution(
            lambda columns, runs: -_regrets(trials, columns.T, gap, typical_regret, runs),
            [(0, 1)] * GENES,
            args=(share * runs,),
            strategy="currenttobest1bin",
            mutation=(0.3, 0.9),
            recombination=0.5,
            init=population,
            maxiter=GENERATIONS,
            tol=0,
            polish=False,
            updating="deferred",
            vectorized=True,
            rng=trials.rng,
        ).population
        population = _worst(trials, population, survivors, gap, typical_regret, share * runs)
        found.append(population)
    return np.vstack([*found, _polished(trials, population[0], gap, typical_regret, runs)])


def worst_of(trials: LossMeter, problems: list[Profile], gap: float, runs: int) -> int:
    """The number of the worst problem. Each heat keeps a third of them, and costs about `runs` runs."""
    left = np.arange(len(problems))
    while len(left) > 1:
        regrets = trials.problem_regrets([problems[each] for each in left], gap, max(2, runs // len(left)))
        left = left[np.argsort(-regrets, kind="stable")[: max(1, len(left) // 3)]]
    return int(left[0])


def worst_genome(trials: LossMeter, genomes: Genomes, gap: float, typical_regret: float, runs: int) -> Genome:
    return genomes[worst_of(trials, [_decoded(trials, each, gap, typical_regret) for each in genomes], gap, runs)]


def at_worst_scale(trials: LossMeter, genome: Genome, gap: float, typical_regret: float, runs: int) -> Profile:
    """On many arms the regret follows the gap up to a cliff. A curve through all the scales resists luck."""
    problems = [_decoded(trials, genome, gap, scale * typical_regret) for scale in LAST_SCALES]
    regrets, steps = trials.problem_regrets(problems, gap, max(2, runs // 4)), np.arange(len(problems))
    return problems[int(np.polynomial.Polynomial.fit(steps, regrets, 3)(steps).argmax())]


def refined(trials: LossMeter, genomes: Genomes, gap: float, typical_regret: float, runs: int) -> Genome:
    """For problems that were evolved on fewer arms. Both the worst kind and its worst proportions change with K."""
    winner = worst_genome(trials, genomes, gap, typical_regret, runs)
    finalists = np.array([winner, _polished(trials, winner, gap, typical_regret, runs)])
    return worst_genome(trials, finalists, gap, typical_regret, runs)
