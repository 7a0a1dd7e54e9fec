"""Steady noise gets no warning at any size, though a search chooses its samples by their values. Drift still does."""

import numpy as np
import pytest
from helpers import gaussian

import thresholding_bandits as tb
from thresholding_bandits.problems.timings import TIMINGS

pytestmark = pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")


def tent(arms):
    return 1 - abs(np.linspace(-1, 1, arms))


def coins(means, seed):
    rng = np.random.default_rng(seed)
    return lambda arm, n: rng.binomial(n, means[arm]) / n


STEADY = {
    "a tent": (lambda seed: gaussian(tent(1000), 0.1, seed), 12, {"arms": 1000, "shape": "unimodal", "epsilon": 0.2}),
    "no shape": (lambda seed: gaussian(np.full(300, 0.72), 0.1, seed), 30, {"arms": 300, "budget": 2400}),
    "few resampled": (lambda seed: gaussian(np.full(33, 0.6), 0.1, seed), 200, {"arms": 33, "epsilon": 0.2}),
    "coins": (lambda seed: coins(np.full(33, 0.6), seed), 200, {"arms": 33, "epsilon": 0.25, "sigma": 0.5}),
    "a tent of coins": (
        lambda seed: coins(0.9 * tent(300), seed),
        30,
        {"arms": 300, "shape": "unimodal", "budget": 20_000, "sigma": None},
    ),
}


@pytest.mark.parametrize("case", STEADY)
def test_arms_that_are_sampled_again_for_their_first_readings_are_not_said_to_drift(case):
    rig, runs, asked = STEADY[case]
    asked = {"shape": "any", "threshold": 0.8, "sigma": 0.1, "delta": 0.05 if "epsilon" in asked else None} | asked
    assert sum(bool(tb.classify(rig(seed), seed=seed, **asked).warnings) for seed in range(runs)) <= 1 + runs // 100


@pytest.mark.parametrize("sigma", [1, None])
def test_batches_of_very_different_sizes_are_not_taken_for_spikes(sigma):
    asked = {"arms": 101, "threshold": 0, "shape": "increasing", "sigma": sigma, "stop": lambda pulls: pulls > 10**9}
    results = [tb.classify_anytime(gaussian(np.linspace(-1, 1, 101), 1, seed), **asked) for seed in range(20)]
    assert sum(bool(result.warnings) for result in results) <= 1


@pytest.mark.parametrize(
    ("noise", "shape", "arms", "budget"),
    [("warm-up", "unimodal", 41, 800), ("warm-up", "any", 300, 2500), ("drift", "any", 300, 2500)],
)
def test_drift_is_still_found_among_many_arms(noise, shape, arms, budget):
    levels, warned = np.linspace(0.8, 1.2, arms), 0
    for seed in range(10):
        factors = iter(TIMINGS[noise](np.random.default_rng(seed), budget))
        pull = lambda arm, n: levels[arm] * np.fromiter(factors, float, n).mean()  # noqa: B023, E731
        result = tb.classify(pull, arms=arms, threshold=1.005, shape=shape, budget=budget, seed=seed)
        warned += any("drift" in warning for warning in result.warnings)
    assert warned >= 9


def test_coins_that_are_sampled_again_for_a_first_head_do_not_refute_their_sigma():
    asked = {"arms": 10_000, "threshold": 0.5, "shape": "unimodal", "budget": 60_000, "seed": 0}
    pull = coins(np.where(np.arange(10_000) == 5000, 0.8, 0.42), 0)
    assert not tb.classify(pull, sigma=0.5, **asked).warnings
    assert "contradict sigma" in tb.classify(pull, sigma=0.3, **asked).warnings[0]
