import math
import sys

import numpy as np
import pytest
from helpers import gaussian, noiseless, run

import thresholding_bandits as tb
from thresholding_bandits.algorithms.anytime import budget_behind_answer
from thresholding_bandits.algorithms.catalogue import ALGORITHMS

RISING = [0.1, 0.2, 0.8, 0.9]
SHAPED = {
    "any": [0.9, 0.1, 0.8, 0.2],
    "increasing": RISING,
    "decreasing": RISING[::-1],
    "unimodal": [0.1, 0.1, 0.9, 0.2],
    "concave": [0.1, 0.8, 0.9, 0.2],
}


@pytest.mark.parametrize("shape", SHAPED)
def test_a_shape_runs_its_recommended_algorithm_on_a_few_hundred_samples(shape):
    means = SHAPED[shape]
    result = tb.classify(gaussian(means), arms=4, budget=400, threshold=0.5, shape=shape, seed=0)
    assert list(result.above) == [arm for arm in range(4) if means[arm] > 0.5]
    assert tb.simulate(f"best-{shape}", means, threshold=0.5, budget=400, seed=0).mean() < 0.005


def test_a_seed_repeats_a_simulation():
    first, again, other = (
        tb.simulate("uniform", [0.48, 0.53], threshold=0.5, budget=100, seed=seed) for seed in (1, 1, 2)
    )
    assert first.shape == (1000,)
    assert (first == again).all() and (first != other).any()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"algorithm": "mbt"}, "Did you mean 'mtb'"),
        ({"means": [0.1, math.nan]}, "NaN"),
        ({"means": [0.1, 1.2]}, r"\[0, 1\]"),
        ({"means": [0.9, 0.1]}, "increasing"),
        ({"algorithm": "dec-mtb"}, "decreasing"),
        ({"algorithm": "utb", "means": [0.9, 0.1, 0.9]}, "unimodal"),
        ({"algorithm": "ctb", "budget": 10**9}, "concave"),
        ({"algorithm": "ctb", "means": [-5, 1], "noise": "gaussian", "budget": 10**9}, "within 1"),
        ({"means": []}, "means"),
        ({"means": [[0.1], [0.2]]}, "means"),
        ({"means": ["0.1"]}, "means"),
        ({"threshold": math.nan}, "threshold"),
        ({"threshold": 10**400}, "threshold"),
        ({"budget": 1000.5}, "budget"),
        ({"budget": math.nan}, "budget"),
        ({"budget": 10**16}, r"10\^15"),
        ({"budget": None}, "budget"),
        ({"algorithm": "utb", "budget": 10**15}, r"10\^10"),
        ({"runs": 0}, "runs"),
        ({"sigma": 0}, "sigma"),
        ({"seed": -1}, "seed"),
        ({"noise": "gausian"}, "Did you mean 'gaussian'"),
        ({"precision": 0.1}, "precision"),
        ({"algorithm": "apt", "precision": -1}, "precision"),
        ({"epsilon": 0.1, "delta": 0.1}, "either budget"),
        ({"budget": None, "epsilon": 0.1, "delta": 1}, "delta"),
        ({"budget": None, "epsilon": 0.1, "delta": 0.1, "algorithm": "utb"}, "uniform, mtb"),
    ],
)
def test_bad_input_names_its_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        tb.simulate(**{"algorithm": "mtb", "means": RISING, "threshold": 0.5, "budget": 1000} | changes)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({}, "one of shape"),
        ({"shape": "any", "algorithm": "uniform"}, "one of shape"),
        ({"shape": "convex"}, "shape"),
        ({"algorithm": "uniform", "arms": 2**60, "budget": 2**62}, r"2\^24"),
        ({"shape": "any", "arms": 0}, "arms"),
        ({"shape": "any", "pull": [0.1]}, "pull"),
    ],
)
def test_classify_refuses_before_it_samples(changes, cause):
    with pytest.raises(ValueError, match=cause):
        tb.classify(**{"pull": lambda arm, n: 1 / 0, "arms": 4, "budget": 1000, "threshold": 0.5} | changes)


@pytest.mark.parametrize("value", [math.nan, math.inf, None, "0.5", [0.5], np.array([0.5]), 1j, np.complex128(1)])
def test_a_sampler_must_return_a_number(value):
    with pytest.raises(ValueError, match=r"pull\(0, 25\) returned"):
        tb.classify(lambda arm, n: value, arms=4, budget=100, threshold=0.5, algorithm="uniform")


@pytest.mark.parametrize("failure", [KeyError("mine"), StopIteration("mine")])
@pytest.mark.parametrize("until", [{"budget": 1000}, {"stop": lambda pulls: False}])
def test_a_sampler_keeps_its_own_exception(failure, until):
    def pull(arm, n):
        raise failure

    with pytest.raises(type(failure)) as caught:
        (tb.classify if "budget" in until else tb.classify_anytime)(
            pull, arms=4, threshold=0.5, algorithm="mtb", **until
        )
    assert caught.value is failure


@pytest.mark.parametrize("algorithm", ["uniform", "mtb"])
def test_epsilon_and_delta_buy_a_budget_that_keeps_the_promise(algorithm):
    means, promise = [0.449] * 20 + [0.551] * 44, {"epsilon": 0.05, "delta": 0.05}
    assert (tb.simulate(algorithm, means, threshold=0.5, runs=2000, seed=0, **promise) > 0.05).mean() < 0.05
    budget = tb.required_budget(algorithm, arms=64, **promise)
    assert (
        budget / 2
        < tb.classify(gaussian(means), arms=64, threshold=0.5, algorithm=algorithm, **promise).pulls
        <= budget
    )
    assert (tb.simulate(algorithm, means, threshold=0.5, budget=budget // 20, seed=0) > 0.05).mean() > 0.05


@pytest.mark.parametrize("algorithm", ["uniform", "mtb", "utb", "ctb"])
def test_anytime_play_stops_when_told(algorithm):
    limit = 10**10 if algorithm == "ctb" else 100_000
    pull = gaussian([0.1, 0.4, 0.7, 0.9] if algorithm == "ctb" else RISING)
    result = tb.classify_anytime(
        pull, arms=4, threshold=0.5, algorithm=algorithm, stop=lambda pulls: pulls > limit, seed=0
    )
    assert list(result.above) == [2, 3]
    assert limit / 2 < result.pulls <= limit


def test_anytime_play_survives_ctrl_c_and_needs_one_whole_round():
    def pull(arm, n):
        if n > 5000:
            raise KeyboardInterrupt
        return RISING[arm]

    settings = {"arms": 4, "threshold": 0.5, "algorithm": "mtb"}
    assert tb.classify_anytime(pull, stop=lambda pulls: False, **settings).above == range(2, 4)
    assert tb.classify_anytime(noiseless(RISING), stop=lambda pulls: False, **settings).above == range(2, 4)
    with pytest.raises(ValueError, match="first answer"):
        tb.classify_anytime(pull, stop=lambda pulls: pulls > 3, **settings)


def test_simulated_doubling_answers_from_the_last_whole_round():
    first = ALGORITHMS["mtb"].least_budget(4, 0.5)
    rounds = first * 2 ** np.arange(12)
    for elapsed in range(first, 200 * first, 7):
        behind = budget_behind_answer(ALGORITHMS["mtb"], 4, 0.5, elapsed)
        assert behind == rounds[np.cumsum(rounds) <= elapsed][-1] > elapsed / 4
    stopped = tb.simulate("mtb", RISING, threshold=0.5, budget=15 * first - 1, anytime=True, seed=0)
    assert (stopped == tb.simulate("mtb", RISING, threshold=0.5, budget=4 * first, seed=0)).all()


@pytest.mark.parametrize(
    "choice", [{"shape": "any"}, {"shape": "unimodal"}, {"shape": "concave"}, {"algorithm": "uniform"}]
)
def test_continuous_arms_give_intervals(choice):
    result = tb.classify_continuous(
        lambda x, n: 1 - 2 * abs(x - 0.5), budget=10**7, threshold=0.5, smoothness=1, seed=0, **choice
    )
    ((start, end),) = result.above
    assert (start, end) == pytest.approx((0.25, 0.75), abs=0.012)
    assert result.pulls <= 10**7


def test_a_wrong_sigma_reaches_the_algorithm_and_not_the_noise():
    settings = {"threshold": 0.5, "budget": 10**5, "noise": "gaussian", "sigma": 0.01, "seed": 0}
    assert tb.simulate("mtb", RISING, **settings).max() == 0
    assert tb.simulate("mtb", RISING, assumed_sigma=10, **settings).max() > 0


def test_importing_loads_no_plotting_or_workflow_library():
    loaded = run(sys.executable, "-c", "import sys, thresholding_bandits; print(*sys.modules)").split()
    assert "numba" in loaded
    assert not {"matplotlib", "seaborn", "snakemake", "pandas", "joblib", "tqdm"} & set(loaded)
