"""Real, noisy arms: how many numbers can this machine sort within a time limit, more often than not?

Each level is a size. A sample is 1 if one sort of that size overruns, so the means increase with the size.
"""

import argparse
import time
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import thresholding_bandits as tb

SIZES = np.unique(np.geomspace(100, 1_000_000, 1000).astype(int))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=0.001, help="seconds")
    parser.add_argument("--budget", type=int, default=1500, help="sorts")
    parser.add_argument("--plot", type=Path, default=Path("results/largest_input.png"))
    asked = parser.parse_args()
    numbers = np.random.default_rng().random(SIZES[-1])

    def too_slow(size: int) -> bool:
        start = time.perf_counter()
        np.sort(numbers[:size], kind="stable")
        return time.perf_counter() - start > asked.limit

    def pull(size: int, n: int) -> float:
        return sum(too_slow(size) for _ in range(n)) / n

    result = tb.classify(pull, arms=SIZES, budget=asked.budget, threshold=0.5, shape="increasing")
    fast = SIZES[~result.mask]
    print(f"largest size within {asked.limit:g} s: {fast[-1] if len(fast) else 'none'}, from {result.pulls} sorts")
    print(result.certificate())
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    result.plot(figure.subplots()).set(xlabel="numbers sorted", ylabel="share of overruns")
    asked.plot.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(asked.plot, dpi=150)
    print(f"wrote {asked.plot}")


if __name__ == "__main__":
    main()
