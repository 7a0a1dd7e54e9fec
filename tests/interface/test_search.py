"""Ask and tell, levels, skips, warnings, and what a result offers."""

import copy
import doctest
import gc
import pickle
import threading
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import gaussian, random_problem
from matplotlib.figure import Figure

import thresholding_bandits as tb
from thresholding_bandits.problems.shapes import SHAPES

PLACES = np.arange(40)
MEANS = {
    "any": (PLACES % 3 == 0) * 1.0,
    "increasing": (PLACES >= 25) * 1.0,
    "decreasing": (PLACES < 25) * 1.0,
    "unimodal": ((PLACES >= 25) & (PLACES < 33)) * 1.0,
    "concave": 1.05 - np.abs(PLACES - 20) / 10,
}
ENDS = [{"budget": 2000}, {"epsilon": 0.04, "delta": 0.05}]


def settings_for(shape, **changes):
    return {"arms": 40, "threshold": 0.5, "shape": shape, "seed": 0} | changes


def skipping(pull, broken):
    def wrapped(arm, n):
        if arm in broken:
            raise tb.Skip
        return pull(arm, n)

    return wrapped


@pytest.mark.parametrize("until", ENDS)
@pytest.mark.parametrize("shape", SHAPES)
def test_ask_and_tell_takes_the_samples_that_classify_does(shape, until):
    settings, pull = settings_for(shape, **until), gaussian(MEANS[shape], 0.1)
    search = tb.Search(**settings)
    assert search.result() == (search.result().above, 0) and not search.result().above
    while (request := search.ask()) is not None:
        assert search.ask() == request
        search.tell(request.arm, request.n, pull(request.arm, request.n))
    direct = tb.classify(gaussian(MEANS[shape], 0.1), **settings)
    assert search.result() == direct and search.result().samples == direct.samples
    assert (direct.mask == (MEANS[shape] >= 0.5)).all() and sum(each.n for each in direct.samples) == direct.pulls
    with pytest.raises(ValueError, match="ended"):
        search.tell(0, 1, 0.0)


@pytest.mark.parametrize("shape", SHAPES)
def test_samples_that_were_not_asked_for_count_at_any_moment(shape):
    search = tb.Search(**settings_for(shape, budget=10**4, sigma=0.1))
    early = search.result()
    for arm, mean in enumerate(MEANS[shape]):
        search.tell(arm, 3, mean)
    assert (search.result().mask == (MEANS[shape] >= 0.5)).all() and search.pulls == 120
    assert early.samples == [] and early.certificate().regret == np.inf


def test_a_batch_may_be_told_in_parts():
    search = tb.Search(arms=2, threshold=0.5, algorithm="uniform", budget=10)
    search.tell(search.ask().arm, 2, 1.0)
    assert search.ask() == (0, 3)


@pytest.mark.parametrize(
    ("told", "cause"), [((15, 1, 0.0), "levels 10 and 20"), ((10, 0, 0.0), "n must"), ((10, 1, np.nan), "mean must")]
)
def test_a_bad_reading_is_refused_and_changes_nothing(told, cause):
    search = tb.Search(arms=range(10, 30, 10), threshold=0.5, algorithm="uniform", budget=2)
    with pytest.raises(ValueError, match=cause):
        search.tell(*told)
    assert search.pulls == 0 and search.ask() == (10, 1)


@pytest.mark.parametrize("keep", [pickle.dumps, copy.deepcopy])
def test_pickling_a_search_points_to_the_journal(keep):
    with pytest.raises(TypeError, match="give it a journal"):
        keep(search := tb.Search(**settings_for("increasing", budget=40)))
    assert copy.copy(search).ask() == search.ask()


def test_an_abandoned_search_leaves_no_thread():
    before = set(threading.enumerate())
    search = tb.Search(**settings_for("any", budget=100))
    search.ask()
    (worker,) = set(threading.enumerate()) - before
    del search
    gc.collect()
    worker.join(10)
    assert not worker.is_alive()


@pytest.mark.parametrize(
    ("levels", "above"),
    [
        (["a", "b", "c"], ("b", "c")),
        (np.array([0.5, 1.5, 9]), (1.5, 9.0)),
        (range(30, 0, -10), range(20, 0, -10)),
        ([{"size": 1}, {"size": 2}, {"size": 3}], ({"size": 2}, {"size": 3})),
    ],
)
def test_levels_may_be_anything_in_order(levels, above):
    search = tb.Search(arms=levels, threshold=0.5, shape="increasing", budget=40)
    while (request := search.ask()) is not None:
        search.tell(request.arm, request.n, request.arm != levels[0])
    assert search.result().above == above and search.result().mask.tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("levels", "told"),
    [
        (np.linspace(0, 1, 11)[2:], 0.3),
        (np.array([0.1, 0.2], np.float32), 0.2),
        ([{"a": 1, "b": 1}, {"a": 1, "b": 2}], {"b": 2, "a": 1}),
    ],
)
def test_a_level_may_be_told_as_a_person_would_write_it(levels, told):
    search = tb.Search(arms=levels, threshold=0.5, shape="increasing", budget=40)
    search.tell(told, 1, 0.0)
    assert search.result().samples == [(levels[1], 1, 0.0)]


@pytest.mark.parametrize(("levels", "told"), [([0.1 + 1e-10, 0.1 - 1e-10], 0.1), ([1e9, 2e9], 1e9 + 1)])
def test_a_level_that_is_only_near_is_refused(levels, told):
    with pytest.raises(ValueError, match="arm must be one of"):
        tb.Search(arms=levels, threshold=0.5, shape="increasing", budget=40).tell(told, 1, 0.0)


@pytest.mark.parametrize(
    "levels", [[], "abc", {1, 2}, [1, 2, 1.0], [1, np.nan], range(0), pd.DataFrame({"dose": [1, 2]})]
)
def test_levels_that_would_be_ambiguous_are_refused(levels):
    with pytest.raises(ValueError, match="arms must"):
        tb.Search(arms=levels, threshold=0.5, shape="increasing", budget=40)


@pytest.mark.parametrize("until", ENDS)
@pytest.mark.parametrize("shape", SHAPES)
def test_skips_leave_the_other_labels_right(shape, until):
    rng, truth = np.random.default_rng(0), MEANS[shape] >= 0.5
    for seed in range(15):
        broken = set(rng.choice(40, 10).tolist())
        pull = skipping(gaussian(MEANS[shape], 0.01, seed), broken)
        result = tb.classify(pull, **settings_for(shape, sigma=0.01, **until))
        assert set(result.skipped) <= broken and set(result.undecided) <= broken
        assert set(np.flatnonzero(result.mask != truth)) <= set(result.undecided)
        assert not set(result.undecided) & set(result.above) and result.pulls <= until.get("budget", np.inf)


@pytest.mark.parametrize("batches", [1, 3])
@pytest.mark.parametrize("until", ENDS)
@pytest.mark.parametrize("shape", SHAPES)
def test_an_arm_that_is_skipped_part_way_never_takes_its_neighbours_label(shape, until, batches):
    truth = MEANS[shape] >= 0.5
    for broken in np.flatnonzero(np.diff(truth))[:2].tolist():
        search, pull = tb.Search(**settings_for(shape, **until)), gaussian(MEANS[shape], 0.01)
        left = batches
        while (request := search.ask()) is not None:
            left -= request.arm == broken
            search.skip(broken) if request.arm == broken and left < 0 else search.tell(*request, pull(*request))
        result = search.result()
        assert set(np.flatnonzero(result.mask != truth)) <= set(result.undecided) <= {broken}


def test_an_arm_that_is_skipped_part_way_keeps_a_label_that_its_samples_prove():
    search = tb.Search(arms=3, threshold=0.5, shape="any", budget=300, sigma=0.1)
    search.tell(0, 5, 1.0)
    search.skip(0)
    while (request := search.ask()) is not None:
        search.tell(*request, 0.0)
    assert search.result().above == (0,) and not search.result().undecided


@pytest.mark.parametrize("until", ENDS)
@pytest.mark.parametrize("shape", ["unimodal", "concave"])
def test_a_peak_among_many_skipped_arms_is_found_or_left_undecided(shape, until):
    rng = np.random.default_rng(0)
    for seed in range(100):
        means, broken = 1 - abs(PLACES - rng.integers(40)) / 5, set(np.flatnonzero(rng.random(40) < 0.9).tolist())
        pull = skipping(gaussian(means, 0.01, seed), broken)
        result = tb.classify(pull, **settings_for(shape, sigma=0.01, **until))
        assert set(np.flatnonzero(result.mask != (means >= 0.5))) <= set(result.undecided)


def test_a_skipped_arm_that_the_shape_puts_below_is_not_undecided():
    pull = skipping(lambda arm, n: 0.2 * (arm == 0), {2})
    result = tb.classify(pull, arms=3, threshold=0.5, shape="unimodal", budget=100, sigma=0.01)
    assert result.skipped == (2,) and not result.above and not result.undecided


def test_the_answer_says_what_a_long_untestable_stretch_leaves_open():
    pull = skipping(lambda arm, n: float(arm >= 500_000), range(400_000, 700_000))
    result = tb.classify(pull, arms=10**6, threshold=0.5, shape="increasing", budget=2000)
    assert result.above == range(700_000, 10**6) and result.undecided == range(400_000, 700_000)
    assert str(result).endswith("were skipped, which leaves arms 400000 to 699999 undecided.")
    assert len(result.skipped) < 3000


@pytest.mark.parametrize("until", ENDS)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_search_ends_if_nothing_can_be_tested(shape, until):
    result = tb.classify(skipping(None, range(40)), **settings_for(shape, **until))
    assert not result.above and result.pulls == 0 and list(result.undecided) == list(range(40))


@pytest.mark.parametrize(
    ("shape", "means", "named"),
    [
        ("increasing", [0, 1, 0.2, 1], "1 at level b and 0.2 at level c"),
        ("decreasing", [1, 0.2, 1, 0], "0.2 at level b and 1 at level c"),
        ("unimodal", [1, 0, 0.9, 0.1], "1 at level a, 0 at level b and 0.9 at level c"),
        ("concave", [0, 0.1, 1, 1], "0 at level a, 0.1 at level b and 1 at level c"),
    ],
)
def test_a_false_shape_is_reported_with_its_levels(shape, means, named):
    search = tb.Search(arms=list("abcd"), threshold=0.5, shape=shape, budget=1000, sigma=0.1)
    for level, mean in zip("abcd", means):
        search.tell(level, 20, mean)
    with pytest.warns(tb.AssumptionWarning, match=named) as caught:
        search.result()
    assert caught[0].filename == __file__


@pytest.mark.parametrize("shape", SHAPES)
def test_a_sigma_that_is_too_small_is_reported_and_the_shape_is_not_blamed(shape):
    with pytest.warns(tb.AssumptionWarning, match=r"contradict sigma=0.5.*at arms? \d+") as caught:
        tb.classify(gaussian(MEANS[shape], 20), **settings_for(shape, budget=2000, sigma=0.5))
    assert len(caught) == 1


@pytest.mark.parametrize("noise", ["given", "learnt", "uneven", "coins", "rare coins"])
def test_under_one_run_in_a_hundred_warns_of_a_true_shape(noise):
    rng, runs = np.random.default_rng(0), 600
    with warnings.catch_warnings(record=True, action="always") as caught:
        for seed in range(runs):
            shape = SHAPES[1 + seed % 4]
            means, threshold = random_problem(rng, shape)
            shrink = 0.03 if noise == "rare coins" else 1
            sigmas = np.exp(rng.uniform(-3, 0, len(means))) if noise == "uneven" else np.full(len(means), 0.5)

            def pull(arm, n, means=means, shrink=shrink, sigmas=sigmas):
                if "coins" in noise:
                    return rng.binomial(n, means[arm] * shrink) / n
                return rng.normal(means[arm], sigmas[arm] / n**0.5)

            asked = {"arms": len(means), "threshold": threshold * shrink, "shape": shape, "budget": 200, "seed": seed}
            tb.classify(pull, sigma=0.5 if noise == "given" else None, **asked)
    assert len(caught) < runs / 100


@pytest.mark.parametrize("shape", SHAPES)
def test_stopping_when_sure_is_the_same_in_any_unit(shape):
    def search(unit, origin):
        pull = gaussian(origin + unit * MEANS[shape], 0.3 * unit)
        result = tb.classify(pull, arms=40, threshold=origin + unit / 2, shape=shape, epsilon=unit / 10, delta=0.05)
        return *result, result.certificate().regret / unit

    plain = search(1, 0)
    for other in (search(1e-60, 0), search(1e80, 0), search(1, 1e4)):
        assert other[:2] == plain[:2] and other[2] == pytest.approx(plain[2])


@pytest.mark.parametrize("arms", [40, 2**2048, list(range(100, 140))], ids=["count", "huge", "levels"])
def test_a_result_survives_pickling_whole(arms):
    result = tb.classify(lambda arm, n: float(arm > 120), arms=arms, threshold=0.5, algorithm="bisection", budget=10**5)
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert twin == result and type(twin) is tb.Result and str(twin) == str(result)
        assert twin.samples == result.samples and twin.certificate() == result.certificate()


def test_a_result_pickled_by_the_first_release_opens():
    old = b"cthresholding_bandits.interface.classifying\nResult\n((I2\nI3\ntI100\nt\x81."
    assert pickle.loads(old) == tb.Result((2, 3), 100)
    assert str(pickle.loads(old)) == "Result(above=(2, 3), pulls=100)" and not hasattr(pickle.loads(old), "mask")


def test_a_result_prints_as_a_sentence():
    result = tb.classify(lambda load, n: load / 100, arms=[10, 20, 50], threshold=0.2, algorithm="uniform", budget=3000)
    assert str(result) == "Levels 20 and 50 are at or above 0.2, judging by 3,000 samples."
    assert repr(result) == "Result(above=(20, 50), pulls=3000)"


@pytest.mark.parametrize(
    "arms",
    [9, 2**70, [2.0**k for k in range(9)], [f"$\\bad{{{k}$" for k in range(9)], ["one"], np.arange(9).astype("m8[s]")],
)
def test_the_plot_shows_the_readings_the_threshold_the_answer_and_the_doubt(arms):
    result = tb.classify(lambda arm, n: 0.5, arms=arms, threshold=0.5, algorithm="bisection", budget=1000)
    axis = result.plot(Figure().subplots())
    axis.figure.draw_without_rendering()
    labels = " ".join(text.get_text() for text in axis.get_legend().get_texts())
    assert all(word in labels for word in ("reading", "threshold", "answer", "unsure"))
    assert len(axis.collections[-1].get_offsets()) == len({sample.arm for sample in result.samples})


def test_simulating_with_sigma_learnt_ignores_the_units():
    def regrets(unit):
        settings = {"noise": "gaussian", "sigma": unit, "assumed_sigma": "learnt", "runs": 30, "seed": 0}
        means = unit * np.linspace(-1, 1, 50)
        return tb.simulate("best-increasing", means, threshold=0, epsilon=unit / 4, delta=0.05, **settings) / unit

    assert 0 < regrets(1).max() <= 1 / 4 and regrets(1) == pytest.approx(regrets(1000))
    with pytest.raises(ValueError, match="needs a recommended algorithm"):
        tb.simulate("mtb", [0, 1], threshold=0.5, budget=1000, assumed_sigma="learnt")


@pytest.mark.parametrize("name", tb.__all__)
def test_a_public_name_has_a_docstring_whose_examples_run(name):
    assert len(getattr(tb, name).__doc__) > 50
    for example in doctest.DocTestFinder().find(getattr(tb, name)):
        assert doctest.DocTestRunner().run(example).failed == 0
