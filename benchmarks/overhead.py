"""What the library itself costs around a user's samples, in CPU time, and how that grows with the arms and samples."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import thresholding_bandits as tb

PLACES = np.linspace(0, 1, 1000)
MEANS = {
    "any": np.random.default_rng(0).permutation(PLACES),
    "increasing": PLACES,
    "unimodal": np.exp(-(((PLACES - 0.4) / 0.1) ** 2)),
    "concave": 1 - 4 * (PLACES - 0.5) ** 2,
}
BATCHES = 3000
TENT_SIGMA = 0.1


def sampler(shape: str) -> Callable[[int, int], float]:
    rng = np.random.default_rng(0)
    return lambda arm, n: MEANS[shape][arm] + 0.5 * rng.standard_normal() / n**0.5


def by_classify(shape: str, **settings: Any) -> tb.Result:
    choice: dict[str, Any] = {} if "algorithm" in settings else {"shape": shape}
    return tb.classify(sampler(shape), arms=len(PLACES), threshold=0.5, seed=0, **choice | settings)


def by_search(shape: str, **settings: Any) -> tb.Result:
    pull, search = sampler(shape), tb.Search(arms=len(PLACES), threshold=0.5, seed=0, shape=shape, **settings)
    while (request := search.ask()) is not None:
        search.tell(*request, pull(*request))
    return search.result()


def seconds(action: Callable[[], Any]) -> float:
    best = np.inf
    for _ in range(3):
        start = time.process_time()
        action()
        best = min(best, time.process_time() - start)
    return best


def peak_memory(action: Callable[[], Any]) -> float:
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def report(what: str, measured: float) -> None:
    print(f"| {what} | {measured:.3g} |", flush=True)


def overheads() -> None:
    for name, search in (("`classify`", by_classify), ("`Search`", by_search)):
        for end, settings in (("a budget", {"budget": 10**5}), ("ε and δ", {"epsilon": 0.1, "delta": 0.05})):
            runs = [partial(search, shape, **settings) for shape in MEANS]
            report(
                f"ms a batch, {name} on {end}, slowest shape",
                max(1000 * seconds(run) / len(run().samples) for run in runs),
            )


def overhead_among_many() -> None:
    """A monotone search that ends when sure looks over every arm that it has sampled, before each batch."""

    def run() -> tb.Result:
        rng, asked = np.random.default_rng(0), {"threshold": 0.5, "epsilon": 0.1, "delta": 0.05, "shape": "increasing"}
        return tb.classify(lambda arm, n: rng.normal(arm / 10**12, 0.5 / n**0.5), arms=10**12, **asked)

    report("ms a batch, `classify` on ε and δ, 10¹² increasing arms", 1000 * seconds(run) / len(run().samples))


def growth() -> None:
    """APT takes a batch for each sample, so ten times the samples is ten times the batches."""
    with tempfile.TemporaryDirectory() as folder:

        def apt(budget: int, journal: str | None = None, anew: bool = False) -> None:
            path = Path(folder, f"{journal}-{budget}.csv") if journal else None
            if path and anew:
                path.unlink(missing_ok=True)
            by_classify("any", algorithm="apt", budget=budget, journal=path).certificate()

        for name, how in (("no journal", ()), ("writing a journal", ("run", True)), ("resuming", ("run",))):
            for what, measure in (("time", seconds), ("peak memory", peak_memory)):
                few, many = (measure(partial(apt, budget, *how)) for budget in (BATCHES, 10 * BATCHES))
                report(f"{what} at ten times the samples, {name}", many / few)


def growth_of_pairs() -> None:
    """Each reading is a batch, and with no change to find the search runs to its cap."""

    def pairs(budget: int) -> None:
        rng, asked = np.random.default_rng(0), {"epsilon": 0, "delta": 0.05, "threshold": 1, "baseline": 0}
        tb.classify(lambda arm, n: 1 + rng.random(), arms=128, shape="increasing", budget=budget, **asked).certificate()

    few, many = (seconds(partial(pairs, budget)) for budget in (BATCHES, 10 * BATCHES))
    report("ms a reading, with `baseline`", 1000 * few / BATCHES)
    report("time at ten times the samples, with `baseline`", many / few)


def on_tent(shape: str, arms: int, effort: int, ending: str, sigma: float | None, singly: bool = False) -> int:
    """The samples taken. `effort` multiplies the budget, or divides ε²."""
    rng, places = np.random.default_rng(0), np.linspace(0, 1, arms)
    means = {"increasing": places, "decreasing": 1 - places}.get(shape, 1 - abs(2 * places - 1))
    budget, epsilon = 20 * arms * effort, 0.2 / effort**0.5
    asked: dict[str, Any] = {"budget": budget} if ending == "a budget" else {"epsilon": epsilon, "delta": 0.05}
    asked |= {"arms": arms, "threshold": 0.8, "shape": shape, "sigma": sigma, "seed": 0}

    def pull(arm: int, n: int) -> float:
        return float(rng.normal(means[arm], TENT_SIGMA / n**0.5))

    if singly:
        search = tb.Search(**asked)
        while (request := search.ask()) is not None:
            search.tell(request.arm, 1, pull(request.arm, 1))
    result = search.result() if singly else tb.classify(pull, **asked)
    result.certificate()
    return result.pulls


def growth_by_shape() -> None:
    """Samples are told one at a time where their number grows, since a batch costs the same at any size."""
    print(
        "\n| Shape | Stops on | σ | Time at 10 K | Samples at 10 K | Time at 10 T | Samples at 10 T |"
        + "\n|"
        + "---|" * 7
    )
    for shape, ending, sigma in product([*MEANS, "decreasing"], ("a budget", "ε and δ"), (TENT_SIGMA, None)):
        ratios = []
        for sizes, singly in ((((300, 1), (3000, 1)), False), (((30, 4), (30, 40)), True)):
            few, many = (partial(on_tent, shape, *size, ending, sigma, singly) for size in sizes)
            ratios += [seconds(many) / seconds(few), many() / few()]
        print(
            f"| {shape} | {ending} | {'given' if sigma else 'learnt'} |",
            *(f"{each:.1f} |" for each in ratios),
            flush=True,
        )


if __name__ == "__main__":
    print("| Measure | Result |\n|---|---|")
    overheads()
    overhead_among_many()
    growth()
    growth_of_pairs()
    growth_by_shape()
