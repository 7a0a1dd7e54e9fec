"""The check on the brackets passes on real measurements, and fails on wrong ones."""

import pandas as pd
import pytest
from helpers import ROOT

from thresholding_bandits.study.experiments.shards import run_experiment
from thresholding_bandits.study.figures.brackets import brackets as draw_brackets
from thresholding_bandits.study.fits import brackets
from thresholding_bandits.study.fits.check import CheckFailed, check_verdicts, rounded_outwards, verdict_lines
from thresholding_bandits.study.fits.frontier import worst_cases
from thresholding_bandits.study.fits.power_laws import fit_all
from thresholding_bandits.study.pages import bounds
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.study.storage import write_table
from thresholding_bandits.study.tables import read_named
from thresholding_bandits.study.targets import TARGETS
from thresholding_bandits.theory.rates import CANDIDATES, GROWTH, LIMITS

ARMS = {"any": [16, 512], "increasing": [16, 2**40], "unimodal": [16, 1024], "concave": [16, 2**60]}
FAMILIES = dict.fromkeys(ARMS, "hard") | {"any": "floor-mixture", "concave": ["tent", "two-cliffs"]}
IN_BUDGET = {"factor": "t", "expected": -0.5, "tolerance": 0.05}


def measured(name, **entry):
    entry = {"table": "rows", "budget": 1e6, "runs": 500, "refinements": 2} | entry
    settings = load_settings({"extends": "nothing", "experiments": {name: entry}})
    return pd.DataFrame(run_experiment(name, settings["experiments"][name])).astype({"budget": float})


def with_less_noise(algorithm, **entry):
    return measured("quiet", algorithm=algorithm, arms=16, assumed_sigma=1, sigma=[1, 0.125], **entry)


@pytest.fixture(scope="module")
def tables():
    stress = pd.concat(
        [
            measured("stress", algorithm=f"best-{shape}", arms=arms, family=FAMILIES[shape])
            for shape, arms in ARMS.items()
        ]
    )
    names = [f"best-{shape}" for shape in ARMS]
    in_budget = measured("sweep", algorithm=names, arms=16, budget=[1e4, 1e6, 1e8, 1e10])
    fit = load_settings({})["fits"]["uniform-in-t"] | IN_BUDGET | {"experiment": "sweep"}
    return {
        "frontier": worst_cases(stress.reset_index(drop=True)),
        "noise-control": with_less_noise(names),
        "recommended-fits": pd.DataFrame(fit_all(in_budget, {"in-t": fit}, 0, 500)),
    }


def derived(tables, folder):
    """Through files, as in the workflow."""
    for product in TARGETS["brackets"].derived[1:]:  # the first is the frontier, which is given
        write_table(folder / f"{product.name}.csv", product.make(tables).to_dict("records"))
        tables = tables | read_named([folder / f"{product.name}.csv"])
    return tables


def assert_fails(tables, folder, message):
    derived(tables, folder)
    with pytest.raises(CheckFailed, match=message):
        check_verdicts(folder / "verdicts.csv", {})


def test_the_four_rates_pass_and_are_shown(tables, tmp_path):
    tables = derived(tables, tmp_path)
    check_verdicts(tmp_path / "verdicts.csv", {})
    assert ["confirmed" in line for line in verdict_lines(tmp_path / "verdicts.csv")] == [False, *[True] * 4]
    assert bounds.bounds_table(tables).count("to 2^") == bounds.advice_table(tables).count("shape=") == 4
    assert all(0 < error < 0.1 for error in bounds.relative_errors(tables).values())
    assert bounds.limits_table(tables).count(" K → ∞") == 4
    for axis, limit in zip(draw_brackets.make(tables).axes, LIMITS.values(), strict=True):
        assert [limit, limit] in [list(line.get_ydata()) for line in axis.get_lines()]
    assert " ".join(tables["ceilings"]) == "shape algorithm log2_arms budget sigma floor ceiling"


def test_the_results_page_has_its_section_only_if_it_was_measured(tables, tmp_path):
    section = "\n".join(bounds.bounds_section(derived(tables, tmp_path)))
    assert (section.count("| yes |"), section.count("| confirmed |")) == (4, 4)
    assert not list(bounds.bounds_section(read_named([ROOT / "data" / "fits.csv"])))


@pytest.mark.parametrize("shape", ARMS)
def test_every_wrong_pairing_is_refuted(tables, shape):
    bracket = brackets.worst_by_arms(tables["frontier"], shape, f"best-{shape}")
    found = {rate: brackets.enclosures(bracket, rate).query("claimed").verdict.item() for rate in CANDIDATES}
    assert found == dict.fromkeys(CANDIDATES, "refuted") | {GROWTH[shape]: "confirmed"}


def test_the_check_fails_when_two_shapes_swap_their_brackets(tables, tmp_path):
    swap = {"increasing": "concave", "concave": "increasing"}
    swapped = tables["frontier"].replace(swap | {f"best-{old}": f"best-{new}" for old, new in swap.items()})
    message = r"(?s)monotone: the tightest rate is refuted.*concave: the tightest rate is refuted"
    assert_fails(tables | {"frontier": swapped}, tmp_path, message)


def test_the_constants_are_the_tightest_that_enclose_a_bracket():
    bracket = pd.DataFrame({"log2_arms": [4, 6, 8], "floor": [2, 3, 8], "regret": [4, 12, 16], "stderr": 0.0})
    row = brackets.enclosures(bracket, "K").query("claimed").iloc[0]
    assert (row.lower, row.upper, row.spread) == pytest.approx((3 / 8, 12 / 8, 4))
    assert brackets.enclosures(bracket.assign(stderr=1.0), "K").query("claimed").verdict.item() == "inconclusive"


def test_a_proven_constant_is_never_rounded_up():
    assert rounded_outwards(0.4789, 1.1301) == ("0.47", "1.14")


def test_the_check_fails_when_ctb_stands_behind_the_concave_verdict(tables, tmp_path):
    ctb = with_less_noise("ctb", budget=1e10, runs=100, refinements=5).assign(algorithm="best-concave")
    control = pd.concat([tables["noise-control"].query("shape != 'concave'"), ctb], ignore_index=True)
    assert_fails(tables | {"noise-control": control}, tmp_path, "concave: the noise control is refuted")


@pytest.mark.parametrize(
    ("table", "test"),
    [("frontier", "the tightest rate"), ("noise-control", "the noise control"), ("recommended-fits", "the slope in T")],
)
def test_what_was_not_measured_does_not_pass(tables, table, test, tmp_path):
    assert_fails(tables | {table: tables[table].query("shape != 'unimodal'")}, tmp_path, f"{test} is inconclusive")
    assert "inconclusive" in verdict_lines(tmp_path / "verdicts.csv")[3]


def test_one_k_cannot_choose_a_rate(tables, tmp_path):
    one = tables["frontier"].query("log2_arms == 4")
    assert_fails(tables | {"frontier": one}, tmp_path, "the tightest rate is inconclusive")


def test_the_check_fails_when_the_search_is_blind_to_arms_at_the_threshold(tables, tmp_path):
    blind = worst_cases(measured("stress", algorithm="best-any", arms=[16, 2048], family="hard", refinements=4))
    frontier = pd.concat([tables["frontier"].query("shape != 'any'"), blind], ignore_index=True)
    assert_fails(tables | {"frontier": frontier}, tmp_path, r"best-any at K = 2\^11 is under the lower bound")


def test_the_check_fails_when_an_algorithm_passes_its_ceiling(tables, tmp_path):
    rows = measured("stress", algorithm="bisection", arms=2**60, budget=1e10)
    wrong = pd.concat([tables["frontier"], worst_cases(rows.assign(algorithm="side-hedge"))], ignore_index=True)
    assert_fails(tables | {"frontier": wrong}, tmp_path, "side-hedge at K = 2.60 is over its upper bound")
