"""How many times as fast `simulate` is as at another commit: `python benchmarks/against_commit.py COMMIT`.

Each side runs in a process of its own, and is timed in CPU seconds once it is compiled.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
PLACES = np.linspace(0, 1, 100)
TENT = 0.6 - 0.5 * abs(PLACES - 0.4)
MEANS = {"any": 0.3 + 0.4 * PLACES, "increasing": 0.3 + 0.4 * PLACES, "unimodal": TENT, "concave": TENT}
ENDINGS = {"ε and δ": {"epsilon": 0.1, "delta": 0.05}, "`anytime`": {"budget": 10**4, "anytime": True}}
LEAST_SECONDS = 1.0


def seconds_a_run() -> dict[str, float]:
    import thresholding_bandits as tb

    found = {}
    for shape, (ending, settings) in product(MEANS, ENDINGS.items()):
        simulate = partial(tb.simulate, f"best-{shape}", MEANS[shape], threshold=0.5, noise="gaussian", **settings)
        simulate(runs=1)
        runs, taken = 2, 0.0
        while taken < LEAST_SECONDS:
            runs, start = 2 * runs, time.process_time()
            simulate(runs=runs)
            taken = time.process_time() - start
        found[f"{shape} | {ending}"] = taken / runs
    return found


def measured_from(sources: Path) -> dict[str, float]:
    environment = os.environ | {"PYTHONPATH": str(sources)}
    return dict(json.loads(subprocess.check_output([sys.executable, __file__], env=environment)))


if __name__ == "__main__" and len(sys.argv) == 1:
    print(json.dumps(seconds_a_run()))
elif __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        archive = subprocess.check_output(["git", "archive", sys.argv[1], "src"], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=name, check=True)
        then, now = (measured_from(root / "src") for root in (Path(name), ROOT))
    print("| Shape | With | ms a run | Times as fast |\n|---|---|---|---|")
    for case, seconds in now.items():
        print(f"| {case} | {1000 * seconds:.2g} | {then[case] / seconds:.0f} |")
