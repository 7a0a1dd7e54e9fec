"""Each lemma behind the ceilings (docs/proofs/), on random problems and on three laws of noise."""

import itertools
import math
import re

import numpy as np
import pytest

import thresholding_bandits as tb
from thresholding_bandits.algorithms.catalogue import ALGORITHMS, Algorithm
from thresholding_bandits.algorithms.proven import sides, zoom_hedge
from thresholding_bandits.algorithms.proven.index import nearly_best
from thresholding_bandits.base import rightwards
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.jit import jitable
from thresholding_bandits.problems.noise import NOISES, batch_mean
from thresholding_bandits.problems.profile import Profile
from thresholding_bandits.theory import ceilings
from thresholding_bandits.theory.floors import floor

PROVEN = ("side-hedge", "index-hedge", "zoom-hedge")
every_noise = pytest.mark.parametrize("noise", ["gaussian", "bernoulli", "skewed"])
SIGMA = THRESHOLD = 0.5  # so that coins are in the class


def random_gaps(rng, shape, arms):
    """From 0 at the peak down to −1, with shelves and jumps of very different sizes."""
    steps = rng.random(arms - 1) ** rng.choice([1, 30, 1000]) + 1e-12
    peak = arms - 1 if shape == "increasing" else rng.integers(arms)
    slopes = np.where(np.arange(arms - 1) < peak, steps, -steps)
    gaps = np.append(0, np.cumsum(np.sort(slopes)[::-1] if shape == "concave" else slopes))
    return (gaps - gaps.max()) / np.ptp(gaps)


def sampler(means, noise, rng):
    return lambda arm, n: batch_mean(NOISES.index(noise), means[arm], SIGMA, n, rng)


def compiled(run):
    """The lemma's part alone, as a kernel whose answers can be read."""
    algorithm = Algorithm(run.__name__, "unimodal", jitable(run), None)

    def answers(means, budget, noise, runs):
        simulation = SimulationParams(len(means), budget, THRESHOLD, 0.0, NOISES.index(noise), SIGMA, SIGMA)
        problems = [Profile((), means, int(means.argmax()))] * runs
        return runner.answers(algorithm, simulation, problems, 1.0, np.random.default_rng(0))

    return answers


@compiled
def anchors(pull, arms, budget, threshold, sigma, rng):
    anchor = nearly_best(pull, np.arange(arms), budget, threshold, sigma, rng)
    return range(anchor, anchor + 1)


@compiled
def around_the_middle(pull, arms, budget, threshold, sigma, rng):
    side = sides.side_for(arms, budget // 2, 0)
    return sides.interval_around(pull, arms, arms // 2, side, threshold, sigma, rng)


def loss(above, means):
    inside = np.isin(np.arange(len(means)), above)
    return np.where(inside, THRESHOLD - means, means - THRESHOLD).max(initial=0)


@every_noise
@pytest.mark.parametrize("arms", [2, 16, 64])
def test_index_falls_short_by_less_than_its_bound_and_of_the_same_order(arms, noise):
    rng, budget = np.random.default_rng(0), 300 * arms
    bound, shares = SIGMA * ceilings.index_shortfall(arms, budget), []
    for depth in (0.5, 1, 2, 4, 8):
        for gaps in (rng.permutation(random_gaps(rng, "unimodal", arms)), -np.sign(np.arange(arms))):
            means = 0.7 + depth * bound * gaps
            shares.append(np.mean([0.7 - means[each.start] for each in anchors(means, budget, noise, 150)]) / bound)
    assert 0.2 < max(shares) < 1


def test_index_pulls_the_arm_that_the_proof_says():
    rng, seen = np.random.default_rng(0), []

    def pull(arm, n):
        seen.append((arm, rng.normal(arm / 50, 2)))
        return seen[-1][1]

    answer = nearly_best(pull, [10, 20, 30], 603, 5.0, 2.0, rng)
    assert len(seen) > 100
    for time, pulled in enumerate([*(arm for arm, _ in seen[3:]), answer], 3):
        samples = {arm: [sample for each, sample in seen[:time] if each == arm] for arm in (10, 20, 30)}
        assert pulled == max(samples, key=lambda arm: (sum(samples[arm]) + 2 * 10) / len(samples[arm]))


@every_noise
def test_sides_loses_the_anchors_shortfall_and_little_more(noise):
    rng, arms, budget = np.random.default_rng(1), 15, 40_000
    side, shares = sides.side_for(arms, budget // 2, 0), []
    spike = np.append(1.0, np.zeros(arms - 1))
    problems = [height * spike - 0.02 for height in (0.05, 0.45)]
    problems += [depth * (random_gaps(rng, "unimodal", arms) + rng.random()) for depth in np.geomspace(0.01, 0.4, 8)]
    for gaps in problems:
        means, shortfall = THRESHOLD + gaps, gaps.max() - gaps[arms // 2]
        mean = np.mean([loss(above, means) for above in around_the_middle(means, budget, noise, 25)])
        shares.append(mean / (SIGMA * ceilings.sides_regret(side, shortfall / SIGMA)))
    assert 0.6 < max(shares) < 1


def test_the_arms_that_hedge_skips_cost_no_more_than_the_proof_allows():
    rng, slack = np.random.default_rng(2), []
    for fineness, arms in itertools.product((1, 2, 7), (9, 60, 400)):
        listed = sides.spaced_arms(rightwards(0, arms), 0, arms, fineness)
        assert math.log(len(listed) + 1) <= sides.log_most_cuts(arms, fineness) <= math.log(1.5 * len(listed) + 3)
        for gaps in [np.linspace(-1, 0, arms), *(random_gaps(rng, "concave", arms) for _ in range(30))]:
            for arm, following in itertools.pairwise([*listed, arms]):
                allowed = gaps[arm] + max(0, gaps[arm] - gaps[0]) / fineness
                slack += [allowed - each for each in gaps[arm + 1 : following]]
    assert abs(min(slack)) < 1e-12


@every_noise
def test_zoom_keeps_a_nearly_best_arm(noise):
    rng, batch, shares = np.random.default_rng(3), 10**6, []
    unit = SIGMA / math.sqrt(batch)
    for arms, depth in itertools.product((30, 700, 50_000), (3, 10, 30, 100, 1900)):
        tent = -abs(np.arange(arms) / arms - rng.random())
        for gaps in (tent - tent.max(), random_gaps(rng, "concave", arms)):
            means = 0.99 + depth * unit * gaps
            kept = [zoom_hedge.zoom(sampler(means, noise, rng), arms, batch, SIGMA, rng) for _ in range(12)]
            assert max(map(len, kept)) <= 26
            shares.append(np.mean([0.99 - means[each].max() for each in kept]) / unit / ceilings.ZOOM_SHORTFALL)
    assert 0.2 < max(shares) < 1


@pytest.mark.parametrize("slope", [1e-60, 1e-30, 1, 1e30])
def test_zoom_does_as_well_on_any_number_of_arms_and_any_slope(slope):
    rng, peak, spent = np.random.default_rng(4), 2**200 // 7, []

    def pull(arm, n):
        spent.append(n)
        return rng.normal(-slope * abs(arm - peak), 1 / math.sqrt(n))

    shortfalls = [
        min(slope * abs(arm - peak) for arm in zoom_hedge.zoom(pull, 2**200, 100, 1.0, rng)) for _ in range(20)
    ]
    assert np.mean(shortfalls) < ceilings.ZOOM_SHORTFALL / 10
    assert sum(spent) / 20 <= 37.5 * 100 + 25 * zoom_hedge.phase_count(2**200)


def test_zooms_three_series_sum_to_its_constant():
    phases = np.arange(1, 300)
    errors, scores = 3 ** ((phases - 1) / 2), np.sqrt(8.5 + 3.5 * phases)
    falls = 48 * math.sqrt(2) * errors * np.exp(-1 - scores**2 / 2) / scores
    depths = 6.0**-phases * errors * (math.sqrt(2) * scores + math.sqrt(2 * math.log(25)))
    parts = (falls.sum(), depths.sum() / 4, depths[5:].sum() / 2)
    assert parts == pytest.approx((0.0244, 0.4509, 0.0025), abs=1e-4) and sum(parts) < ceilings.ZOOM_SHORTFALL


@every_noise
@pytest.mark.parametrize("name", ["uniform", *PROVEN])
def test_an_algorithm_stays_under_its_ceiling_and_is_of_its_order(name, noise):
    rng, arms, budget, shape = np.random.default_rng(5), 16, 30_000, ALGORITHMS[name].shape
    ceiling, shares = SIGMA * ceilings.BOUNDS[name](arms, budget), []
    for depth in np.geomspace(0.01, 0.49, 10):
        gaps = np.ones(arms) if depth < 0.03 else random_gaps(rng, shape, arms) + rng.random()
        settings = {"threshold": THRESHOLD, "budget": budget, "noise": noise, "runs": 40, "seed": 0}
        shares.append(tb.simulate(name, THRESHOLD + depth * gaps, **settings).mean() / ceiling)
    assert 0.02 < max(shares) < 1


def test_only_side_hedge_stays_under_the_bound_when_means_are_far_from_the_threshold():
    means, budget = np.where(np.arange(16) < 3, -1000.0, 1000.0), 10_000
    settings = {"threshold": 0, "budget": budget, "noise": "gaussian", "sigma": 1, "runs": 20_000, "seed": 0}
    ceiling = ceilings.BOUNDS["side-hedge"](16, budget)
    assert tb.simulate("side-hedge", means, **settings).mean() < ceiling
    assert tb.simulate("hedge", means, **settings | {"budget": 1000}).mean() > 3 * ceilings.BOUNDS["side-hedge"](
        16, 1000
    )


@pytest.mark.parametrize("name", PROVEN)
@pytest.mark.parametrize("arms", [1, 2, 25, 1000])
def test_the_smallest_budget_is_named_and_has_a_ceiling(name, arms):
    shape, settings = ALGORITHMS[name].shape, {"arms": arms, "threshold": 0, "algorithm": name}
    with pytest.raises(ValueError, match="the smallest that works") as error:
        tb.classify(lambda arm, n: 0.0, budget=1, **settings)
    least = int(re.findall(r"\d+", str(error.value))[-1])
    assert tb.classify(lambda arm, n: 0.0, budget=least, **settings).pulls <= least
    assert 0 < ceilings.ceilings(shape, arms, least)[name] < math.inf
    assert name not in ceilings.ceilings(shape, arms, least - 1)


@pytest.mark.parametrize("shape", ["any", "increasing", "unimodal", "concave"])
def test_no_ceiling_is_under_a_floor(shape):
    for arms in (3, 16, 2**10, 2**20):
        assert min(ceilings.ceilings(shape, arms, 10**16).values()) * 10**8 > floor(shape, arms).regret


def test_the_coin_of_the_unimodal_limit():
    depth, height = np.meshgrid(np.geomspace(1e-4, 9, 400), np.linspace(0, 3, 301))
    chance = np.minimum(0.5, 1 / (4 * depth))
    shares = (chance * depth + (1 - chance) * height) / (np.exp(depth + height - 1) / 2)
    assert 0.999 < shares.max() <= 1 + 1e-12


def test_one_of_a_few_quantiles_of_the_cuts_is_nearly_as_good_as_their_mean():
    """The step of the concave limit that turns the sum of the two sides' losses into the larger."""
    rng, shares = np.random.default_rng(6), []
    for count in rng.integers(2, 9, 4000):
        gaps = np.sort(rng.choice([-1, 0, 1], 6) * rng.choice([1, rng.random()]))
        losses = np.array([max([0, *gaps[:cut], *-gaps[cut:]]) for cut in range(7)])
        played = np.sort(rng.choice(7, 120, p=rng.dirichlet(np.full(7, 0.4))))
        candidates = played[np.ceil(np.arange(1, count + 1) * 120 / count).astype(int) - 1]
        if mean := losses[played].mean():
            shares.append(losses[candidates].min() * (1 - 1 / count) / mean)
    assert 0.95 < max(shares) <= 1
