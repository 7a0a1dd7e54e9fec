"""Keeps earlier versions' pickles opening. A pickle names each class and function by its module of the time."""

import importlib
import sys
from types import ModuleType
from typing import Any

PACKAGE = __name__.partition(".")[0]
# By old module: each name that a pickle may hold, and where that is now. None marks what is no longer needed.
MOVED: dict[str, dict[str, str | None]] = {
    "algorithms.rivals.hedge": {
        "hedge": "algorithms.proven.hedge.hedge",
        "least_budget": "algorithms.proven.hedge.least_budget",
    },
    "interface.choices": {
        "Promise": "interface.arguments.Promise",
        "required_budget": "interface.arguments.required_budget",
    },
    "interface.inference": {},
    "interface.inference.tallies": {"Spread": None, "Tallies": None, "Tally": None},
    "interface.job": {"Job": "interface.search_plan.SearchPlan"},
    "interface.levels": {"Chain": "problems.levels.Chain", "Levels": "problems.levels.Levels"},
    "interface.notices": {"AssumptionWarning": "notices.AssumptionWarning", "JournalWarning": "notices.JournalWarning"},
    "interface.record": {"Record": "inference.sample_log.SampleLog", "Sample": "inference.sample_log.Sample"},
    "interface.result": {"Basis": "interface.conclusion.Conclusion"},
    "interface.session": {"Skip": "interface.sampling.Skip"},
}


class _Discarded:
    def __new__(cls, *contents: object) -> "_Discarded":
        return super().__new__(cls)


def _found(path: str | None) -> Any:
    if path is None:
        return _Discarded
    module, _, name = path.rpartition(".")
    return getattr(importlib.import_module(f"{PACKAGE}.{module}"), name)


def restore_names() -> None:
    """Call it once the package is imported, so that a module which still exists is the real one."""
    for old, names in MOVED.items():
        module = sys.modules.setdefault(f"{PACKAGE}.{old}", ModuleType(f"{PACKAGE}.{old}"))
        vars(module).update({name: _found(path) for name, path in names.items()})
