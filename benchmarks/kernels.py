"""The kernels' speed targets, each a ratio of two timings from this one run. Use an idle machine."""

import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

from thresholding_bandits.algorithms.base import Pull, Rng, jitable
from thresholding_bandits.algorithms.catalogue import ALGORITHMS, Algorithm
from thresholding_bandits.algorithms.paper import ctb, moss
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import Game
from thresholding_bandits.problems.families import FAMILIES, HARD_FAMILY
from thresholding_bandits.study.experiments.points import points_of
from thresholding_bandits.study.experiments.trials import Trials
from thresholding_bandits.study.settings.loading import load_settings

HERE = Path(__file__).parent
RIVAL = HERE.parent / "results" / "smpybandits"
MOSS_BUDGET = 10**6
rng = np.random.default_rng(0)


def seconds(*actions: Callable[[], Any], repeats: int = 7) -> list[float]:
    """The best time of each. They take turns, so that a slow spell hits all alike."""
    best = [np.inf] * len(actions)
    for _ in range(repeats + 1):
        for which, action in enumerate(actions):
            start = time.perf_counter()
            action()
            best[which] = min(best[which], time.perf_counter() - start)
    return best


def report(what: str, measured: float, target: str) -> None:
    met = measured <= float(target[1:]) if target[0] == "≤" else measured >= float(target[1:])
    print(
        f"| {what} | {target} | {measured:,.{0 if measured > 100 else 2}f}{'' if met else ' **missed**'} |", flush=True
    )


@numba.njit
def bare_draws(rng: Rng, count: int) -> float:
    total = 0.0
    for _ in range(count):
        total += rng.standard_normal()
    return total


@jitable
def whole_moss(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    """Every pull of the budget: UTB stops half-way on average, which would flatter the cost of one."""
    return range(moss.arm_pulled_after(pull, arms, budget, threshold, sigma, rng, budget))


def player(
    algorithm: Algorithm, arms: int, budget: int, runs: int, gap: float, compiled: bool = True
) -> Callable[[], Any]:
    members = [FAMILIES[HARD_FAMILY[algorithm.shape]](rng, arms) for _ in range(runs)]
    game = Game(arms, budget, 0.5, 0.5, 0, 1.0, 1.0)
    return lambda: runner.regrets(algorithm, game, members, [gap], rng, compiled=compiled)


def rival_seconds_a_pull(arms: int, gap: float) -> float:
    python = RIVAL / "bin" / "python"
    if not (RIVAL / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", RIVAL], check=True)
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "SMPyBandits==0.9.7", "numpy<2", "scipy<1.14"], check=True
        )
        (RIVAL / "installed").touch()
    output = subprocess.check_output([python, HERE / "rival_moss.py", str(arms), str(MOSS_BUDGET), str(gap)], text=True)
    return float(output.split()[-1])


def moss_targets() -> None:
    algorithm = Algorithm("whole-moss", "unimodal", whole_moss, lambda arms, sigma: arms, from_user=True)
    for arms in (16, 256, 4096):
        gap = (arms / MOSS_BUDGET) ** 0.5  # near MOSS's worst
        pulls, draws = seconds(player(algorithm, arms, MOSS_BUDGET, 4, gap), lambda: bare_draws(rng, 4 * MOSS_BUDGET))
        report(f"MOSS pull / bare normal draw, K = {arms}", pulls / draws, "≤ 6")
        report(
            f"SMPyBandits MOSSH / MOSS, K = {arms}",
            rival_seconds_a_pull(arms, gap) / (pulls / 4 / MOSS_BUDGET),
            "≥ 500",
        )


def peak_memory(action: Callable[[], Any]) -> int:
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def search_targets(name: str) -> None:
    algorithm, title = ALGORITHMS[name], name.upper()
    plain, compiled = seconds(*(player(algorithm, 2**20, 10**9, 100, 0.01, flag) for flag in (False, True)), repeats=3)
    report(f"{title} uncompiled / compiled", plain / compiled, "≥ 30")
    sizes = ((2**20, 10**9), (2**60, 10**9), (2**20, 10**15))
    base, wide, long = seconds(*(player(algorithm, *size, 1000, 0.01) for size in sizes))
    report(f"{title} at K = 2^60 / at 2^20 (log K triples; 10 % slack)", wide / base, "≤ 3.3")
    # CTB gains a phase each time T grows by (8/7)², so a steady cost a phase is a cost in log T.
    phases = len(ctb.schedule(*sizes[2], 1.0)) / len(ctb.schedule(*sizes[0], 1.0)) if name == "ctb" else 1
    report(f"{title} at T = 10^15 / at 10^9{', a phase' if name == 'ctb' else ''}", long / base / phases, "≤ 1.1")

    settings = load_settings({})["experiments"][f"{name}-budget"]
    trials = Trials(points_of(settings)[0], settings, rng)
    few, many = (lambda: trials.estimate(0.01, 3000)), (lambda: trials.estimate(0.01, 30_000))
    # Ten short jobs against one long one: the best of brief timings would be luckier than the best of long ones.
    ten_short, longer = seconds(lambda: [few() for _ in range(10)], many, repeats=5)
    report(f"{title} time, ten times the runs", 10 * longer / ten_short, "≤ 11")
    report(f"{title} peak memory, ten times the runs", peak_memory(many) / peak_memory(few), "≤ 1.1")


def start_up_target() -> None:
    script = "import thresholding_bandits as tb; tb.simulate('mtb', [0.1, 0.9], threshold=0.5, budget=1000)"
    (taken,) = seconds(lambda: subprocess.run([sys.executable, "-c", script], check=True), repeats=3)
    report("seconds to a second process's first `simulate`", taken, "≤ 2")


if __name__ == "__main__":
    print("| Measure | Target | Measured |\n|---|---|---|")
    moss_targets()
    search_targets("mtb")
    search_targets("ctb")
    start_up_target()
