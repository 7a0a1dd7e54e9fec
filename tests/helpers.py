import os
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np

import thresholding_bandits as tb

ROOT = Path(__file__).parent.parent
ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def gaussian(means, sigma=0.5, seed=0):
    rng = np.random.default_rng(seed)
    return lambda arm, n: means[arm] + sigma * rng.standard_normal() / n**0.5


def noiseless(means):
    return lambda arm, n: means[arm]


def one_at_a_time(read, **settings):
    """As `find` samples."""
    search = tb.Search(**{"shape": "increasing"} | settings)
    while (request := search.ask()) is not None:
        search.tell(request.arm, 1, read(request.arm))
    with warnings.catch_warnings(action="ignore", category=tb.AssumptionWarning):
        return search.result()


def regret_of(above, means, threshold):
    """By brute force."""
    wrong = [abs(mean - threshold) for arm, mean in enumerate(means) if (arm in above) != (mean >= threshold)]
    return max(wrong, default=0.0)


def python_regret(algorithm, means, threshold, budget, seed=0):
    pull = gaussian(means, seed=seed)
    result = tb.classify(pull, arms=len(means), budget=budget, threshold=threshold, algorithm=algorithm, seed=seed)
    return regret_of(result.above, means, threshold)


def random_problem(rng, shape):
    """Small, on a coarse grid so that ties and plateaus are common, with the threshold often on a mean."""
    arms = int(rng.integers(1, 14))
    means = rng.integers(0, 11, arms) / 10
    if shape == "concave":
        means = np.cumsum(np.sort(rng.integers(-3, 4, arms))[::-1])
        means = (means - means.min()) / max(1, np.ptp(means))
    elif shape == "unimodal":
        left = rng.random(arms) < 0.5
        means = np.concatenate([np.sort(means[left]), np.sort(means[~left])[::-1]])
    elif shape != "any":
        means = np.sort(means)[:: 1 if shape == "increasing" else -1]
    thresholds = [rng.choice(means), rng.choice(means), rng.random(), means.min() / 2, (means.max() + 1) / 2]
    return means.tolist(), float(rng.choice(thresholds))


def run(*command, cwd=ROOT, check=True, env=ENVIRONMENT):
    done = subprocess.run(
        [str(part) for part in command], cwd=cwd, env=env, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    assert (done.returncode == 0) == check, done.stdout
    return done.stdout
