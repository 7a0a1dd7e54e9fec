"""The adversarial search: a seeded evolution of the problem on which an algorithm does worst."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from .genomes import GENES, Genome, decode
from .trials import Trials

SCREENED = 320
# Evolution keeps lucky scores, so each stage measures its fewer survivors afresh: (survivors, share of the runs).
STAGES = ((32, 1 / 40), (12, 1 / 10))
GENERATIONS = 6
FINALISTS = 3
MOST_RUNS = 1200  # for one population


def worst_genome(trials: Trials, gap: float, typical_regret: float, runs: int) -> Genome:
    """The worst problem that differential evolution finds. No mean is further than `gap` from the threshold."""
    point = trials.point

    def regrets(genomes: NDArray[np.float64], share: float) -> NDArray[np.float64]:
        problems = [decode(genes, point.shape, point.arms, typical_regret / gap) for genes in genomes]
        return trials.problem_regrets(problems, gap, max(2, int(runs * share)))

    def best(genomes: NDArray[np.float64], count: int, share: float) -> NDArray[np.float64]:
        return genomes[np.argsort(-regrets(genomes, share), kind="stable")[:count]]

    def evolved() -> NDArray[np.float64]:
        population, share = trials.rng.random((SCREENED, GENES)), 1 / 100
        for survivors, next_share in STAGES:
            population, share = best(population, survivors, share), next_share
            population = differential_evolution(
                lambda columns, share: -regrets(columns.T, share),
                [(0, 1)] * GENES,
                args=(share,),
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
        return best(population, FINALISTS, share)

    # One population settles on one kind of problem, so a large effort goes to several.
    populations = max(1, runs // MOST_RUNS)
    runs //= populations
    return best(np.concatenate([evolved() for _ in range(populations)]), 1, 1)[0]
