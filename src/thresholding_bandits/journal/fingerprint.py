"""The digest by which a journal knows its levels."""

import hashlib
import numbers
from collections.abc import Iterator, Sequence
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from ..levels import ADDRESS, Levels, in_full, is_number, text_of

DEEPEST = 5  # objects within objects, which may refer to each other


def _named(digest: Any) -> str:
    return f"set-{digest.hexdigest()[:12]}"


def _digest(described: list[Any]) -> str:
    return _named(hashlib.sha256(ascii(described).encode()))


def _held_by(thing: Any) -> Any:
    if isinstance(thing, FunctionType):
        return thing.__code__, thing.__defaults__, [cell.cell_contents for cell in thing.__closure__ or ()]
    if isinstance(thing, MethodType):
        return thing.__self__, thing.__func__
    if isinstance(thing, partial):
        return thing.func, thing.args, thing.keywords
    return None if isinstance(thing, type | ModuleType) else object.__getstate__(thing)


def _contents(thing: Any, depth: int = DEEPEST) -> Any:
    if isinstance(thing, CodeType):  # which prints its file and line
        return in_full((thing.co_code, thing.co_consts, thing.co_names), _contents)
    try:
        held = _held_by(thing) if depth else None
    except (TypeError, ValueError):
        held = None
    printed = text_of(thing) if type(thing) is int else ADDRESS.sub("", repr(thing))
    return printed if held is None else (printed, in_full(held, partial(_contents, depth=depth - 1)))


def _as_range(values: Sequence[Any]) -> Sequence[Any]:
    if not all(isinstance(each, numbers.Integral) and is_number(each) for each in values):
        return values
    first, step = int(values[0]), int(values[1]) - int(values[0]) if len(values) > 1 else 1
    even = all(each == first + arm * step for arm, each in enumerate(values))
    return range(first, first + len(values) * step, step) if even else values


def fingerprints(levels: Levels) -> list[str]:
    """The one to write, and then any that version 0.2.0 wrote for these levels, which went by their print alone.

    They are the same whether the levels come as a count, a range or a list, of 10 or of 10.0.
    """
    values = levels.values
    if not isinstance(values, range):
        values = _as_range([int(each) if isinstance(each, float) and each.is_integer() else each for each in values])
    if isinstance(values, range):
        return [_digest([*map(text_of, (values[0], values[-1], levels.size)), "range"])]
    printed = [in_full(each, text_of) for each in values]
    nameless = any(ADDRESS.search(str(in_full(each, _unless_plain))) for each in values)
    # Contents may change as a level is used, so they count only where the print says too little.
    if nameless or len(set(printed)) < len(printed):
        return [_digest([in_full(each, _contents) for each in values]), _digest(printed)]
    return [_digest(printed)]


def _unless_plain(part: Any) -> str:
    return "" if isinstance(part, str | int) else str(part)


def fingerprints_of_starts(names: Sequence[str]) -> Iterator[str]:
    """Those of the first name, the first two, and so on."""
    digest = hashlib.sha256()
    for place, name in enumerate(names):
        digest.update(f"{', ' if place else '['}{name!a}".encode())
        (closed := digest.copy()).update(b"]")
        yield _named(closed)
