"""The points that an experiment's settings ask for."""

import hashlib
import itertools
import math
from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ...algorithms.anytime import budget_behind_answer
from ...algorithms.catalogue import MAX_STORED_ARMS, MEASURABLE, Algorithm
from ...algorithms.paper.confidence import PROVEN_BUDGETS
from ...algorithms.paper.ctb import SHRINK
from ...algorithms.paper.discretisation import MAX_BINS, bin_count
from ...base import UNKNOWN_SIGMA, Rng
from ...checks import one_of
from ...engine import user_algorithm
from ...engine.kernels import SimulationParams
from ...engine.runner import MAX_COMPILED_ARMS
from ...problems import own_family
from ...problems.families import BY_SHAPE, FAMILIES, HARD_FAMILY, HAVE_SHAPE
from ...problems.noise import NOISES, check_budget
from ...problems.own_family import OwnFamily
from ...problems.profile import Draw
from ...theory.bounds import printed_mtb_budget, repaired_mtb_budget

Settings = Mapping[str, Any]
Row = dict[str, Any]
THRESHOLD = 0.5
HUNTED = "hunted"  # in place of a family: the problem that the adversarial search finds
RACE = "race"  # in place of a family: all the experiment's families, measured together
MOST_SEARCHED_ARMS, MOST_SEARCHED_IF_STORED, MOST_REFINED_IF_STORED = 2**60, 2**8, 2**11
AXES = ("algorithm", "noise", "sigma", "assumed_sigma", "smoothness", "anytime", "arms", "budget", "delta")
MTB_BUDGET_RULES = {"printed": printed_mtb_budget, "repaired": repaired_mtb_budget}


@dataclass(frozen=True)
class Point:
    algorithm: str
    shape: str
    family: str
    noise: str
    sigma: float
    assumed_sigma: float
    smoothness: float | None
    anytime: bool
    delta: float | None
    arms: int
    budget: int

    def columns(self) -> Row:
        row = {name: value for name, value in vars(self).items() if name != "arms"}
        return row | {"log2_arms": math.log2(self.arms)}

    def stream(self, seed: int, purpose: str) -> Rng:
        """Random numbers that depend on what the point is, never on the order of work."""
        # Hexadecimal, since Python refuses to print very long integers in decimal.
        identity = repr((purpose, *(hex(part) if isinstance(part, int) else part for part in astuple(self))))
        return np.random.default_rng(np.random.SeedSequence([seed, *hashlib.sha256(identity.encode()).digest()]))


def algorithm_of(name: str, settings: Settings) -> Algorithm:
    if "given_algorithm" in settings:  # to `worst_case`, as a function
        return settings["given_algorithm"]
    if "file" in settings:
        return user_algorithm.load(name, settings["file"], settings["shape"])
    return MEASURABLE[one_of("algorithm", name, MEASURABLE)].with_options(settings["options"])


@cache
def _draw_in(name: str, file: str) -> Callable[..., Any]:
    return user_algorithm.load_function(f"family {name}", file, own_family.SIGNATURE)


def family_of(point: Point, settings: Settings) -> Draw:
    """Under `own_families` are a config's files, and the functions that were given to `worst_case`."""
    if (own := settings.get("own_families", {}).get(point.family)) is None:
        return FAMILIES[point.family]
    largest_gap = max(settings.get("gaps", [settings["max_gap"]]))
    most_level = THRESHOLD / largest_gap if point.noise == "bernoulli" and largest_gap else math.inf
    return OwnFamily(
        point.family, _draw_in(point.family, own) if isinstance(own, str) else own, point.shape, most_level
    )


def simulation_of(point: Point, settings: Settings) -> SimulationParams:
    budget = point.budget
    if settings["budget_power"] != 1:
        budget = int(budget ** settings["budget_power"])
    algorithm = algorithm_of(point.algorithm, settings)
    algorithm.check(point.arms, budget, point.assumed_sigma)
    check_budget(point.noise, budget)
    if point.anytime:
        budget = budget_behind_answer(algorithm, point.arms, point.assumed_sigma, budget)
    return SimulationParams(
        point.arms, budget, THRESHOLD, THRESHOLD, NOISES.index(point.noise), point.sigma, point.assumed_sigma
    )


def work_a_run(point: Point, settings: Settings) -> float:
    """A rough cost, in compiled pulls. It caps the runs of expensive points, and puts them first."""
    listed_means = point.arms if "own_families" in settings else 0
    return _pulls_a_run(point, settings) + listed_means


def _pulls_a_run(point: Point, settings: Settings) -> float:
    algorithm = algorithm_of(point.algorithm, settings)
    if "file" in settings:
        return (
            user_algorithm.probed_batches(algorithm.name, settings["file"], point.shape, point.arms, point.budget) or 1
        )
    if algorithm.from_user:
        return user_algorithm.batches_a_run(algorithm.run, point.arms, point.budget) or 1
    if algorithm.pulls_singly:
        return point.budget / (8 if algorithm.name in ("utb", "moss-stage") else 1)
    if algorithm.stores_arms:
        return point.arms * (1 if algorithm.name == "uniform" else 12)
    bits = point.arms.bit_length()
    in_all_phases = 100 * math.log(point.budget)
    pulls = {
        "ctb": in_all_phases * math.log(bits + 1),
        "ctb-linear-sets": in_all_phases * bits / 2,
        "best-concave": 2000,
    }.get(algorithm.name, 12 * bits)
    return pulls * (100 if point.arms > MAX_COMPILED_ARMS else 1)


def runs_of(point: Point, settings: Settings) -> int:
    runs = min(settings["runs"], settings["work"] / work_a_run(point, settings)) * settings["effort"]
    return max(settings["least_runs"], int(runs))


def _with_fewer_arms(point: Point, settings: Settings, most: int) -> Point:
    """With the same T/K, where a run costs in proportion to K."""
    algorithm, budget = algorithm_of(point.algorithm, settings), point.budget * most // point.arms
    helps = algorithm.stores_arms and point.arms > most
    affordable = helps and budget >= 2 * algorithm.least_budget(most, point.assumed_sigma)
    return replace(point, arms=most, budget=budget) if affordable else point


def searched_copy(point: Point, settings: Settings) -> Point:
    """Where runs are costly, the adversary searches a smaller copy of the problem, and enlarges what it finds."""
    if point.arms > MAX_COMPILED_ARMS:
        return replace(point, arms=MOST_SEARCHED_ARMS)
    return _with_fewer_arms(point, settings, MOST_SEARCHED_IF_STORED)


def refined_copy(point: Point, settings: Settings) -> Point:
    """The larger copy on which it then climbs again."""
    return _with_fewer_arms(point, settings, MOST_REFINED_IF_STORED)


def families_of(shape: str, settings: Settings) -> list[str]:
    groups = {"hard": [HARD_FAMILY[shape]], "all": [*BY_SHAPE[shape], HUNTED]}
    valid = [*groups, HUNTED, *sorted(HAVE_SHAPE[shape])]
    own = settings.get("own_families", {})
    names = [name if name in own else one_of(f"family of {shape} means", name, valid) for name in settings["family"]]
    return [family for name in names for family in groups.get(name, [name])]


def _budgets(point: Point, settings: Settings) -> list[int]:
    if point.delta is not None:
        rule = PROVEN_BUDGETS[point.algorithm] if settings["rule"] == "proven" else MTB_BUDGET_RULES[settings["rule"]]
        return [rule(point.arms, settings["epsilon"], point.delta, point.sigma)]
    budget = max(point.budget, settings["pulls_per_arm"] * point.arms)
    teeth = settings["sawtooth"]  # CTB's regret is periodic in log T, so spread budgets over one period
    return [budget, *(round(budget / SHRINK ** (2 * tooth / teeth)) for tooth in range(1, teeth))]


def points_of(settings: Settings) -> list[Point]:
    """Every combination of the listed values. One that can't be run raises `ValueError`."""
    points = []
    for values in itertools.product(*(settings.get(axis, [None]) for axis in AXES)):
        chosen = dict(zip(AXES, values))
        algorithm = algorithm_of(chosen["algorithm"], settings)
        shape = settings.get("shape", algorithm.shape)
        if chosen["assumed_sigma"] is None:
            chosen["assumed_sigma"] = chosen["sigma"]
        if settings["learn_sigma"]:
            if not algorithm.learns_sigma:
                raise ValueError(f"{algorithm.name} can't learn sigma: only the best-* algorithms can")
            chosen["assumed_sigma"] = UNKNOWN_SIGMA
        if chosen["smoothness"]:
            chosen["arms"] = bin_count(shape, chosen["budget"], chosen["smoothness"])
            if chosen["arms"] == MAX_BINS:  # fewer than the paper asks for, so no test of its rate
                continue
        if shape == "any" and chosen["arms"] > MAX_STORED_ARMS:
            raise ValueError("arms must be at most 2^24 for unstructured means")
        base = Point(shape=shape, family="holder", **chosen)
        for budget in _budgets(base, settings):
            if settings["skip_unaffordable"] and budget < algorithm.least_budget(base.arms, base.assumed_sigma):
                continue
            simulation_of(replace(base, budget=budget), settings)
            families = [base.family] if base.smoothness else families_of(shape, settings)
            if settings["race"] and settings["kind"] == "worst-case" and len(families) > 1:
                families = [RACE]
            points += [replace(base, budget=budget, family=family) for family in families]
    return points
