"""What stopping when sure costs, and that `simulate` runs the very searches that `classify` does."""

import numpy as np
import pytest
from helpers import gaussian, regret_of

import thresholding_bandits as tb
from thresholding_bandits.algorithms.sequential.searches import SEARCHES
from thresholding_bandits.problems.profile import levels_of
from thresholding_bandits.stats.assumptions import Assumptions
from thresholding_bandits.study.experiments.costliest import Costs, costliest

pytestmark = [pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")]
SHAPES = ["any", "increasing", "unimodal", "concave"]
RISING = np.linspace(0.3, 0.7, 40)


def worst_cost(shape, arms):
    costs = Costs(Assumptions(arms, 0.0, shape, 1.0, epsilon=0.2), 0.05, "gaussian", 1.0, np.random.default_rng(0))
    problem = costliest(costs, 8, 0.08, 40)
    assert len(levels_of(problem, arms)) == arms
    return costs.problem_regrets([problem], 8, 400)[0]


@pytest.mark.parametrize("arms", [5, 9, 33])
def test_no_shape_costs_more_than_none(arms):
    assert max(worst_cost(shape, arms) for shape in SHAPES[1:]) < worst_cost("any", arms)


@pytest.mark.parametrize("shape", SHAPES)
def test_simulating_until_sure_runs_what_classify_does(shape):
    asked, direct = {"threshold": 0.5, "sigma": 0.5, "epsilon": 0.15, "delta": 0.05}, []
    for seed in range(8):
        direct.append(
            regret_of(tb.classify(gaussian(RISING, seed=seed), arms=40, shape=shape, **asked).above, RISING, 0.5)
        )
        simulated = tb.simulate(f"best-{shape}", RISING, noise="gaussian", runs=1, seed=seed, **asked)
        assert simulated[0] == pytest.approx(direct[-1])
    assert len(set(direct)) > 1


@pytest.mark.parametrize("shape", ["increasing", "any"])
def test_simulating_an_unannounced_stop_runs_what_classify_anytime_does(shape):
    asked, direct = {"threshold": 0.5, "sigma": 0.5}, []
    for seed in range(8):
        rng = np.random.default_rng(seed)
        result = tb.classify_anytime(
            gaussian(RISING, seed=rng), arms=40, shape=shape, seed=rng, stop=lambda pulls: pulls > 3000, **asked
        )
        direct.append(regret_of(result.above, RISING, 0.5))
        simulated = tb.simulate(
            f"best-{shape}", RISING, budget=3000, anytime=True, noise="gaussian", runs=1, seed=seed, **asked
        )
        assert simulated[0] == pytest.approx(direct[-1])
    assert len(set(direct)) > 1


@pytest.mark.parametrize("arms", [10**9, 3**40])
@pytest.mark.parametrize("noise", [0.5, 0.0])
@pytest.mark.parametrize("curve", [lambda x: x, lambda x: float(x > 1 / 3)], ids=["line", "step"])
def test_it_learns_sigma_and_becomes_sure_among_very_many_arms(arms, noise, curve):
    rng, cap = np.random.default_rng(0), 20_000

    def pull(arm, n):
        return curve(arm / arms) + noise * rng.standard_normal() / n**0.5

    result = tb.classify(pull, arms=arms, threshold=0.5, shape="increasing", epsilon=0.1, delta=0.05, budget=cap)
    assert result.pulls < cap / 2
    assert result.certificate().regret <= 0.1
    assert curve(result.above.start / arms) >= 0.4 and curve(result.above.start / arms - 1e-9) <= 0.6


@pytest.mark.parametrize("sigma", [0.1, None])
@pytest.mark.parametrize("threshold", [0.8, 1.2])
def test_the_unimodal_search_takes_few_more_steps_on_ten_times_the_arms(sigma, threshold, monkeypatch):
    """Each step looks at every sampled arm, so steps in proportion to K would take quadratic time."""
    (step, answer), steps = SEARCHES["unimodal"], []
    monkeypatch.setitem(
        SEARCHES, "unimodal", (lambda state, goal, *rest: steps.append(goal.arms) or step(state, goal, *rest), answer)
    )
    for arms in (60, 600):
        pull = gaussian(1 - abs(np.linspace(-1, 1, arms)), 0.1)
        tb.classify(pull, arms=arms, threshold=threshold, shape="unimodal", sigma=sigma, epsilon=0.2, delta=0.05)
    assert steps.count(600) < 4 * steps.count(60)
