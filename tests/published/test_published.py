"""The committed tables, pages and witnesses say the same thing."""

import re
import runpy

import pandas as pd
import pytest
from helpers import ROOT

from thresholding_bandits.study.fits.brackets import outside_bounds
from thresholding_bandits.study.fits.check import check_verdicts
from thresholding_bandits.study.ledger.claims import judge_all
from thresholding_bandits.study.pages.bounds import advice_table, bounds_table, relative_errors
from thresholding_bandits.study.pages.ledger import ledger_page
from thresholding_bandits.study.pages.results import results_page
from thresholding_bandits.study.pages.slopes import recommended_table, slopes_table
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.study.tables import read_named
from thresholding_bandits.study.targets import FITS_TABLES

PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *(ROOT / "docs").rglob("*.md")]


@pytest.fixture(scope="module")
def tables():
    return read_named(path for path in (ROOT / "data").glob("*.csv") if path.stem != "claims")


def test_the_readme_shows_the_committed_figures(tables):
    readme = (ROOT / "README.md").read_text()
    for table in (slopes_table, recommended_table, bounds_table, advice_table):
        assert table(tables) in readme


@pytest.mark.parametrize(("shape", "most"), [("any", 3.3), ("increasing", 3.3), ("unimodal", 11), ("concave", 36)])
def test_each_worst_case_has_a_ceiling_near_its_floor_at_each_budget(tables, shape, most):
    rows = tables["ceilings"].query("shape == @shape")
    best = (rows.ceiling / rows.floor).groupby([rows.log2_arms, rows.budget]).min().unstack()
    assert set(best.index) == set(tables["frontier"].query(f"algorithm == 'best-{shape}'").log2_arms)
    assert ((best > 1) & (best <= most)).all(axis=None)


@pytest.mark.parametrize("table", ["frontier", "everyday"])
def test_no_worst_case_contradicts_a_proof(tables, table):
    assert outside_bounds(tables[table]).empty and tables[table].ceiling.notna().any()


def test_each_ratio_in_the_readme_is_good_to_three_per_cent(tables):
    assert max(relative_errors(tables).values()) < 0.03


def test_certificates_are_seldom_wrong_unless_sigma_is_too_small(tables):
    rows = tables["certainty"]
    misled = rows.assumed_sigma.between(0, rows.sigma, inclusive="neither")
    totals = rows.groupby([misled, "shape", "assumed_sigma"])[["failures", "unheeded", "warned", "runs"]].sum()
    shares = totals.div(totals.runs, axis=0)
    assert shares.loc[False].unheeded.max() < rows.delta.min() < shares.loc[True].unheeded.min()
    assert shares.failures.max() < rows.delta.min()
    assert shares.loc[False].warned.max() < 0.01


def test_the_pages_follow_from_the_tables(tables):
    assert ledger_page(judge_all(tables)) == (ROOT / "docs" / "claims.md").read_text()
    assert results_page(tables) == (ROOT / "docs" / "results.md").read_text()


@pytest.mark.parametrize("table", ["claims", "ideas", "verdicts", *FITS_TABLES])
def test_the_committed_verdicts_are_the_recorded_ones(table):
    check_verdicts(ROOT / "data" / f"{table}.csv", load_settings({})["recorded"])


def test_verdicts_come_from_the_data(tables):
    worse = tables | {"rates": tables["rates"].assign(regret=tables["rates"].regret * 10)}
    verdicts = {row["claim"]: row["verdict"] for row in judge_all(worse)}
    assert verdicts["cor:mo_exp_up"] == verdicts["prop:unstr_exp_up"] == "refuted"


def test_each_refutation_has_a_witness_and_a_repair_that_stands():
    claims = pd.read_csv(ROOT / "data" / "claims.csv").set_index("claim")
    refuted = claims[claims.verdict == "refuted"]
    assert set(refuted.witness) == {path.stem for path in (ROOT / "workflow" / "witnesses").glob("*.py")}
    repairs = claims.verdict[refuted.repair]
    assert repairs[repairs != "confirmed"].to_dict() == {"sec:probdep/apt-repaired": "inconclusive"}


@pytest.mark.parametrize("witness", sorted((ROOT / "workflow" / "witnesses").glob("*.py")), ids=lambda path: path.stem)
def test_a_witness_runs_and_its_assertion_holds(witness, capsys):
    runpy.run_path(str(witness))
    assert capsys.readouterr().out


def test_every_column_is_explained():
    explained = set(re.findall(r"`([^`]+)`", (ROOT / "data" / "README.md").read_text()))
    for path in (ROOT / "data").glob("*.csv"):
        assert {path.name, *pd.read_csv(path).columns} <= explained


def test_links_in_the_docs_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#\s]+)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)


def test_links_to_headings_lead_to_them():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([\w./-]*\.md|)#([\w-]+)\)", page.read_text()):
            headings = re.findall(r"^#+ (.*)", (page.parent / (target or page.name)).read_text(), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in anchors, (page.name, target, anchor)
