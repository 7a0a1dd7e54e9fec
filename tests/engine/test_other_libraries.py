"""Using this package changes nothing in how another library behaves. Each test needs a process of its own."""

import json
import sys
from pathlib import Path

from helpers import ENVIRONMENT, run

PROGRAM = Path(__file__).with_name("users_numba_code.py")
SNAPSHOT = """
import gc, inspect, sys, warnings
import matplotlib, matplotlib.figure, numba, numpy as np, pandas, seaborn, scipy.optimize, scipy.stats

numba.njit(lambda: np.zeros(1))()

def snapshot():
    found = {}
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in ("numba", "llvmlite"):
            for key, value in vars(module).items():
                owners = vars(value).items() if inspect.isclass(value) else [("", value)]
                found |= {(name, key, part): each for part, each in owners if callable(each)}
    codegen = numba.core.registry.cpu_target.target_context.codegen()
    colours = dict(matplotlib.colors.get_named_colors_mapping())
    settings = dict(dict.items(matplotlib.rcParams))
    return found, [settings, colours, np.geterr(), warnings.filters[:], gc.get_threshold(), sorted(vars(codegen))]

functions, settings = snapshot()
import thresholding_bandits as tb
import thresholding_bandits.study.targets
tb.simulate("uniform", [0, 1], threshold=0.5, budget=2, runs=1)
tb.classify(lambda arm, n: arm, arms=2, threshold=0.5, shape="any", budget=9).plot(matplotlib.figure.Figure().gca())
later_functions, later_settings = snapshot()
assert len(functions) > 5000
assert not (replaced := [name for name, each in functions.items() if later_functions[name] is not each]), replaced
assert later_settings == settings
"""
REGRETS = """
import sys, numba
numba.__version__ = sys.argv[1] or numba.__version__
import thresholding_bandits as tb
means = [0.4, 0.45, 0.5, 0.55, 0.6]
print(tb.simulate("best-increasing", means, threshold=0.49, budget=300, runs=40, seed=0, noise="gaussian").tolist())
print(tb.simulate("uniform", means, threshold=0.49, budget=300, runs=40, seed=0).tolist())
print(*(f"thresholding_bandits.{name}" in sys.modules for name in ("jit_pipeline", "engine.cache")))
"""


def with_cache_in(folder):
    return ENVIRONMENT | {"THRESHOLDING_BANDITS_CACHE": str(folder), "NUMBA_NUM_THREADS": "4"}


def test_a_users_numba_code_is_right_after_the_import():
    run(sys.executable, PROGRAM, "ours", "linked_list")


def test_a_users_numba_code_is_right_around_a_simulation_with_a_cold_cache_and_a_warm_one(tmp_path):
    theirs = ("linked_list", "threads", "callbacks", "atomic_counting")
    run(sys.executable, PROGRAM, "atomic_counting", "simulate", *theirs, env=with_cache_in(tmp_path))
    assert list(tmp_path.rglob("*.kernel"))
    run(sys.executable, PROGRAM, "simulate", *theirs, env=with_cache_in(tmp_path))
    run(sys.executable, PROGRAM, *theirs, "simulate", *theirs, env=with_cache_in(tmp_path))


def test_no_function_or_setting_of_another_library_is_replaced(tmp_path):
    run(sys.executable, "-c", SNAPSHOT, env=with_cache_in(tmp_path))


def test_an_untested_numba_gives_the_same_regrets_with_no_private_parts_and_no_cache(tmp_path):
    *tested, uses = run(sys.executable, "-c", REGRETS, "").splitlines()
    *untested, does_without = run(sys.executable, "-c", REGRETS, "0.99.0", env=with_cache_in(tmp_path)).splitlines()
    assert untested == tested and all(any(json.loads(regrets)) for regrets in tested)
    assert (uses, does_without) == ("True True", "False False") and not list(tmp_path.iterdir())
