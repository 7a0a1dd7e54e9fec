"""From what the user gave to complete, checked settings. Nothing that fails here gets as far as a job."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jsonschema
import matplotlib.style

from ...algorithms.catalogue import MEASURABLE
from ...checks import one_of, unknown
from ..columns import RELEASED
from ..targets import COMPUTED_TABLES, TARGETS
from .feasibility import check_experiment
from .files import ConfigError, read_file
from .presets import SCHEMA, Layer, over_preset, preset, tidied
from .reading import expanded, with_defaults

# A user's algorithm meets the conditions that data/frontier.csv was measured in.
FRONTIER_EXPERIMENT = {
    "any": "best-any-stress",
    "increasing": "best-increasing-stress",
    "decreasing": "best-decreasing-stress",
    "unimodal": "unimodal-stress",
    "concave": "concave-stress",
}
LISTED_ARMS = [2**4, 2**6, 2**8, 2**10]  # by default, for a family that lists every mean
MOST_WORK, LEAST_RUNS, SEARCH_SHARE = 1e7, 24, 0.1


def _completed(settings: dict[str, Any]) -> dict[str, Any]:
    error = jsonschema.exceptions.best_match(jsonschema.Draft202012Validator(SCHEMA).iter_errors(settings))
    if error:
        raise ConfigError(f"{'.'.join(map(str, ['config', *error.absolute_path]))}: {error.message}")
    return with_defaults(settings, SCHEMA, SCHEMA)


def _check_claim_names(recorded: Mapping[str, str]) -> None:
    if added := [name for name in recorded if name not in preset("full")["recorded"]]:
        from ..ledger.claims import CLAIMS  # slow to import, and seldom needed

        labels = [claim.label.lower() for claim in CLAIMS]
        for name in added:
            if name not in labels:
                raise ConfigError(f"config.recorded: {unknown('claim', name, labels)}")


def _users_file(given: str, folders: Sequence[Path], where: str) -> str:
    places = [(folder / given).resolve() for folder in folders]
    if (file := next((place for place in places if place.is_file()), None)) is None:
        raise ConfigError(f"{where}: there is no file {places[0]}")
    return str(file)


def _find_family_files(name: str, experiment: dict[str, Any], folders: Sequence[Path]) -> None:
    """A family that is given as a file keeps that path as its name."""
    if files := [each for each in experiment["family"] if each.endswith(".py")]:
        where = f"config, experiment {name}, family"
        if experiment["kind"] not in ("worst-case", "fixed-gaps") or "smoothness" in experiment:
            raise ConfigError(f"{where}: only the kinds worst-case and fixed-gaps, with `arms`, take a file")
        experiment["own_families"] = {each: _users_file(each, folders, where) for each in files}


def _style(given: str, folders: Sequence[Path]) -> str:
    names = ["default", *matplotlib.style.available]
    if any((folder / given).is_file() for folder in folders) or given.endswith(".mplstyle"):
        return _users_file(given, folders, "config.figures.style")
    if not (known := [name for name in names if name.lower() == given.lower()]):
        raise ConfigError(f"config.figures.style: {unknown('style', given, names)}")
    return known[0]


def _own_experiments(name: str, own: dict[str, Any], folders: Sequence[Path], extends: str) -> dict[str, Any]:
    if name in MEASURABLE:
        raise ConfigError(f"config.algorithms.{name}: that name belongs to one of ours; choose another")
    file = _users_file(own["file"], folders, f"config.algorithms.{name}.file")
    experiments = _completed(preset("quick" if extends == "quick" else "full"))["experiments"]
    ours = experiments[FRONTIER_EXPERIMENT[own["shape"]]]
    lists_means = any(each.endswith(".py") for each in own.get("family", ()))
    arms = own.get("arms", LISTED_ARMS if lists_means else ours["arms"])
    in_budget = own["family"][0] if own.get("family", ["all"])[0] != "all" else "hard"
    budgets = own.get("budget", [ours["budget"][0] * 10**decade for decade in range(4)])
    shared = ours | {
        "table": "custom",
        "algorithm": [name],
        "file": file,
        "family": own.get("family", ours["family"]),
        "shape": own["shape"],
        "runs": own["runs"],
        # Each family gets the same runs, and no point gets the many that our own fast kernels can afford.
        "race": False,
        "work": min(ours["work"], MOST_WORK),
        "least_runs": LEAST_RUNS,
        "search_share": SEARCH_SHARE,
    }
    return {
        f"{name}.arms": shared | {"arms": arms, "budget": [min(budgets)]},
        f"{name}.budget": shared | {"sweep": "budget", "family": [in_budget], "arms": [min(arms)], "budget": budgets},
    }


def check_target(name: str, settings: Mapping[str, Any]) -> None:
    """A target needs its own tables, but for those that came after version 0.1.0, which older configs lack."""
    if name not in TARGETS:
        return
    target, filled = TARGETS[name], {experiment["table"] for experiment in settings["experiments"].values()}
    missing = [table for table in target.tables if table in RELEASED and table not in filled]
    if missing or (target.measured and filled.isdisjoint(target.measured)):
        table = (missing or target.measured)[0]
        needed = "an entry under `algorithms`" if name == "custom" else f"an experiment with table: {table}"
        raise ConfigError(f"config.targets: {name} needs {needed}")


def excused_verdicts(settings: Mapping[str, Any]) -> dict[str, str] | None:
    """A config that extends nothing can't know of later claims. They may keep the verdicts that we record."""
    return preset("full")["recorded"] if settings["extends"] == "nothing" else None


def _check_references(settings: dict[str, Any]) -> None:
    for name, fit in settings["fits"].items():
        try:
            one_of("experiment", fit["experiment"], settings["experiments"])
        except ValueError as error:
            raise ConfigError(f"config.fits.{name}: {error}") from None
    tables = {experiment["table"] for experiment in settings["experiments"].values()}
    if clashes := tables & COMPUTED_TABLES:
        raise ConfigError(
            f"config.experiments: the table {min(clashes)!r} is computed from others; choose another name"
        )
    for name in settings["targets"]:
        check_target(name, settings)
    if any(mark in settings["output"] for mark in "{}"):
        raise ConfigError("config.output: Snakemake would take { or } for a wildcard; choose another folder")


def _layers(given: Mapping[str, Any], config_files: Sequence[str | Path]) -> tuple[list[Layer], list[Path]]:
    """What the user gave, weakest first, and the folders that its paths may be relative to."""
    files = [Path(file) for file in config_files]
    layers = [*map(read_file, files), dict(given)]
    if named := [layer.pop("file") for layer in layers if "file" in layer]:
        files.append(Path(expanded(str(named[-1]), "config.file")))
        layers.insert(0, read_file(files[-1]))
    return [tidied(layer) for layer in layers], [*(file.parent for file in reversed(files)), Path.cwd()]


def load_settings(given: Mapping[str, Any], config_files: Sequence[str | Path] = ()) -> dict[str, Any]:
    """`given` holds Snakemake's `--config` values. Its key `file` names one more config, in any encoding."""
    layers, folders = _layers(given, config_files)
    extends = next((layer["extends"] for layer in reversed(layers) if layer.get("extends")), "full")
    merged = over_preset(extends, layers)
    if merged.get("algorithms") and not any(layer.get("targets") for layer in layers):
        merged["targets"] = ["custom"]
    settings = _completed({"targets": ["tables"]} | merged)
    settings["figures"]["style"] = [_style(each, folders) for each in settings["figures"]["style"]]
    for name, own in settings["algorithms"].items():
        settings["experiments"] |= _own_experiments(name, own, folders, extends)
    for name, experiment in settings["experiments"].items():
        experiment |= {"seed": settings["seed"], "effort": settings["effort"]}
        _find_family_files(name, experiment, folders)
        try:
            check_experiment(experiment)
        except ValueError as error:
            raise ConfigError(f"config, experiment {name}: {error}") from None
    _check_references(settings)
    _check_claim_names(settings["recorded"])
    return settings


def one_experiment(given: Mapping[str, Any]) -> dict[str, Any]:
    """The complete settings of an experiment that is in no config. Its values must be checked already."""
    experiment = with_defaults({}, SCHEMA["$defs"]["experiment"], SCHEMA) | {"effort": 1} | dict(given)
    check_experiment(experiment)
    return experiment
