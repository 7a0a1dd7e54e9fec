"""Runs in a peer's own environment. Reads problems as JSON, and writes how many arms it puts below in each."""

import json
import sys
from typing import Any

import numpy as np

rng = np.random.default_rng(1)


def questplus(means: list[float], levels: list[float], threshold: float, budget: int) -> int:
    """It is told the guess and lapse rates, and fits a Weibull curve's place and slope."""
    from questplus import QuestPlusWeibull

    slopes = [0.5, 1, 2, 3.5, 6]
    quest = QuestPlusWeibull(
        intensities=levels, thresholds=levels, slopes=slopes, lower_asymptotes=[0.5], lapse_rates=[0.01]
    )
    for _ in range(budget):
        level = quest.next_intensity
        quest.update(intensity=level, response="Yes" if rng.random() < means[levels.index(level)] else "No")
    fitted = (quest.posterior * quest.likelihoods.sel(response="Yes")).sum(dim=list(quest.param_domain))
    return int((fitted < threshold).sum())


def git_bayesect(means: list[float], budget: int, **unused: Any) -> int:
    """With its default priors. It takes no threshold, and counts from the newest commit."""
    from git_bayesect import Bisector

    bisector = Bisector(np.ones(len(means)))
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(budget):
            index = bisector.select()
            bisector.record(index, rng.random() < means[-1 - index])
    return len(means) - 1 - int(bisector.distribution.argmax())


if __name__ == "__main__":
    peer: Any = {"questplus": questplus, "git_bayesect": git_bayesect}[sys.argv[1]]
    print(json.dumps([peer(**problem) for problem in json.load(sys.stdin)]))
