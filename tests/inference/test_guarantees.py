"""`bounds`, `quantile`, `baseline`, midway, exact readings, set-up costs and caps."""

import math
import pickle
from itertools import count

import numpy as np
import pytest
from helpers import gaussian, noiseless, one_at_a_time, random_problem
from matplotlib.figure import Figure

import thresholding_bandits as tb
from thresholding_bandits.problems.shapes import SHAPES

STEP = {"arms": 16, "shape": "increasing", "seed": 0}
SURE = {"epsilon": 0, "delta": 0.05, "budget": 2000}
KINDS = {
    "bounds": {"threshold": 11, "bounds": (8, 14)},
    "quantile": {"threshold": 11, "quantile": 0.5},
    "baseline": {"threshold": 1.1, "baseline": 0},
    "midway": {"threshold": "midway"},
    "midway, bounds": {"threshold": "midway", "bounds": (8, 14)},
    "midway, quantile": {"threshold": "midway", "quantile": 0.5},
    "midway, baseline, set-up": {"threshold": "midway", "baseline": 0, "setup_cost": 30},
}
every_kind = pytest.mark.parametrize("kind", KINDS)


class Rig:
    """10 and then, from arm 9 on, 12. An arm's readings don't depend on when they are taken."""

    def __init__(self, fails_at=None):
        self.rngs, self.calls, self.fails_at = [np.random.default_rng(arm) for arm in range(16)], 0, fails_at

    def __call__(self, arm, n):
        self.calls += 1
        if self.calls == self.fails_at:
            raise KeyboardInterrupt
        return 10 + 2 * (arm >= 9) + self.rngs[arm].uniform(-1, 1, n).mean()


@every_kind
def test_each_kind_is_sure_of_a_step_and_can_be_kept_and_drawn(kind):
    result = pickle.loads(pickle.dumps(tb.classify(Rig(), **STEP, **SURE, **KINDS[kind])))
    sure = result.certificate()
    assert result.above == sure.above == range(9, 16) and sure.below == range(9) and not result.capped
    assert sure.approximate == (kind == "midway") and result.change().level == 9
    assert result.threshold == pytest.approx(1.1 if "baseline" in kind else 11, rel=0.04)
    result.plot(Figure().subplots())


@every_kind
def test_each_kind_works_on_a_budget_and_until_stopped(kind):
    assert tb.classify(Rig(), budget=600, **STEP, **KINDS[kind]).above == range(9, 16)
    assert tb.classify_anytime(Rig(), stop=lambda pulls: pulls > 600, **STEP, **KINDS[kind]).above == range(9, 16)


@every_kind
@pytest.mark.parametrize("fails_at", [4, 21])
def test_each_kind_goes_on_from_a_journal_as_if_it_had_not_stopped(kind, fails_at, tmp_path):
    rig, asked = Rig(fails_at), STEP | SURE | KINDS[kind]
    with pytest.raises(KeyboardInterrupt):
        tb.classify(rig, journal=tmp_path / "run.csv", **asked)
    assert tb.classify(rig, journal=tmp_path / "run.csv", **asked).samples == tb.classify(Rig(), **asked).samples


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kind", [{"bounds": (0, 1)}, {"quantile": 0.5}])
def test_proven_certificates_cover_coins_of_any_shape(shape, kind):
    rng, wrong = np.random.default_rng(0), 0
    for seed in range(12):
        means, _ = random_problem(rng, shape)
        asked = {"arms": len(means), "threshold": 0.5, "shape": shape, "epsilon": 0.2, "delta": 0.05, "seed": seed}
        result = tb.classify(lambda arm, n, means=means: rng.binomial(n, means[arm]) / n, **asked | kind)
        sure, gaps = result.certificate(), np.array(means) - 0.5
        assert sure.regret <= 0.2 and not sure.approximate
        wrong += (gaps[list(sure.above)] < 0).any() or (gaps[list(sure.below)] >= 0).any()
        wrong += np.where(result.mask, -gaps, gaps).max() > sure.regret
    assert wrong <= 1


def test_bounds_are_cheaper_than_their_sigma_for_coins_near_zero():
    def pulls(**known):
        rng, asked = np.random.default_rng(0), STEP | {"threshold": 0.02, "epsilon": 0.005, "delta": 0.05}
        return tb.classify(lambda arm, n: rng.binomial(n, 0.04 * (arm >= 9)) / n, **asked, **known).pulls

    assert 3 * pulls(bounds=(0, 1)) < pulls(sigma=0.5)


def test_drift_that_ignores_a_pairs_order_makes_no_false_label_sure():
    def surely_slower(order_matters, seed):
        runs, rng = count(), np.random.default_rng(seed)

        def read(arm):  # the second of each pair is the slower, or else it is never the baseline
            return 1 + 0.5 * (arm > 0 if order_matters else next(runs) % 2) + 0.01 * rng.random()

        return bool(
            one_at_a_time(read, arms=4, threshold=1.2, baseline=0, seed=seed, **SURE | {"budget": 200})
            .certificate()
            .above
        )

    assert sum(surely_slower(False, seed) for seed in range(40)) <= 2 and surely_slower(True, 0)


def test_a_reading_may_be_infinite():
    for kind in ("quantile", "baseline", "midway, baseline, set-up"):
        result = tb.classify(lambda arm, n: math.inf if arm >= 9 else 10.0, **STEP, **SURE, **KINDS[kind])
        assert result.certificate().above == range(9, 16)


def test_a_stall_that_hits_both_of_a_pair_proves_nothing():
    sure = tb.classify(lambda arm, n: math.inf, **STEP, **SURE | {"budget": 200}, **KINDS["baseline"]).certificate()
    assert (list(sure.above), list(sure.below)) == ([], [0])


@pytest.mark.parametrize("replaced", [False, True])
def test_an_end_gets_its_label_for_nothing_only_on_the_first_try(replaced):
    search = tb.Search(**STEP, threshold="midway", sigma=1, budget=10**4)
    if replaced:
        search.tell(15, 1, 10.0)
    search.skip(15)
    search.tell(14, 100, 12.0)
    search.tell(0, 100, 10.0)
    assert search.result().threshold == 11 and bool(search.result().certificate().above) != replaced


@pytest.mark.parametrize("kind", [name for name in KINDS if "midway" in name])
def test_with_no_change_midway_says_so_and_nothing_is_above_or_sure(kind):
    rng = np.random.default_rng(0)
    result = tb.classify(lambda arm, n: rng.uniform(9, 11, n).mean(), **STEP, **SURE | {"budget": 300}, **KINDS[kind])
    sure, change = result.certificate(), result.change()
    assert (result.threshold, change.verdict, len(result.above), len(sure.below)) == (None, "none", 0, 0)
    assert str(result).startswith("No change was found") and change.size[0] < ("baseline" in kind) < change.size[1]


def test_a_learnt_threshold_is_paid_for():
    learnt = tb.classify(Rig(), **STEP, threshold="midway", sigma=1, budget=60)
    evidence = learnt._known().evidence()
    told = tb.Search(**STEP, threshold=learnt.threshold, sigma=1, budget=1000)
    for sample in evidence.log.samples():
        told.tell(*sample)
    assert evidence.log.pulls < learnt.pulls
    known = [each.bounds(0.05) for each in (evidence, told.result()._known().evidence())]
    assert (known[0].upper - known[0].lower)[3] > (known[1].upper - known[1].lower)[3]


@pytest.mark.parametrize("shape", SHAPES)
def test_exact_readings_are_taken_once_and_every_label_is_sure(shape):
    rng = np.random.default_rng(0)
    for _ in range(100):
        means, threshold = random_problem(rng, shape)
        result = tb.classify(noiseless(means), arms=len(means), threshold=threshold, shape=shape, sigma=0)
        assert len({sample.arm for sample in result.samples}) == result.pulls and result.certificate().regret == 0
        assert list(result.above) == [arm for arm, mean in enumerate(means) if mean >= threshold]
        assert "creasing" not in shape or result.pulls <= len(means).bit_length() + 1


@pytest.mark.parametrize("shape", SHAPES)
def test_a_cap_ends_the_search_and_says_so(shape):
    def search(budget):
        return tb.classify(
            gaussian([0.5] * 8), arms=8, threshold=0.5, shape=shape, epsilon=0.1, delta=0.05, budget=budget
        )

    cut_short, whole = search(50), search(10**6)
    assert (cut_short.capped, cut_short.pulls) == (True, 50) and "ran out before it was sure" in str(cut_short)
    assert not whole.capped and whole.pulls < 10**4


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"bounds": (0, 1)}, "within bounds"),
        ({"bounds": (1, 0)}, "least first"),
        ({"bounds": 1}, "two numbers"),
        ({"bounds": (0, 20), "sigma": 1}, "one of sigma and bounds"),
        ({"quantile": 1}, "quantile"),
        ({"quantile": 0.5, "sigma": 1}, "sigma has no use"),
        ({"quantile": 0.5, "baseline": 0}, "one of quantile and baseline"),
        ({"baseline": 16}, "baseline must be one of"),
        ({"baseline": 0, "threshold": 0}, "ratio"),
        ({"baseline": 5, "threshold": "midway"}, "first or the last"),
        ({"threshold": "midway", "shape": "unimodal"}, "needs shape='increasing'"),
        ({"threshold": "middle"}, "or 'midway'"),
        ({"setup_cost": 30, "shape": "any"}, "fewer arms"),
        ({"setup_cost": -1}, "0 or more"),
        ({"epsilon": 0, "delta": 0.05, "budget": None}, "needs a budget"),
    ],
)
def test_what_does_not_go_together_says_why(changes, cause):
    with pytest.raises(ValueError, match=cause):
        tb.classify(Rig(), **STEP | {"threshold": 11, "budget": 100} | changes)


def test_pairs_that_a_sorted_journal_has_parted_are_not_trusted(tmp_path):
    asked = STEP | {"budget": 200, "journal": tmp_path / "run.csv"} | KINDS["baseline"]
    tb.classify(Rig(), **asked)
    header, *rows = asked["journal"].read_text().splitlines(keepends=True)
    asked["journal"].write_text("".join([header, *sorted(rows)]))
    with pytest.warns(tb.AssumptionWarning, match="sorted"):
        assert not tb.classify(Rig(), **asked).certificate().above


@pytest.mark.parametrize("third", [2, 5, 40])
@pytest.mark.parametrize("middle", [11, 13])
def test_a_second_step_is_noticed_on_the_fewest_pairs_that_find_the_first(third, middle):
    values = [10] * third + [middle] * third + [14] * third
    asked = {"threshold": "midway", "baseline": 0, "epsilon": 0, "delta": 0.05, "budget": 1000, "seed": 0}
    change = tb.classify(lambda arm, n: values[arm], arms=len(values), shape="increasing", **asked).change()
    assert change.rest == ((0, change.level - 1) if middle == 11 else (change.level, len(values) - 1),)


@pytest.mark.parametrize("unit", [1, 0.001, 0.007, 1e-9, 3e7])
def test_a_reading_at_the_threshold_is_above_in_any_units(unit):
    for kind in ({"threshold": 1.1, "baseline": 0}, {"threshold": 1.1 * (100 * unit), "quantile": 0.5}):
        readings = [100 * unit] * 9 + [float(f"{110 * unit:.6g}")] * 7
        assert tb.classify(noiseless(readings), **STEP, **SURE, **kind).certificate().above == range(9, 16)


@every_kind
def test_only_a_certificate_from_pairs_speaks_of_other_times(kind):
    sentence = str(tb.classify(Rig(), **STEP, **SURE, **KINDS[kind]).certificate())
    assert ("the time of the search" in sentence) == ("baseline" not in kind)


@pytest.mark.parametrize("shape", SHAPES)
def test_exact_readings_are_taken_once_among_skips(shape):
    rng = np.random.default_rng(0)

    def pull(arm, n):
        if skipped[arm]:
            raise tb.Skip
        return means[arm]

    for _ in range(300):
        means, threshold = random_problem(rng, shape)
        means = np.interp(np.arange(4 * len(means) - 3) / 4, range(len(means)), means) if rng.random() < 0.3 else means
        skipped = rng.random(len(means)) < rng.random()
        result = tb.classify(pull, arms=len(means), threshold=threshold, shape=shape, sigma=0)
        assert len({sample.arm for sample in result.samples}) == result.pulls
