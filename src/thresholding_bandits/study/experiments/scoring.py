"""Holding a certificate against the truth."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ...interface.result import Certificate, Result


def _is_false(result: Result, sure: Certificate, gaps: NDArray[np.float64], promises_regret: bool = True) -> bool:
    regret = np.where(result.mask, -gaps, gaps).max(initial=0)
    wrong_label = (gaps[list(sure.above)] < 0).any() or (gaps[list(sure.below)] >= 0).any()
    return bool(wrong_label or (promises_regret and regret > sure.regret))


def _certificates(result: Result, delta: float) -> tuple[Certificate, Certificate]:
    """The one that is given, and the one that would be if warnings were ignored."""
    given = result.certificate(delta)
    return given, Result._of(result._known()._replace(warnings=())).certificate(delta) if result.warnings else given


def outcome_of(
    result: Result, gaps: NDArray[np.float64], delta: float, useful_regret: float, promises_regret: bool = True
) -> dict[str, bool]:
    given, unheeding = _certificates(result, delta)
    return {
        "failures": _is_false(result, given, gaps, promises_regret),
        "unheeded": _is_false(result, unheeding, gaps, promises_regret),
        "warned": bool(result.warnings),
        "bounded": given.regret <= useful_regret,  # or a certificate that says nothing would pass
    }


def steady_outcome_of(
    result: Result, gaps: NDArray[np.float64], delta: float, baseline: int | None = None
) -> dict[str, bool]:
    """For noise that meets every assumption, so that a certificate may not hide behind a warning."""
    given, unheeding = _certificates(result, delta)
    sure = any(arm != baseline for arm in chain(given.above, given.below))  # a baseline's label needs no sample
    return {"unheeded": _is_false(result, unheeding, gaps), "warned": bool(result.warnings), "sure": sure}


def counts_of(outcomes: Sequence[dict[str, bool]]) -> dict[str, int]:
    return {name: sum(outcome[name] for outcome in outcomes) for name in outcomes[0]}
