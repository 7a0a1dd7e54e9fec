"""The source files that each job depends on, so that an edit reruns those jobs and no others."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...algorithms.catalogue import MEASURABLE
from ...engine import user_algorithm
from ...engine.sources import PACKAGE, digest, with_imports
from ..experiments.measurements import MEASUREMENTS
from ..experiments.points import Settings

STUDY = PACKAGE / "study"
# These files name everything of a sort, and a job uses only some of it. So their imports are not followed.
CATALOGUE = PACKAGE / "algorithms" / "catalogue.py"
KINDS = {STUDY / "experiments" / "formulas.py", STUDY / "experiments" / "measurements.py"}
TARGETS = STUDY / "targets.py"
PROVENANCE = STUDY / "jobs" / "provenance.py"


def _file_of(function: Callable[..., Any]) -> Path:
    return Path(inspect.getfile(function))


def step_code(step: str, *makers: Callable[..., Any]) -> dict[str, str]:
    """The digest of each file behind a step, and behind the functions of the figure or table that it makes.

    As a rule's parameter, it has the rule run again when the code changes, and not when only a comment does.
    """
    roots = [STUDY / "steps" / f"{step}.py", *map(_file_of, makers)]
    files = with_imports(roots, unfollowed={CATALOGUE, TARGETS, PROVENANCE})
    return {str(file): digest([file]) for file in files if file != TARGETS}


def _measurer(kind: str) -> Callable[..., Any]:
    if kind in MEASUREMENTS:
        return MEASUREMENTS[kind]
    from ..experiments.formulas import FORMULAS  # scipy is slow to import

    return FORMULAS[kind]


def experiment_sources(settings: Settings) -> list[Path]:
    shared = set(with_imports([STUDY / "experiments" / "shards.py"], unfollowed={CATALOGUE, *KINDS})) - KINDS
    ours = [_file_of(MEASURABLE[name].run) for name in settings.get("algorithm", []) if name in MEASURABLE]
    own = with_imports([_file_of(_measurer(settings["kind"])), *ours], unfollowed={CATALOGUE})
    if any(file.parent == PACKAGE / "interface" for file in own):  # the public calls choose their own algorithm
        own = with_imports(own)
    theirs = user_algorithm.sources(settings["file"]) if "file" in settings else []
    return sorted({*shared, *own, *theirs})
