import itertools
import sys

import numpy as np
import pytest
from helpers import ENVIRONMENT, random_problem, regret_of, run
from scipy.stats import ks_2samp

import thresholding_bandits as tb
from thresholding_bandits.algorithms.catalogue import ALGORITHMS
from thresholding_bandits.algorithms.paper.discretisation import intervals
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.problems import holder
from thresholding_bandits.problems.arms import Arms, mean_of
from thresholding_bandits.problems.families import BY_SHAPE, FAMILIES, HAVE_SHAPE
from thresholding_bandits.problems.noise import NOISES, batch_mean
from thresholding_bandits.problems.profile import Profile, levels_of
from thresholding_bandits.problems.regret import regret
from thresholding_bandits.problems.shapes import SHAPES, has_shape
from thresholding_bandits.study.experiments import genomes


def arms_with(profile, size):
    return Arms(size, profile.knots, profile.levels, profile.peak, 0.0, 1.0, 0, 1.0, None, [0])


def check_profile(profile, arms, shape):
    levels = levels_of(profile, arms)
    assert np.abs(levels).max() <= 1
    assert has_shape(levels + 2, shape), profile
    assert profile.peak < 0 or levels[profile.peak] == pytest.approx(levels.max())
    assert [mean_of(arms_with(profile, arms), arm) for arm in range(arms)] == pytest.approx(levels)


@pytest.mark.parametrize("noise", range(3), ids=NOISES)
def test_a_batch_has_the_law_of_single_pulls(noise):
    rng = np.random.default_rng(0)
    singly = [np.mean([batch_mean(noise, 0.3, 0.7, 1, rng) for _ in range(12)]) for _ in range(4000)]
    at_once = [batch_mean(noise, 0.3, 0.7, 12, rng) for _ in range(4000)]
    assert ks_2samp(np.round(singly, 9), np.round(at_once, 9), method="asymp").pvalue > 0.001
    assert np.mean(at_once) == pytest.approx(0.3, abs=0.015)


@pytest.mark.parametrize(("chance", "n"), [(5e-17, 10**15), (1.6e-16, 10**15), (1e-15, 10**15), (2e-8, 10**8)])
def test_a_kernel_draws_rare_heads_at_their_rate(chance, n):
    runs, expected = 40_000, -np.expm1(n * np.log1p(-chance))
    regrets = tb.simulate("uniform", [chance], threshold=0.5 / n, budget=n, runs=runs, seed=0)
    wrong = expected if chance < 0.5 / n else 1 - expected  # one head puts the arm above
    assert (regrets > 0).mean() == pytest.approx(wrong, abs=4 * np.sqrt(wrong / runs))


OTHER_CODE = """
import typing, numba, numba.extending as extending

class Scale(typing.NamedTuple):
    factor: float
    name: int

def scale(self, x, y):
    return self.factor * (x + y)

@extending.overload_method(numba.types.NamedTuple, "__call__")
def typed(self, x, y):
    return scale

@extending.lower_builtin(*[numba.types.NamedTuple] * 2, *[numba.types.Integer] * 2)
def lowered(context, builder, signature, values):
    return context.compile_internal(builder, scale, signature, values)
"""


@pytest.mark.parametrize("order", [1, -1])
def test_other_codes_callable_named_tuples_and_our_arms_live_together(order, tmp_path):
    script = "\n".join([OTHER_CODE, "import thresholding_bandits as tb"][::order]) + (
        "\nprint(numba.njit(lambda each: each(1, 2))(Scale(2.0, 0)))"
        "\nprint(tb.simulate('bisection', [0, 1], threshold=0.5, budget=9).max())"
    )
    env = ENVIRONMENT | {"THRESHOLDING_BANDITS_CACHE": str(tmp_path)}
    assert run(sys.executable, "-c", script, env=env).split() == ["6.0", "0.0"]


def test_the_skewed_law_takes_two_values_two_sigma_apart():
    rng = np.random.default_rng(0)
    assert sorted({round(batch_mean(2, 0.0, 0.5, 1, rng), 9) for _ in range(200)}) == [-0.1, 0.9]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_interval_regret_agrees_with_brute_force(shape):
    rng = np.random.default_rng(0)
    for _ in range(60):
        means, threshold = random_problem(rng, shape)
        arms = arms_with(Profile((), means, -1 if shape == "any" else int(np.argmax(means))), len(means))
        for start, stop in itertools.product(range(len(means) + 1), repeat=2):
            assert regret(arms, range(start, stop), threshold) == regret_of(range(start, stop), means, threshold)


@pytest.mark.parametrize(("shape", "family"), [(shape, name) for shape in SHAPES for name in sorted(HAVE_SHAPE[shape])])
def test_members_have_their_shape(shape, family):
    rng = np.random.default_rng(0)
    for arms in (3, 4, 5, 16, 101):
        for _ in range(15):
            check_profile(FAMILIES[family](rng, arms), arms, shape)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_adversarys_problems_have_their_shape(shape):
    rng = np.random.default_rng(0)
    for arms in (3, 4, 16, 101):
        for _ in range(100):
            check_profile(genomes.decode(rng.random(genomes.GENES), shape, arms, 0.05), arms, shape)


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_shaped_families_hold_no_long_array(shape):
    for draw in BY_SHAPE[shape].values():
        assert len(draw(np.random.default_rng(0), 2**2048).levels) < 25


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("smoothness", [0.5, 1.0])
def test_continuous_instances_are_holder_and_their_regret_is_the_supremum(shape, smoothness):
    rng, gap, bins = np.random.default_rng(0), 0.1, 40
    coarse, fine = np.linspace(0, 1, 301), (np.arange(400_000) + 0.5) / 400_000
    for _ in range(8):
        curve = holder.draw_curve(rng, shape, gap, smoothness)
        means = gap * curve.at(coarse)
        assert (np.abs(means[:, None] - means) <= np.abs(coarse[:, None] - coarse) ** smoothness + 1e-12).all()
        assert has_shape(means + 2, shape)
        assert levels_of(holder.binned(curve, shape, bins), bins) == pytest.approx(
            curve.at((np.arange(bins) + 0.5) / bins)
        )
        for above in (rng.random(bins) < 0.5, curve.at((np.arange(bins) + 0.5) / bins) > 0):
            losses = np.where(above[(fine * bins).astype(int)], -1, 1) * curve.at(fine)
            assert holder.continuum_regret(curve, intervals(above, bins)) == pytest.approx(
                max(0, losses.max()), abs=1e-3
            )


def test_tabulating_few_arms_changes_no_regret(monkeypatch):
    def regrets():
        rng = np.random.default_rng(0)
        members = [draw(rng, 40) for draw in BY_SHAPE["unimodal"].values()]
        return runner.regrets(
            ALGORITHMS["uniform"], SimulationParams(40, 400, 0.5, 0.5, 0, 1.0, 1.0), members, [0.1, 0.4], rng, 3
        )

    tabulated = regrets()
    monkeypatch.setattr(runner, "MAX_TABULATED_IF_STORED", 0)
    assert tabulated.any()
    assert (tabulated == regrets()).all()
