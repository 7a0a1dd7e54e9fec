"""One sample for `thresholding-bandits find --git`: the milliseconds that `classify` takes on 100 arms of no shape."""

import sys
import time
from pathlib import Path

import numpy as np

import thresholding_bandits as tb

if not Path(tb.__file__).resolve().is_relative_to(Path.cwd() / "src"):
    sys.exit(f"This would time {tb.__file__}, and not the commit that is checked out here. Set PYTHONPATH=src.")

rng = np.random.default_rng(0)


def pull(arm: int, n: int) -> float:
    return rng.normal(arm / 100, 0.5 / n**0.5)


start = time.process_time()
tb.classify(pull, arms=100, budget=5000, threshold=0.5, shape="any", seed=0)
print(1000 * (time.process_time() - start))
