"""Reads a config's values as people type them, led by the schema."""

import re
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from ...checks import unknown
from .files import ConfigError

Schema = Mapping[str, Any]
POWER = re.compile(r"(\d{1,9})\s*(?:\^|\*\*)\s*(-?\d{1,5})")
OTHER_BASE = re.compile(r"0x[0-9a-f]{1,1024}|0b[01]{1,4097}", re.IGNORECASE)
DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def _number(value: Any, whole: bool) -> Any:
    """The number meant by 1e6, 1_000_000, 2^20 or 2**20. Anything else is left for the schema to refuse."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return value
    if isinstance(value, int):
        number: Any = value
    elif power := POWER.fullmatch(text := str(value).strip().replace("_", "")):
        number = max(int(power[1]), 1) ** int(power[2]) if int(power[1]) else 0
    elif OTHER_BASE.fullmatch(text):
        number = int(text, 0)
    elif DECIMAL.fullmatch(text):
        number = Decimal(text)
    else:
        return str(value)
    if whole:
        return int(number) if number == int(number) else float(number)
    return float(number) if abs(number) < 1e300 else str(value)


def expanded(text: str, where: str) -> str:
    try:
        return str(Path(text).expanduser()) if text.startswith("~") else text
    except RuntimeError:
        raise ConfigError(f"{where}: there is no home folder for {text!r}") from None


def resolved(schema: Schema, root: Schema) -> Schema:
    return {**root["$defs"][schema["$ref"].rsplit("/", 1)[1]], **schema} if "$ref" in schema else schema


def child_schema(schema: Schema, key: str, where: str) -> Schema:
    child = schema.get("properties", {}).get(key, schema.get("additionalProperties", {}))
    if child is False:
        raise ConfigError(f"{where}: {unknown('key', key, schema['properties'])}")
    return child


def tidy(value: Any, schema: Schema, root: Schema, where: str = "config") -> Any:
    """Lower-case the names, read the numbers, and refuse an unknown key or name with the nearest valid one."""
    schema = resolved(schema, root)
    kind = schema.get("type")
    is_file = schema.get("format") == "name-or-file" and str(value).endswith(".py")
    is_path = schema.get("format") == "path" or is_file
    if value is None or (value == "~" and not is_path):  # YAML's other word for null
        return None
    if kind == "object" and isinstance(value, Mapping):
        named = {str(key).strip().lower(): each for key, each in value.items()}
        return {
            key: tidy(each, child_schema(schema, key, where), root, f"{where}.{key}") for key, each in named.items()
        }
    if kind == "array":
        return [tidy(each, schema["items"], root, where) for each in (value if isinstance(value, list) else [value])]
    if kind in ("integer", "number"):
        return _number(value, whole=kind == "integer")
    if "enum" in schema:
        if (name := str(value).strip().lower()) not in schema["enum"]:
            raise ConfigError(f"{where}: {unknown('name', value, schema['enum'])}")
        return name
    if kind == "boolean" and isinstance(value, str):
        return BOOLEANS.get(value.strip().lower(), value)
    if kind == "string" and isinstance(value, str | int):
        return expanded(str(value), where) if is_path else str(value).strip().lower()
    return value


def with_defaults(value: Any, schema: Schema, root: Schema) -> Any:
    schema = resolved(schema, root)
    if schema.get("type") != "object" or not isinstance(value, dict):
        return value
    defaults = {key: each["default"] for key, each in schema.get("properties", {}).items() if "default" in each}
    return {key: with_defaults(each, child_schema(schema, key, ""), root) for key, each in (defaults | value).items()}


def laid_over(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings merge, other values replace, and `null` removes."""
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, Mapping):
            merged[key] = laid_over(merged[key] if isinstance(merged.get(key), Mapping) else {}, value)
        else:
            merged[key] = value
    return merged
