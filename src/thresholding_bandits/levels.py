"""The user's names for the arms. Inside the package an arm is its number, from 0."""

import math
import numbers
import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from . import checks
from .pickles import PickledAsValues

MOST_LISTED = 4
SINGLE_ROUNDING = 1e-7
ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")
FULL_HASH = re.compile(r"[0-9a-f]{40}|[0-9a-f]{64}")
SHORT_HASH = 10


def length(arms: range) -> int:
    """`len`, which fails past 2^63."""
    return (arms[-1] - arms[0]) // arms.step + 1 if arms else 0


def is_number(level: Any) -> bool:
    """numpy calls its durations integers, but can't convert them."""
    return isinstance(level, numbers.Real | Decimal) and not isinstance(level, np.timedelta64)


def text_of(level: Any) -> str:
    """The same in every process. Python would refuse to print a very long integer, and would print addresses."""
    if type(level) is int:
        return str(Decimal(level))
    return level if isinstance(level, str) else ADDRESS.sub("", str(level))


def printable(text: str) -> str:
    """On one line, and with no code that a terminal would obey."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def runs_of(arms: Iterable[int]) -> list[range]:
    """Sorted arms, as runs of neighbours."""
    if isinstance(arms, range):
        return [arms] if arms else []
    runs: list[range] = []
    for arm in arms:
        runs.append(range(runs.pop().start if runs and runs[-1].stop == arm else arm, arm + 1))
    return runs


def listed(items: Sequence[str], more: int = 0) -> str:
    *others, last = [*items, f"{more:,} more"] if more else items
    return f"{', '.join(others)} and {last}" if others else last


def in_full(level: Any, text: Callable[[Any], str]) -> Any:
    """What tells levels apart. As printed, an array is rounded and cut short, and a set comes in any order."""
    if hasattr(level, "to_numpy") and getattr(level, "ndim", 0) > 0:  # pandas' arrays, with their labels
        level = [*getattr(level, "axes", ()), level.to_numpy()]
    if isinstance(level, np.ndarray | np.generic):
        level = level.tolist()
    if isinstance(level, Mapping):
        level = list(level.items())
    if not isinstance(level, list | tuple | Set):
        return text(level)
    parts = [in_full(part, text) for part in level]
    return tuple(sorted(parts, key=ascii) if isinstance(level, Set) else parts)


def _key(level: Any) -> Any:
    """Equal for equal levels, such as a dict in another order, even if they have no hash."""
    try:
        hash(level)
    except TypeError:
        if isinstance(level, Mapping):
            return Mapping, frozenset((name, _key(part)) for name, part in level.items())
        if isinstance(level, list | tuple):
            return type(level), tuple(map(_key, level))
        return frozenset(level) if isinstance(level, Set) else (type(level), in_full(level, repr))
    return level


def _is_missing(level: Any) -> bool:
    """NaN and NaT, which don't equal themselves."""
    return isinstance(level, numbers.Number | np.generic | date) and bool(level != level)


@dataclass(frozen=True, eq=False)
class Chain(PickledAsValues, Sequence[Any]):
    """Ranges end to end, which may hold more arms than a tuple could. It equals the tuple of its items."""

    parts: tuple[range, ...]

    def __len__(self) -> int:
        return sum(map(len, self.parts))

    def __bool__(self) -> bool:
        return any(self.parts)

    def __iter__(self) -> Iterator[int]:
        return chain(*self.parts)

    def __contains__(self, item: object) -> bool:
        return any(item in part for part in self.parts)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return tuple(self)[index]
        index = range(sum(map(length, self.parts)))[index]
        for part in self.parts:
            if index < length(part):
                return part[index]
            index -= length(part)

    def __eq__(self, other: object) -> bool:
        return self.parts == other.parts if isinstance(other, Chain) else tuple(self) == other

    def __repr__(self) -> str:
        return " + ".join(map(repr, self.parts))


@dataclass(frozen=True)
class Levels:
    values: Any  # indexed by arm
    size: int
    noun: str = "level"

    @classmethod
    def given(cls, arms: Any) -> "Levels":
        """From a count, or from a sequence of levels."""
        # A table would give its columns' names.
        if isinstance(arms, str | bytes | Set | Mapping) or hasattr(arms, "columns"):
            raise ValueError(f"arms must be a count, or levels in order such as a list, not a {type(arms).__name__}")
        if not isinstance(arms, Iterable) or getattr(arms, "ndim", 1) == 0:
            return cls(range(size := checks.count("arms", arms)), size, "arm")
        if isinstance(arms, range):
            levels = cls(arms, length(arms))
        else:
            # Python's numbers, where numpy has the same: they print, compare and serialise as people expect.
            plain = isinstance(arms, np.ndarray) and arms.ndim == 1 and arms.dtype.kind in "biufU"
            values = tuple(arms.tolist() if plain else arms)  # type: ignore[attr-defined]
            levels = cls(values, len(values))
            for arm, level in enumerate(values):
                if _is_missing(level):
                    raise ValueError(f"arms must hold no NaN or NaT, but level number {arm} is one")
                if levels._arms[_key(level)] != arm:
                    raise ValueError(f"arms must not repeat a level, but {level!r} is there more than once")
        if not levels.size:
            raise ValueError("arms must hold at least one level")
        return levels

    @cached_property
    def _arms(self) -> dict[Any, int]:
        return {_key(level): arm for arm, level in enumerate(self.values)}

    @cached_property
    def _fractions(self) -> list[float]:
        return sorted(level for level in self.values if isinstance(level, float) and not level.is_integer())

    def _unrounded(self, given: Any) -> float:
        """As a level comes back from a person or a file: 0.3 for 0.30000000000000004. Two that fit are refused."""
        place = bisect_left(self._fractions, float(given))
        near = self._fractions[max(0, place - 2) : place + 2]
        (level,) = (own for own in near if math.isclose(own, given, rel_tol=SINGLE_ROUNDING))
        return level

    def arm_of(self, level: Any) -> int:
        with suppress(KeyError, TypeError, ValueError, OverflowError):
            if not isinstance(self.values, range):
                if (key := _key(level)) in self._arms:
                    return self._arms[key]
                if is_number(level):
                    return self._arms[self._unrounded(level)]
                (arm,) = (arm for arm, own in enumerate(self.values) if own == level)  # equal, yet hashed apart
                return arm
            if level == int(level):  # a range would look for a float one item at a time
                return self.values.index(int(level))
        raise ValueError(f"arm must be one of {self.phrase([range(self.size)])}, not {level!r}")

    def pick(self, runs: Sequence[range], as_range: bool) -> Sequence[Any]:
        """The levels of these arms: a tuple, unless `as_range` and the levels are a range."""
        if not (as_range and isinstance(self.values, range)):
            return tuple(self.values[arm] for run in runs for arm in run)
        parts = tuple(self.values[run.start : run.stop] for run in runs or [range(0)])
        return parts[0] if len(parts) == 1 else Chain(parts)

    @cached_property
    def _are_hashes(self) -> bool:
        """Which their first digits tell apart."""
        hashes = all(isinstance(level, str) and FULL_HASH.fullmatch(level) for level in self.values)
        return hashes and len({level[:SHORT_HASH] for level in self.values}) == self.size

    def name(self, arm: int) -> str:
        level = self.values[arm]
        if self._are_hashes:
            return level[:SHORT_HASH]
        return f"{level:.12g}" if isinstance(level, float) else printable(text_of(level))

    def phrase(self, runs: Sequence[range]) -> str:
        """Such as "arms 3, 5 and 10 to 20"."""
        if not (runs := [run for run in runs if run]):
            return f"no {self.noun}"
        items: list[str] = []
        for run in runs[:MOST_LISTED]:
            items += map(self.name, run) if length(run) < 3 else [f"{self.name(run[0])} to {self.name(run[-1])}"]
        plural = "s" if len(runs) > 1 or length(runs[0]) > 1 else ""
        return f"{self.noun}{plural} {listed(items, sum(map(length, runs[MOST_LISTED:])))}"
