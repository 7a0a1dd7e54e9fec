"""What these functions need, of the install and of their arguments."""

import importlib.util
from collections.abc import Iterable
from typing import Any

from .. import checks

STUDY_MODULES = ("joblib", "jsonschema", "matplotlib", "pandas", "scipy", "seaborn", "yaml")
MOST_LOG2_ARMS = {"any": 1000, "unimodal": 1000}  # their bounds need K as a float
MOST_LOG2_ARMS_OTHERWISE = 4096


def need_workflow_extra(function: str, modules: Iterable[str] = STUDY_MODULES) -> None:
    if missing := [module for module in modules if not importlib.util.find_spec(module)]:
        raise ImportError(f"{function} needs {', '.join(missing)}: install this package with its [workflow] extra")


def checked_arms(given: Any, shape: str) -> int:
    arms, most = checks.count("arms", given), MOST_LOG2_ARMS.get(shape, MOST_LOG2_ARMS_OTHERWISE)
    if not 3 <= arms <= 2**most:
        raise ValueError(f"arms must be from 3 to 2^{most} for the shape {shape!r}")
    return arms
