"""What the schema can't say: the keys that each kind of experiment needs, and the sizes that it can run."""

from dataclasses import replace

import numpy as np

from ...algorithms.paper.confidence import PROVEN_BUDGETS
from ...checks import one_of
from ...problems import own_family
from ...problems.shapes import WITHIN
from ..experiments.certainty import check_certainty
from ..experiments.points import Settings, algorithm_of, family_of, points_of
from ..experiments.promises import check_promises
from ..experiments.traces import STEPS

SIMULATED = ("worst-case", "fixed-gaps", "gap-grid")
NEEDS = {
    "worst-case": ["algorithm"],
    "fixed-gaps": ["algorithm", "gaps"],
    "gap-grid": ["algorithm", "gaps"],
    "exact": ["algorithm", "log2_arms", "budget"],
    "floor": ["shape", "arms", "budget"],
    "triangular-test": ["arms", "epsilon", "delta", "gaps"],
    "members": ["arms"],
    "trace": ["algorithm", "arms", "budget", "gaps"],
    "certainty": ["shape", "arms", "delta", "gaps"],
    "coverage": ["budget", "delta"],
    "promises": ["shape", "arms", "budget", "delta"],
}
MAX_LOG2_ARMS = 4096
MAX_LOG2_ARMS_IN_FLOATS = 1000


def _check_simulated(settings: Settings) -> None:
    for first, second in (("arms", "smoothness"), ("budget", "delta")):
        if (first in settings) == (second in settings):
            raise ValueError(f"give one of {first} and {second}")
    if "delta" in settings:
        if not settings["epsilon"] or "smoothness" in settings:
            raise ValueError("delta needs arms, and an epsilon above 0")
        for name in settings["algorithm"]:
            one_of("algorithm for epsilon and delta", name, PROVEN_BUDGETS)
    if "bernoulli" in settings["noise"] and max(settings.get("gaps", [settings["max_gap"]])) > 0.5:
        raise ValueError("gaps must be at most 0.5 for Bernoulli arms")
    for name in settings["algorithm"]:
        own = algorithm_of(name, settings).shape
        shape = settings.get("shape", own)
        # MTB on the paper's concave family, which increases, is one of the controls.
        control = (own, shape, settings["family"]) == ("increasing", "concave", ["hard"])
        if not (shape in WITHIN[own] or control):
            raise ValueError(f"{name} needs {own} means, not {shape}")
    if not (points := points_of(settings)):
        raise ValueError("no point is left: every budget is too small, or makes too many bins")
    for name in settings.get("own_families", {}):  # so that most of its faults show before any simulation
        fewest, most = (pick(points, key=lambda point: point.arms) for pick in (min, max))
        for point in [fewest, most] if most.arms > own_family.MOST_ARMS else [fewest]:
            family_of(replace(point, family=name), settings)(np.random.default_rng(0), point.arms)


def check_experiment(settings: Settings) -> None:
    kind = settings["kind"]
    for key in NEEDS[kind]:
        if not settings.get(key):
            raise ValueError(f"the kind {kind} needs {key}")
    if kind in SIMULATED:
        _check_simulated(settings)
    in_floats = kind == "triangular-test" or (kind == "floor" and settings["shape"] in ("any", "unimodal"))
    most = 10 if kind in ("members", "trace") else MAX_LOG2_ARMS_IN_FLOATS if in_floats else MAX_LOG2_ARMS
    if max(settings.get("arms", [0])) > 2**most:
        raise ValueError(f"arms must be at most 2^{most}")
    if kind == "trace":
        for point in points_of(settings):
            one_of("algorithm for a trace", point.algorithm, STEPS)
    if kind == "certainty":
        check_certainty(settings)
    if kind == "promises":
        check_promises(settings)
    if kind == "coverage" and not 24 <= min(settings["budget"]) <= max(settings["budget"]) <= 10**5:
        raise ValueError("budget must be from 24 to 10^5 for the kind coverage")
    if kind == "exact":
        for name in settings["algorithm"]:
            uniform = one_of("algorithm with an exact formula", name, ("uniform", "bisection")) == "uniform"
            if max(settings["log2_arms"]) > (MAX_LOG2_ARMS_IN_FLOATS if uniform else 2**900):
                raise ValueError("log2_arms must be at most 1000 for uniform, and 2^900 for bisection")
