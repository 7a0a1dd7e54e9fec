"""From what the user gave to complete, checked settings. Nothing that fails here gets as far as a job."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jsonschema

from ...algorithms.catalogue import MEASURABLE
from ...checks import one_of, unknown
from ..locations import PRESETS
from ..targets import COMPUTED_TABLES, TARGETS
from .feasibility import check_experiment
from .reading import ConfigError, laid_over, read_file, tidy, with_defaults

SCHEMA = read_file(PRESETS / "schema.yaml")
SCHEMA["properties"]["targets"]["items"]["enum"] = [*TARGETS, "tables"]
PRESET_LAYERS = {"nothing": [], "full": ["full"], "quick": ["full", "quick"]}
# A user's algorithm meets the conditions that data/frontier.csv was measured in.
FRONTIER_EXPERIMENT = {
    "any": "best-any-stress",
    "increasing": "best-increasing-stress",
    "decreasing": "best-decreasing-stress",
    "unimodal": "unimodal-stress",
    "concave": "concave-stress",
}


def _tidied(layer: Mapping[str, Any]) -> dict[str, Any]:
    return tidy(layer, SCHEMA, SCHEMA)


def _preset(name: str) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for layer in PRESET_LAYERS[name]:
        merged = laid_over(merged, _tidied(read_file(PRESETS / f"{layer}.yaml")))
    return merged


def _completed(settings: dict[str, Any]) -> dict[str, Any]:
    error = jsonschema.exceptions.best_match(jsonschema.Draft202012Validator(SCHEMA).iter_errors(settings))
    if error:
        raise ConfigError(f"{'.'.join(map(str, ['config', *error.absolute_path]))}: {error.message}")
    return with_defaults(settings, SCHEMA, SCHEMA)


def _check_changed_names(merged: Mapping[str, Any], preset: Mapping[str, Any]) -> None:
    """An entry that is not the preset's, and lacks what a new one needs, has most likely a misspelt name."""
    for section, needed in (("experiments", "table"), ("fits", "experiment")):
        entries = merged.get(section)
        for name, entry in entries.items() if isinstance(entries, dict) and section in preset else ():
            if name not in preset[section] and isinstance(entry, dict) and needed not in entry:
                raise ConfigError(
                    f"config.{section}: a new entry needs `{needed}`; {unknown('name', name, preset[section])}"
                )


def _check_claim_names(recorded: Mapping[str, str], preset: Mapping[str, str]) -> None:
    if added := [name for name in recorded if name not in preset]:
        from ..ledger.claims import CLAIMS  # slow to import, and seldom needed

        labels = [claim.label.lower() for claim in CLAIMS]
        for name in added:
            if name not in labels:
                raise ConfigError(f"config.recorded: {unknown('claim', name, labels)}")


def _own_experiments(name: str, own: dict[str, Any], folders: Sequence[Path], preset: str) -> dict[str, Any]:
    if name in MEASURABLE:
        raise ConfigError(f"config.algorithms.{name}: that name belongs to one of ours; choose another")
    places = [(folder / Path(own["file"]).expanduser()).resolve() for folder in folders]
    file = next((place for place in places if place.is_file()), None)
    if file is None:
        raise ConfigError(f"config.algorithms.{name}.file: there is no file {places[0]}")
    ours = _completed(_preset("quick" if preset == "quick" else "full"))["experiments"][
        FRONTIER_EXPERIMENT[own["shape"]]
    ]
    arms = own.get("arms", ours["arms"])
    budgets = own.get("budget", [ours["budget"][0] * 10**decade for decade in range(4)])
    shared = ours | {
        "table": "custom",
        "algorithm": [name],
        "file": str(file),
        "shape": own["shape"],
        "runs": own["runs"],
    }
    return {
        f"{name}.arms": shared | {"arms": arms, "budget": [min(budgets)]},
        f"{name}.budget": shared | {"sweep": "budget", "family": ["hard"], "arms": [min(arms)], "budget": budgets},
    }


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
        if name in TARGETS and (missing := set(TARGETS[name].measured) - tables):
            needed = "an entry under `algorithms`" if name == "custom" else f"an experiment with table: {min(missing)}"
            raise ConfigError(f"config.targets: {name} needs {needed}")


def load_settings(given: Mapping[str, Any], config_files: Sequence[str | Path] = ()) -> dict[str, Any]:
    """`given` is Snakemake's `config`. Its key `file` names a config for us to read, in any encoding."""
    given = dict(given)
    files = [Path(file) for file in config_files]
    user: dict[str, Any] = {}
    if "file" in given:
        files.append(Path(str(given.pop("file"))))
        user = _tidied(read_file(files[-1]))
    # A null must survive until it meets the preset, so the user's two layers go on one at a time.
    layers = [user, _tidied(given)]
    preset = layers[1].get("extends") or user.get("extends") or "full"
    base = _preset(preset)
    merged = laid_over(laid_over(base, layers[0]), layers[1])
    _check_changed_names(merged, base)
    if merged.get("algorithms") and not any(layer.get("targets") for layer in layers):
        merged["targets"] = ["custom"]
    settings = _completed({"targets": ["tables"]} | merged)
    folders = [*(file.parent for file in reversed(files)), Path.cwd()]
    for name, own in settings["algorithms"].items():
        settings["experiments"] |= _own_experiments(name, own, folders, preset)
    for name, experiment in settings["experiments"].items():
        experiment |= {"seed": settings["seed"], "effort": settings["effort"]}
        try:
            check_experiment(experiment)
        except ValueError as error:
            raise ConfigError(f"config, experiment {name}: {error}") from None
    _check_references(settings)
    _check_claim_names(settings["recorded"], base.get("recorded", {}))
    return settings
