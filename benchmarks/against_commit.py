"""How many times as fast `simulate` is as at another commit: `python benchmarks/against_commit.py COMMIT`.

Each side runs in a process of its own, and is timed in CPU seconds once it is compiled. They take short turns, so that
a change in the machine's speed touches both.
"""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path
from subprocess import PIPE

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
PLACES = np.linspace(0, 1, 100)
TENT = 0.6 - 0.5 * abs(PLACES - 0.4)
MEANS = {"any": 0.3 + 0.4 * PLACES, "increasing": 0.3 + 0.4 * PLACES, "unimodal": TENT, "concave": TENT}
ENDINGS = {"ε and δ": {"epsilon": 0.1, "delta": 0.05}, "`anytime`": {"budget": 10**4, "anytime": True}}
TURNS, SECONDS_A_TURN = 15, 0.2


def serve() -> None:
    """For each case that it reads, it prints the seconds that a run takes."""
    import thresholding_bandits as tb

    for line in sys.stdin:
        shape, ending = list(product(MEANS, ENDINGS.values()))[int(line)]
        simulate = partial(tb.simulate, f"best-{shape}", MEANS[shape], threshold=0.5, noise="gaussian", **ending)
        simulate(runs=1)
        runs, taken = 1, 0.0
        while taken < SECONDS_A_TURN:
            runs, start = 2 * runs, time.process_time()
            simulate(runs=runs)
            taken = time.process_time() - start
        print(taken / runs, flush=True)


def started_from(sources: Path) -> subprocess.Popen:
    environment = os.environ | {"PYTHONPATH": str(sources)}
    return subprocess.Popen([sys.executable, __file__], stdin=PIPE, stdout=PIPE, env=environment, text=True)


def seconds_a_run(side: subprocess.Popen, case: int) -> float:
    print(case, file=side.stdin, flush=True)
    return float(side.stdout.readline())


def compare_with(commit: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "src"], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        print("| Shape | With | ms a run | Times as fast |\n|---|---|---|---|")
        with started_from(Path(folder, "src")) as old, started_from(ROOT / "src") as new:
            for case, (shape, ending) in enumerate(product(MEANS, ENDINGS)):
                then, now = np.transpose([[seconds_a_run(side, case) for side in (old, new)] for _ in range(TURNS)])
                print(f"| {shape} | {ending} | {1000 * np.median(now):.2g} | {np.median(then / now):.1f} |", flush=True)


if __name__ == "__main__":
    compare_with(sys.argv[1]) if len(sys.argv) > 1 else serve()
