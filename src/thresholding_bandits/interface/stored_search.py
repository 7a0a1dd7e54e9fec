"""A finished search as the plain values that a pickled `Result` holds, and back. The keys are a stored format."""

from array import array
from typing import Any

from ..algorithms.catalogue import ALGORITHMS
from ..inference.sample_log import SampleLog
from ..levels import Levels
from .conclusion import Conclusion
from .search_plan import PacTarget, SearchPlan

SETTINGS = ("threshold", "sigma", "budget", "bounds", "quantile", "baseline", "setup_cost")


def to_values(conclusion: Conclusion) -> dict[str, Any]:
    plan, log = conclusion.plan, conclusion.log
    epsilon, delta = plan.pac_target or (None, None)
    return {
        "algorithm": plan.algorithm.name,
        "options": dict(plan.algorithm.options),
        "levels": plan.levels.values,
        "size": plan.levels.size,
        "noun": plan.levels.noun,
        **{name: getattr(plan, name) for name in SETTINGS},
        "epsilon": epsilon,
        "delta": delta,
        "arms": log.arms,
        "counts": log.counts,
        "means": log.means,
        "skipped": sorted(log.skipped),
        "skipped_after": log.skipped_after,
        "above": conclusion.above,
        "undecided": conclusion.undecided,
        "warnings": conclusion.warnings,
        "capped": conclusion.capped,
    }


def from_values(values: dict[str, Any]) -> Conclusion:
    algorithm = ALGORITHMS[values["algorithm"]].with_options(values["options"])
    levels = Levels(values["levels"], values["size"], values["noun"])
    pac_target = None if values["delta"] is None else PacTarget(values["epsilon"], values["delta"])
    plan = SearchPlan(algorithm, levels, pac_target=pac_target, **{name: values[name] for name in SETTINGS})
    log = SampleLog(
        levels,
        arms=values["arms"],
        counts=values["counts"],
        means=array("d", values["means"]),
        skipped=set(values["skipped"]),
        skipped_after=values["skipped_after"],
        pulls=sum(values["counts"]),
    )
    return Conclusion(plan, log, values["above"], values["undecided"], values["warnings"], values["capped"])
