"""Reads a config file, however it was saved. Its values stay text, since only the schema knows what each is."""

import codecs
import re
from pathlib import Path
from typing import Any, ClassVar

import yaml

MOST_CHARACTERS = 10**6  # with every alias written out
MOST_MESSAGE_CHARACTERS = 2500
TAG = "tag:yaml.org,2002:"


class ConfigError(ValueError):
    def __init__(self, message: str) -> None:
        half = MOST_MESSAGE_CHARACTERS // 2
        super().__init__(message if len(message) <= 2 * half else f"{message[:half]} ... {message[-half:]}")


class _TextLoader(yaml.SafeLoader):
    """YAML 1.1 would read `0500` as 320, `1:30` as 90, `no` as false and `2026-12-20` as a date."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}


_TextLoader.add_implicit_resolver(f"{TAG}null", re.compile(r"(null|Null|NULL|)\Z"), ["n", "N", ""])
_TextLoader.add_implicit_resolver(f"{TAG}merge", re.compile(r"<<\Z"), ["<"])


def _check_keys(mapping: Any) -> None:
    seen = set()
    for key, _ in mapping.value:
        line = key.start_mark.line + 1
        if not isinstance(key, yaml.ScalarNode):
            raise ConfigError(f"line {line}: a key must be a name")
        if (name := key.value.strip().lower()) in seen:
            raise ConfigError(f"line {line}: the key {key.value!r} is given twice")
        seen.add(name)
        if key.tag == f"{TAG}null":  # as a key, it is a name like any other
            key.tag = f"{TAG}str"


def _checked_size(node: Any, sizes: dict[Any, int]) -> int:
    if node not in sizes:
        if isinstance(node, yaml.MappingNode):
            _check_keys(node)
            sizes[node] = 1 + sum(_checked_size(each, sizes) for pair in node.value for each in pair)
        elif isinstance(node, yaml.SequenceNode):
            sizes[node] = 1 + sum(_checked_size(each, sizes) for each in node.value)
        else:
            sizes[node] = 1 + len(node.value)
    if sizes[node] > MOST_CHARACTERS:
        raise ConfigError(f"with its aliases written out, it is over the limit of {MOST_CHARACTERS:,} characters")
    return sizes[node]


def _text_of(path: Path) -> str:
    with path.open("rb") as file:
        raw = file.read(4 * MOST_CHARACTERS + 1)
    if len(raw) > 4 * MOST_CHARACTERS:
        raise ConfigError(f"it is over the limit of {MOST_CHARACTERS:,} characters")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:  # without a mark, UTF-16 shows in the zero byte of its first character
        encoding = {0: "utf-16-be", 1: "utf-16-le"}.get(raw[:2].find(0), "utf-8-sig")
    # Text that is copied from a web page has no-break spaces in its indents and after its colons.
    text = re.sub(r"(?m)(^|:)[ \xa0]+", lambda gap: gap[0].replace("\xa0", " "), raw.decode(encoding))
    return text.replace("\t", " ") if text.lstrip().startswith("{") else text  # JSON may be indented with tabs


def read_file(path: Path) -> dict[str, Any]:
    try:
        loader = _TextLoader(_text_of(path))
        if (document := loader.get_single_node()) is None:
            return {}
        _checked_size(document, {})
        content = loader.construct_document(document)
    except UnicodeError:
        raise ConfigError(f"{path} is neither UTF-8 nor UTF-16: save it as UTF-8") from None
    except RecursionError:
        raise ConfigError(f"could not read the config {path}: it contains itself, or is nested too deeply") from None
    except (OSError, yaml.YAMLError, ValueError) as error:
        raise ConfigError(f"could not read the config {path}: {error}") from None
    if content is not None and not isinstance(content, dict):
        raise ConfigError(f"{path} must hold lines of `key: value`")
    return content or {}
