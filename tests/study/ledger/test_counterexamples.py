"""The exact computations agree with the strategies that they describe, and fail where they should."""

import math

import numpy as np
import pytest

from thresholding_bandits.algorithms.paper import utb
from thresholding_bandits.study.ledger import counterexamples, three_arms

RUNS = 200_000
# Of the higher of two values. Noise whose values are 2 apart is 1-sub-Gaussian.
CHANCES = {"constant": 0.0, "coin": 0.5, "rare jumps": 0.05}


def topped_up(noise, rng, smallest_batch, runs):
    """Batch means of a noise with two values 2 apart, plus the normal noise that its estimated variance lacks."""
    chance, pilot = CHANCES[noise], math.isqrt(smallest_batch)
    share = rng.binomial(pilot, chance, runs) / pilot
    lacking = 1 - 4 * share * (1 - share)
    return lambda n: 2 * (rng.binomial(n, chance, runs) / n - chance) + rng.normal(0, np.sqrt(lacking / n))


@pytest.mark.parametrize(
    ("gaps", "noises"),
    [
        ((0.9, 0.9, 0.6), ("constant", "coin", "rare jumps")),
        ((0.9, 0.8, 0.0), ("coin", "coin", "constant")),
        ((2.0, 0.5, 0.4), ("rare jumps", "constant", "constant")),
    ],
)
def test_the_three_arm_strategy_has_its_exact_regret_on_other_arms_too(gaps, noises):
    rng, share = np.random.default_rng(0), 10**8
    first, later = int(three_arms.FIRST * share), int(three_arms.LATER * share)
    assert 3 * first + 2 * later <= 3 * share
    means = np.array(gaps) * [1, -1, 1] / math.sqrt(share)
    arms = [topped_up(noise, rng, later, RUNS) for noise in noises]

    def batch(n):
        return n * (means + np.column_stack([arm(n) for arm in arms]))

    sums = batch(first)
    for _ in range(2):
        sums += batch(later) * (np.arange(3) == np.abs(sums).argmin(axis=1)[:, None])
    regrets = (((sums >= 0) != (means >= 0)) * gaps).max(axis=1)
    problem = np.array([gaps])
    exact = three_arms.regret(problem, three_arms.error_chances(problem))[0]
    assert abs(regrets.mean() - exact) < 4 * regrets.std() / math.sqrt(RUNS)


def test_no_problem_is_above_the_ceiling_and_the_quadrature_has_converged():
    rng = np.random.default_rng(0)
    problems = -np.sort(-np.concatenate([rng.uniform(0, 4, (150, 3)), rng.uniform(0.6, 1.1, (150, 3))]))
    chances = three_arms.error_chances(problems)
    assert np.abs(chances - three_arms.error_chances(problems, 80)).max() < three_arms.QUADRATURE_ERROR / 1000
    reached, ceiling = three_arms.worst_case()
    assert reached - 0.002 < three_arms.regret(problems, chances).max() < ceiling


def sequential_test(noise, gap, arms, delta, runs=5000, epsilon=1e-4):
    """Times in σ²/ε², and labels."""
    batch = round(0.25 / epsilon**2)
    draw = topped_up(noise, np.random.default_rng(0), batch, runs)
    sums, times, going = np.zeros(runs), np.zeros(runs), np.ones(runs, bool)
    while going.any():
        sums += going * 0.25 * (gap + draw(batch) / epsilon)
        times += going * 0.25
        going &= np.abs(sums) + times / 2 < math.log(arms / (2 * delta))
    return times, sums >= 0


@pytest.mark.parametrize("noise", CHANCES)
def test_the_sequential_test_is_fast_and_right_on_other_arms_too(noise):
    longest = counterexamples.longest_test(2**40, 0.01)
    assert 0.9 * longest < sequential_test(noise, 0, 2**40, 0.01)[0].mean() < longest
    assert 0.01 < 1 - sequential_test(noise, 1, 4, 0.2)[1].mean() < 0.2 / 4


@pytest.mark.parametrize(
    "finding",
    [
        lambda: counterexamples.mtb_misses_its_tail(base_tolerances=3),
        lambda: counterexamples.sequential_test_beats_the_bound(bits=10),
        lambda: counterexamples.bad_steps_are_too_likely(jump=2.7),
        lambda: counterexamples.bad_steps_are_too_likely(jump=4),
        lambda: counterexamples.bad_steps_are_rare(nats=math.log(48)),
        lambda: counterexamples.utb_rejects_a_right_answer(utb.end_holds),
        lambda: counterexamples.a_guess_is_pac(delta=0.5),
        lambda: counterexamples.last_arm_is_free(means=(1.0, 0.5, 0.0, 0.0)),
    ],
)
def test_a_computation_that_does_not_work_decides_nothing(finding):
    assert finding().verdict == "inconclusive"
