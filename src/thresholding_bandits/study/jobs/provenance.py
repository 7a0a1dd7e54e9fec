"""A shard holds one experiment's rows, under a stamp: the settings, code and library versions that made them.

File times can't be trusted for this. On a cluster, a job may outlive its run, and overwrite a later run's shard.
"""

import importlib.metadata
import json
import platform
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from ...engine.sources import digest
from ..experiments.points import Row, Settings
from .dependencies import experiment_sources
from .storage import table_text, write_whole

Stamp = dict[str, Any]
DECIDE_ROWS = ("numpy", "numba", "llvmlite", "scipy")
ONLY_RECORDED = ("pandas", "matplotlib", "seaborn", "joblib", "snakemake", "thresholding-bandits")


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
