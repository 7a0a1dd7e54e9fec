"""Which arm to try where some can't be tested."""

from collections.abc import Set
from itertools import pairwise

from .visits import Pair

MOST_SKIPS_IN_A_GAP = 8  # after these, only the edges of a broken stretch are looked for


def _stand_in(end: int, other_end: int, skipped: Set[int]) -> int:
    """The end, or else an arm further in, by strides that grow since neighbours often break together."""
    arm, inwards = end, 1 if other_end > end else -1
    while arm in skipped and arm != other_end:
        arm += inwards * max(1, min(abs(arm - end), abs(other_end - arm)) // 2)
    return arm


def testable_ends(ends: Pair, skipped: Set[int]) -> Pair | None:
    low, high = _stand_in(*ends, skipped), _stand_in(*ends[::-1], skipped)
    return (low, high) if low < high else None


def next_to_try(gap: Pair, skipped: Set[int]) -> int | None:
    """The middle of the longest untried stretch between two measured arms, or None if none is worth a try."""
    low, high = gap
    broken = sorted(arm for arm in skipped if low < arm < high)
    stretches = list(pairwise([low, *broken, high]))
    if len(broken) >= MOST_SKIPS_IN_A_GAP:
        stretches = [stretches[0], stretches[-1]]
    start, stop = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
    return (start + stop) // 2 if stop - start > 1 else None
