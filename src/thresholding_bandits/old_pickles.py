"""Opens pickles of format 1, which name each class and function by the private module that held it at the time.

Later formats name no private module, so nothing is ever added here.
"""

import importlib
import sys
from collections.abc import Mapping
from types import ModuleType
from typing import Any

# By module, the names that such a pickle may hold.
NAMES = {
    "algorithms.catalogue": "Algorithm",
    "algorithms.paper.ctb": "ctb least_budget",
    "algorithms.paper.mtb": "mtb dec_mtb least_budget",
    "algorithms.paper.uniform": "uniform least_budget",
    "algorithms.paper.utb": "utb least_budget",
    "algorithms.proven.hedge": "hedge least_budget",
    "algorithms.proven.index_hedge": "index_hedge least_budget",
    "algorithms.proven.side_hedge": "side_hedge least_budget",
    "algorithms.proven.zoom_hedge": "zoom_hedge least_budget",
    "algorithms.recommended.best_any": "best_any",
    "algorithms.recommended.best_concave": "best_concave least_budget",
    "algorithms.recommended.best_monotone": "best_increasing best_decreasing least_budget",
    "algorithms.recommended.best_unimodal": "best_unimodal least_budget",
    "algorithms.rivals.apt": "apt",
    "algorithms.rivals.bisection": "bisection least_budget",
    "algorithms.rivals.hedge": "hedge least_budget",
    "algorithms.rivals.karp_kleinberg": "karp_kleinberg least_budget",
    "algorithms.rivals.smallest_sum": "smallest_sum",
    "inference.sample_log": "Sample SampleLog",
    "interface.anytime": "classify_anytime",
    "interface.arguments": "Promise required_budget",
    "interface.checks": "required_budget",
    "interface.choices": "Promise required_budget",
    "interface.classifying": "Result classify",
    "interface.conclusion": "Conclusion",
    "interface.continuous": "ContinuousResult classify_continuous",
    "interface.inference": "",
    "interface.inference.tallies": "Spread Tallies Tally",
    "interface.job": "Job",
    "interface.levels": "Chain Levels",
    "interface.notices": "AssumptionWarning JournalWarning",
    "interface.record": "Record Sample",
    "interface.result": "Basis Certificate Change Result",
    "interface.sampling": "Skip",
    "interface.search": "Request Search",
    "interface.search_plan": "SearchPlan",
    "interface.session": "Skip",
    "interface.simulating": "simulate",
    "notices": "AssumptionWarning JournalWarning",
    "problems.levels": "Chain Levels",
}


class _Stored:
    """Stands in for a private class or function that is gone. It keeps the pickled attributes, or a tuple's items."""

    items: tuple[Any, ...]

    def __new__(cls, *items: Any) -> "_Stored":
        stored = super().__new__(cls)
        stored.items = items
        return stored


def restore_names(public: Mapping[str, Any]) -> None:
    """Supply each old name that its module no longer has: the public object of that name, or a stand-in."""
    for old, names in NAMES.items():
        path = f"{__package__}.{old}"
        try:
            module = importlib.import_module(path)
        except ModuleNotFoundError:
            module = sys.modules[path] = ModuleType(path)
        for name in names.split():
            vars(module).setdefault(name, public.get(name, _Stored))


def _items(stored: Any) -> tuple[Any, ...]:
    return stored.items if isinstance(stored, _Stored) else tuple(stored)


def search_values(basis: Any) -> dict[str, Any]:
    """What a `Result` of format 1 kept of its search, as the plain values of format 2."""
    plan, log, above, undecided, *later = _items(basis)
    warnings, capped = later or ((), False)  # the first release with pickles had neither
    plan, log = vars(plan), vars(log)
    epsilon, delta = _items(plan["promise"]) if plan["promise"] else (None, None)
    return {
        "algorithm": plan["algorithm"].name,
        "options": dict(plan["algorithm"].options),
        "levels": plan["levels"].values,
        "size": plan["levels"].size,
        "noun": plan["levels"].noun,
        **{name: plan.get(name) for name in ("threshold", "sigma", "budget", "bounds", "quantile", "baseline")},
        "setup_cost": plan.get("setup_cost", 0.0),
        "epsilon": epsilon,
        "delta": delta,
        "arms": log["arms"],
        "counts": log["counts"],
        "means": log["means"],
        "skipped": sorted(log["skipped"]),
        "skipped_after": log.get("skipped_after", {}),
        "above": above,
        "undecided": undecided,
        "warnings": warnings,
        "capped": capped,
    }
