"""Hedge against a plain version of itself, and against its proof (docs/proofs/monotone.md)."""

import math

import numpy as np
import pytest

import thresholding_bandits as tb
from thresholding_bandits.algorithms.proven.hedge import even_tree, favour_above, hedge, median_cut
from thresholding_bandits.theory import bounds
from thresholding_bandits.theory.floors import bernoulli_floor


def median_and_chance(weights):
    cut = int(np.searchsorted(np.cumsum(weights), 0.5))
    left, right = weights[:cut].sum(), weights[cut + 1 :].sum()
    return cut, (1 - 2 * right) / (2 - 2 * left - 2 * right)


def gains(arm, sample, arms):
    return np.where(np.arange(arms + 1) <= arm, sample, -sample)


def as_in_the_docs(pull, arms, budget, threshold, sigma, rng):
    weights, rate = np.full(arms + 1, 1 / (arms + 1)), math.sqrt(2 * math.log(arms + 1) / budget) / sigma
    for _ in range(1 + int(rng.random() * budget)):
        cut, chance = median_and_chance(weights)
        arm = cut - (rng.random() < chance)
        if 0 <= arm < arms:
            weights = weights * np.exp(rate * gains(arm, pull(arm, 1) - threshold, arms))
            weights /= weights.sum()
    return range(cut, arms)


@pytest.mark.parametrize("arms", [2, 4, 6, 16, 100])
def test_the_tree_makes_the_pulls_that_the_docs_describe(arms):
    def pulls_and_answer(algorithm, seed):
        rng, pulled = np.random.default_rng(seed), []
        means = np.sort(rng.uniform(0.3, 0.7, arms))

        def pull(arm, n):
            pulled.append((arm, n))
            return means[arm] + rng.uniform(-0.3, 0.3)

        return pulled, algorithm(pull, arms, 200, 0.5, 0.5, rng)

    for seed in range(10):
        assert pulls_and_answer(hedge, seed) == pulls_and_answer(as_in_the_docs, seed)


def test_in_one_round_the_true_cut_outgains_hedge_by_the_regret_of_the_median():
    rng, slack = np.random.default_rng(0), []
    for arms in rng.integers(1, 6, 3000):
        weights, means = rng.dirichlet(np.full(arms + 1, 0.5)), np.sort(rng.uniform(-0.5, 0.5, arms))
        cut, chance = median_and_chance(weights)
        expected = sum(
            share * gains(arm, means[arm], arms)
            for arm, share in ((cut - 1, chance), (cut, 1 - chance))
            if 0 <= arm < arms
        )
        regret = max([0, *means[:cut], *-means[cut:]])
        slack.append(expected[(means < 0).sum()] - weights @ expected - regret)
    assert -1e-12 < min(slack) < 1e-12


@pytest.mark.parametrize(("arms", "budget"), [(3, 2), (3, 30), (16, 1000), (1024, 1000)])
def test_its_regret_is_under_its_bound_and_of_the_same_order(arms, budget):
    bound, places, delta_split = bounds.hedge(math.log2(arms)) / 2 / math.sqrt(budget), np.arange(arms), []
    for gap in np.minimum(0.5, bound * np.array([0.5, 1, 2, 4])):
        for levels in (np.where(places > arms // 3, 1, -1), np.ones(arms), -np.ones(arms), np.linspace(-1, 1, arms)):
            regrets = tb.simulate("hedge", 0.5 + gap * levels, threshold=0.5, budget=budget, runs=400, seed=0)
            delta_split.append(regrets.mean() / bound)
    assert 1 / 3 < max(delta_split) < 1


def test_the_bernoulli_floor_rises_towards_the_bound():
    sizes = [2, 4, 16, 60, 256, 900]
    delta_split = [bernoulli_floor("increasing", 2**bits, 10**6).regret / bounds.hedge(bits) for bits in sizes]
    assert delta_split == sorted(delta_split)
    assert 0.9 < delta_split[-1] < 1


def test_a_wild_sample_can_be_taken_back():
    tree = even_tree(11)
    favour_above(tree, 2, 5000.0)
    assert median_cut(tree)[0] == 1
    favour_above(tree, 2, -5000.0)
    assert median_cut(tree) == pytest.approx((5, 5 / 11, 1 / 11))
