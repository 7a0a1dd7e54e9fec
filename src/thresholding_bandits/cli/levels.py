"""Reads `--levels`. A command gets each level just as it was typed."""

import io
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..journal.spreadsheet import encoding_of
from ..levels import Levels

MOST_STEPS = 10**6
NUMBER = r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*"


def _steps(text: str, first: Decimal, last: Decimal, step: Decimal) -> Sequence[Any]:
    if step == 0 or (last - first) / step < 0:
        raise ValueError(f"--levels {text}: the step must lead from the first level to the last")
    if first == int(first) and step == int(step):
        return range(int(first), math.floor(last) + 1 if step > 0 else math.ceil(last) - 1, int(step))
    if (last - first) / step >= MOST_STEPS:
        raise ValueError(f"--levels {text}: more than {MOST_STEPS:,} levels must be whole numbers")
    return [float(first + place * step) for place in range(int((last - first) / step) + 1)]


def _lines(path: Path) -> list[str]:
    content = path.read_bytes()
    try:
        text = content.decode(encoding_of(content)).removeprefix("\ufeff")
    except UnicodeDecodeError:
        raise ValueError(f"--levels: {path} is not UTF-8 or UTF-16 text: save it as UTF-8") from None
    return [line.strip() for line in io.StringIO(text, newline=None) if line.strip()]


def _number(text: str) -> int | float | None:
    """None unless it prints back as it was typed, which "007" and "1.10" do not."""
    for kind in (int, float):
        try:
            if str(number := kind(text)) == text and abs(number) < math.inf:
                return number
        except ValueError:
            pass
    return None


def parse_levels(text: str) -> Sequence[Any]:
    if steps := re.fullmatch(f"{NUMBER}:{NUMBER}:{NUMBER}", text):
        return _steps(text, *map(Decimal, steps.groups()))
    if text.startswith("@"):
        items = _lines(Path(text[1:]).expanduser())
    elif "," in text:
        items = [item.strip() for item in text.split(",")]
    else:
        raise ValueError(f"--levels must be FIRST:LAST:STEP, a list with commas, or @FILE, not {text!r}")
    if not items or not all(items):
        raise ValueError(f"--levels {text} has {'an empty level' if items else 'no level'}")
    numbers = [_number(item) for item in items]
    return items if None in numbers or len(set(numbers)) < len(set(items)) else numbers


def level_named(text: str, levels: Sequence[Any]) -> Any:
    """The level that `--baseline` names."""
    known = Levels.given(levels)
    with suppress(ValueError, ArithmeticError):
        return levels[known.arm_of(text if isinstance(levels[0], str) else _number(text) or float(text))]
    raise ValueError(f"--baseline must be one of {known.phrase([range(known.size)])}, not {text!r}")
