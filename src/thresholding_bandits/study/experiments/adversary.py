"""The adversarial search: a seeded evolution of the problem on which an algorithm does worst."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from ...problems.profile import Profile
from .genomes import GENES, Genome, decode
from .trials import Trials

SCREENED = 320
POPULATION = 32
# Evolution keeps lucky scores, so each stage measures its problems afresh: (share of the runs, survivors).
STAGES = ((1 / 40, 12), (1 / 10, 3))
GENERATIONS = 6
MOST_RUNS = 1200  # for one population
POLISH_SPREADS = np.geomspace(0.1, 0.03, 8)
CHILDREN, PARENTS, CHILD_SHARE = 20, 5, 1 / 32
LAST_SCALES = 1.02 ** np.arange(-3, 6)
Genomes = NDArray[np.float64]  # a row each


def _decoded(trials: Trials, genome: Genome, gap: float, typical_regret: float) -> Profile:
    return decode(genome, trials.point.shape, trials.point.arms, typical_regret / gap)


def _regrets(trials: Trials, genomes: Genomes, gap: float, typical_regret: float, runs: float) -> NDArray[np.float64]:
    problems = [_decoded(trials, genome, gap, typical_regret) for genome in genomes]
    return trials.problem_regrets(problems, gap, max(2, int(runs)))


def _worst(trials: Trials, genomes: Genomes, count: int, gap: float, typical_regret: float, runs: float) -> Genomes:
    return genomes[np.argsort(-_regrets(trials, genomes, gap, typical_regret, runs), kind="stable")[:count]]


def _polished(trials: Trials, genome: Genome, gap: float, typical_regret: float, runs: int) -> Genome:
    """Climb to the nearest summit. The mean of the worst few neighbours is a surer step than any one of them."""
    for spread in POLISH_SPREADS:
        children = np.clip(genome + spread * trials.rng.standard_normal((CHILDREN, GENES)), 0, 1)
        genome = _worst(trials, children, PARENTS, gap, typical_regret, CHILD_SHARE * runs).mean(axis=0)
    return genome


def populations_for(runs: int) -> int:
    """One population settles on one kind of problem, so a large effort goes to several."""
    return max(1, runs // MOST_RUNS)


def evolved(trials: Trials, gap: float, typical_regret: float, runs: int) -> Genomes:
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


def _heats(trials: Trials, problems: list[Profile], gap: float, runs: int) -> int:
    """The number of the worst problem. Each heat keeps a third of them, and costs about `runs` runs."""
    left = np.arange(len(problems))
    while len(left) > 1:
        regrets = trials.problem_regrets([problems[each] for each in left], gap, max(2, runs // len(left)))
        left = left[np.argsort(-regrets, kind="stable")[: max(1, len(left) // 3)]]
    return int(left[0])


def worst_genome(trials: Trials, genomes: Genomes, gap: float, typical_regret: float, runs: int) -> Genome:
    return genomes[_heats(trials, [_decoded(trials, each, gap, typical_regret) for each in genomes], gap, runs)]


def at_worst_scale(trials: Trials, genome: Genome, gap: float, typical_regret: float, runs: int) -> Profile:
    """On many arms the regret follows the gap up to a cliff, which evolution's noisy steps keep well away from."""
    problems = [_decoded(trials, genome, gap, scale * typical_regret) for scale in LAST_SCALES]
    return problems[_heats(trials, problems, gap, runs)]


def worst_at_full_size(trials: Trials, genomes: Genomes, gap: float, typical_regret: float, runs: int) -> Genome:
    """For problems that were evolved on fewer arms. Both the worst kind and its worst proportions change with K."""
    winner = worst_genome(trials, genomes, gap, typical_regret, runs)
    finalists = np.array([winner, _polished(trials, winner, gap, typical_regret, runs)])
    return worst_genome(trials, finalists, gap, typical_regret, runs)
