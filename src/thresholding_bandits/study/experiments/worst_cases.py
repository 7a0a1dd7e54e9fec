"""The worst case of a family, of the adversarial search, or of several in a race.

A search runs on one stream of random numbers and its estimate on another, or the maximum would be biased upwards.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...problems.families import HARD_FAMILY
from ...problems.profile import Profile
from .costs import EVOLUTION_PASSES, seconds_a_run, seconds_at
from .genomes import describe
from .points import HUNTED, RACE, Point, Row, Settings, families_of, refined_copy, runs_of, searched_copy
from .search import Found, unrounded, worst_gap
from .tasks import Task, fan_out
from .trials import Estimate, Trials

FIRST_HEAT = 8  # in a race, each family starts with this fraction of the runs
DOUBT = 1.5  # standard errors by which a family must trail before it leaves the race


class Candidate(NamedTuple):
    trials: Trials
    estimate: Estimate
    columns: Row


def _search(point: Point, settings: Settings) -> Found:
    trials = Trials.at(point, settings, "search")
    batch = max(4, int(runs_of(point, settings) * settings["search_share"]))
    caution = 1 / batch if settings["flat_top"] else 0.0
    measure = partial(trials.mean_regrets, runs=batch)
    return worst_gap(measure, settings["max_gap"], settings["refinements"], caution, trials.reach())


def _typical_regret(point: Point, settings: Settings) -> float:
    return _search(replace(point, family=HARD_FAMILY[point.shape]), settings).regret or settings["max_gap"]


def _hunted_problem(point: Point, settings: Settings) -> Profile:
    from . import adversary  # scipy is slow to import, and most jobs need none

    gap, searched = settings["max_gap"], searched_copy(point, settings)
    typical, runs = _typical_regret(searched, settings), int(runs_of(searched, settings) * settings["adversary"])
    count = adversary.populations_for(runs)
    seconds = EVOLUTION_PASSES * runs / count * seconds_a_run(searched, settings)
    populations = [Trials.at(searched, settings, f"population {number}") for number in range(count)]
    calls = [partial(adversary.evolved, trials, gap, typical, runs // count) for trials in populations]
    genomes = np.concatenate(fan_out(Task(call, seconds, splits=True) for call in calls))
    trials = Trials.at(point, settings, "heats")
    if searched is point:
        genome = adversary.worst_genome(trials, genomes, gap, typical, runs)
    else:
        larger = refined_copy(point, settings)
        typical, runs = _typical_regret(larger, settings), int(runs_of(larger, settings) * settings["adversary"])
        genome = adversary.refined(Trials.at(larger, settings, "refining"), genomes, gap, typical, runs)
        typical = typical if larger is point else _typical_regret(point, settings)
        runs = int(runs_of(point, settings) * settings["adversary"] / 2)
    return adversary.at_worst_scale(trials, genome, gap, typical, runs)


def _candidate(point: Point, settings: Settings, runs: int) -> Candidate:
    """The worst problem that is found in the point's family, with its first runs."""
    if point.family == HUNTED:
        problem, gap = _hunted_problem(point, settings), settings["max_gap"]
        columns = {"gap": gap * float(np.abs(problem.levels).max()), "edge": False, "problem": describe(problem, gap)}
        candidate = Candidate(Trials.at(point, settings, "estimate", problem), Estimate(gap), columns)
    else:
        found = _search(point, settings)
        candidate = Candidate(Trials.at(point, settings, "estimate"), Estimate(found.gap), {"edge": found.on_edge})
    candidate.trials.extend([candidate.estimate], runs)
    return candidate


def _first_runs(point: Point, runs: int) -> int:
    return min(runs, max(24, runs // FIRST_HEAT)) if point.family == RACE else runs


def _double_runs(trials: Trials, estimate: Estimate, most: int) -> None:
    trials.extend([estimate], min(estimate.runs, most - estimate.runs))


def _race(candidates: list[Candidate], runs: int) -> None:
    """Double the runs of whichever could be the worst, until the worst has them all."""

    def hope(candidate: Candidate) -> float:
        return candidate.estimate.mean + DOUBT * candidate.estimate.stderr * (candidate.estimate.runs < runs)

    while (leader := max(candidates, key=hope)).estimate.runs < runs:
        _double_runs(leader.trials, leader.estimate, runs)


def worst_case(point: Point, settings: Settings) -> list[Row]:
    runs = runs_of(point, settings)
    names = families_of(point.shape, settings) if point.family == RACE else [point.family]
    first = _first_runs(point, runs)
    entrants = [replace(point, family=name) for name in names]
    candidates = fan_out(
        Task(partial(_candidate, each, settings, first), seconds_at(each, settings), splits=True) for each in entrants
    )
    _race(candidates, runs)
    return [{"family": name} | each.estimate.row() | each.columns for name, each in zip(names, candidates)]


def estimated_again(point: Point, settings: Settings, family: str, gap: float, runs: int) -> list[Row]:
    """One of `worst_case`'s rows, on the same random numbers, from the gap and the runs that it reported.

    That leaves out the search, which is most of the cost. It can't be done for the adversary's row.
    """
    entrant, most = replace(point, family=family), runs_of(point, settings)
    trials, estimate = Trials.at(entrant, settings, "estimate"), Estimate(unrounded(gap, settings["max_gap"]))
    trials.extend([estimate], _first_runs(point, most))
    while estimate.runs < min(runs, most):
        _double_runs(trials, estimate, most)
    return [entrant.columns() | estimate.row()]
