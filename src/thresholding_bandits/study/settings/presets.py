"""The presets, and how a user's config is laid over one, even a config that was written for an earlier version."""

from collections.abc import Mapping, Sequence
from functools import cache, reduce
from typing import Any

import yaml

from ...checks import unknown
from ..locations import PRESETS
from ..targets import TARGETS
from .files import ConfigError, read_file
from .reading import laid_over, tidy

Layer = dict[str, Any]
PRESET_FILES = {"full": ["full"], "quick": ["full", "quick"], "headline": ["headline"], "nothing": []}
SCHEMA = yaml.safe_load((PRESETS / "schema.yaml").read_bytes())
SCHEMA["properties"]["targets"]["items"]["enum"] = [*TARGETS, "tables", "figures"]
SCHEMA["properties"]["extends"]["enum"] = list(PRESET_FILES)
NEEDED_BY_A_NEW_ENTRY = {"experiments": "table", "fits": "experiment"}


def tidied(layer: Mapping[str, Any]) -> Layer:
    return tidy(layer, SCHEMA, SCHEMA)


@cache
def _shipped(name: str) -> Layer:
    return tidied(read_file(PRESETS / f"{name}.yaml"))


def preset(name: str) -> Layer:
    return reduce(laid_over, map(_shipped, PRESET_FILES[name]), {})


def _section(layer: Layer, section: str) -> Layer:
    """What is not a mapping is left for the schema to refuse."""
    return layer[section] if isinstance(layer.get(section), dict) else {}


def _named(layers: Sequence[Layer], section: str) -> set[str]:
    return {name for layer in layers for name in _section(layer, section)}


def _with_retired(base: Layer, layers: Sequence[Layer]) -> Layer:
    """The preset, with the entries that it has lost and that the user's config still counts on."""
    retired = _shipped("retired")
    fits = {name: fit for name, fit in retired["fits"].items() if name in _named(layers, "fits")}
    fitted = [fit for layer in (*layers, {"fits": fits}) for fit in _section(layer, "fits").values()]
    wanted = [*_named(layers, "experiments"), *(fit.get("experiment") for fit in fitted if isinstance(fit, dict))]
    experiments = {name: each for name, each in retired["experiments"].items() if name in wanted}
    return laid_over(base, {"experiments": experiments, "fits": fits})


def _check_new_names(merged: Layer, base: Layer) -> None:
    """An entry that is not the preset's, and lacks what a new one needs, has most likely a misspelt name."""
    for section, needed in NEEDED_BY_A_NEW_ENTRY.items():
        for name, entry in _section(merged, section).items() if section in base else ():
            if name not in base[section] and isinstance(entry, dict) and needed not in entry:
                hint = unknown("name", name, base[section])
                raise ConfigError(f"config.{section}: a new entry needs `{needed}`; {hint}")


def over_preset(name: str, layers: Sequence[Layer]) -> Layer:
    base = preset(name)
    if "full" in PRESET_FILES[name]:
        base = _with_retired(base, layers)
    # A null must survive until it meets the preset, so the layers go on one at a time.
    merged = reduce(laid_over, layers, base)
    _check_new_names(merged, base)
    fits, recorded = _section(merged, "fits"), _section(merged, "recorded")
    for fit in set(fits) - _named(layers, "fits"):  # the preset's fits go with an experiment that is removed
        if fits[fit]["experiment"] not in _section(merged, "experiments"):
            del fits[fit]
    for claim, verdict in _shipped("retired")["recorded"].items():
        if recorded.get(claim) == verdict:
            recorded[claim] = (preset("full")["recorded"] | base.get("recorded", {})).get(claim, "confirmed")
    return merged
