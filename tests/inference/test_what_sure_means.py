"""Situations from public reports in which "sure" was false, or was never said."""

import warnings
from itertools import count

import numpy as np
import pytest
from helpers import one_at_a_time

import thresholding_bandits as tb
from thresholding_bandits.problems.shapes import SHAPES
from thresholding_bandits.problems.timings import INDEPENDENT, TIMINGS
from thresholding_bandits.study.experiments.coverage import coverage_rows

PLACES = np.linspace(0, 1, 30)
MEANS = {"increasing": 0.2 + 0.6 * PLACES, "decreasing": 0.8 - 0.6 * PLACES, "any": 0.2 + 0.6 * PLACES}
MEANS |= dict.fromkeys(["unimodal", "concave"], 0.8 - abs(PLACES - 0.4))


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("noise", ["heavy tails", "pauses", "warm-up"])
def test_on_timings_a_certificate_is_seldom_false_without_a_warning(noise):
    """On 200 readings, since 100 hold no pause at all in 5 % of runs."""
    (row,) = coverage_rows("learnt", noise, 200, 0.05, 100, 0)
    assert row["failures"] <= 5 and (noise != "pauses" or row["unheeded"] > 10)


@pytest.mark.parametrize("noise", INDEPENDENT)
def test_a_median_is_covered_under_any_law(noise):
    (row,) = coverage_rows("quantile", noise, 100, 0.05, 20, 0)
    assert row["failures"] <= 1 and row["bounded"] >= 18


@pytest.mark.parametrize("noise", TIMINGS)
def test_pairs_find_a_slowdown_among_timings(noise, rng):
    exact = 0
    for seed, cut in enumerate(rng.integers(1, 64, 40)):
        factors = iter(TIMINGS[noise](rng, 200))
        read = lambda arm: (1 + 0.1 * (arm >= cut)) * next(factors)  # noqa: B023, E731
        exact += one_at_a_time(read, arms=64, threshold=1.05, baseline=0, budget=200, seed=seed).above == range(cut, 64)
    assert exact >= 38


def heating(rng, means):
    runs = count()
    return lambda arm: (means[arm] + rng.normal(0, 2)) * (1.2 if next(runs) >= 30 else 1)


def test_a_machine_that_heats_up_gets_a_warning_and_with_pairs_no_regression(rng):
    for seed in range(10):
        alone = one_at_a_time(heating(rng, [100] * 64), arms=64, threshold=110, budget=100, seed=seed)
        assert "drift" in alone.warnings[0] and "baseline" in alone.warnings[0] and not alone.certificate().above
        assert not one_at_a_time(
            heating(rng, [100] * 64), arms=64, threshold=1.1, baseline=0, budget=100, seed=seed
        ).above


@pytest.mark.parametrize("shape", SHAPES)
def test_drift_and_spikes_are_reported_for_every_shape(shape, rng):
    asked, runs = {"arms": 30, "threshold": 0.5, "shape": shape, "budget": 400, "seed": 0}, count()
    drifting = one_at_a_time(lambda arm: MEANS[shape][arm] + rng.normal(next(runs) / 1000, 0.05), **asked)
    spiky = one_at_a_time(lambda arm: MEANS[shape][arm] + rng.normal(0, 0.05) + 10 * (rng.random() < 0.02), **asked)
    for result, word in ((drifting, "drift with time"), (spiky, "spikes")):
        assert word in " ".join(result.warnings) and result.certificate().regret == np.inf


@pytest.mark.parametrize("noise", ["gaussian", "skewed", "waiting times", "coins"])
def test_steady_noise_seldom_gets_a_warning(noise, rng):
    draw = {
        "gaussian": lambda mean, n: rng.normal(mean, 0.3 / n**0.5),
        "skewed": lambda mean, n: mean + rng.binomial(n, 0.1) / n - 0.1,
        "waiting times": lambda mean, n: rng.gamma(n, mean) / n,
        "coins": lambda mean, n: rng.binomial(n, mean) / n,
    }[noise]
    with warnings.catch_warnings(record=True, action="always") as caught:
        for seed in range(600):
            shape = SHAPES[seed % len(SHAPES)]
            tb.classify(draw, arms=MEANS[shape] + 1e-9 * PLACES, threshold=0.5, shape=shape, budget=150, seed=seed)
    assert len(caught) <= 6


def test_the_median_ignores_a_rare_slow_run(rng):
    wrong = 0
    for cut in rng.integers(1, 128, 200):
        read = lambda arm: 6 if rng.random() < 0.03 else 3 + 0.6 * (arm >= cut)  # noqa: B023, E731
        wrong += one_at_a_time(read, arms=128, threshold=3.3, quantile=0.5, budget=40).above != range(cut, 128)
    assert wrong <= 4


def test_a_pause_that_was_seen_is_reported_and_rarer_ones_are_never_ruled_out(rng):
    for _ in range(40):
        pauses = rng.random(100) < 0.01
        factors = iter(rng.normal(1, 0.02, 100) * np.where(pauses, 20, 1))
        read = lambda level: level * next(factors)  # noqa: B023, E731
        result = one_at_a_time(read, arms=np.linspace(50, 150, 41), threshold=101, budget=100)
        assert bool(result.warnings) >= pauses.any() and "rarer" in str(result.certificate())


def test_a_limit_on_a_high_percentile_is_not_one_on_the_mean(rng):
    """Exponential latencies pass 4.6 times their mean in 1 % of requests."""
    asked = {"arms": [1, 2, 3, 6, 9, 15, 25], "threshold": 20, "budget": 4000}
    assert one_at_a_time(rng.exponential, quantile=0.99, **asked).above == (6, 9, 15, 25)
    assert one_at_a_time(rng.exponential, **asked).above == (25,)


@pytest.mark.parametrize("shape", ["increasing", "decreasing"])
@pytest.mark.parametrize("until", [{"budget": 12}, {"budget": 20}, {"budget": 40}, {"sigma": 0}])
def test_levels_in_the_wrong_order_get_a_warning_and_nothing_is_sure(shape, until):
    for cut in range(1, 40):
        read = lambda arm: float((arm < cut) == (shape == "increasing"))  # noqa: B023, E731
        sure = one_at_a_time(read, arms=40, threshold=0.5, shape=shape, **until).certificate()
        assert sure.warnings and not (sure.above or sure.below)


@pytest.mark.parametrize(("until", "most"), [({"epsilon": 0.05, "delta": 0.05}, 56), ({"sigma": 0}, 6)])
def test_exact_slow_readings_get_one_answer(until, most):
    def quality(level, n):
        return 95.5 - 0.12 * (level - 10) - 0.003 * (level - 10) ** 2

    result = tb.classify(quality, arms=range(10, 56), threshold=95, shape="decreasing", **until)
    assert result.above == range(10, 14) and 14 not in result.certificate().above and result.pulls <= most


@pytest.mark.parametrize("shape", ["decreasing", "unimodal", "concave"])
def test_a_long_skipped_stretch_at_the_crossing_is_undecided(shape, rng):
    def pull(arm, n):
        if 10 < arm != 21:
            raise tb.Skip
        return rng.normal(1 if arm <= 13 else -1, 0.3 / n**0.5)

    for _ in range(10):
        result = tb.classify(pull, arms=51, threshold=0, shape=shape, sigma=0.3, epsilon=0.1, delta=0.001)
        assert result.above == range(11) and set(range(11, 21)) <= set(result.undecided)


@pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")
def test_on_an_easy_problem_near_levels_are_sure_on_both_sides(rng):
    readme = {"arms": range(0, 1000, 10), "threshold": 0.495, "shape": "increasing", "budget": 2000}
    sure = [
        tb.classify(lambda load, n: rng.normal(load / 1000, 0.1 / n**0.5), **readme).certificate() for _ in range(200)
    ]
    assert sum(390 in each.below and 600 in each.above for each in sure) >= 180
    means = np.linspace(0.02, 1, 50)
    asked = {"arms": 50, "threshold": 0.41, "budget": 120}
    sure = [one_at_a_time(lambda arm: rng.normal(means[arm], 0.05), **asked).certificate() for _ in range(200)]
    assert sum(9 in each.below and 30 in each.above for each in sure) >= 180


@pytest.mark.parametrize("shape", ["any", "unimodal", "concave"])
def test_on_an_easy_problem_of_another_shape_both_sides_have_sure_levels(shape, rng):
    asked = {"arms": 30, "threshold": 0.5, "shape": shape, "budget": 240}
    sure = [one_at_a_time(lambda arm: rng.normal(MEANS[shape][arm], 0.03), **asked).certificate() for _ in range(30)]
    assert sum(bool(each.above and each.below) for each in sure) >= 27


def test_where_each_level_needs_a_build_few_are_visited(rng):
    visited, exact = [], 0
    for cut in rng.integers(1, 1024, 100):
        read = lambda arm: float(rng.random() < 0.3 * (arm >= cut))  # noqa: B023, E731
        result = one_at_a_time(read, arms=1024, threshold=0.15, bounds=(0, 1), setup_cost=30, budget=200)
        visited.append(len({sample.arm for sample in result.samples}))
        exact += result.above == range(cut, 1024)
    assert np.mean(visited) <= 14 and exact >= 90
