"""Simple regret: the largest gap of a mislabelled arm."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

from ..jit import jitable
from .arms import Arms, RuleBroken, mean_of

MALFORMED = (
    "gave a malformed answer: return a range of step 1, a list of distinct arms, or a boolean array with one "
    "entry an arm, all within 0 … arms - 1"
)


@jitable
def mask_regret(arms: Arms, above: Any, threshold: float) -> float:
    if len(above) != arms.size:
        raise RuleBroken(MALFORMED)
    worst = 0.0
    for arm in range(arms.size):
        gap = mean_of(arms, arm) - threshold
        worst = max(worst, -gap if above[arm] else gap)
    return worst


@jitable
def interval_regret(arms: Arms, above: Any, threshold: float) -> float:
    """On unimodal means, only the interval's ends and the highest arm on each side of it matter."""
    start, stop = (above.start, above.stop) if above.start < above.stop else (0, 0)
    if above.step != 1 or start < 0 or stop > arms.size:
        raise RuleBroken(MALFORMED)
    if arms.peak < 0:
        mask = np.zeros(arms.size, np.bool_)
        mask[start:stop] = True
        return mask_regret(arms, mask, threshold)
    worst = 0.0
    for arm, present, sign in (
        (start, start < stop, -1),
        (stop - 1, start < stop, -1),
        (min(arms.peak, start - 1), start > 0, 1),
        (max(arms.peak, stop), stop < arms.size, 1),
    ):
        if present:
            worst = max(worst, sign * (mean_of(arms, arm) - threshold))
    return worst


@jitable
def listed_regret(arms: Arms, above: Any, threshold: float) -> float:
    mask = np.zeros(arms.size, np.bool_)
    for arm in above:
        if not 0 <= arm < arms.size or mask[arm]:
            raise RuleBroken(MALFORMED)
        mask[arm] = True
    return mask_regret(arms, mask, threshold)


def regret(arms: Arms, above: Any, threshold: float) -> float:
    if isinstance(above, range):
        return interval_regret(arms, above, threshold)
    # A tuple is refused: (3, 9) could mean two arms or an interval.
    if isinstance(above, list) or (isinstance(above, np.ndarray) and above.ndim == 1):
        kind = np.asarray(above).dtype.kind
        if kind == "b":
            return mask_regret(arms, above, threshold)
        if kind in "iu" or len(above) == 0:
            return listed_regret(arms, above, threshold)
    raise RuleBroken(MALFORMED)


@overload(regret)
def _compiled_regret(arms: Arms, above: Any, threshold: float) -> Any:
    if isinstance(above, types.RangeType):
        return interval_regret
    if isinstance(above, types.List) or (isinstance(above, types.Array) and above.ndim == 1):
        if isinstance(above.dtype, types.Boolean):
            return mask_regret
        if isinstance(above.dtype, types.Integer):
            return listed_regret
    return None
