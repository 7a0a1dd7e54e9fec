"""The answer of the search for a change as JSON, with every key that the search for a threshold gives."""

import math
from collections.abc import Sequence
from typing import Any

from ..changes.answer import Answer, Difference
from ..levels import Levels
from .answers import finite_or_null


def _plain(record: Any) -> dict[str, Any] | None:
    """Of a `Difference` or an `ArmSummary`."""
    if record is None:
        return None
    return {name: finite_or_null(each) if isinstance(each, float) else each for name, each in record._asdict().items()}


def _relative(answer: Answer, reading: float) -> float:
    """A rate of failure as it is, and a number over that of the first level."""
    return reading if answer.failures else Difference(None, None, answer.measured[0].typical, reading, 0).ratio


def _size(answer: Answer, sure: Difference | None) -> list[float | None]:
    """Bounds on the last level's rate of failure less the first's, or on its reading over the first's.

    Like the certificate, they take the readings to go one way only, unless the ends' readings say otherwise.
    """
    whole, within = answer.whole, math.inf if answer.within is None else answer.within
    has_both_ends = whole and (whole.first, whole.last) == (answer.arms[0], answer.arms[-1])
    direction, within = (whole.direction, within) if whole and has_both_ends else (0, math.inf)
    if whole and sure and not direction and (whole.after - whole.before) * sure.direction > 0:
        direction = sure.direction
    if answer.failures:
        low, high, same = -min(within, 1), min(within, 1), 0
    else:
        low, high, same = 1 / (1 + within), 1 + within, 1
    return [same if direction > 0 else low, finite_or_null(same if direction < 0 else high)]


def _sides(levels: Levels, change: Difference | None) -> tuple[Sequence[Any], Sequence[Any]]:
    """The levels on the lower side of a change, and those on the higher."""
    if not change:
        return (), ()
    runs = range(levels.arm_of(change.first) + 1), range(levels.arm_of(change.last), levels.size)
    earlier, later = (levels.pick([run], as_range=True) for run in runs)
    return (earlier, later) if (change.direction or change.after - change.before) > 0 else (later, earlier)


def as_object(answer: Answer, unit: str, noun: str) -> dict[str, Any]:
    levels, step = Levels.given(answer.arms), answer.step
    sure = None if answer.undone or answer.warnings else step or answer.sure_stretch
    guess = step or answer.likely
    sides = guess or answer.whole
    before, after = (_relative(answer, each) for each in (sides.before, sides.after)) if sides else (math.nan, math.nan)
    below, above = _sides(levels, sure)
    others = [each for each in (*answer.steps, *answer.rest) if each != step]
    return {
        "above": _sides(levels, guess)[1],
        "pulls": answer.pulls,
        "skipped": answer.skipped,
        "undecided": answer.candidates[:-1] if step else (),
        "certificate": {
            "above": above,
            "below": below,
            "regret": 0.0 if sure and answer.verdict == "found" else None,
            "delta": answer.delta,
            "approximate": False,
        },
        "threshold": finite_or_null((before + after) / 2) if guess else None,
        "capped": answer.capped,
        noun: answer.level,
        "candidates": answer.candidates,
        "change": {
            "verdict": answer.verdict,
            "size": _size(answer, sure),
            "before": finite_or_null(before),
            "after": finite_or_null(after),
            "rest": sorted(([each.first, each.last] for each in others), key=lambda pair: levels.arm_of(pair[0])),
            "step": _plain(step),
            "whole": _plain(answer.whole),
            "steps": [*map(_plain, answer.steps)],
            "undone": answer.undone,
            "gradual": answer.gradual,
            "within": answer.within,
            "least": answer.least,
        },
        "measured": [*map(_plain, answer.measured)],
        "unit": unit or None,
    }
