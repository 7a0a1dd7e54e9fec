"""Holding a certificate against the truth."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...interface.result import Result


def _is_false(result: Result, gaps: NDArray[np.float64], delta: float, promises_regret: bool) -> bool:
    sure, regret = result.certificate(delta), np.where(result.mask, -gaps, gaps).max(initial=0)
    wrong_label = (gaps[list(sure.above)] < 0).any() or (gaps[list(sure.below)] >= 0).any()
    return bool(wrong_label or (promises_regret and regret > sure.regret))


def outcome_of(
    result: Result, gaps: NDArray[np.float64], delta: float, useful_regret: float, promises_regret: bool = True
) -> dict[str, bool]:
    unheeding = Result._of(result._known()._replace(warnings=()))
    return {
        "failures": _is_false(result, gaps, delta, promises_regret),
        "unheeded": _is_false(unheeding, gaps, delta, promises_regret),
        "warned": bool(result.warnings),
        "bounded": result.certificate(delta).regret <= useful_regret,  # or a certificate that says nothing would pass
    }


def counts_of(outcomes: Sequence[dict[str, bool]]) -> dict[str, int]:
    return {name: sum(outcome[name] for outcome in outcomes) for name in outcomes[0]}
