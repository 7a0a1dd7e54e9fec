"""`classify`, with σ learnt, beside two specialists' tools on their own kinds of problem, on the same budgets."""

import argparse
import json
import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import thresholding_bandits as tb

HERE = Path(__file__).parent
VERSIONS = {"questplus": "2023.1", "git_bayesect": "1.2", "asv": "0.6.6"}
LEVELS = np.linspace(-2, 0, 50)  # log₁₀ of a stimulus's intensity
OUR_RUNS = 2000
Means = NDArray[np.float64]


def weibull(rng: np.random.Generator) -> Means:
    return 0.99 - 0.49 * np.exp(-(10 ** (3.5 * (LEVELS - rng.uniform(-1.6, -0.4)))))


def logistic(rng: np.random.Generator) -> Means:
    return 0.5 + 0.49 / (1 + np.exp(-4 * (LEVELS - rng.uniform(-1.6, -0.4))))


def flaky_test(rng: np.random.Generator) -> Means:
    return np.where(np.arange(1000) < rng.integers(1, 1000), 0.02, 0.2)


class Problem(NamedTuple):
    title: str
    draw: Callable[[np.random.Generator], Means]
    threshold: float
    budget: int
    peer: str
    counts_errors: bool = False  # in place of the regret

    def loss(self, means: Means, below: int) -> float:
        wrong = (np.arange(len(means)) >= below) != (means >= self.threshold)
        return float(wrong.any() if self.counts_errors else np.abs(means - self.threshold)[wrong].max(initial=0))


PROBLEMS = (
    Problem("Weibull curve of slope 3.5: mean regret", weibull, 0.75, 100, "questplus"),
    Problem("Shallow logistic curve: mean regret", logistic, 0.75, 100, "questplus"),
    Problem("Flaky test: share of runs with any wrong label", flaky_test, 0.11, 200, "git_bayesect", True),
)


def python_of(peer: str) -> Path:
    """Each has an environment of its own: questplus is under the GPL, and none is a dependency of ours."""
    folder = HERE.parent / "results" / peer
    if not (folder / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin" / "pip", "install", "--quiet", f"{peer}=={VERSIONS[peer]}"], check=True)
        (folder / "installed").touch()
    return folder / "bin" / "python"


def theirs(problem: Problem, curves: list[Means]) -> Any:
    shared = {"levels": LEVELS.tolist(), "threshold": problem.threshold, "budget": problem.budget}
    asked = json.dumps([shared | {"means": means.tolist()} for means in curves])
    command = [str(python_of(problem.peer)), str(HERE / "run_peer.py"), problem.peer]
    return json.loads(subprocess.check_output(command, input=asked, text=True))


def ours(problem: Problem, means: Means, rng: np.random.Generator) -> int:
    with warnings.catch_warnings(action="ignore", category=tb.AssumptionWarning):
        result = tb.classify(
            lambda arm, n: rng.binomial(n, means[arm]) / n,
            arms=len(means),
            threshold=problem.threshold,
            shape="increasing",
            budget=problem.budget,
            seed=int(rng.integers(2**32)),
        )
    return len(means) - len(result.above)


def summary(problem: Problem, curves: list[Means], answers: list[int]) -> tuple[float, float]:
    losses = [problem.loss(means, below) for means, below in zip(curves, answers)]
    return float(np.mean(losses)), float(np.std(losses, ddof=1) / np.sqrt(len(losses)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100, help="of each peer; questplus takes about 2 seconds a run")
    runs = parser.parse_args().runs
    print("| Problem | T | Ours | Peer | Theirs | Ours is |\n|---|---|---|---|---|---|")
    for problem in PROBLEMS:
        rng = np.random.default_rng(0)
        curves = [problem.draw(rng) for _ in range(max(runs, OUR_RUNS))]
        us = summary(problem, curves, [ours(problem, means, rng) for means in curves])
        them = summary(problem, curves, theirs(problem, curves[:runs]))
        lead = (them[0] - us[0]) / np.hypot(us[1], them[1])
        verdict = "better" if lead > 2 else "**worse**" if lead < -2 else "level"
        cells = (f"{mean:.4f} ± {error:.4f}" for mean, error in (us, them))
        print(f"| {problem.title} | {problem.budget} | {next(cells)} | {problem.peer} | {next(cells)} | {verdict} |")
