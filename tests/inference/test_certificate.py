"""The certificate and stopping when sure. docs/labelling/certificate.md has the proofs that these tests follow."""

import math

import numpy as np
import pytest
from helpers import gaussian, noiseless, random_problem, regret_of
from scipy.optimize import linprog

import thresholding_bandits as tb
from thresholding_bandits.inference.bounds import bounds
from thresholding_bandits.problems.shapes import SHAPES
from thresholding_bandits.stats.assumptions import Assumptions
from thresholding_bandits.stats.confidence_sequences import (
    arm_log_inv_delta,
    bernoulli_log_e_value,
    bernoulli_upper_bound,
    e_value_factors,
    normal_mixture_radius,
    pooled_limits,
    tuned_mixture_radius,
)
from thresholding_bandits.stats.tallies import Tallies

CHANCE_WARNINGS = pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")


def by_arm(known, values):
    return np.repeat(values, np.diff(known.edges))


def is_wrong(result, sure, means, threshold):
    return (
        any(means[arm] < threshold for arm in sure.above)
        or any(means[arm] >= threshold for arm in sure.below)
        or regret_of(result.above, means, threshold) > sure.regret
    )


@pytest.mark.parametrize("aimed", [False, True])
def test_an_interval_holds_at_every_moment_and_is_not_far_wider_than_it_must_be(aimed):
    n, log_inv_delta = np.arange(1, 2001), -math.log(0.2)
    errors = np.abs(np.random.default_rng(0).standard_normal((2000, len(n))).cumsum(axis=1)) / n
    radii = [
        0.1 * tuned_mixture_radius(each * 0.1**2, log_inv_delta)
        if aimed
        else normal_mixture_radius(each, log_inv_delta) / each**0.5
        for each in n
    ]
    assert 0.05 < (errors > radii).any(axis=1).mean() < 0.2


@pytest.mark.parametrize("chance", [0.02, 0.5])
def test_a_coins_interval_holds_at_every_moment_and_is_narrow_near_zero(chance):
    n, log_inv_delta = np.arange(1, 401), -math.log(0.2)
    heads = (np.random.default_rng(0).random((4000, len(n))) < chance).cumsum(axis=1)
    fewest = [
        next(k for k in range(each + 1) if bernoulli_upper_bound(k / each, each, log_inv_delta) >= chance) for each in n
    ]
    most = [
        each - next(k for k in range(each + 1) if bernoulli_upper_bound(k / each, each, log_inv_delta) >= 1 - chance)
        for each in n
    ]
    assert 0.02 < ((heads < fewest) | (heads > most)).any(axis=1).mean() < 0.2
    assert bernoulli_upper_bound(0, 400, log_inv_delta) < normal_mixture_radius(400, log_inv_delta) / 2 / 400**0.5 / 5


@pytest.mark.parametrize("share", [0, 0.001, 0.04, 0.5, 0.96, 0.999])
def test_a_coins_bound_is_where_the_bettor_has_just_won_enough(share):
    for n in (10**4, 10**6):
        assert 7 - 1e-6 < bernoulli_log_e_value(share, n, bernoulli_upper_bound(share, n, 7)) < 7.01


def test_pooled_bets_seldom_pass_an_arm_that_is_too_low_and_can_beat_single_arms():
    rng, params, log_inv_delta = (
        np.random.default_rng(0),
        Assumptions(20, 0, "increasing", 1, epsilon=0.2).interval_params,
        -math.log(0.2),
    )

    def ever_cleared(mean):
        tallies = Tallies()
        for arm in rng.integers(20, size=40).tolist():
            tallies.add(arm, 10, rng.normal(mean, 10**-0.5))
            factors = [
                e_value_factors(params, tallies.pool, each, tallies[each], log_inv_delta)
                for each in sorted(tallies.by_arm)
            ]
            if pooled_limits(factors, 20, log_inv_delta)[0] < 20:
                return True
        return False

    assert 0.03 < np.mean([ever_cleared(-0.2) for _ in range(400)]) < 0.2
    assert np.mean([ever_cleared(0) for _ in range(40)]) > 0.9  # with only 20 samples an arm


@pytest.mark.parametrize("epsilon", [0, 0.1])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_shares_of_delta_add_up_to_no_more_than_delta(shape, epsilon):
    for arms in (1, 2, 8, 9, 32, 33, 5000):
        delta_split = Assumptions(arms, 0, shape, 1, epsilon=epsilon).delta_split(0.1)
        singles = sum(math.exp(-arm_log_inv_delta(delta_split, rank)) for rank in range(1, arms + 1))
        others = (
            math.exp(-delta_split.peak)
            + 2 * math.exp(-delta_split.pooled)
            + math.comb(arms, 2) * math.exp(-delta_split.window)
        )
        assert 0.08 < singles + others <= 0.1 * (1 + 1e-12)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_bounds_hold_whenever_the_intervals_do(shape):
    rng = np.random.default_rng(0)
    for _ in range(400):
        means, threshold = random_problem(rng, shape)
        sigma, tallies = rng.choice([1e-3, 0.02, 0.1]), Tallies()
        sampled = rng.permutation(len(means))[: rng.integers(1, len(means) + 1)].tolist()
        assumed = Assumptions(len(means), threshold, shape, sigma)
        # As far out as is allowed: one arm by its own interval, and all the others so as to keep pooled ones true.
        for arm in sampled:
            n = int(rng.integers(1, 20))
            error = normal_mixture_radius(n, -math.log(0.5)) * (0.99 if arm == sampled[0] else 0.2)
            tallies.add(arm, n, means[arm] + rng.choice([-1, 1]) * error * sigma / math.sqrt(n))
        start, stop = sorted(rng.integers(len(means) + 1, size=2).tolist())
        above = tuple(sorted(sampled[::2])) if shape == "any" else range(start, stop)
        known, gaps = bounds(assumed, tallies, 0.5, above), np.array(means) - threshold
        lower, upper = by_arm(known, known.lower), by_arm(known, known.upper)
        assert (lower <= gaps + 1e-12).all() and (gaps <= upper + 1e-12).all()
        inside = np.isin(np.arange(len(means)), above)
        assert known.regret(above) == np.where(inside, -lower, upper).max(initial=0)


def test_concave_bounds_at_sampled_arms_are_no_tighter_than_a_linear_programme_allows():
    rng, arms, matched = np.random.default_rng(0), 12, 0
    bends = np.diff(np.eye(arms), 2, axis=0)
    for _ in range(10):
        means, tallies = -((np.arange(arms) - rng.uniform(0, arms)) ** 2) / 10, Tallies()
        for arm in (1, 4, 6, 10):
            tallies.add(arm, 1, means[arm])
        assumed = Assumptions(arms, 0, "concave", 0.001)
        radius = 0.001 * normal_mixture_radius(1, arm_log_inv_delta(assumed.delta_split(0.05), 4))
        limits = [(mean - radius, mean + radius) if tallies[arm].n else (None, None) for arm, mean in enumerate(means)]
        known = bounds(assumed, tallies, 0.05, range(3, 8))
        for arm in (2, 3, 7, 8):
            lowest, highest = (
                sign * linprog(sign * np.eye(arms)[arm], bends, np.zeros(arms - 2), bounds=limits).fun
                for sign in (1, -1)
            )
            ours = by_arm(known, known.lower)[arm], by_arm(known, known.upper)[arm]
            assert ours[0] <= lowest + 1e-6 and highest <= ours[1] + 1e-6
            matched += ours == pytest.approx((lowest, highest), abs=1e-3)
    assert matched > 30


def test_neighbours_are_pooled():
    search = tb.Search(arms=1000, threshold=0, shape="increasing", budget=10**6, sigma=1)
    for arm in range(400, 464):
        search.tell(arm, 10, 0.5)  # each alone is under two standard errors
    assert search.result().certificate().above[0] <= 463


@CHANCE_WARNINGS
@pytest.mark.parametrize("shape", SHAPES)
def test_a_certificate_covers_and_a_false_sigma_is_caught(shape):
    rng, wrong, bounded, unheeded = np.random.default_rng(1), dict.fromkeys([0.5, None, 0.02], 0), 0, 0
    for seed in range(60):
        means, threshold = random_problem(rng, shape)
        for sigma in wrong:
            settings = {"arms": len(means), "threshold": threshold, "shape": shape, "sigma": sigma, "seed": seed}
            result = tb.classify(gaussian(means, seed=seed), budget=300, **settings)
            sure = result.certificate(0.05)
            assert sure.approximate == (sigma is None)
            wrong[sigma] += is_wrong(result, sure, means, threshold)
            bounded += sigma == 0.5 and sure.regret < 0.5
            if sigma == 0.02:
                unheeding = tb.Result._of(result._known()._replace(warnings=()))
                unheeded += is_wrong(result, unheeding.certificate(0.05), means, threshold)
    assert max(wrong.values()) <= 3 < unheeded and bounded > 30


@CHANCE_WARNINGS
@pytest.mark.parametrize("sigma", [0.5, None])
@pytest.mark.parametrize("shape", SHAPES)
def test_it_stops_when_the_certificate_keeps_the_promise(shape, sigma):
    rng, broken = np.random.default_rng(2), 0
    for seed in range(40):
        means, threshold = random_problem(rng, shape)
        settings = {"arms": len(means), "threshold": threshold, "shape": shape, "sigma": sigma}
        result = tb.classify(gaussian(means, seed=seed), epsilon=0.08, delta=0.05, **settings)
        assert result.certificate().regret <= 0.08
        broken += regret_of(result.above, means, threshold) > 0.08
    assert broken <= 2


@CHANCE_WARNINGS
@pytest.mark.parametrize("noise", ["rare coins", "noisier above", "waiting times"])
def test_stopping_when_sure_covers_awkward_noise_that_it_has_to_learn(noise):
    rng, wrong = np.random.default_rng(3), 0
    draw = {
        "rare coins": lambda mean, n: rng.binomial(n, mean) / n,
        "noisier above": lambda mean, n: rng.normal(mean, (0.00004 if mean < 0.002 else 0.004) / n**0.5),
        "waiting times": lambda mean, n: rng.gamma(n, mean) / n,
    }[noise]
    for _ in range(150):
        means = np.sort(rng.uniform(0, 0.004, 30))
        result = tb.classify(draw, arms=means, threshold=0.002, shape="increasing", epsilon=0.001, delta=0.05)
        sure, regret = result.certificate(), np.abs(means - 0.002)[result.mask != (means >= 0.002)].max(initial=0)
        wrong += min(sure.above, default=1) < 0.002 or max(sure.below, default=0) >= 0.002 or regret > sure.regret
    assert wrong <= 0.05 * 150


@pytest.mark.parametrize("shape", ["increasing", "concave"])
def test_it_is_sure_of_more_arms_than_a_float_can_count(shape):
    arms, rng = 2**2048, np.random.default_rng(0)

    def mean(arm):
        return min(arm, 2**2000) / 2**2000

    result = tb.classify(
        lambda arm, n: mean(arm) + 0.1 * rng.standard_normal() / n**0.5,
        **{"arms": arms, "threshold": 0.5, "shape": shape, "sigma": 0.1, "epsilon": 0.05, "delta": 0.05},
    )
    sure = result.certificate()
    assert abs(mean(result.above.start) - 0.5) <= sure.regret <= 0.05 and result.above.stop == arms
    assert 2**2040 in result.above and 0 not in sure.above and "at or above 0.5" in str(result)
    assert shape == "increasing" or len({sample.arm for sample in result.samples}) < 48


def test_both_sides_of_a_peak_are_surely_below():
    means = [0, 0, 0, 1, 1, 0, 0]
    sure = tb.classify(noiseless(means), arms=7, threshold=0.5, shape="unimodal", sigma=0.01, budget=200).certificate()
    assert sure.above == range(3, 5) and sure.below == (0, 1, 2, 5, 6) and sure.regret == 0
    assert (len(sure.below), sure.below[3], sure.below[-1], 3 in sure.below) == (5, 5, 6, False)
    assert str(sure).endswith("4 are surely above, and arms 0 to 2, 5 and 6 are surely below. Every label is right.")


def test_after_a_warning_nothing_is_sure():
    search = tb.Search(arms=5, threshold=0.5, shape="increasing", budget=1000, sigma=0.1)
    search.tell(1, 100, 1.0)
    search.tell(3, 100, 0.0)
    with pytest.warns(tb.AssumptionWarning):
        sure = search.result().certificate()
    assert (list(sure.above), list(sure.below), sure.regret) == ([], [], math.inf)
    assert sure.warnings and str(sure).startswith("Nothing is sure")


@pytest.mark.parametrize("delta", [0, 1, -0.1, math.nan, "0.05"])
def test_delta_must_be_a_chance(delta):
    with pytest.raises(ValueError, match="delta"):
        tb.classify(noiseless([0, 1]), arms=2, threshold=0.5, algorithm="uniform", budget=2).certificate(delta)
