"""The fast index policies have the law of the textbook ones."""

import numpy as np
import pytest
from helpers import noiseless
from scipy.stats import chi2_contingency

import thresholding_bandits as tb
from thresholding_bandits.algorithms.catalogue import MEASURABLE
from thresholding_bandits.algorithms.paper import moss
from thresholding_bandits.algorithms.parts import falling_level
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.problems.noise import BERNOULLI
from thresholding_bandits.problems.profile import Profile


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


class Table:
    """Arms whose samples are fixed in advance, and may be drawn ahead."""

    def __init__(self, samples):
        self.samples, self.counts, self.credit = samples, np.zeros(len(samples), int), 0

    def __call__(self, arm, n):
        self.counts[arm] += 1
        return self.samples[arm, self.counts[arm] - 1]

    def extend_credit(self, samples):
        self.credit += samples


@pytest.mark.parametrize(("arms", "spread"), [(1, 1), (2, 0), (7, 0.25), (64, 0), (64, 0.25), (64, 30)])
def test_the_falling_level_names_the_arm_that_moss_pulls_and_charges_exactly_its_pulls(arms, spread, monkeypatch):
    monkeypatch.setattr(falling_level, "BLOCK", 16)
    monkeypatch.setattr(falling_level, "STRAGGLERS", 2)
    rng, budget, order = np.random.default_rng(arms), 900, []
    samples = rng.normal(spread * rng.random(arms)[:, None], 1, (arms, 3 * budget))
    textbook_moss(lambda arm, n: order.append(arm[0]) or samples[arm, n], arms, budget, 1.0, rng, 1)
    for moment in (arms, arms + 1, *rng.integers(arms, budget, 15).tolist(), budget - 1):
        table = Table(samples)
        assert moss.arm_pulled_after(table, arms, budget, 0.3, 1.0, rng, moment) == order[moment]
        assert table.counts.sum() - table.credit == moment


def test_the_kernel_recommends_with_the_law_of_moss_when_coins_tie():
    means, budget, runs, rng = np.array([0.1, 0.35, 0.7, 0.5, 0.45]), 60, 40_000, np.random.default_rng(0)
    counts = textbook_moss(lambda arm, n: rng.random(runs) < means[arm], 5, budget, 0.5, rng, runs)
    simulation = SimulationParams(5, 4 * budget, 0.5, 0.0, BERNOULLI, 0.5, 0.5)
    answers = runner.answers(MEASURABLE["moss-stage"], simulation, [Profile((), means, 2)] * runs, 1.0, rng)
    ours = np.bincount([answer.start for answer in answers])
    assert chi2_contingency([rng.multinomial(1, counts / budget).sum(axis=0), ours]).pvalue > 0.001
    timid = textbook_moss(lambda arm, n: rng.random(runs) < means[arm], 5, budget, 0.4, rng, runs)
    assert chi2_contingency([rng.multinomial(1, timid / budget).sum(axis=0), ours]).pvalue < 1e-4  # the test has power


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
