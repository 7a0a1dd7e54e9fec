import math

import numpy as np
from helpers import noiseless

from thresholding_bandits.algorithms.paper import mtb
from thresholding_bandits.base import rightwards

INF = math.inf


def test_explore_follows_a_trace_worked_by_hand():
    # Positions 1 … 7 have means 0.1 … 0.7, and τ = 0.45. The first look at position 4 reads too high.
    lies = iter([0.9])

    def pull(arm, n):
        return next(lies, 0.4) if arm == 3 else (arm + 1) / 10

    assert mtb.explore(pull, rightwards(0, 7), 7, 1, 0.45) == [
        (0, 4, 8, -INF, 0.9, INF),  # misled to the left
        (0, 2, 4, -INF, 0.2, 0.4),  # τ is outside: back to the root
        (0, 4, 8, -INF, 0.4, INF),
        (4, 6, 8, 0.4, 0.6, INF),
        (4, 5, 6, 0.4, 0.5, 0.6),
        (4, 4, 5, 0.4, 0.4, 0.5),  # the leaf, where it stays
        (4, 4, 5, 0.4, 0.4, 0.5),
    ]


def test_choose_follows_a_trace_worked_by_hand():
    visits = [
        mtb.Visit(0, 4, 8, -INF, 0.52, INF),  # 4 is near
        mtb.Visit(0, 2, 4, -INF, 0.1, 0.3),  # none is
        mtb.Visit(4, 6, 8, 0.2, 0.49, INF),  # 6 is near
        mtb.Visit(4, 4, 5, 0.2, 0.2, 0.9),  # a leaf that brackets τ gives its right end, 5
    ]
    assert mtb.choose(visits, 0.05, 0.5, np.random.default_rng(0)) == 5
    assert mtb.choose(visits, 0.015, 0.5, np.random.default_rng(0)) == 5  # of (5, 6)
    assert mtb.choose(visits[:3], 0.015, 0.5, np.random.default_rng(0)) == 6


def test_the_constants_are_the_papers():
    batches = []

    def pull(arm, n):
        batches.append(n)
        return noiseless([0.0] * 500 + [1.0] * 522)(arm, n)

    assert mtb.mtb(pull, 1022, 10**6, 0.5, 1.0, np.random.default_rng(0)) == range(500, 1022)
    assert mtb.walk_length(1022) == 42  # ⌈6 log 1024⌉
    assert set(batches) == {10**6 // 126}
    assert mtb.base_tolerance(200, 1.0) == math.sqrt(2 * math.log(48) / 200)
