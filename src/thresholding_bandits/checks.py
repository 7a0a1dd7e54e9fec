"""Turns what a user gave into a value that can be trusted, or says what would do."""

import difflib
import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np


def unknown(what: str, given: Any, valid: Iterable[str]) -> ValueError:
    names = list(valid)
    nearest = difflib.get_close_matches(str(given).lower(), names, n=1, cutoff=0.62)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return ValueError(f"unknown {what} {given!r}.{hint} Valid: {', '.join(names) or 'none'}")


def one_of(what: str, given: Any, valid: Iterable[str]) -> str:
    names = list(valid)
    if not isinstance(given, str) or given.lower() not in names:
        raise unknown(what, given, names)
    return given.lower()


def count(what: str, given: Any) -> int:
    """A whole number from 1 up; 1e6 will do."""
    real = isinstance(given, numbers.Real) and not isinstance(given, bool)
    if not (real and given >= 1 and given != math.inf and given == int(given)):
        raise ValueError(f"{what} must be a whole number, 1 or more, not {given!r}")
    return int(given)


def fits_a_float(given: Any) -> bool:
    try:
        return math.isfinite(given)
    except OverflowError:
        return False


def finite(what: str, given: Any) -> float:
    if isinstance(given, bool) or not isinstance(given, numbers.Real) or not fits_a_float(given):
        raise ValueError(f"{what} must be a finite number, not {given!r}")
    return float(given)


def positive(what: str, given: Any) -> float:
    if finite(what, given) <= 0:
        raise ValueError(f"{what} must be above 0, not {given!r}")
    return float(given)


def non_negative(what: str, given: Any) -> float:
    if finite(what, given) < 0:
        raise ValueError(f"{what} must be 0 or more, not {given!r}")
    return float(given)


def chance(what: str, given: Any) -> float:
    if not 0 < finite(what, given) < 1:
        raise ValueError(f"{what} must be between 0 and 1, not {given!r}")
    return float(given)


def scale(what: str, given: Any) -> float:
    if not 1e-100 <= positive(what, given) <= 1e100:
        raise ValueError(f"{what} must be between 1e-100 and 1e100, so that its square is a float, not {given!r}")
    return float(given)


def generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be None or a whole number, 0 or more, not {seed!r}") from None
