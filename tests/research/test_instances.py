import math
import pickle

import numpy as np
import pytest
from helpers import ROOT

import thresholding_bandits as tb
from thresholding_bandits.problems.families import BY_SHAPE
from thresholding_bandits.problems.shapes import has_shape
from thresholding_bandits.study.tables import exact_arms, read_named


@pytest.mark.parametrize("shape", BY_SHAPE)
def test_a_member_has_its_shape_and_stays_within_the_gap(shape):
    for family in BY_SHAPE[shape]:
        means = tb.hard_instance(family, arms=100, gap=0.1, threshold=0, seed=0)
        assert means.shape == (100,) and has_shape(means, shape) and abs(means).max() <= 0.1 + 1e-12


def test_a_member_is_drawn_round_one_half_and_can_be_simulated():
    means = tb.hard_instance("step", arms=100, gap=0.25, seed=0)
    assert set(means) == {0.25, 0.75} and np.array_equal(means, tb.hard_instance("step", arms=100, gap=0.25, seed=0))
    assert tb.simulate("mtb", means, threshold=0.5, budget=10**6, runs=5).max() == 0


def test_the_bounds_are_the_published_ones():
    published = read_named([ROOT / "data" / "ceilings.csv"])["ceilings"].query("log2_arms in (4, 20)")
    for (shape, log2_arms, budget), rows in published.groupby(["shape", "log2_arms", "budget"]):
        bounds = tb.minimax_bounds(shape, exact_arms(log2_arms), int(budget))
        assert bounds == pytest.approx((rows.floor.max(), rows.ceiling.min()), rel=1e-5)


def test_the_bounds_scale_with_sigma_and_ignore_the_direction():
    bounds = tb.minimax_bounds("increasing", arms=100, budget=10**4)
    assert tb.minimax_bounds("decreasing", arms=100, budget=10**4, sigma=3) == pytest.approx(np.multiply(3, bounds))
    assert 0 < bounds.lower < bounds.upper and pickle.loads(pickle.dumps(bounds)) == bounds


def test_a_budget_too_small_for_any_proof_has_no_upper_bound():
    assert tb.minimax_bounds("any", arms=100, budget=10).upper == math.inf


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tb.hard_instance("stepp", 10, 0.1), "Did you mean 'step'"),
        (lambda: tb.hard_instance("step", 2**40, 0.1), "arms must be from 3 to 2\\^24"),
        (lambda: tb.hard_instance("step", 10, -1), "gap must be above 0"),
        (lambda: tb.minimax_bounds("monotone", 10, 100), "unknown shape"),
        (lambda: tb.minimax_bounds("any", 2, 100), "arms must be from 3"),
        (lambda: tb.minimax_bounds("any", 10, 0), "budget"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: name != "scipy")
    with pytest.raises(ImportError, match=r"minimax_bounds needs scipy: .*\[workflow\]"):
        tb.minimax_bounds("any", 10, 100)
    with pytest.raises(ImportError, match=r"worst_case needs scipy: .*\[workflow\]"):
        tb.worst_case("mtb", "step", arms=10, budget=1000)
