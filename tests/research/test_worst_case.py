import functools
import pickle

import matplotlib
import numba
import numpy as np
import pytest
from matplotlib.figure import Figure

import thresholding_bandits as tb
from thresholding_bandits.engine.runner import UncompiledWarning
from thresholding_bandits.problems.arms import RuleBroken
from thresholding_bandits.study.experiments.shards import run_experiment
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.theory import exact

SMALL = {"arms": 16, "budget": 1600, "runs": 50, "seed": 0}
SHIFT = 0.0


def is_above(mean, threshold):
    return mean >= threshold + SHIFT


def evenly(pull, arms, budget, threshold, sigma, rng):
    return np.array([is_above(pull(arm, budget // arms), threshold) for arm in range(arms)])


def signs(rng, arms):
    return rng.choice([-1, 1], arms)


@pytest.fixture(scope="module")
def sweep():
    return tb.worst_case("mtb", "step", arms=[2**8, 2**16, 2**32, 2**62], budget=10**9, runs=300, seed=0)


def test_mtb_has_its_slope(sweep):
    slope, low, high = sweep.fit("log K")
    assert 0.45 < low < slope < high < 0.65
    assert list(sweep.table)[:7] == ["arms", "budget", "gap", "regret", "stderr", "runs", "lower_bound"]
    assert list(sweep.table.arms) == [2**8, 2**16, 2**32, 2**62]
    assert sweep.table.lower_bound[0] == pytest.approx(tb.minimax_bounds("increasing", 2**8, 10**9).lower)


def test_the_workflow_gives_the_same_rows():
    entry = {"table": "mine", "algorithm": "mtb", "arms": [16, 64], "budget": 1e6, "runs": 100}
    settings = load_settings({"extends": "nothing", "seed": 3, "experiments": {"mine": entry}})["experiments"]["mine"]
    table = tb.worst_case("mtb", "step", arms=[16, 64], budget=10**6, runs=100, seed=3, max_gap=0.5).table
    assert list(table.regret) == [row["regret"] for row in run_experiment("mine", settings)]


def test_a_users_algorithm_on_a_users_family_matches_the_exact_formula_on_any_number_of_jobs():
    asked = {"shape": "any", "arms": 16, "budget": [1600, 16000, 160000], "runs": 1000, "seed": 0}
    alone, shared = (tb.worst_case(evenly, signs, n_jobs=n_jobs, **asked) for n_jobs in (1, 2))
    assert alone.table.equals(shared.table)
    assert alone.table.regret[0] == pytest.approx(exact.worst_case("uniform", 4.0, 1600.0, 1.0)[1], rel=0.1)
    assert alone.fit("T").slope == pytest.approx(-0.5, abs=0.03)


def test_a_family_may_reach_further_than_its_gap():
    near, far = (
        tb.worst_case("uniform", lambda rng, arms, by=by: by * signs(rng, arms), **SMALL | {"runs": 1000}).table
        for by in (1, 64)
    )
    assert far.regret[0] == pytest.approx(near.regret[0], rel=0.15) and far.gap[0] < near.gap[0] / 32


def test_all_takes_the_worst_of_the_families():
    every, hard = (tb.worst_case("bisection", family, **SMALL | {"runs": 400}).table for family in ("all", "step"))
    assert len(every) == 1 and every.regret[0] > 1.1 * hard.regret[0]


def test_a_changed_global_is_seen_and_the_users_functions_are_left_alone(monkeypatch):
    def worst():
        return tb.simulate(evenly, [0.0, 1.0], threshold=0.5, budget=2, runs=2).max()

    assert worst() == 0
    monkeypatch.setitem(globals(), "SHIFT", 2.0)
    assert worst() == 0.5
    with pytest.raises(numba.TypingError):  # as it would be without us
        numba.njit(lambda: is_above(1.0, 0.0))()


def test_what_numba_cannot_compile_runs_in_python_with_a_notice():
    def counting(pull, arms, budget, threshold, sigma, rng, seen):
        seen.append(arms)
        return [arm for arm in range(arms) if pull(arm, 1) >= threshold]

    with pytest.warns(UncompiledWarning, match=r"counting\(\)"):
        regrets = tb.simulate(
            functools.partial(counting, seen=(seen := [])), [1, 0, 1], threshold=0.5, budget=3, runs=4
        )
    assert seen == [3] * 4 and regrets.max() == 0


def overspends(pull, arms, budget, threshold, sigma, rng):
    pull(0, budget + 1)
    return range(0)


def test_a_bad_algorithm_is_named():
    with pytest.raises(ValueError, match=r"algorithm signs\(\): its function must take"):
        tb.worst_case(signs, "step", **SMALL)
    with pytest.raises(RuleBroken, match=r"algorithm overspends\(\)"):
        tb.worst_case(overspends, "step", **SMALL)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda rng: [], "must take the arguments of draw"),
        (lambda rng, arms: 1 / 0, "raised ZeroDivisionError"),
        (lambda rng, arms: None, "one real number for each arm"),
        (lambda rng, arms: np.ones(arms + 1), "one real number for each arm"),
        (lambda rng, arms: np.full(arms, np.nan), "not finite"),
        (lambda rng, arms: -np.arange(arms), "not increasing"),
    ],
)
def test_a_bad_family_is_named(draw, message):
    with pytest.raises(ValueError, match=rf"family <lambda>\(\).*{message}"):
        tb.worst_case("bisection", draw, **SMALL)


@pytest.mark.parametrize(
    ("algorithm", "family", "more", "message"),
    [
        (evenly, signs, {}, "give shape"),
        ("mbt", "step", {}, "Did you mean 'mtb'"),
        ("mtb", "single-peak", {}, "family of increasing means 'single-peak'"),
        ("mtb", "step", {"budget": 10}, "budget is too small"),
        ("mtb", "step", {"arms": []}, "arms must be a number"),
        ("mtb", "step", {"n_jobs": 0}, "n_jobs"),
        ("mtb", "step", {"rnus": 5}, "rnus"),
        ("mtb", lambda rng, arms: np.arange(arms), {"arms": [16, 2**30]}, "at most 2\\^24 arms"),
        ("mtb", lambda rng, arms: np.arange(arms), {"noise": "bernoulli"}, "within ±1 for Bernoulli"),
    ],
)
def test_a_bad_argument_is_named(algorithm, family, more, message):
    with pytest.raises(ValueError, match=message):
        tb.worst_case(algorithm, family, **SMALL | more)


def test_a_slope_needs_three_points_of_its_factor(sweep):
    with pytest.raises(ValueError, match="three or more values of budget"):
        sweep.fit("T")
    with pytest.raises(ValueError, match="unknown factor"):
        sweep.fit("logK")


def test_the_plot_is_in_the_users_style_and_leaves_it_alone(sweep):
    with matplotlib.rc_context({"axes.prop_cycle": "cycler(color=['#123456'])"}):
        before, axis = dict(matplotlib.rcParams), Figure().gca()
        assert sweep.plot(axis) is axis and dict(matplotlib.rcParams) == before
    points, *_, fit, bound = axis.get_lines()
    assert points.get_color() == fit.get_color() == "#123456"
    assert fit.get_ydata() == pytest.approx(points.get_ydata(), rel=0.05)
    assert bound.get_ydata() == pytest.approx(sweep.table.lower_bound * 10**4.5)


def test_a_sweep_is_pickled_as_plain_values(sweep):
    assert len(sweep.table) == 4 and b"pandas" not in (stored := pickle.dumps(sweep)) and b"research" not in stored
    assert pickle.loads(stored).fit("log K") == sweep.fit("log K")
