"""A second adversarial search, of another design, against the worst cases in data/frontier.csv.

The workflow evolves thirteen parameters. This climbs over free broken lines, from members of the families: it moves,
adds or drops one corner at a time, and keeps what has the shape.
"""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from thresholding_bandits.algorithms.catalogue import ALGORITHMS
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.problems.families import BY_SHAPE
from thresholding_bandits.problems.profile import Profile, levels_of, through, uniform_below, unstructured

SIZES = {"any": (4, 6), "increasing": (4, 20), "unimodal": (4, 6, 8), "concave": (4, 6, 10, 20, 60)}  # log₂ K
MAX_GAP = 8
STARTS, ROUNDS, CHILDREN, RUNS = 3, 30, 20, 80
Corners = dict[int, float]
rng = np.random.default_rng(1)


def has_shape(corners: Corners, shape: str) -> bool:
    """Unstructured means are given by their gaps, in increasing order."""
    slopes = [(corners[right] - corners[left]) / (right - left) for left, right in pairwise(sorted(corners))]
    if shape == "concave":
        return all(before >= after for before, after in pairwise(slopes))
    if shape == "unimodal":
        return all(before >= after for before, after in pairwise(np.sign([slope for slope in slopes if slope])))
    return all(slope >= 0 for slope in slopes)


def changed(corners: Corners, arms: int, typical: float) -> Corners:
    new, move = dict(corners), rng.integers(6)
    arm = list(corners)[rng.integers(len(corners))]
    if move == 0:
        new[arm] *= math.exp(rng.normal(0, 0.6))
    elif move == 1:  # with the corners at the same level, so that a shelf moves whole
        shift = rng.normal(0, typical / 3)
        new = {other: level + shift * (level == corners[arm]) for other, level in corners.items()}
    elif move == 2:
        scale = math.exp(rng.normal(0, 0.4))
        new = {other: level * (scale if level * corners[arm] > 0 else 1) for other, level in corners.items()}
    else:
        level = new.pop(arm) if move < 5 and 0 < arm < arms - 1 else corners[arm] + rng.normal(0, typical)
        if move > 3 or rng.random() < 0.5:
            reach = 1 + uniform_below(rng, 1 << int(rng.integers(arms.bit_length())))
            origin = (arm, 0, arms - 1)[rng.integers(3)]
            new[min(max(origin + int(rng.choice([-1, 1])) * reach, 0), arms - 1)] = level
    return {other: min(max(level, -MAX_GAP), MAX_GAP) for other, level in new.items()}


def worst_found(shape: str, arms: int, budget: int, typical: float) -> tuple[float, float, Corners]:
    simulation, algorithm = SimulationParams(arms, budget, 0.0, 0.0, 0, 1.0, 1.0), ALGORITHMS[f"best-{shape}"]

    def profile(corners: Corners) -> Profile:
        line = through(arms, sorted(corners.items()))
        return unstructured(levels_of(line, arms) * (-1.0) ** np.arange(arms)) if shape == "any" else line

    def regrets(problems: list[Corners], runs: int) -> np.ndarray:
        return runner.regrets(algorithm, simulation, [profile(each) for each in problems], [1.0], rng, runs).reshape(
            -1, runs
        )

    def worst(problems: list[Corners], count: int, runs: int) -> list[Corners]:
        return [problems[which] for which in np.argsort(-regrets(problems, runs).mean(axis=1))[:count]]

    def climb(corners: Corners) -> Corners:
        for _ in range(ROUNDS):
            tried = (changed(changed(corners, arms, typical), arms, typical) for _ in range(50 * CHILDREN))
            children = [next((each for each in tried if has_shape(each, shape)), corners) for _ in range(CHILDREN)]
            (corners,) = worst([corners, *worst(children, 3, RUNS)], 1, 8 * RUNS)
        return corners

    members = [
        draw(rng, arms) for draw in BY_SHAPE["increasing" if shape == "any" else shape].values() for _ in range(4)
    ]
    seeds = [
        {knot: min(max(typical * 2**octave * level, -MAX_GAP), MAX_GAP) for knot, level in zip(each.knots, each.levels)}
        for each in members
        for octave in range(5)
    ]
    starts = worst([each for each in seeds if has_shape(each, shape)], STARTS, 2 * RUNS)
    (found,) = worst([climb(start) for start in starts], 1, 30 * RUNS)
    fresh = regrets([found], 100 * RUNS)
    return fresh.mean(), fresh.std() / math.sqrt(fresh.size), found


if __name__ == "__main__":
    frontier = pd.read_csv(Path(__file__).parent.parent / "data" / "frontier.csv")
    print("| Shape | K | T | Found, over the published worst case | The problem, in σ/√T |\n|---|---|---|---|---|")
    for row in frontier[frontier.algorithm == "best-" + frontier["shape"]].itertuples():
        if row.log2_arms in SIZES.get(row.shape, ()):
            regret, error, found = worst_found(row.shape, 2 ** int(row.log2_arms), int(row.budget), row.regret)
            ratio = f"{regret / row.regret:.2f} ± {error / row.regret:.2f}"
            problem = " ".join(f"{arm}:{level * row.budget**0.5:.3g}" for arm, level in sorted(found.items()))
            print(f"| {row.shape} | 2^{row.log2_arms:g} | {row.budget:g} | {ratio} | {problem} |", flush=True)
