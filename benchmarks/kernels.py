"""The kernels' speeds, each a ratio of two timings from this one run. Use an idle machine."""

import subprocess
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numba
import numpy as np

from thresholding_bandits.algorithms.catalogue import ALGORITHMS, Algorithm
from thresholding_bandits.algorithms.paper import ctb, moss
from thresholding_bandits.algorithms.parts.falling_level import leader_by_levels
from thresholding_bandits.algorithms.parts.index_policy import follow_index
from thresholding_bandits.algorithms.rivals.apt import urgency
from thresholding_bandits.base import Pull, Rng
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.jit import jitable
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


def report(what: str, measured: float) -> None:
    print(f"| {what} | {measured:,.{0 if measured > 100 else 2}f} |", flush=True)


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


@jitable
def apt_in_order(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(np.int64(follow_index(pull, arms, budget, threshold, rng, urgency, 0.0).leader))


@jitable
def apt_leader(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    return range(leader_by_levels(pull, arms, budget, threshold, rng, urgency, 0.0))


def player(
    algorithm: Algorithm, arms: int, budget: int, runs: int, gap: float, compiled: bool = True
) -> Callable[[], Any]:
    members = [FAMILIES[HARD_FAMILY[algorithm.shape]](rng, arms) for _ in range(runs)]
    simulation = SimulationParams(arms, budget, 0.5, 0.5, 0, 1.0, 1.0)
    return lambda: runner.regrets(algorithm, simulation, members, [gap], rng, compiled=compiled)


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


def draws_a_pull(run: Callable[..., Any], arms: int, budget: int) -> tuple[float, float]:
    """The cost of a pull on the single peak near its worst gap: in bare normal draws, and in seconds."""
    algorithm = Algorithm(run.__name__, "unimodal", run, lambda arms, sigma: arms, stores_arms=True, from_user=True)
    runs = max(1, 4 * MOSS_BUDGET // budget)
    simulation, peak = SimulationParams(arms, budget, 0.5, 0.5, 0, 1.0, 1.0), FAMILIES["single-peak"](rng, arms)
    play = partial(runner.regrets, algorithm, simulation, [peak], [(arms / budget) ** 0.5], rng, runs)
    pulls, draws = seconds(play, lambda: bare_draws(rng, runs * budget))
    return pulls / draws, pulls / (runs * budget)


def moss_costs() -> None:
    for bits in (4, 6, 8, 12, 16, 19, 21):
        for each in (16, 1024) if bits <= 12 else (16,):
            draws = draws_a_pull(whole_moss, 2**bits, each * 2**bits)[0]
            report(f"MOSS pull / bare normal draw, K = 2^{bits}, T = {each} K", draws)
    for arms in (16, 256, 4096):
        rival = rival_seconds_a_pull(arms, (arms / MOSS_BUDGET) ** 0.5)
        report(f"SMPyBandits MOSSH / MOSS, K = {arms}", rival / draws_a_pull(whole_moss, arms, MOSS_BUDGET)[1])


def apt_by_levels() -> None:
    """What APT would gain from the falling level, at most: it would also have to take back its surplus samples."""
    for arms, budget in ((10, 500), (10, 10**5), (1000, 10**5), (2**16, 2**20)):
        in_order, by_levels = (draws_a_pull(run, arms, budget)[0] for run in (apt_in_order, apt_leader))
        report(f"APT in order / by a falling level, K = {arms}, T = {budget}", in_order / by_levels)


def peak_memory(action: Callable[[], Any]) -> int:
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def search_costs(name: str) -> None:
    algorithm, title = ALGORITHMS[name], name.upper()
    plain, compiled = seconds(*(player(algorithm, 2**20, 10**9, 100, 0.01, flag) for flag in (False, True)), repeats=3)
    report(f"{title} uncompiled / compiled", plain / compiled)
    sizes = ((2**20, 10**9), (2**60, 10**9), (2**20, 10**15))
    base, wide, long = seconds(*(player(algorithm, *size, 1000, 0.01) for size in sizes))
    report(f"{title} at K = 2^60 / at 2^20 (log K triples)", wide / base)
    # CTB gains a phase each time T grows by (8/7)², so a steady cost a phase is a cost in log T.
    phases = len(ctb.schedule(*sizes[2], 1.0)) / len(ctb.schedule(*sizes[0], 1.0)) if name == "ctb" else 1
    report(f"{title} at T = 10^15 / at 10^9{', a phase' if name == 'ctb' else ''}", long / base / phases)

    settings = load_settings({})["experiments"][f"{name}-budget"]
    trials = Trials(points_of(settings)[0], settings, rng)
    few, many = (lambda: trials.estimate(0.01, 3000)), (lambda: trials.estimate(0.01, 30_000))
    # Ten short jobs against one long one: the best of brief timings would be luckier than the best of long ones.
    ten_short, longer = seconds(lambda: [few() for _ in range(10)], many, repeats=5)
    report(f"{title} time, ten times the runs", 10 * longer / ten_short)
    report(f"{title} peak memory, ten times the runs", peak_memory(many) / peak_memory(few))


def concave_growth() -> None:
    near, far = seconds(*(player(ALGORITHMS["best-concave"], 2**bits, 10**8, 20, 3e-4, False) for bits in (64, 256)))
    report("best-concave at K = 2^256 / at 2^64, uncompiled (log K quadruples)", far / near)


def start_up() -> None:
    script = "import thresholding_bandits as tb; tb.simulate('mtb', [0.1, 0.9], threshold=0.5, budget=1000)"
    (taken,) = seconds(lambda: subprocess.run([sys.executable, "-c", script], check=True), repeats=3)
    report("seconds to a second process's first `simulate`", taken)


if __name__ == "__main__":
    warnings.simplefilter("error", runner.UncompiledWarning)
    print("| Measure | Result |\n|---|---|")
    moss_costs()
    apt_by_levels()
    concave_growth()
    search_costs("mtb")
    search_costs("ctb")
    start_up()
