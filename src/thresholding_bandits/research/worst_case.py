"""`worst_case`: one of the workflow's experiments, from a function's arguments in place of a config."""

import math
import numbers
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextvars import Context
from functools import partial
from typing import Any

from .. import checks
from ..algorithms.catalogue import MEASURABLE
from ..engine.user_function import algorithm_from, check_arguments, name_of
from ..problems import own_family
from ..problems.families import BY_SHAPE, FAMILIES
from ..problems.noise import NOISES
from ..problems.shapes import SHAPES, WITHIN
from .requirements import checked_arms, need_workflow_extra
from .sweep import Sweep

NameOrFunction = str | Callable[..., Any]
PAPERS_GAP = 0.5  # the paper's means lie in [0, 1], round a threshold of ½
GAP_IN_SIGMAS = 8.0
RUNS, MOST_WORK = 2000, 2e7  # by default: that many runs, or as many as that many pulls pay for


def _listed(what: str, given: Any, check: Callable[[Any], int]) -> list[int]:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not values:
        raise ValueError(f"{what} must be a number, or a list of one or more")
    return list(dict.fromkeys(map(check, values)))


def _shape_of(algorithm: NameOrFunction, family: NameOrFunction, given: str | None) -> str:
    """The family's own shape, if the algorithm takes it, since the lower bound is for that."""
    if given is not None:
        return checks.one_of("shape", given, SHAPES)
    of_family = [shape for shape, families in BY_SHAPE.items() if isinstance(family, str) and family in families]
    if isinstance(algorithm, str):
        own = MEASURABLE[algorithm].shape
        return own if own in of_family else next((each for each in of_family if each in WITHIN[own]), own)
    if not of_family:
        raise ValueError(f"give shape, since neither the algorithm nor the family says it. Valid: {', '.join(SHAPES)}")
    return of_family[0]


def _subjects(algorithm: NameOrFunction, family: NameOrFunction, shape: str | None) -> dict[str, Any]:
    """The settings that say what is run on what."""
    if not callable(algorithm):
        algorithm = checks.one_of("algorithm", algorithm, MEASURABLE)
    if not callable(family):
        family = checks.one_of("family", family, ["all", "hard", "hunted", *FAMILIES])
    shape = _shape_of(algorithm, family, shape)
    settings: dict[str, Any] = {"algorithm": [algorithm], "family": [family], "shape": shape}
    if callable(algorithm):
        settings |= {"algorithm": [name_of(algorithm)], "given_algorithm": algorithm_from(algorithm, shape)}
    if callable(family):
        name = name_of(family)
        check_arguments(family, f"family {name}", own_family.SIGNATURE)
        # A new object, so that no member is remembered from an earlier call, since when its globals may have changed.
        settings |= {"family": [name], "own_families": {name: partial(family)}}
    return settings


def _with_warnings(call: Callable[[], Any]) -> tuple[Any, list[Warning | str]]:
    """A worker's warnings would not reach a notebook, so they go back with its result."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return Context().run(call), [each.message for each in caught]


def _share_among(n_jobs: int, tasks: Sequence[Any]) -> list[Any]:
    from joblib import Parallel, delayed

    results = Parallel(n_jobs)(delayed(_with_warnings)(task.call) for task in tasks)
    for warning in {str(each): each for _, caught in results for each in caught}.values():
        warnings.warn(warning, stacklevel=5)
    return [value for value, _ in results]


def _sweep(settings: dict[str, Any], n_jobs: int) -> Sweep:
    import pandas as pd

    from ..study.experiments.shards import run_experiment
    from ..study.experiments.tasks import dispatcher
    from ..study.fits.frontier import worst_cases

    context = Context()
    if n_jobs != 1:
        context.run(dispatcher.set, partial(_share_among, n_jobs))
    measured = pd.DataFrame(context.run(run_experiment, "worst-case", settings))
    worst = worst_cases(measured.astype({"budget": object})).merge(
        measured[["family", "log2_arms", "budget", "edge"]].astype({"budget": object})
    )
    arms = {math.log2(each): each for each in settings["arms"]}
    rows = [
        {
            "arms": arms[row.log2_arms],
            "budget": int(row.budget),
            "gap": float(row.gap),
            "regret": float(row.regret),
            "stderr": float(row.stderr),
            "runs": int(row.runs),
            "lower_bound": float(row.floor),
            "family": str(row.family),
            "edge": bool(row.edge),
        }
        for row in worst.itertuples()
    ]
    return Sweep(settings["algorithm"][0], settings["shape"], settings["sigma"][0], settings["seed"], rows)


def worst_case(
    algorithm: NameOrFunction,
    family: NameOrFunction,
    *,
    arms: int | Iterable[int],
    budget: int | Iterable[int],
    shape: str | None = None,
    sigma: float = 1.0,
    assumed_sigma: float | str | None = None,
    noise: str = "gaussian",
    max_gap: float | None = None,
    runs: int | None = None,
    seed: int | None = None,
    n_jobs: int = 1,
    **options: float,
) -> Sweep:
    """An algorithm's regret on a family of problems at its worst gap, for each number of arms and each budget.

    This is what the workflow does for each of its points. It needs the `workflow` extra.

    algorithm: a name, such as "mtb", or your own function `run(pull, arms, budget, threshold, sigma, rng)`.
    family: a name, such as "step"; "all", for the worst of the shape's families and of an adversarial search; or your
        own function `draw(rng, arms)`, which returns one member's means as multiples of the gap from the threshold.
    arms, budget: a number or a list each.
    shape: needed where neither name gives it.
    sigma, assumed_sigma, noise, seed, and further keywords: as for `simulate`.
    max_gap: the largest gap that is tried. By default it is 8σ, or ½ for Bernoulli arms and for CTB, which need that.
    runs: for each point. By default they are 2,000, or fewer where a run is costly.
    n_jobs: the processes that share the points, as in joblib. The result does not depend on it.
    """
    need_workflow_extra("worst_case")
    from ..study.settings.loading import one_experiment

    settings = _subjects(algorithm, family, shape)
    noise, sigma = checks.one_of("noise", noise, NOISES), checks.scale("sigma", sigma)
    if max_gap is None:
        is_bounded = noise == "bernoulli" or settings["algorithm"][0] in ("ctb", "ctb-linear-sets")
        max_gap = PAPERS_GAP if is_bounded else GAP_IN_SIGMAS * sigma
    if isinstance(assumed_sigma, str):
        settings["learn_sigma"] = bool(checks.one_of("assumed_sigma", assumed_sigma, ["learnt"]))
    elif assumed_sigma is not None:
        settings["assumed_sigma"] = [checks.scale("assumed_sigma", assumed_sigma)]
    if runs is not None and checks.count("runs", runs) < 2:
        raise ValueError("runs must be 2 or more, for a standard error")
    if options and callable(algorithm):
        raise checks.unknown(f"option of {name_of(algorithm)}", next(iter(options)), [])
    if isinstance(n_jobs, bool) or not isinstance(n_jobs, numbers.Integral) or n_jobs == 0:
        raise ValueError(f"n_jobs must be a whole number, such as 2, or −1 for every core, not {n_jobs!r}")
    rng = checks.generator(seed)
    settings |= {
        "arms": _listed("arms", arms, partial(checked_arms, shape=settings["shape"])),
        "budget": _listed("budget", budget, partial(checks.count, "budget")),
        "noise": [noise],
        "sigma": [sigma],
        "max_gap": checks.positive("max_gap", max_gap),
        "options": options,
        "race": True,
        "seed": int(seed if isinstance(seed, numbers.Integral) else rng.integers(2**63)),
    }
    settings |= {"runs": int(runs), "least_runs": int(runs)} if runs else {"runs": RUNS, "work": MOST_WORK}
    return _sweep(one_experiment(settings), int(n_jobs))
