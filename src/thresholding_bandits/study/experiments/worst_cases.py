"""The worst case of a family, of the adversarial search, or of several in a race.

A search runs on one stream of random numbers and its estimate on another, or the maximum would be biased upwards.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...problems.families import HARD_FAMILY
from .genomes import decode, describe
from .points import HUNTED, RACE, Point, Row, Settings, algorithm_of, families_of, runs_of
from .search import Found, worst_gap
from .trials import Estimate, Trials

FIRST_HEAT = 8  # in a race, each family starts with this fraction of the runs
DOUBT = 1.5  # standard errors by which a family must trail before it leaves the race
MOST_SEARCHED_ARMS = 256
FLAT_TOP_BATCH = 32  # with fewer runs a look, two rare losses at a large gap can outrank the top


class Candidate(NamedTuple):
    trials: Trials
    estimate: Estimate
    columns: Row


def _search(point: Point, settings: Settings) -> Found:
    trials = Trials.at(point, settings, "search")
    runs = runs_of(point, settings)
    batch = max(4, int(runs * settings["search_share"]), min(runs // 3, FLAT_TOP_BATCH) * settings["flat_top"])
    caution = 1 / batch if settings["flat_top"] else 0.0
    return worst_gap(
        lambda gaps: trials.mean_regrets(gaps, batch), settings["max_gap"], settings["refinements"], caution
    )


def _family(point: Point, settings: Settings) -> Candidate:
    found = _search(point, settings)
    return Candidate(Trials.at(point, settings, "estimate"), Estimate(found.gap), {"edge": found.on_edge})


def _adversarial(point: Point, settings: Settings) -> Candidate:
    from .adversary import bad_genomes, worst_genome  # scipy is slow to import, and most jobs need none

    def typical_regret(at: Point) -> float:
        return _search(replace(at, family=HARD_FAMILY[at.shape]), settings).regret or gap

    gap, searched = settings["max_gap"], point
    if algorithm_of(point.algorithm, settings).stores_arms and point.arms > MOST_SEARCHED_ARMS:
        # A run costs in proportion to K, so search a smaller copy of the problem, and enlarge what is found.
        smaller = replace(point, arms=MOST_SEARCHED_ARMS, budget=point.budget * MOST_SEARCHED_ARMS // point.arms)
        least = algorithm_of(point.algorithm, settings).least_budget(smaller.arms, point.assumed_sigma)
        searched = smaller if smaller.budget >= 2 * least else point
    typical, runs = typical_regret(searched), int(runs_of(searched, settings) * settings["adversary"])
    genomes = bad_genomes(Trials.at(searched, settings, "search"), gap, typical, runs)
    if searched is not point:  # the worst kind of problem may change with K, so the heats are run at the true size
        typical, runs = typical_regret(point), int(runs_of(point, settings) * settings["adversary"] / 2)
    genome = worst_genome(Trials.at(point, settings, "heats"), genomes, gap, typical, runs)
    problem = decode(genome, point.shape, point.arms, typical / gap)
    columns = {"gap": gap * float(np.abs(problem.levels).max()), "edge": False, "problem": describe(problem, gap)}
    return Candidate(Trials.at(point, settings, "estimate", problem), Estimate(gap), columns)


def _race(candidates: list[Candidate], first: int, runs: int) -> None:
    """Double the runs of whichever could be the worst, until the worst has them all."""

    def hope(candidate: Candidate) -> float:
        return candidate.estimate.mean + DOUBT * candidate.estimate.stderr * (candidate.estimate.runs < runs)

    for candidate in candidates:
        candidate.trials.extend([candidate.estimate], first)
    while (leader := max(candidates, key=hope)).estimate.runs < runs:
        leader.trials.extend([leader.estimate], min(leader.estimate.runs, runs - leader.estimate.runs))


def worst_case(point: Point, settings: Settings) -> list[Row]:
    runs, racing = runs_of(point, settings), point.family == RACE
    names = families_of(point.shape, settings) if racing else [point.family]
    candidates = [
        (_adversarial if name == HUNTED else _family)(replace(point, family=name), settings) for name in names
    ]
    _race(candidates, min(runs, max(24, runs // FIRST_HEAT)) if racing else runs, runs)
    return [{"family": name} | each.estimate.row() | each.columns for name, each in zip(names, candidates)]
