"""What the recommended algorithms promise beyond the others: they learn the noise, and hold up on known weak spots."""

import numpy as np
import pytest
from helpers import gaussian, noiseless, random_problem

from thresholding_bandits.algorithms.catalogue import ALGORITHMS, MEASURABLE
from thresholding_bandits.base import UNKNOWN_SIGMA
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.problems.noise import BERNOULLI, GAUSSIAN
from thresholding_bandits.problems.profile import Profile, through
from thresholding_bandits.problems.shapes import SHAPES

every_shape = pytest.mark.parametrize("shape", SHAPES)


def labels(shape, pull, arms, budget, threshold, seed=0):
    above = ALGORITHMS[f"best-{shape}"].run(pull, arms, budget, threshold, UNKNOWN_SIGMA, np.random.default_rng(seed))
    return list(above) if isinstance(above, range) else np.flatnonzero(above).tolist()


def regrets(shape, profile, arms, budget, threshold=0.0, noise=GAUSSIAN, told=1.0, runs=4000):
    simulation = SimulationParams(arms, budget, threshold, 0.0, noise, 1.0, told)
    return runner.regrets(ALGORITHMS[f"best-{shape}"], simulation, [profile], [1.0], np.random.default_rng(0), runs)


@every_shape
def test_a_change_of_units_changes_no_label(shape):
    rng = np.random.default_rng(0)
    for seed in range(25):
        means, threshold = random_problem(rng, shape)
        answers = []
        for scale, shift in ((1, 0), (2.0**-40, 0), (1e6, -3e7)):
            sample = gaussian(means, seed=seed)
            pull = lambda arm, n: scale * sample(arm, n) + shift  # noqa: B023, E731
            answers.append(labels(shape, pull, len(means), 300, scale * threshold + shift, seed))
        assert answers[0] == answers[1] == answers[2]


@every_shape
def test_without_noise_every_label_is_right_and_an_arm_at_the_threshold_is_above(shape):
    rng = np.random.default_rng(1)
    for seed in range(150):
        means, threshold = random_problem(rng, shape)
        right = [arm for arm, mean in enumerate(means) if mean >= threshold]
        assert labels(shape, noiseless(means), len(means), 400, threshold, seed) == right, (means, threshold)


@every_shape
def test_the_budget_is_never_exceeded_while_learning(shape):
    rng = np.random.default_rng(2)
    for seed in range(100):
        (means, threshold), asked = random_problem(rng, shape), []
        budget = int(ALGORITHMS[f"best-{shape}"].least_budget(len(means), UNKNOWN_SIGMA) * rng.choice([1, 1.1, 2.5, 9]))
        pull = lambda arm, n: asked.append(n) or rng.binomial(n, means[arm]) / n  # noqa: B023, E731
        labels(shape, pull, len(means), budget, threshold, seed)
        assert min(asked) >= 1 and sum(asked) <= budget


@every_shape
@pytest.mark.parametrize("flipped", [False, True])
def test_coins_near_zero_or_one_are_told_apart(shape, flipped):
    rising = np.linspace(0, 0.02, 21)
    means = 1 - rising[::-1] if flipped else rising
    means = means[::-1] if shape == "decreasing" else means
    profile = Profile((), means, -1 if shape == "any" else int(means.argmax()))
    learnt = regrets(shape, profile, 21, 20_000, 0.9945 if flipped else 0.0055, BERNOULLI, UNKNOWN_SIGMA, runs=600)
    assert learnt.mean() < 0.0015  # the arms are 0.001 apart


@every_shape
def test_far_arms_may_be_far_noisier_than_near_ones(shape):
    means = np.linspace(-1, 1, 40)[:: -1 if shape == "decreasing" else 1]
    spreads, rng = 0.02 + 2 * np.maximum(means, 0) ** 2, np.random.default_rng(3)
    pull = lambda arm, n: rng.normal(means[arm], spreads[arm] / n**0.5)  # noqa: E731
    right = np.flatnonzero(means >= 0).tolist()
    assert np.mean([labels(shape, pull, 40, 3000, 0.0, seed) == right for seed in range(40)]) >= 0.9


@pytest.mark.parametrize(("means", "other_end"), [([1] * 30 + [0] * 70, 0), ([1] * 70 + [0] * 30, 99)])
def test_a_search_that_runs_to_one_end_looks_at_the_other(means, other_end):
    asked = []
    labels("increasing", lambda arm, n: asked.append(arm) or means[arm], 100, 2000, 0.5)
    assert asked.count(other_end) >= 2


@pytest.mark.parametrize(
    ("shape", "arms", "knots", "released"),
    [
        ("concave", 16, [(0, -16), (11, 6), (15, -30)], 3.88),
        ("unimodal", 16, [(14, 1.73), (15, 6.35)], 3.40),
        ("unimodal", 256, [(0, 18.9), (1, 2.34)], 12.4),
    ],
)
def test_a_hidden_peak_costs_less_than_it_did_in_the_first_release(shape, arms, knots, released):
    profile = through(arms, [(arm, level / 1000) for arm, level in knots])
    assert 1000 * regrets(shape, profile, arms, 10**6).mean() < 0.9 * released


def test_a_far_steeper_cliff_costs_the_concave_algorithm_no_more():
    def scaled_regret(depth):
        cliff = through(2**20, [(0, -depth / 10**4), (2**19 - 1, 7.8e-4), (2**20 - 1, -0.026)])
        return 10**4 * regrets("concave", cliff, 2**20, 10**8).mean()

    assert scaled_regret(80_000) < 1.2 * scaled_regret(800)


def share_labelled_above(name, level):
    simulation, flat = SimulationParams(1024, 10**6, 0.0, 0.0, GAUSSIAN, 1.0, 1.0), through(1024, [(0, level)])
    return (
        np.mean(
            [
                len(above)
                for above in runner.answers(MEASURABLE[name], simulation, [flat] * 500, 1.0, np.random.default_rng(0))
            ]
        )
        / 1024
    )


def test_only_the_lenient_strategy_labels_above_a_shelf_that_is_known_to_be_below():
    """Four standard errors below: that costs little beside the worst case, and might catch a hidden peak."""
    assert share_labelled_above("best-unimodal", -0.004) < 0.1
    assert share_labelled_above("best-concave", -0.004) < 0.1
    assert share_labelled_above("lenient-unimodal", -0.004) > 0.5


@pytest.mark.parametrize(("budget", "top", "released"), [(10**4, 0.06, 5.26), (10**8, 0.0006, 4.83)])
def test_two_cliffs_on_very_many_arms_cost_less_than_they_did(budget, top, released):
    arms = 2**256
    cliffs = through(arms, [(0, -8), (3 * 2**127, top), (arms - 5 * 2**126, top), (arms - 1, -8)])
    assert budget**0.5 * regrets("concave", cliffs, arms, budget, runs=120).mean() < 0.9 * released


@pytest.mark.parametrize("height", [100, 3000])
def test_a_tall_mesa_whose_ends_are_just_below_costs_no_more_than_a_low_one(height):
    """A rare cut far up the slope once lost a share of the whole height."""
    arms = 2**60
    knots = [(0, -4), (2**54, height), (arms - 2**53, height), (arms - 1, -4)]
    mesa = through(arms, [(arm, level / 10**4) for arm, level in knots])
    assert 10**4 * regrets("concave", mesa, arms, 10**8, runs=8000).mean() < 4


def test_one_lucky_glance_does_not_label_a_shelf_that_is_far_below():
    shelf = through(2**60, [(0, -18 / 10**4)])
    assert 10**4 * regrets("concave", shelf, 2**60, 10**8).mean() < 1


@pytest.mark.parametrize("bits", [30, 62, 1100])
def test_the_concave_algorithm_takes_any_number_of_arms(bits):
    arms, rng = 2**bits, np.random.default_rng(0)

    def mean(arm):
        return min(arm / (arms >> 9), (arms - arm) / (arms >> 2), 2) - 1 if arm < arms >> 8 or arm > arms >> 1 else 1

    above = ALGORITHMS["best-concave"].run(lambda arm, n: rng.normal(mean(arm), n**-0.5), arms, 10**6, 0, 1.0, rng)
    assert max(abs(mean(above.start)), abs(mean(above.stop))) < 0.05
