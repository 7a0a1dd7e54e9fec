"""The searches that end when sure keep their work between steps. Each shortcut is held to the long way round."""

import math
import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from thresholding_bandits.algorithms.sequential import unimodal
from thresholding_bandits.algorithms.sequential.monotone import RisingSide, evidence_on, update_evidence
from thresholding_bandits.algorithms.sequential.state import add_batch, goal_of, initial_state, intervals_at
from thresholding_bandits.base import rightwards
from thresholding_bandits.jit import hot
from thresholding_bandits.stats.assumptions import Assumptions
from thresholding_bandits.stats.confidence_sequences import (
    NO_FACTORS,
    EValueFactors,
    arm_log_inv_delta,
    confidence_sequence,
    pooled_limits,
)


def sample_at_random(state, means, batches, rng):
    for arm in rng.integers(len(means), size=batches).tolist():
        n = int(rng.integers(1, 60))
        add_batch(state, arm, n, rng.normal(means[arm], n**-0.5))


@pytest.mark.parametrize("sigma", [1, None])
def test_a_kept_interval_is_never_out_of_date(sigma):
    rng, state = np.random.default_rng(0), initial_state()
    goal = goal_of(Assumptions(40, 0, "concave", sigma, epsilon=0.2), 0.05)
    for arm in [7] * 10:
        add_batch(state, arm, 5, rng.normal())
    for _ in range(100):
        sample_at_random(state, np.zeros(40), 1, rng)
        at, log_inv_delta = state.arms.index(7), arm_log_inv_delta(goal.delta_split, len(state.arms))
        assert intervals_at(state, goal, at)[:2] == confidence_sequence(
            goal.params, state.pool[0], state.tallies[at], log_inv_delta
        )


def test_updating_only_the_sampled_arms_gives_the_same_posterior_and_e_values():
    rng, state, shortcuts = np.random.default_rng(0), initial_state(), 0
    goal = goal_of(Assumptions(50, 0, "increasing", 1, epsilon=0.2), 0.05)._replace(
        horizon=1e4
    )  # so the likelihood never changes
    for batches in range(1, 200):
        sample_at_random(state, np.linspace(-0.2, 0.2, 50), 1, rng)
        side = RisingSide(rightwards(0, 50), 0, len(state.arms))
        shortcuts += not update_evidence(state, goal, side, False)
        if batches % 20 == 0:
            weights, factors = (
                evidence_on(state, side).crossing.cuts.weights.copy(),
                evidence_on(state, side).factors.copy(),
            )
            assert update_evidence(state, goal, side, True)
            np.testing.assert_allclose(weights, evidence_on(state, side).crossing.cuts.weights)
            assert factors == evidence_on(state, side).factors
    assert shortcuts > 180


def test_pooled_limits_are_those_of_one_bettor_at_each_arm():
    rng, size, log_inv_delta, found = np.random.default_rng(0), 12, 2.0, set()

    def outlasting(places, factors):
        def money(last):
            starts = [(start, (1 / size + (start == 0)) / 2) for start in range(last + 1)]
            return sum(stake * factors[(start <= places) & (places <= last)].prod() for start, stake in starts)

        passed = [money(place) >= math.exp(log_inv_delta) for place in places]
        return min((place for at, place in enumerate(places) if all(passed[at:])), default=size)

    for _ in range(300):
        places, (ups, downs) = np.sort(rng.choice(size, 5, replace=False)), np.exp(rng.normal(1, 2, (2, 5)))
        factors = [EValueFactors(*each) for each in zip(places, ups, downs)]
        factors.insert(2, NO_FACTORS)
        expected = outlasting(places, ups), size - outlasting(size - 1 - places[::-1], downs[::-1])
        assert pooled_limits(factors, size, log_inv_delta) == expected
        found.add(expected)
    assert len(found) > 50


def test_no_run_of_arms_gives_a_cheaper_unimodal_proof():
    rng, goal, found = np.random.default_rng(0), goal_of(Assumptions(9, 0, "unimodal", 1, epsilon=0.2), 0.05), set()

    def cost(start, stop):
        claims = dict.fromkeys(range(len(state.arms)), unimodal.BELOW_AS_PEAK)
        if stop:
            claims = {at: claim for at, claim in claims.items() if not start <= at < stop}
            claims |= {at: unimodal.BELOW for at in (start - 1, stop) if at in claims}
            claims |= dict.fromkeys((start, stop - 1), unimodal.ABOVE)
        entries = {at: (intervals_at(state, goal, at), state.tallies[at].mean, state.tallies[at].n) for at in claims}
        return sum(unimodal._cost(*entries[at], claim, 0.2) for at, claim in claims.items())

    for _ in range(100):
        state = initial_state()
        sample_at_random(state, rng.normal(-0.3, 0.4, 9), 40, rng)
        found.add(run := unimodal._cheapest_run(state, goal, 0.2))
        runs = [(0, 0), *((start, stop) for stop in range(len(state.arms) + 1) for start in range(stop))]
        assert cost(*run) == pytest.approx(min(cost(*each) for each in runs))
    assert len(found) > 20


def test_hot_code_may_change_a_list_of_numbers_but_nothing_that_needs_counting():
    @hot
    def copy_first(values):
        values[1] = values[0]

    @hot
    def lengthen(values):
        values.append(0)

    @numba.njit
    def numbers():
        values = [3, 4]
        copy_first(values)
        return values

    assert numbers() == [3, 3]
    for forbidden in (lambda: lengthen([3]), lambda: copy_first([[3], [4]])):
        with pytest.raises(numba.TypingError, match="NRT required"):
            numba.njit(forbidden)()


def test_a_kernel_frees_all_that_its_searches_kept():
    program = """
import numpy as np, thresholding_bandits as tb
from numba.core.runtime import rtsys
def held(runs):
    means = 1 - abs(np.linspace(-1, 1, 50))
    tb.simulate("best-unimodal", means, threshold=0.5, epsilon=0.1, delta=0.05, runs=runs)
    stats = rtsys.get_allocation_stats()
    return stats.mi_alloc - stats.mi_free
assert held(1) == held(50) < rtsys.get_allocation_stats().mi_alloc - 500
"""
    subprocess.run([sys.executable, "-c", program], env=os.environ | {"NUMBA_NRT_STATS": "1"}, check=True)
