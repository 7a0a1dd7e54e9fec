"""The search, the fits, and that the check can fail."""

import math

import numpy as np
import pandas as pd
import pytest

from thresholding_bandits.study.experiments.search import worst_gap
from thresholding_bandits.study.experiments.shards import run_experiment
from thresholding_bandits.study.fits.check import CheckFailed, check_verdicts
from thresholding_bandits.study.fits.power_laws import fit_all, fit_line
from thresholding_bandits.study.ledger.findings import failures_at_most
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.study.storage import write_table

UNIFORM_SIZES = np.arange(10.0, 21, 2)


def fitted(preset, name, **changes):
    settings = load_settings({"extends": preset})
    fit = settings["fits"][name] | changes
    points = pd.DataFrame(run_experiment(fit["experiment"], settings["experiments"][fit["experiment"]]))
    return fit_all(points.astype({"budget": float}), {name: fit}, settings["seed"], 1000)


@pytest.mark.parametrize("preset", ["quick", "full"])
@pytest.mark.parametrize("control", ["lazy-control", "uniform-control", "mtb-control"])
def test_the_check_rejects_each_control(preset, control, tmp_path):
    rows = fitted(preset, control, recorded="confirmed")
    assert [row["verdict"] for row in rows] == ["refuted"]
    write_table(tmp_path / "fits.csv", rows)
    with pytest.raises(CheckFailed, match=f"{control}.* is refuted, not confirmed"):
        check_verdicts(tmp_path / "fits.csv", {})


def test_the_controls_are_held_to_the_tolerances_of_the_real_fits():
    for preset in ("quick", "full"):
        fits = load_settings({"extends": preset})["fits"]
        for control, real in (
            ("lazy-control", "utb-in-t"),
            ("uniform-control", "mtb-in-log-k"),
            ("mtb-control", "ctb-in-log-log-k"),
        ):
            assert fits[control]["tolerance"] >= fits[real]["tolerance"]


def test_the_check_passes_a_true_rate(tmp_path):
    rows = fitted("quick", "mtb-in-t")
    assert [row["verdict"] for row in rows] == ["confirmed"] * 2
    write_table(tmp_path / "fits.csv", rows)
    check_verdicts(tmp_path / "fits.csv", {})


def other_rates_of(regrets, tmp_path, **changes):
    """The verdicts of Uniform's fit on these regrets, and its check."""
    points = pd.DataFrame({"log2_arms": UNIFORM_SIZES, "regret": regrets, "stderr": regrets / 200}).assign(
        experiment="uniform-arms", shape="any", algorithm="uniform", noise="gaussian", sigma=1.0, budget=1e6
    )
    rows = fit_all(points, {"fit": load_settings({})["fits"]["uniform-in-k"] | changes}, 0, 1000)
    write_table(tmp_path / "fits.csv", rows)
    return {row["factor"]: row["verdict"] for row in rows}, lambda: check_verdicts(tmp_path / "fits.csv", {})


def test_simulated_uniform_rejects_the_root_of_k():
    settings = load_settings({})
    experiment = settings["experiments"]["uniform-arms"] | {"arms": [2**10, 2**11, 2**12, 2**13], "runs": 400}
    points = pd.DataFrame(run_experiment("uniform-arms", experiment)).astype({"budget": float})
    rows = fit_all(points, {"fit": settings["fits"]["uniform-in-k"]}, 0, 1000)
    assert {row["factor"]: row["verdict"] for row in rows}["√(K/T)"] == "rejected"


def test_a_pure_root_of_k_passes_uniforms_exponent_and_still_fails_the_check(tmp_path):
    verdicts, check = other_rates_of(2 ** (UNIFORM_SIZES / 2), tmp_path)
    assert (verdicts["K"], verdicts["√(K/T)"]) == ("confirmed", "favoured")
    with pytest.raises(CheckFailed, match=r"favour √\(K/T\)"):
        check()


def test_a_law_half_way_between_two_rates_fails_only_where_the_other_must_be_rejected(tmp_path):
    half_way = 2 ** (UNIFORM_SIZES / 2) * UNIFORM_SIZES**0.25
    verdicts, check = other_rates_of(half_way, tmp_path, must_reject=[])
    assert verdicts["√(K/T)"] == "can't tell"
    check()
    with pytest.raises(CheckFailed, match=r"must reject √\(K/T\)"):
        other_rates_of(half_way, tmp_path, must_reject=["k"])[1]()


def test_the_check_fails_when_a_claim_changes_its_verdict_either_way(tmp_path):
    table = tmp_path / "claims.csv"
    write_table(
        table,
        [
            {"claim": "A", "verdict": "refuted", "evidence": "x"},
            {"claim": "b", "verdict": "confirmed", "evidence": "y"},
        ],
    )
    check_verdicts(table, {"a": "refuted"})
    for recorded in ({}, {"a": "refuted", "b": "refuted"}, {"a": "refuted", "c": "refuted"}):
        with pytest.raises(CheckFailed):
            check_verdicts(table, recorded)


@pytest.mark.parametrize("cliff", [0.3, 1.234e-3, 7e-9])
def test_the_search_finds_a_cliff_at_any_scale(cliff):
    found = worst_gap(lambda gaps: [gap * (gap < cliff) for gap in gaps], 0.5, 6)
    assert 0.98 * cliff < found.gap < cliff
    assert not found.on_edge


def test_a_maximum_on_the_edge_is_reported_and_left_out_of_the_fit():
    assert worst_gap(lambda gaps: gaps, 0.5, 4).on_edge
    settings = load_settings(
        {"experiments": {"mtb-budget": {"noise": "gaussian", "runs": 2000, "budget": [300, 1e6, 1e8, 1e10]}}}
    )
    points = pd.DataFrame(run_experiment("mtb-budget", settings["experiments"]["mtb-budget"]))
    assert points.edge.tolist() == [True, False, False, False]
    (row,) = fit_all(points, {"fit": settings["fits"]["mtb-in-t"]}, 0, 1000)
    assert (row["points"], row["left_out_on_edge"], row["budget_from"]) == (3, 1, 1e6)


@pytest.mark.parametrize("stated_error", [0.05, 0.01])
def test_bootstrap_intervals_cover_the_truth_even_if_the_errors_are_understated(stated_error):
    rng, x = np.random.default_rng(0), np.arange(10.0)
    lines = [fit_line(x, 0.5 * x + rng.normal(0, 0.05, 10), np.full(10, stated_error), rng, 500) for _ in range(400)]
    assert 0.88 < np.mean([line.low < 0.5 < line.high for line in lines]) < 0.995
    assert math.isnan(fit_line(x[:2], x[:2], x[:2], rng, 500).estimate)


@pytest.mark.parametrize(
    ("failures", "bound", "verdict"),
    [
        (0, 0.05, "confirmed"),
        (50, 0.05, "inconclusive"),
        (100, 0.05, "refuted"),
        (0, 1e-6, "inconclusive"),
        (9, 1e-6, "refuted"),
        (0, 1, "inconclusive"),
    ],
)
def test_a_failure_rate_decides_only_what_it_can(failures, bound, verdict):
    rows = pd.DataFrame([{"failures": failures, "runs": 1000, "log2_arms": 4}])
    assert failures_at_most(rows, bound).verdict == verdict


def test_rare_large_losses_do_not_hide_a_cliff():
    rng = np.random.default_rng(0)

    def measure(gaps):
        return [gap * (1 if gap < 0.04 else rng.binomial(15, 0.003) / 15) for gap in gaps]

    assert np.mean([0.033 < worst_gap(measure, 2.0, 4).gap < 0.04 for _ in range(1000)]) > 0.9
