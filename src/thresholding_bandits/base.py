"""What every algorithm is written with.

An algorithm is `run(pull, arms, budget, threshold, sigma, rng, *options)`. It returns the arms that it
puts above the threshold: a `range` for a shaped problem, a boolean mask otherwise. The one source runs
in Python, on integers of any size, and inside a numba kernel.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload
from numpy.typing import NDArray

from .jit import hot, jitable

Pull = Callable[[int, int], float]
Mask = NDArray[np.bool_]
Answer = range | Mask
Above = range | tuple[int, ...]  # an answer with no mask: the arms that are above, in order
Rng = np.random.Generator
UNKNOWN_SIGMA = 0.0  # in place of sigma, for an algorithm that learns it. A user's sigma=0 means exact readings.


def extend_credit(pull: Any, samples: int) -> None:
    """Change the budget of simulated arms, which may be drawn ahead if the surplus is thrown away. Real ones can't."""
    pull.extend_credit(samples)


def ceil_log2(count: int) -> int:
    return (count - 1).bit_length()


@overload(ceil_log2)
def _compiled_ceil_log2(count: Any) -> Any:
    def by_shifts(count: Any) -> Any:
        bits = 0
        while (count - 1) >> bits:
            bits += 1
        return bits

    return by_shifts


def sort_short(values: list[int]) -> None:
    values.sort()


@overload(sort_short)
def _compiled_sort(values: Any) -> Any:
    def by_insertion(values: Any) -> Any:  # numba's own sort takes over a second to compile
        for end in range(1, len(values)):
            value, position = values[end], end
            while position and values[position - 1] > value:
                values[position] = values[position - 1]
                position -= 1
            values[position] = value

    return by_insertion


class View(NamedTuple):
    """`size` arms read from `origin` in `direction` (±1): one by one, or at doubling offsets up to `span`."""

    origin: int
    direction: int
    size: int
    span: int  # 0 for one by one


@jitable
def rightwards(first: int, size: int) -> View:
    return View(first, 1, size, 0)


@jitable
def leftwards(last: int, size: int) -> View:
    return View(last, -1, size, 0)


@hot
def arm_at(view: View, position: int) -> int:
    offset = min(1 << (position - 1), view.span) if view.span and position else position
    return view.origin + view.direction * offset


@hot
def pull_or_below(pull: Pull, arms: int, arm: int, n: int) -> float:
    """An arm off either end is free, and infinitely far below the threshold."""
    return pull(arm, n) if 0 <= arm < arms else -np.inf
