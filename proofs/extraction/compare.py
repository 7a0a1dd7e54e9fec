"""On the same samples and random draws, Coq's algorithms must make the same pulls and answers as the Python.

The Python runs first, and `replay` then plays the extracted definition on what it drew. As a control, the same
comparison must notice a small change to each of the Python algorithms.
"""

import argparse
import itertools
import math
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray

from thresholding_bandits.algorithms.paper import ctb, moss, mtb, uniform, utb
from thresholding_bandits.algorithms.proven import hedge
from thresholding_bandits.study.ledger.counterexamples import printed_end_holds

REPLAY = Path(__file__).with_name("replay")
ALGORITHMS = {"uniform": uniform, "mtb": mtb, "utb": utb, "ctb": ctb, "hedge": hedge}
# A small sigma shrinks the tolerances, so that the noise reaches the branches that a true one almost never takes.
SIGMAS = (0.005, 0.02, 0.1, 0.5, 1.0)
# Coq's MOSS takes time quadratic in its budget, and CTB needs a large one to have several phases.
LARGEST_BUDGETS = {"uniform": 2000, "mtb": 20_000, "utb": 2000, "ctb": 300_000, "hedge": 500}


class Control(NamedTuple):
    change: str
    name: str
    stand_in: Callable[[Any], Any]  # from what it replaces


def strictly_above(run: Callable[..., Any]) -> Callable[..., Any]:
    return lambda pull, arms, budget, threshold, *rest: run(pull, arms, budget, math.nextafter(threshold, 2), *rest)


CONTROLS = {
    "uniform": Control("> for ≥", "uniform", strictly_above),
    "mtb": Control("a tolerance 20 % wider", "base_tolerance", lambda old: lambda *given: 1.2 * old(*given)),
    "utb": Control("the printed last test", "end_holds", lambda old: printed_end_holds),
    "ctb": Control("only midpoints tested", "tested_for_inside", lambda old: lambda left, middle, right: (middle,)),
    "hedge": Control("updates 1 % larger", "favour_above", lambda old: lambda *given: old(*given[:2], 1.01 * given[2])),
}


class Run:
    """A random problem, which notes each sample and each random draw that an algorithm takes."""

    def __init__(self, name: str, seed: tuple[int, int]) -> None:
        self.name, self.rng = name, np.random.default_rng(seed)
        self.means = random_means(self.rng)
        self.threshold = float(self.rng.choice([0.5, self.rng.choice(self.means), self.rng.random()]))
        self.sigma = float(self.rng.choice(SIGMAS))
        least = ALGORITHMS[name].least_budget(len(self.means), self.sigma)
        self.budget = max(least, int(least * (LARGEST_BUDGETS[name] / least) ** self.rng.random()))
        self.tosses = int(self.rng.choice([1, 4]))  # a sample is the share of heads, so sums are exact, and often tie
        self.wobble = float(self.rng.choice([0, 0.1, 0.3]))  # shifts each batch, so that large ones can mislead too
        self.samples = [bytearray() for _ in self.means]
        self.pulls: list[tuple[int, int]] = []
        self.draws: list[float] = []
        self.choices: list[int] = []

    def pull(self, arm: int, n: int) -> float:
        chance = min(1, max(0, self.rng.normal(self.means[arm], self.wobble)))
        quarters = self.rng.binomial(self.tosses, chance, n) * (4 // self.tosses)
        self.samples[arm] += (quarters + ord("0")).astype(np.uint8).tobytes()
        self.pulls.append((int(arm), n))
        return int(quarters.sum()) / 4 / n

    def random(self) -> float:
        self.draws.append(self.rng.random())
        return self.draws[-1]

    def play(self) -> str:
        """The reply that `replay` should give."""
        arms, recommend = len(self.means), moss.recommend

        def noting_ties(*given: Any) -> int:
            peak = recommend(*given)
            if self.pulls:  # MOSS drew an order, for its first round and its ties, where Coq takes a tie rule
                self.choices = [*(arm for arm, _ in self.pulls[arms:]), peak]
                self.pulls[:arms] = sorted(self.pulls[:arms])
                del self.draws[1:]
            return peak

        with patch.object(moss, "recommend", noting_ties), patch.object(ctb, "decide", wraps=ctb.decide) as decide:
            run = getattr(ALGORITHMS[self.name], self.name)
            answer = run(self.pull, arms, self.budget, self.threshold, self.sigma, self)
        if moments := {"utb": self.budget // 4, "hedge": self.budget}.get(self.name):
            self.draws[:1] = as_tosses(self.draws[0], moments)
        labels = [arm in answer for arm in range(arms)] if isinstance(answer, range) else answer
        pulls = [
            f"{arm}:{sum(n for _, n in same)}" for arm, same in itertools.groupby(self.pulls, lambda pull: pull[0])
        ]
        lists = decide.call_args.args if decide.called else ()
        return " ".join([*map(str, lists), "".join(str(int(label)) for label in labels), "0", *pulls])

    def request(self) -> str:
        settings = (self.name, len(self.means), self.budget, self.threshold, self.sigma)
        samples = (f"x{each.decode()}" for each in self.samples)
        return " ".join(map(str, (*settings, len(self.draws), *self.draws, len(self.choices), *self.choices, *samples)))


def random_means(rng: np.random.Generator) -> NDArray[np.float64]:
    """Of any shape, whichever the algorithm. Half are on a coarse grid, so that plateaus are common."""
    arms = int(rng.choice([rng.integers(1, 7), rng.integers(3, 70)]))
    means = rng.random(arms) if rng.random() < 0.5 else rng.integers(1, 4, arms) / 4
    peak = rng.integers(arms + 1)
    unimodal = np.concatenate([np.sort(means[:peak]), np.sort(means[peak:])[::-1]])
    concave = np.cumsum(np.sort(means - rng.random())[::-1])
    return [means, np.sort(means), unimodal, (concave - concave.min()) / max(1, np.ptp(concave))][rng.integers(4)]


def as_tosses(draw: float, count: int) -> list[float]:
    """Python's int(draw * count) is a chain of tosses in Coq. These draws give the same result if its chances do."""
    return [1 - draw * count / left for left in range(count, int(draw * count), -1)]


def disagreements(name: str, seed: int, runs: int) -> list[str]:
    problems = [Run(name, (seed, run)) for run in range(runs)]
    wanted = [problem.play() for problem in problems]
    requests = "\n".join(problem.request() for problem in problems)
    replies = subprocess.run([REPLAY], input=requests, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [
        f"run {run}:\n  Python: {python[:200]}\n  Coq:    {coq[:200]}"
        for run, (python, coq) in enumerate(zip(wanted, replies.splitlines(), strict=True))
        if python != coq
    ]


def agrees(name: str, seed: int, runs: int) -> bool:
    module, control = ALGORITHMS[name], CONTROLS[name]
    differing = disagreements(name, seed, runs)
    with patch.object(module, control.name, control.stand_in(getattr(module, control.name))):
        noticed = len(disagreements(name, seed, runs))
    summary = f"{name:8}{len(differing)} of {runs} runs differ. In the control, with {control.change}, {noticed} do."
    print(summary, *differing[:3], sep="\n", flush=True)
    return noticed > 0 and not differing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--runs", type=int, default=500, help="for each algorithm")
    options = parser.parse_args()
    print("Coq's algorithms against the Python, on the same samples:")
    if failed := [name for name in ALGORITHMS if not agrees(name, options.seed, options.runs)]:
        sys.exit(f"The comparison failed for {', '.join(failed)}: no run may differ, and in the control some must.")


if __name__ == "__main__":
    main()
