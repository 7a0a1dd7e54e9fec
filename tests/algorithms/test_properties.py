"""Every algorithm, on seeded random small problems of its shape."""

import re

import numpy as np
import pytest
from helpers import gaussian, noiseless, random_problem

import thresholding_bandits as tb
from thresholding_bandits.algorithms.catalogue import ALGORITHMS
from thresholding_bandits.engine import runner
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.problems.families import BY_SHAPE

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=list(ALGORITHMS))


@every_algorithm
@pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")  # so many runs meet a false alarm
def test_the_budget_is_never_exceeded(algorithm):
    rng = np.random.default_rng(1)
    for seed in range(60):
        means, threshold = random_problem(rng, algorithm.shape)
        budget = int(algorithm.least_budget(len(means), 0.5) * rng.choice([1, 1, 1.1, 2.5, 9]))
        asked = []

        def pull(arm, n, asked=asked, sample=gaussian(means, seed=seed), arms=len(means)):  # noqa: B008
            assert type(arm) is type(n) is int and 0 <= arm < arms and n >= 1
            asked.append(n)
            return sample(arm, n)

        result = tb.classify(
            pull, arms=len(means), budget=budget, threshold=threshold, algorithm=algorithm.name, seed=seed
        )
        assert 0 < result.pulls == sum(asked) <= budget
        assert set(result.above) <= set(range(len(means)))
        assert isinstance(result.above, tuple if algorithm.shape == "any" else range)


# Hedge answers from a random round, so only its mean regret vanishes: see test_hedge.py and test_ceilings.py.
@pytest.mark.parametrize(
    "algorithm", [each for each in ALGORITHMS.values() if "hedge" not in each.name], ids=lambda each: each.name
)
def test_regret_vanishes_as_the_budget_grows(algorithm):
    rng = np.random.default_rng(2)
    # Those that pull singly can't be given a huge budget, so they get little noise instead.
    budget, sigma = (20_000, 0.002) if algorithm.pulls_singly else (10**15, 0.5)
    for seed in range(400):
        means, threshold = random_problem(rng, algorithm.shape)
        settings = {"threshold": threshold, "budget": budget, "noise": "gaussian", "sigma": sigma}
        regrets = tb.simulate(algorithm.name, means, runs=3, seed=seed, **settings)
        # MOSS recommends in proportion to its pulls, so UTB takes a bad arm for the peak about 4K times in T.
        worst = np.median(regrets) if algorithm.name == "utb" else regrets.max()
        assert worst < 0.005, (means, threshold)


@every_algorithm
@pytest.mark.parametrize("noise", range(3))
def test_compiled_and_uncompiled_runs_agree(algorithm, noise):
    arms = 37 if algorithm.stores_arms else 2**62 if algorithm.name in ("mtb", "ctb", "bisection") else 2**20
    simulation = SimulationParams(arms, 10**9 if algorithm.name == "ctb" else 5000, 0.5, 0.5, noise, 0.5, 0.5)
    rng = np.random.default_rng(3)
    problems = [draw(rng, arms) for draw in BY_SHAPE[algorithm.shape].values()]
    compiled, plain = (
        runner.regrets(algorithm, simulation, problems, [0.01, 0.2], np.random.default_rng(4), compiled=flag)
        for flag in (True, False)
    )
    assert compiled.any()
    np.testing.assert_allclose(compiled, plain, atol=1e-12)


@every_algorithm
def test_the_error_names_the_smallest_budget_that_works(algorithm):
    settings = {"arms": 50, "threshold": 0.5, "algorithm": algorithm.name}
    with pytest.raises(ValueError, match="budget is too small") as error:
        tb.classify(noiseless([0.9] * 50), budget=1, **settings)
    least = int(re.findall(r"\d+", str(error.value))[-1])
    assert tb.classify(noiseless([0.9] * 50), budget=least, **settings).pulls > 0
    with pytest.raises(ValueError, match=str(least)):
        tb.classify(noiseless([0.9] * 50), budget=least - 1, **settings)


@pytest.mark.parametrize("name", ["mtb", "ctb", "bisection"])
def test_arms_may_outnumber_any_float(name):
    arms = 2**2048
    crossing = arms // 3
    pull = lambda arm, n: min(1.0, arm / crossing / 2)  # noqa: E731
    above = tb.classify(pull, arms=arms, budget=10**15, threshold=0.5, algorithm=name, seed=0).above
    assert above.stop == arms
    assert above.start / crossing == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("shape", ["increasing", "concave"])
def test_recommended_algorithms_ask_for_few_batches(shape):
    batches = []

    def pull(arm, n):
        batches.append(n)
        return arm / 2**70

    above = tb.classify(pull, arms=2**70, budget=10**9, threshold=0.25, shape=shape).above
    assert above.start / 2**70 == pytest.approx(0.25, abs=1e-3)
    assert len(batches) < 1000
