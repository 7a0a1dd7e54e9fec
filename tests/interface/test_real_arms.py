"""Situations that people with real arms have reported, each with the result that they should get."""

import warnings

import numpy as np
import pytest
from helpers import gaussian, noiseless

import thresholding_bandits as tb

CHANCE_WARNINGS = pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")


def coins(means, seed):
    rng = np.random.default_rng(seed)
    return lambda arm, n: rng.binomial(n, means[arm]) / n


def step(rng, arms, low, high):
    return np.where(np.arange(arms) < rng.integers(1, arms), low, high)


def share_exact(draw, sampler, threshold, runs, search=tb.classify, **settings):
    """How often every label is right, with the crossing drawn anew each time."""
    rng, exact = np.random.default_rng(0), 0
    for seed in range(runs):
        means = draw(rng)
        asked = {"arms": len(means), "threshold": threshold, "shape": "increasing", "seed": seed} | settings
        exact += (search(sampler(means, seed), **asked).mask == (means >= threshold)).all()
    return exact / runs


@CHANCE_WARNINGS
def test_a_slowdown_is_found_as_often_in_seconds_as_in_milliseconds():
    seconds, milliseconds = (
        share_exact(
            lambda rng, unit=unit: step(rng, 200, 10 * unit, 11 * unit),
            lambda means, seed, unit=unit: gaussian(means, unit, seed),
            threshold=10.5 * unit,
            runs=400,
            budget=300,
        )
        for unit in (0.001, 1)
    )
    assert seconds >= 0.95 and seconds == pytest.approx(milliseconds, abs=0.01)


@CHANCE_WARNINGS
def test_the_load_at_which_loss_reaches_a_thousandth_is_found_as_often_as_by_bisection():
    def losses(rng):
        return np.maximum(0, 1 - rng.uniform(40, 180) / np.arange(1, 201))

    assert share_exact(losses, coins, threshold=0.001, runs=400, budget=2000) >= 0.68


def test_an_arm_with_zero_loss_is_above_a_threshold_of_zero_loss():
    for cut in range(101):
        result = tb.classify(
            lambda arm, n, cut=cut: float(arm < cut), arms=100, threshold=1, shape="decreasing", budget=2000
        )
        assert list(result.above) == list(range(cut))


def test_an_arm_at_the_threshold_is_above_though_its_average_is_rounded_down():
    def pull(arm, n):
        return np.nextafter(0.1, 0) if arm < 30 else 0.05

    result = tb.classify_anytime(pull, arms=100, threshold=0.1, shape="decreasing", stop=lambda pulls: pulls > 300)
    assert result.above == range(30)


@CHANCE_WARNINGS
def test_the_commit_that_made_a_test_flaky_is_found():
    assert share_exact(lambda rng: step(rng, 1000, 0.02, 0.2), coins, threshold=0.11, runs=600, budget=200) >= 0.7


@pytest.mark.parametrize("until", [{"budget": 2000}, {"epsilon": 0.1, "delta": 0.05}])
@pytest.mark.parametrize("cut", [30, 80])
def test_a_reversed_direction_is_reported_with_its_arms(until, cut):
    with pytest.warns(tb.AssumptionWarning, match=r"contradict the shape 'increasing'.* 1 at arms? \d+.*'decreasing'"):
        tb.classify(lambda arm, n: float(arm < cut), arms=100, threshold=0.5, shape="increasing", **until)


def test_a_reversed_slope_is_reported_even_if_the_first_arm_tried_is_at_the_threshold():
    with pytest.warns(tb.AssumptionWarning, match="contradict the shape"):
        tb.classify(
            gaussian(np.linspace(0.99, 0, 100)), arms=100, threshold=0.5, shape="increasing", epsilon=0.1, delta=0.05
        )


@pytest.mark.parametrize("failure", [OSError("the rig is down"), KeyboardInterrupt()])
def test_a_rig_that_fails_late_keeps_its_exception_and_its_samples(failure):
    seen, healthy = [], gaussian(np.linspace(0, 1, 100))

    def pull(arm, n):
        if sum(sample[1] for sample in seen) >= 5000:
            raise failure
        seen.append((arm, n, healthy(arm, n)))
        return seen[-1][2]

    with pytest.raises(type(failure)) as caught:
        tb.classify(pull, arms=100, threshold=0.5, shape="increasing", budget=10_000)
    assert caught.value is failure and caught.value.samples == seen


@pytest.mark.parametrize("until", [{"budget": 200}, {"epsilon": 0.1, "delta": 0.05}])
def test_a_version_that_does_not_build_is_passed_over(until):
    def pull(arm, n):
        if arm == 49:
            raise tb.Skip
        return float(arm >= 80)

    result = tb.classify(pull, arms=100, threshold=0.5, shape="increasing", **until)
    assert result.above == range(80, 100) and not result.undecided


@CHANCE_WARNINGS
def test_a_search_that_a_time_limit_stops_is_nearly_as_good_as_one_that_knew_it():
    stopped = {"search": tb.classify_anytime, "stop": lambda pulls: pulls > 400}
    assert share_exact(lambda rng: step(rng, 100, 0, 0.1), coins, threshold=0.05, runs=300, **stopped) >= 0.85


def test_doses_are_taken_as_arms():
    doses = np.array([1, 2.5, 10, 20])
    settings = {"arms": [1, 2.5, 10, 20], "shape": "increasing", "budget": 100}
    result = tb.classify(lambda dose, n: dose / 20, threshold=0.4, **settings)
    assert result.above == (10, 20) and doses[result.mask].tolist() == [10, 20]
    assert doses[tb.classify(lambda dose, n: dose / 20, threshold=2, **settings).mask].size == 0


def test_a_float32_is_taken_silently_unless_it_is_infinite():
    settings = {"arms": np.float32(2), "shape": "increasing", "budget": np.float32(100), "sigma": np.float32(0.5)}
    with warnings.catch_warnings(action="error"):
        assert tb.classify(lambda arm, n: np.float32(arm), threshold=np.float32(0.5), **settings).above == range(1, 2)
    with pytest.raises(ValueError, match="threshold"):
        tb.classify(noiseless([0, 1]), threshold=np.float32("inf"), **settings)


def test_a_small_budget_finds_the_top_of_a_noise_free_tent():
    for peak in range(50):
        means = np.interp(np.arange(50), [-1e-9 if peak == 0 else 0, peak, 49 + 1e-9 * (peak == 49)], [0.01, 0.7, 0.01])
        assert tb.classify(noiseless(means), arms=50, threshold=0.6, shape="concave", budget=200, seed=peak).above
