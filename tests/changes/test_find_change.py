"""`find_change`, on histories as they come."""

import math
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure

import thresholding_bandits as tb

pytestmark = pytest.mark.filterwarnings("ignore:every reading was")


def stairs(size, start=100.0, **heights):
    """Such as stairs(8, at3=120)."""
    values = np.full(size, start)
    for place, height in heights.items():
        values[int(place[2:]) :] = height
    return values


def search(values, noise=0.02, broken=(), **settings):
    rng = np.random.default_rng(0)

    def measure(arm):
        if arm in broken:
            raise tb.Skip
        return values[arm] * rng.lognormal(0, noise)

    return tb.find_change(measure, arms=len(values), **{"seed": 1} | settings)


def test_it_gives_the_step_beside_the_whole_change_and_counts_every_run():
    runs, set_up = [], []
    sizes = dict(zip("abcdefgh", stairs(8, at3=120)))
    result = tb.find_change(lambda level: runs.append(level) or sizes[level], arms=list(sizes), setup=set_up.append)
    assert (result.verdict, result.level, result.candidates, result.capped) == ("found", "d", ("d",), False)
    assert result.step == ("c", "d", 100, 120, 1) and result.whole[:4] == ("a", "h", 100, 120)
    assert result.pulls == len(runs) and sorted(set_up) == sorted(set(runs)) == [each.level for each in result.measured]
    assert "The change is at level d\n  step:   100 to 120 (+20.0 %)" in str(result)
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_flaky_test_is_found_and_each_arm_has_its_failures_listed():
    rng = np.random.default_rng(0)
    result = tb.find_change(lambda arm: rng.random() < (0.4 if arm >= 20 else 0.02), arms=32, failures=True, seed=1)
    (culprit,) = (each for each in result.measured if each.level == result.level == 20)
    assert f"{round(culprit.typical * culprit.readings)} of {culprit.readings} runs failed" in str(result)


@pytest.mark.parametrize(("before", "after"), [(0, 1), (1, 0), (1, math.inf), (math.inf, 1), (1e-300, 1e300)])
def test_zeros_and_hangs_are_readings(before, after):
    assert search(stairs(32, float(before), at20=after), noise=0).level == 20


def test_of_several_steps_it_names_a_real_one_and_where_the_rest_lies():
    values = stairs(365, at100=120, at250=140)
    result = search(values)
    ((other,), (rest,)) = {100, 250} - {result.level}, result.rest
    assert rest.first < other <= rest.last and "only a part" in str(result) and result.pulls < 200
    assert [step.last for step in search(values, noise=0, find_all=True).steps] == [100, 250]


def test_two_small_steps_are_not_given_up_as_a_creep():
    """Each is under twice the noise, and they lie where a straight line fits them best."""
    values = stairs(128, at32=105, at96=110.25)
    assert {search(values, noise=0.03, seed=seed).level for seed in range(4)} <= {32, 96}


def test_a_creep_is_called_gradual_with_the_readings_along_it():
    result = search(np.linspace(100, 200, 365))
    assert (result.verdict, result.gradual, result.steps) == ("unsure", True, ()) and "gradual" in str(result)
    assert result.pulls < 300 and np.diff([each.level for each in result.measured]).max() < 60


@pytest.mark.parametrize("lasting", [130, 190, 200])
def test_a_slowdown_that_was_undone_is_said_to_be(lasting):
    values = stairs(128, at60=200, at66=100, at100=lasting)
    result = search(values)
    assert (result.level, result.undone) == (60, True) and "later undone" in str(result)
    result = search(values, noise=0, find_all=True)
    assert (result.level, result.undone) == (100, False)
    assert [(step.last, step.direction) for step in result.steps] == [(60, 1), (66, -1), (100, 1)]


def test_an_undoing_that_the_cap_leaves_unsure_is_still_mentioned():
    values = stairs(128, at60=200, at66=100, at100=130)
    results = (search(values, budget=budget) for budget in range(20, 60, 2))
    result = next(each for each in results if each.level)
    assert (result.level, result.undone) == (60, False) and "may have been undone" in str(result)
    assert "undone" not in str(search(stairs(128, at60=200)))


def test_no_change_says_of_what_and_stops_early():
    result = search(stairs(128))
    assert (result.verdict, result.within, result.candidates, result.capped) == ("none", 0.02, (), False)
    assert "the typical run of 127 is within 2 % of that of 0" in str(result) and not result.warnings


def test_a_search_that_is_cut_short_rules_out_only_a_larger_change():
    result = search(stairs(128), budget=90)
    assert result.capped and result.pulls <= 90 and result.within > 0.02


@pytest.mark.parametrize("noise", [0, 0.1])
def test_a_coarse_clock_gives_the_arm_or_a_warning(noise):
    rng = np.random.default_rng(0)
    with pytest.warns(tb.AssumptionWarning, match="too coarse"):
        result = tb.find_change(lambda arm: round(rng.normal(3 + 0.3 * (arm > 9), noise)), arms=32, budget=200, seed=1)
    assert "confidence, the typical run" not in str(result)


def test_a_change_the_other_way_is_reversed_and_a_small_one_needs_a_lower_least():
    assert search(stairs(32, at20=80), shape="increasing").verdict == "reversed"
    assert search(stairs(32, at20=80), shape="decreasing").level == search(stairs(32, at20=80)).level == 20
    assert search(stairs(32, at20=100.5), noise=0).verdict == "none"
    assert search(stairs(32, at20=100.5), noise=0, least=0.002).level == 20
    assert "100 to 100.002 (+0.0020 %)" in str(search(stairs(32, at20=100.002), noise=0, least=1e-5))
    assert search(stairs(32, at20=102.1), noise=0).level == 20


def test_skips_leave_the_arm_or_the_range_that_holds_it():
    values = stairs(400, at200=130)
    assert search(values, broken={0, 1, 201, 202, 399}).level == 200
    result = search(values, broken=range(198, 202))
    assert (result.verdict, result.level, result.candidates) == ("unsure", None, range(198, 203))
    result = search(values, broken=range(100, 300))
    assert result.candidates == range(100, 301) and len(result.skipped) < 30
    assert search(values, broken=range(400)).pulls == 0


def test_a_skipped_end_is_not_cleared_by_its_stand_in():
    result = search(stairs(32, at31=130), broken={31})
    assert result.verdict == "unsure" and 31 in result.candidates


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"arms": 1}, "at least two"),
        ({"least": 0}, "least"),
        ({"least": 2, "failures": True}, "least"),
        ({"shape": "concave"}, "shape"),
        ({"seed": -1}, "seed"),
        ({"budget": 0}, "budget"),
        ({"setup": "make"}, "setup must be a function"),
        ({"measure": lambda arm: -1}, r"measure\(0\) returned -1"),
        ({"measure": lambda arm: math.nan}, "returned nan"),
        ({"measure": lambda arm: "1"}, "one number"),
        ({"measure": lambda arm: 2, "failures": True}, "for a failure"),
    ],
)
def test_a_mistake_is_named(settings, cause):
    with pytest.raises(ValueError, match=cause):
        tb.find_change(**{"measure": lambda arm: 1, "arms": 8} | settings)


def test_the_plot_has_each_finite_reading_and_marks_hangs_and_skips():
    result = search(stairs(32, at20=math.inf), broken={15})
    axis = result.plot(Figure().subplots())
    labels = " ".join(text.get_text() for text in axis.get_legend().get_texts())
    assert all(word in labels for word in ("a step", "median reading", "infinite", "skipped"))
    (dots,) = (each for each in axis.collections if each.get_label().startswith("median"))
    assert dots.get_offsets().tolist() == [[each.level, each.typical] for each in result.measured if each.level < 20]
