"""The sweep of the library's promises covers what it says, and its check fails when a promise is broken."""

import itertools

import pandas as pd
import pytest

from thresholding_bandits.inference import disturbances
from thresholding_bandits.problems.shapes import SHAPES
from thresholding_bandits.study.experiments import promises
from thresholding_bandits.study.experiments.promises import GUARANTEES, STOPS, Case, promise_rows
from thresholding_bandits.study.fits.check import CheckFailed, check_verdicts
from thresholding_bandits.study.fits.promises import promise_rates
from thresholding_bandits.study.settings.loading import load_settings


def check(rows, tmp_path):
    promise_rates.make({"promises": pd.DataFrame(rows)}).to_csv(tmp_path / "promise-rates.csv", index=False)
    check_verdicts(tmp_path / "promise-rates.csv", {})


def test_the_full_sweep_has_every_shape_guarantee_and_way_to_stop_at_each_size():
    experiments = [each for each in load_settings({})["experiments"].values() if each["kind"] == "promises"]
    cases = [task.call.args[0] for settings in experiments for task in promises.promises(settings)]
    offered = set(itertools.product(SHAPES, GUARANTEES, STOPS)) - {
        *itertools.product(("any", "unimodal", "concave"), ["midway"], STOPS),
        *itertools.product(["concave"], ("quantile", "baseline"), STOPS),
    }
    for arms in (3, 10**4):
        assert {case[:3] for case in cases if case.arms == arms} == offered
    assert {(case.shape, case.stop) for case in cases if case.samples == 10**9} == {*itertools.product(SHAPES, STOPS)}


def test_a_fault_in_one_combination_fails_the_check_though_no_factor_alone_shows_it(tmp_path):
    counts = {"budget": 300, "delta": 0.05, "unheeded": 0, "warned": 0, "sure": 0, "guarantee": "sigma"}
    rows = [
        counts | {"shape": shape, "stop": stop, "log2_arms": size, "runs": 1000}
        for shape, stop, size in itertools.product(SHAPES, STOPS, (2, 10))
    ]
    check(rows, tmp_path)
    rows[-1] |= {"warned": 30}
    with pytest.raises(CheckFailed, match=r"false warnings come in 30 of 1000 runs.*anytime, 1024"):
        check(rows, tmp_path)


def test_the_check_catches_a_test_of_drift_that_ignores_the_choice_of_arms(tmp_path, monkeypatch):
    case = Case("unimodal", "sigma", "budget", 1000, 300, 0.05)
    check(promise_rows(case, 16, 0), tmp_path)
    ranked = disturbances.RankedBatches.of
    monkeypatch.setattr(disturbances.RankedBatches, "of", lambda *given: ranked(*given)._replace(selection=0.0))
    with pytest.raises(CheckFailed, match="false warnings"):
        check(promise_rows(case, 16, 0), tmp_path)


def test_the_check_catches_intervals_that_are_too_narrow(tmp_path, monkeypatch):
    case = Case("any", "sigma", "budget", 30, 300, 0.05)
    check(promise_rows(case, 20, 0), tmp_path)
    monkeypatch.setattr("thresholding_bandits.stats.confidence_sequences.normal_mixture_radius", lambda *_: 0.5)
    with pytest.raises(CheckFailed, match="false certificates"):
        check(promise_rows(case, 20, 0), tmp_path)
