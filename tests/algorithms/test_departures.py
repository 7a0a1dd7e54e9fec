"""Each departure from the printed algorithms (docs/reproducing/paper-to-code.md), and what goes wrong without it."""

import math
from collections import Counter

import numpy as np
import pytest
from helpers import gaussian, noiseless, python_regret

import thresholding_bandits as tb
from thresholding_bandits.algorithms.paper import ctb, moss, mtb, utb
from thresholding_bandits.base import View, arm_at, ceil_log2
from thresholding_bandits.study.ledger.counterexamples import printed_end_holds

HUGE = 10**15


def test_a1_the_tolerance_is_the_distance_to_the_threshold():
    visits = [mtb.Visit(0, 4, 8, -math.inf, 0.9, math.inf), mtb.Visit(0, 2, 4, -math.inf, 0.25, 0.875)]
    epsilon = mtb.tolerance(visits, 0.01, 0.5)
    assert epsilon == 0.25
    assert mtb.choose(visits, epsilon, 0.5, np.random.default_rng(0)) == 2
    with pytest.raises(IndexError):  # as printed, exact estimates give 2ε₀, and Choose has no candidate
        mtb.choose(visits, 0.02, 0.5, np.random.default_rng(0))


@pytest.mark.parametrize("algorithm", ["mtb", "dec-mtb"])
@pytest.mark.parametrize("arms", [1, 2, 9])
@pytest.mark.parametrize("mean", [0.1, 0.9])
def test_a2_sentinels_can_say_all_and_none(algorithm, arms, mean):
    result = tb.classify(noiseless([mean] * arms), arms=arms, budget=10**6, threshold=0.5, algorithm=algorithm)
    assert len(result.above) == (arms if mean > 0.5 else 0)


def test_a3_the_lower_median_of_one_random_candidate_a_step():
    rng = np.random.default_rng(0)
    two = [mtb.Visit(0, 4, 8, -1.0, 0.0, 1.0), mtb.Visit(4, 6, 8, -1.0, 0.0, 1.0)]
    assert mtb.choose(two, 0.1, 0.0, rng) == 4
    picks = Counter(mtb.choose([mtb.Visit(2, 4, 6, 0.0, 0.0, 0.0)], 0.1, 0.0, rng) for _ in range(3000))
    assert all(850 < picks[position] < 1150 for position in (2, 4, 6))


def test_a4_the_right_end_falls_through_the_threshold(monkeypatch):
    def mean_regret():
        return np.mean([python_regret("utb", [0.1, 0.9, 0.9, 0.9, 0.9, 0.1], 0.5, 40_000, seed) for seed in range(20)])

    assert mean_regret() == 0
    ours, calls = utb.end_holds, iter(range(10**6))

    def printed(outside, end, peak, threshold):
        if next(calls) % 2 == 0:
            return ours(outside, end, peak, threshold)
        return end < threshold < outside or abs(end - threshold) <= peak - threshold

    monkeypatch.setattr(utb, "end_holds", printed)
    assert mean_regret() > 0.05


def test_a4_an_arm_in_two_roles_has_one_estimate():
    means = utb.estimate_once(gaussian([0.5] * 3), 3, [0, -1, 0, 3, 2], 10)
    assert means[0] == means[2] != means[4]
    assert means[1] == means[3] == -math.inf


def test_a5_every_phase_has_pulls_and_log_log_k_is_at_least_one():
    assert ctb.phase_batches(3, 2, 1.0) == [int(2**14 * math.log(16)), int(2**14 * math.log(4) * (8 / 7) ** 2)]
    assert ctb.phase_batches(2**62, 1, 1.0) == [int(2**14 * math.log(math.log(2**62)) * math.log(4))]


def test_a6_six_batches_a_phase_would_overspend(monkeypatch):
    arms = 2**20

    def spent(budget):
        pull = lambda arm, n: 1 - 2 * abs(arm / arms - 0.5)  # noqa: E731
        return tb.classify(pull, arms=arms, budget=budget, threshold=0.6, algorithm="ctb").pulls

    batches = sum(ctb.phase_batches(arms, 30, 0.5))
    assert spent(6 * batches) <= 6 * batches
    monkeypatch.setattr(ctb, "BATCHES_A_PHASE", 6)
    assert spent(6 * batches) > 6 * batches


@pytest.mark.parametrize("sigma", [1e-3, 0.5, 3.0])
@pytest.mark.parametrize("phases", [1, 2, 9, 40])
def test_a6_the_schedule_is_the_longest_that_fits(sigma, phases):
    cost = 7 * sum(ctb.phase_batches(1000, phases, sigma))
    assert len(ctb.schedule(1000, cost, sigma)) == phases
    assert phases == 1 or len(ctb.schedule(1000, cost - 1, sigma)) == phases - 1


def test_a7_midpoints_alone_miss_a_peak_at_an_end(monkeypatch):
    assert python_regret("ctb", [0.1, 0.5, 0.8], 0.5, HUGE) == 0
    monkeypatch.setattr(ctb, "tested_for_inside", lambda left, middle, right: (middle,))
    assert python_regret("ctb", [0.1, 0.5, 0.8], 0.5, HUGE) == pytest.approx(0.3)


def test_a8_a_log_set_that_ends_at_the_floor_midpoint_gets_stuck(monkeypatch):
    view = ctb.log_set(10, 1, 11)
    assert [arm_at(view, place) for place in range(view.size)] == [10, 11, 12, 14, 16]
    means, threshold = [0.51, 1.0, 0.0], 0.69
    assert python_regret("ctb", means, threshold, HUGE) == 0

    def printed(origin, direction, width, linear):
        span = width // 2 if direction > 0 else width - width // 2
        return View(origin, direction, 2 + ceil_log2(span) if span else 1, span)

    monkeypatch.setattr(ctb, "log_set", printed)
    assert python_regret("ctb", [0.51, 1.0], threshold, HUGE) > 0.1


def test_a9_an_empty_set_of_ends_falls_back_to_the_inside():
    assert ctb.decide([4, 6], [], []) == range(4, 7)
    assert ctb.decide([4, 6], [5], [5]) == range(4, 7)
    assert ctb.decide([4, 6], [1, 2], [8, 9]) == range(2, 9)


@pytest.mark.parametrize("budget", [10**6, 10**12])
@pytest.mark.parametrize(("sigma", "forced", "least"), [(0.5, True, 0.2), (0.02, False, 0.01)])
def test_a10_the_printed_test_rejects_a_right_answer_at_any_budget(monkeypatch, budget, sigma, forced, least):
    """With the true σ, MTB's estimates of the first coin are forced to be low, as that is far too rare to wait for."""
    rng, means, batch = np.random.default_rng(0), (0.5, 0.75, 0.75), budget // 8 // mtb.least_budget(3, sigma)

    def pull(arm, n):
        low = forced and (arm, n) == (0, batch)
        return 0.5 - 2.01 * mtb.base_tolerance(n, sigma) if low else rng.binomial(n, means[arm]) / n

    def share_of_empty_answers():
        return np.mean([not utb.utb(pull, 3, budget, 0.5, sigma, rng) for _ in range(1000)])

    monkeypatch.setattr(moss, "recommend", lambda *_: 2)  # it names either of the two best arms
    assert share_of_empty_answers() == 0
    monkeypatch.setattr(utb, "end_holds", printed_end_holds)
    assert share_of_empty_answers() > least


def test_a10_an_end_far_under_the_threshold_is_still_rejected():
    assert not utb.end_holds(0.1, 0.2, 0.6, 0.5) and utb.end_holds(0.1, 0.45, 0.6, 0.5)


def test_ctb_scales_its_batches_with_the_variance():
    assert ctb.phase_batches(1000, 5, 2.0) == pytest.approx(4 * np.array(ctb.phase_batches(1000, 5, 1.0)), abs=4)
    assert min(ctb.phase_batches(1000, 5, 1e-6)) == mtb.least_budget(ctb.log_set(0, 1, 999).size, 1e-6)


def test_the_printed_first_round_of_doubling_is_too_small_to_run():
    with pytest.raises(ValueError, match="too small"):
        tb.simulate("mtb", np.linspace(0, 1, 100), threshold=0.5, budget=math.floor(6 * math.log(100)) + 1)
