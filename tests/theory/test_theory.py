import itertools
import math
from functools import partial

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import binom, norm

from thresholding_bandits.algorithms.catalogue import ALGORITHMS
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.problems.families import FAMILIES, HARD_FAMILY
from thresholding_bandits.problems.noise import NOISES
from thresholding_bandits.problems.profile import Profile
from thresholding_bandits.problems.shapes import has_shape
from thresholding_bandits.problems.stress import decoys
from thresholding_bandits.theory import bounds, exact, mixture, ramps
from thresholding_bandits.theory.floors import (
    bernoulli_floor,
    floor,
    floors_by_family,
    highest_floor,
    stopping_time_floor,
)
from thresholding_bandits.theory.laws import Bernoulli, Gaussian, kl


def mean_and_error(name, family, arms, budget, gap, runs, noise="gaussian"):
    rng, sigma = np.random.default_rng(0), 1.0 if noise == "gaussian" else 0.5
    draw = FAMILIES.get(family, family)
    members = [draw(rng, arms) for _ in range(runs)]
    simulation = SimulationParams(arms, budget, 0.5, 0.5, NOISES.index(noise), sigma, sigma)
    regrets = runner.regrets(ALGORITHMS[name], simulation, members, [gap], rng)
    return regrets.mean(), regrets.std() / math.sqrt(runs)


def one_of(problems, prior=None):
    def draw(rng, arms):
        levels = problems[rng.choice(len(problems), p=prior)]
        return Profile(range(arms), levels, int(levels.argmax()))

    return draw


def signs_with_shape(shape, arms):
    return np.array(
        [signs for signs in itertools.product([-1.0, 1.0], repeat=arms) if has_shape(np.array(signs), shape)]
    )


def intervals(arms):
    places, ends = np.arange(arms), itertools.combinations(range(arms + 1), 2)
    return np.array([(start <= places) & (places < stop) for start, stop in [*ends, (0, 0)]])


def losses_of(answers, problems):
    return np.array([np.maximum(np.where(answers, -levels, levels).max(axis=1), 0) for levels in problems])


def many_scales(arms, points):
    """The prior of docs/proofs/floors.md on an even grid, and the weight of a grid point on one side."""
    most = (arms - 2) / 2
    step = (math.log1p(most / ramps.OFFSET) + ramps.NO_RAMP) / points
    crossings = ramps.OFFSET * np.expm1((np.arange(points) + 0.5) * step - ramps.NO_RAMP)
    pairs = np.array(list(itertools.product(crossings, repeat=2)))
    kept = pairs[pairs.clip(0).sum(axis=1) <= most][:, :, None]
    sides = np.where(kept > 0, np.minimum(1, np.arange(arms) / kept - 1), 1)
    return np.minimum(sides[:, 0], sides[:, 1, ::-1]), step


def prior_of(family, arms, gap):
    if family == "weighted-ramps":
        problems = ramps.ramp_pairs(arms)
        return one_of(problems, ramps.weighted_floor(ramps.interval_losses(problems), gap)[1])
    if family == "mixture":
        return partial(decoys, share=1 - mixture.best_prior(arms)[0], level=0.0)
    if family == "two-scales":
        return one_of(many_scales(arms, 40)[0])
    if family == "ends":
        return one_of(np.pad(signs_with_shape("concave", 3), ((0, 0), (0, arms - 3)))[:, [0, *[1] * (arms - 2), 2]])
    return one_of(2.0 * intervals(arms) - 1) if family == "intervals" else family


@pytest.mark.parametrize("noise", ["gaussian", "bernoulli"])
@pytest.mark.parametrize("shape", HARD_FAMILY)
@pytest.mark.parametrize("arms", [4, 32])
def test_no_algorithm_beats_a_floor_on_its_family(shape, arms, noise):
    budget = 2048
    law, unit = (Gaussian(), budget**-0.5) if noise == "gaussian" else (Bernoulli(budget), budget**-0.5 / 2)
    for family, (gap, least) in floors_by_family(shape, arms, law).items():
        prior = prior_of(family, arms, gap)
        for name in ("uniform", f"best-{shape}"):
            mean, error = mean_and_error(name, prior, arms, budget, gap * unit, 1500, noise)
            assert mean + 3.5 * error >= least * unit, (name, family)


@pytest.mark.parametrize(
    ("name", "shape", "arms"), [("best-increasing", "increasing", 1024), ("smallest-sum", "any", 16)]
)
def test_a_floor_is_nearly_reached_so_that_test_has_teeth(name, shape, arms):
    gap, least = (value / 50 for value in floor(shape, arms))
    mean, error = mean_and_error(name, HARD_FAMILY[shape], arms, 2500, gap, 3000)
    assert least - 3.5 * error < mean < 1.2 * least


@pytest.mark.parametrize("arms", [3, 8])
def test_pulling_the_likeliest_arm_attains_the_single_peak_floor(arms):
    rng, runs, budget = np.random.default_rng(0), 20_000, 100 * arms
    gap, least = floors_by_family("unimodal", arms, Gaussian())["single-peak"]
    evidence, step = rng.normal(0, 1e-9, (runs, arms)), 2 * gap / math.sqrt(budget)
    for _ in range(budget):
        pulled = evidence.argmax(axis=1)
        evidence[np.arange(runs), pulled] += rng.normal(np.where(pulled == 0, step, -step) / 2)
    missed = np.mean(evidence.argmax(axis=1) != 0)
    assert -0.01 < missed - least / gap < 0.03


@pytest.mark.parametrize("time", [0.5, 6])
def test_the_single_peak_proof_differentiates_and_integrates_rightly(time):
    def below(time, m):
        return ndtr((m - time / 2) / time**0.5) - math.exp(m) * ndtr(-(m + time / 2) / time**0.5)

    def h(time, m):
        return quad(lambda x: below(time, x), 0, m)[0] - below(time, m)

    def slope(m, step=1e-3):
        return (h(time, m + step) - h(time, m - step)) / (2 * step)

    for m in (0.3, 2):
        bend = (slope(m + 1e-3) - slope(m - 1e-3)) / 2e-3
        assert bend == pytest.approx(2 * m * norm.pdf((m - time / 2) / time**0.5) / time**1.5, abs=1e-4)
        assert (h(time + 1e-3, m) - h(time - 1e-3, m)) / 1e-3 == pytest.approx(bend - slope(m) + slope(0), abs=1e-4)
    start = quad(lambda y: math.exp(y) * h(time, -5 * y), -20, 0, epsabs=1e-5)[0]
    assert start / 5 == pytest.approx(Gaussian().peak_missed(time**0.5 / 2, 5), abs=1e-4)


@pytest.mark.parametrize("arms", [3, 4, 7])
def test_the_lemma_counts_the_problems_of_each_shape(arms):
    for shape, family in (("increasing", "step"), ("concave", "ends"), ("unimodal", "intervals")):
        gap, least = floors_by_family(shape, arms, Gaussian())[family]
        assert least == pytest.approx(gap * norm.cdf(norm.isf(1 / len(signs_with_shape(shape, arms))) - gap))


@pytest.mark.parametrize("arms", [3, 5, 9])
def test_no_answer_beats_an_interval_and_their_losses_are_listed_rightly(arms):
    problems = ramps.ramp_pairs(arms)
    listed = ramps.interval_losses(problems)
    np.testing.assert_array_equal(listed, losses_of(intervals(arms), problems))
    for losses in losses_of(np.array(list(itertools.product([False, True], repeat=arms))), problems).T:
        assert (listed <= losses[:, None]).all(axis=0).any()


@pytest.mark.parametrize("arms", [3, 4, 16, 64, 1000])
def test_the_weighted_ramps_are_concave_and_within_a_gap_of_one_problem(arms):
    problems = ramps.ramp_pairs(arms)
    assert all(has_shape(levels, "concave") for levels in problems)
    assert abs(problems - np.pad(np.zeros(arms - 2), 1, constant_values=-ramps.DIP)).max() <= 1 + 1e-12


def test_blocks_of_arms_only_lower_a_loss(monkeypatch):
    monkeypatch.setattr(ramps, "BLOCKS_A_SIDE", 5)
    problems, starts = ramps.ramp_pairs(41), ramps.block_starts(41)
    listed = ramps.interval_losses(problems)
    column = {pair: index for index, pair in enumerate(zip(*np.triu_indices(len(starts))))}
    ends = np.searchsorted(starts, np.transpose(np.triu_indices(41)), side="right") - 1
    assert len(starts) < 15
    assert (listed[:, [*(column[tuple(pair)] for pair in ends), -1]] <= losses_of(intervals(41), problems)).all()


def test_the_weighted_floor_is_the_lemmas_on_steps_and_never_above_what_some_answers_allow():
    gap, least = floor("increasing", 6)
    assert ramps.weighted_floor(1 - np.eye(7), gap)[0] == pytest.approx(least)
    losses = ramps.interval_losses(ramps.ramp_pairs(6))
    bound, prior = ramps.weighted_floor(losses, 1.2)
    within = losses[:, None, :] <= np.linspace(0, 1, 200, endpoint=False)[:, None]
    chances = np.full(losses.shape[1], 1 / losses.shape[1])
    for _ in range(200):  # the law of answers that does best against this prior
        quantiles = norm.isf((within @ chances).clip(1e-12, 1 - 1e-12))
        chances *= np.einsum("j,jt,jta->a", prior, np.exp(1.2 * quantiles), within)
        chances /= chances.sum()
    assert 0.97 < bound / (1.2 * prior @ norm.cdf(quantiles - 1.2).mean(axis=1)) <= 1


@pytest.mark.parametrize("arms", [12, 32])
def test_no_answer_suits_more_of_the_many_scales_than_the_proof_allows(arms):
    problems, step = many_scales(arms, 100)
    assert (problems.max(axis=1) == 1).all()
    assert len(problems) * step**2 >= ramps.total_weight(arms)
    losses, levels = ramps.interval_losses(problems), np.array([0.05, 0.2, 0.35, 0.5, 0.8, 0.95])
    suited = step * np.sqrt([(losses <= level).sum(axis=0).max() for level in levels])
    assert abs((suited - ramps.most_weight(levels)).max()) <= step


def test_the_test_between_coins_is_neyman_and_pearsons():
    heads = np.arange(9, -1, -1)
    sizes, powers = (np.append(0, np.cumsum(binom.pmf(heads, 9, chance))) for chance in (0.5, 0.7))
    asked = np.array([1e-9, 0.001, 0.1, 0.5, 0.77, 1])
    np.testing.assert_allclose(Bernoulli(9).miss(np.log(asked))(1.2), 1 - np.interp(asked, sizes, powers), atol=1e-12)


@pytest.mark.parametrize("shape", HARD_FAMILY)
def test_many_coins_have_the_gaussian_floor_and_few_stay_under_a_half(shape):
    family, coins = highest_floor(shape, 2**16, Bernoulli(10**12))
    assert coins.regret == pytest.approx(floors_by_family(shape, 2**16, Gaussian())[family].regret, rel=0.002)
    assert 0 < bernoulli_floor(shape, 2**16, 4).regret / 2 / math.sqrt(4) < 0.5


@pytest.mark.parametrize("arms", [3, 4, 5, 8, 16, 32, 2**16, 2**60, 2**1000])
def test_a_wider_shape_has_a_floor_at_least_as_high(arms):
    found = {shape: floor(shape, arms).regret for shape in HARD_FAMILY}
    assert found["any"] >= found["unimodal"] >= max(found["increasing"], found["concave"])


@pytest.mark.parametrize("arms", [3, 16, 2**20, 2**900])
@pytest.mark.parametrize("delta", [1e-6, 0.05, 0.4])
def test_a_stopping_time_floor_is_below_a_budget_that_is_pac(arms, delta):
    found = {shape: stopping_time_floor(shape, arms, delta) for shape in HARD_FAMILY}
    assert 0 < found["unimodal"] < found["any"] < arms * norm.isf(max(delta / arms, 1e-300)) ** 2  # Uniform's
    depth = math.ceil(math.log2(arms + 1))
    assert 0 < found["increasing"] < depth * norm.isf(delta / depth) ** 2  # bisection's
    assert 0 < found["concave"] <= 2 * kl(1 - delta, max(2 / (arms * (arms + 1) + 2), 1e-300))  # on all intervals


@pytest.mark.parametrize("name", ["uniform", "bisection"])
@pytest.mark.parametrize("log2_arms", [2, 7])
def test_kernels_match_their_exact_formulas(name, log2_arms):
    gap, regret = exact.worst_case(name, log2_arms, 10**5, 1.0)
    mean, error = mean_and_error(name, HARD_FAMILY[ALGORITHMS[name].shape], 2**log2_arms, 10**5, gap, 20_000)
    assert abs(mean - regret) < 3.5 * error


def test_the_exact_curve_agrees_with_the_plain_formula_and_goes_beyond_it():
    scores = np.linspace(0, 6, 60_000)
    assert exact.worst_case("uniform", 10, 1024, 1.0)[1] == pytest.approx(
        (scores * (1 - norm.cdf(scores) ** 1024)).max()
    )
    assert 1.39 < exact.worst_case("uniform", 1000, 2.0**1000, 1.0)[1] / math.sqrt(1000 * math.log(2)) < math.sqrt(2)


def test_the_steps_that_carry_the_papers_bounds_to_every_number_of_arms():
    scores = np.linspace(0, 20, 2001)
    assert (ndtr(-scores) >= np.exp(-(scores**2)) / 4).all()
    bits = np.geomspace(2 / math.log(2), 1e6, 200)
    assert norm.isf(1 / 4) / 2 > 1 / 3 > bounds.lower("increasing", bits[0])
    assert (np.sqrt((bits - 2) * math.log(2)) / 2 > bounds.lower("increasing", bits)).all()
    assert Gaussian().peak_missed(math.sqrt(12) / 2, 12) / 2 > (1 - 2 / 12) * math.exp(-1 / 2) / 4 > 1 / 8
    assert floors_by_family("unimodal", 3, Gaussian())["intervals"].regret > 1 / 2 > math.sqrt(11) / 8
    assert floors_by_family("concave", 3, Gaussian())["ends"].regret > 0.43 > 3 / 4 * math.sqrt(math.log(12) / 8)
    assert ramps.most_weight(np.array(0.5)) == pytest.approx(math.log(3))
    for arms in (math.floor(math.exp(12)), 2**30, 2**1000):
        assert ramps.total_weight(arms) > 4 * math.log(3) ** 2 * math.log(arms) ** (9 / 8)


def test_proposition_8_holds_from_four_arms_up():
    for arms in range(3, 8):
        assert (floor("any", arms).regret > bounds.lower("any", math.log2(arms))) == (arms > 3)
    for arms in (8, 9, 100, 10**6):
        rate = math.sqrt(arms * math.log(arms))
        right = ndtr(-2) + math.exp(-arms / (1 + math.sqrt(arms) * math.exp(2 * rate / arms)))
        by_hand, computed = rate / 2 * (1 - right), floors_by_family("any", arms, Gaussian())["hypercube"].regret
        assert bounds.lower("any", math.log2(arms)) < by_hand < computed


def best_test_on_a_lattice(share, price, step):
    """The loss of the best test of one coin-like arm, by another method: exactly, on a simple random walk."""
    lean, count = math.tanh(math.sqrt(step)), round(12 / step)
    for tosses in range(count, -1, -1):
        heads = np.arange(tosses + 1)
        up, down = ((1 + side * lean) ** heads * (1 - side * lean) ** (tosses - heads) for side in (1, -1))
        stopping = math.exp(-price * tosses * step) * (1 - share + share / 2 * np.maximum(up, down))
        value = stopping if tosses == count else np.maximum(stopping, (value[1:] + value[:-1]) / 2)  # noqa: F821
    return 1 - value[0]


@pytest.mark.parametrize(("share", "price"), [(1, 0.2), (0.5, 0.02)])
def test_the_one_arm_programme_errs_only_on_the_safe_side(share, price):
    def certified(step, horizon=12, height=9):
        return 1 - (1 - mixture.least_loss(share, price, step, horizon, height)) * math.exp(price * step)

    truth = best_test_on_a_lattice(share, price, 0.002)
    assert 0.985 * truth < certified(0.02) < truth
    assert certified(0.5) < certified(0.1) < certified(0.02)
    assert max(certified(0.1, horizon=1), certified(0.1, height=1)) < certified(0.1)


def test_the_mixture_floor_is_nearly_reached_and_passes_what_equal_gaps_allow():
    gap, least = floor("any", 1024)
    mean, error = mean_and_error("best-any", prior_of("mixture", 1024, gap), 1024, 2**16, gap / 256, 1500)
    assert least - 3.5 * 256 * error < 256 * mean < 1.05 * least
    assert floor("any", 2**14).regret > math.sqrt(2**14 * math.log(2**14) / 2)
