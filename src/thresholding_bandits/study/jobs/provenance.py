"""Ties each result to the settings, code and library versions that made it.

A job depends only on the source files that it imports, so an edit reruns those jobs and no others. An experiment's
shard carries a stamp of what made it, and is refused if that is not what the config now asks for. A source file
that is edited while a job runs fails that job.
"""

import importlib.metadata
import inspect
import json
import platform
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from ...algorithms.catalogue import MEASURABLE
from ...engine import user_algorithm
from ...engine.sources import OURS, PACKAGE, digest, with_imports
from ..experiments.measurements import MEASUREMENTS
from ..experiments.points import Row, Settings
from ..storage import table_text, write_whole

STUDY = PACKAGE / "study"
# These files name everything of a sort, and a job uses only some of it. So their imports are not followed.
CATALOGUE = PACKAGE / "algorithms" / "catalogue.py"
KINDS = {STUDY / "experiments" / "formulas.py", STUDY / "experiments" / "measurements.py"}
TARGETS = STUDY / "targets.py"
PROVENANCE = STUDY / "jobs" / "provenance.py"
Stamp = dict[str, Any]
DECIDE_ROWS = ("numpy", "numba", "llvmlite", "scipy")
ONLY_RECORDED = ("pandas", "matplotlib", "seaborn", "joblib", "snakemake", "thresholding-bandits")
Mark = tuple[int, int] | None  # a file's time and size, so that even an edit that is taken back shows
Marks = Mapping[str, Mark]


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
    files = filter(None, [settings.get("file"), *settings.get("own_families", {}).values()])
    theirs = [source for file in files for source in user_algorithm.sources(file)]
    return sorted({*shared, *own, *theirs})


class ShardRefused(Exception):
    pass


@cache
def installed_versions() -> dict[str, str]:
    versions = {"Python": platform.python_version()}
    for name in (*DECIDE_ROWS, *ONLY_RECORDED):
        with suppress(importlib.metadata.PackageNotFoundError):
            versions[name] = importlib.metadata.version(name)
    return versions


def recipe_of(settings: Settings) -> Stamp:
    """The part of a stamp that is the same in every environment."""
    return {"settings": dict(settings), "code": digest(experiment_sources(settings))}


def stamp_of(settings: Settings) -> Stamp:
    return recipe_of(settings) | {"versions": installed_versions()}


def write_shard(path: str, stamp: Stamp, rows: Sequence[Row]) -> None:
    write_whole(path, json.dumps({"stamp": stamp, "rows": rows}))


def _read(path: str) -> tuple[Stamp | None, list[Row]]:
    try:
        shard = json.loads(Path(path).read_bytes())
        return {key: shard["stamp"][key] for key in ("settings", "code", "versions")}, shard["rows"]
    except (OSError, ValueError, TypeError, KeyError):  # absent, damaged, or version 0.1.0's bare list of rows
        return None, []


def _difference(stamp: Stamp | None, recipe: Stamp, with_versions: bool = True) -> str | None:
    if stamp is None:
        return "does not say what made it"
    theirs, ours = stamp["settings"], recipe["settings"]
    if keys := [key for key in theirs | ours if theirs.get(key) != ours.get(key)]:
        return f"was made with other settings ({', '.join(keys)})"
    if stamp["code"] != recipe["code"]:
        return "was made by other code"
    for name in DECIDE_ROWS if with_versions else ():
        if (used := stamp["versions"].get(name)) != (installed := installed_versions().get(name)):
            return f"was made with {name} {used}, not {installed}"
    return None


def why_outdated(path: str, recipe: Stamp, with_versions: bool) -> str | None:
    return _difference(_read(path)[0], recipe, with_versions) if Path(path).exists() else None


def differs_from_shards(table: str, shards: Iterable[str]) -> bool:
    """A table that was restored or edited is newer than its shards, so its time would pass it as up to date."""
    rows = [row for path in shards for row in _read(path)[1]]
    return (
        bool(rows) and Path(table).is_file() and Path(table).read_bytes() != table_text(Path(table).stem, rows).encode()
    )


def read_shards(paths: Iterable[str], recipes: Iterable[Stamp]) -> list[Row]:
    collected, refused = [], []
    for path, recipe in zip(paths, recipes, strict=True):
        stamp, rows = _read(path)
        collected += rows
        if difference := _difference(stamp, recipe):
            Path(path).unlink(missing_ok=True)
            refused.append(f"{path} {difference}")
    if refused:
        advice = "A job of an earlier run, or an edit during this one, can do that. Run the same command again."
        raise ShardRefused("\n".join([*refused, advice]))
    return collected


def describe(paths: Iterable[str]) -> str:
    """What made these shards, for the report's front page."""
    stamps = [stamp for path in paths if (stamp := _read(path)[0])]
    groups = Counter(
        f"seed {stamp['settings']['seed']}, " + ", ".join(map(" ".join, stamp["versions"].items())) for stamp in stamps
    )
    lines = [f"{count} of the {len(stamps)} experiments ran with {how}." for how, count in groups.most_common()]
    return " ".join(lines) or "No experiment has run here, so the versions behind these results are not known."


class SourceEdited(Exception):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what} changed during the run. Run the same command again.")


def _mark(file: str | Path) -> Mark:
    with suppress(OSError):
        status = Path(file).stat()
        return status.st_mtime_ns, status.st_size
    return None


def _mark_if_as_imported(file: Path) -> Mark:
    with suppress(OSError):
        if (mark := _mark(file)) and file.read_bytes() == OURS[file]:
            return mark
    return (0, -1)


_AT_IMPORT = {str(file): _mark_if_as_imported(file) for file in OURS}


class SourceWatch:
    """The marks of one run: ours as this process imported them, and other files as a job first found them."""

    def __init__(self) -> None:
        self.known = dict(_AT_IMPORT)

    def marks(self, files: Iterable[str | Path]) -> Marks:
        return {file: self.known.get(file) or self.known.setdefault(file, _mark(file)) for file in map(str, files)}


def check_unchanged(marks: Marks) -> None:
    for file, mark in marks.items():
        if _mark(file) != mark:
            raise SourceEdited(file)
