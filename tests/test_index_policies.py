"""The fast index policies have the law of the textbook ones."""

import numpy as np
import pytest
from helpers import noiseless
from scipy.stats import chi2_contingency

import thresholding_bandits as tb
from thresholding_bandits.algorithms.paper import moss


def textbook_moss(draw, arms, budget, sigma, rng, runs):
    """Every run at once: all the pulls, ties broken afresh each time. Returns the counts."""
    rows = np.arange(runs)
    totals, counts = np.zeros((runs, arms)), np.zeros((runs, arms), int)
    for moment in range(budget):
        if moment < arms:
            arm = np.full(runs, moment)
        else:
            index = totals / counts + sigma * np.sqrt(4 * np.maximum(0, np.log(budget / (arms * counts))) / counts)
            arm = ((index == index.max(axis=1, keepdims=True)) * rng.random((runs, arms))).argmax(axis=1)
        totals[rows, arm] += draw(arm, counts[rows, arm])
        counts[rows, arm] += 1
    return counts


@pytest.mark.parametrize("arms", [2, 7, 64])
def test_moss_makes_the_textbook_pulls_on_the_same_samples(arms):
    rng, budget = np.random.default_rng(arms), 1500
    samples = rng.normal(rng.random(arms)[:, None] / 4, 1, (arms, budget))
    counts = np.zeros(arms, int)

    def pull(arm, n):
        counts[arm] += 1
        return samples[arm, counts[arm] - 1]

    moss.arm_pulled_after(pull, arms, budget, 0.3, 1.0, rng, budget)
    assert counts.tolist() == textbook_moss(lambda arm, n: samples[arm, n], arms, budget, 1.0, rng, 1)[0].tolist()


def test_stopping_at_a_uniform_moment_keeps_the_law_of_the_recommendation():
    means, budget, runs, rng = np.array([0.3, 0.7, 0.5, 0.5, 0.1]), 40, 6000, np.random.default_rng(0)
    counts = textbook_moss(lambda arm, n: rng.random(runs) < means[arm], 5, budget, 0.5, rng, runs)
    textbook = rng.multinomial(1, counts / budget).sum(axis=0)
    ours = [
        moss.recommend(lambda arm, n: float(rng.random() < means[arm]), 5, budget, 0.5, 0.5, rng) for _ in range(runs)
    ]
    assert chi2_contingency([textbook, np.bincount(ours)]).pvalue > 0.001
    assert chi2_contingency([textbook, [runs / 5] * 5]).pvalue < 1e-9  # the test has power


def test_apt_pulls_the_arm_with_the_least_index():
    rng, totals, counts = np.random.default_rng(0), np.zeros(6), np.zeros(6)

    def pull(arm, n):
        if counts.all():
            assert arm == np.argmin(np.sqrt(counts) * (np.abs(totals / counts - 0.5) + 0.1))
        sample = rng.normal(arm / 5, 0.5)
        totals[arm] += sample
        counts[arm] += n
        return sample

    result = tb.classify(pull, arms=6, budget=500, threshold=0.5, algorithm="apt", precision=0.1)
    assert result == (tuple(np.flatnonzero(totals / counts >= 0.5)), 500)


def test_utb_keeps_its_precision_far_from_zero():
    means = np.full(1024, 1e12 - 0.02)
    means[700] += 0.04
    settings = {"arms": 1024, "budget": 40_000, "threshold": 1e12, "algorithm": "utb", "sigma": 0.001}
    assert sum(tb.classify(noiseless(means), seed=seed, **settings).above == range(700, 701) for seed in range(8)) >= 5
