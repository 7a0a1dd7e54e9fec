"""How claims are counted and graded, and what the pages make of other verdicts than ours."""

import json
import re

import pandas as pd
import pytest
from helpers import ROOT

from thresholding_bandits.study import targets
from thresholding_bandits.study.ledger.checked_by_coq import CHECKED
from thresholding_bandits.study.ledger.claims import judge_all
from thresholding_bandits.study.ledger.from_fits import fitted
from thresholding_bandits.study.pages.ledger import ledger_page
from thresholding_bandits.study.pages.results import results_page
from thresholding_bandits.study.products import made_from
from thresholding_bandits.study.settings.loading import excused_verdicts, load_settings
from thresholding_bandits.study.steps import check_verdicts as checking_step
from thresholding_bandits.study.storage import write_table
from thresholding_bandits.study.tables import read_named

RELEASED = ROOT / "tests" / "released" / "cadcdff"


@pytest.fixture(scope="module")
def tables():
    return read_named(path for path in (ROOT / "data").glob("*.csv") if path.stem != "claims")


@pytest.fixture(scope="module")
def claims(tables):
    return judge_all(tables)


def by_label(tables):
    return {row["claim"]: row for row in judge_all(tables)}


def first_screen(claims):
    return ledger_page(claims).partition("\n## ")[0]


def fits(*rows):
    shared = {"algorithm": "mtb", "noise": "gaussian", "test": "exponent", "factor": "T", "tolerance": 0.1}
    figures = dict.fromkeys(("estimate", "low", "high", "expected"), 0.5)
    return pd.DataFrame([dict(zip(("fit", "verdict", "recorded"), row)) | shared | figures for row in rows])


@pytest.mark.parametrize(("verdict", "strength"), [("confirmed", "partial"), ("refuted", "weak")])
def test_a_fit_that_is_left_out_lowers_the_strength_and_never_confirms(verdict, strength):
    table = fits(("kept", "confirmed", "confirmed"), ("left", verdict, "any"))
    assert fitted(table, "kept").strength == "proven"
    both = fitted(table, "kept", "left")
    assert (both.verdict, both.strength) == ("confirmed", strength)
    assert f"does not count, and is {verdict}" in both.evidence
    assert fitted(table, "left").verdict == fitted(table, "kept", "absent").verdict == "inconclusive"


def test_each_claim_is_counted_once_and_its_evidence_shown_once(claims):
    counted = [row for row in claims if row["counted"]]
    assert len({row["evidence"] for row in counted}) == len(counted)
    assert not any(re.search("repaired|ours|KV3|KV/|locatelli", row["claim"]) for row in counted)
    page = ledger_page(claims)
    assert all(page.count(f"`{row['claim']}`") == 1 for row in claims)


def test_the_first_screen_has_every_refutation_by_its_published_number(claims):
    screen = first_screen(claims)
    assert all(row["published"] in screen for row in claims if row["verdict"] == "refuted")
    assert not re.search(r"(thm|prop|cor|sec):", screen)


def test_the_first_screen_follows_the_verdicts(claims):
    changes = {"thm:un_minmax": "inconclusive", "cor:tbppac": "refuted", "sec:probdep/apt": "inconclusive"}
    screen = first_screen([row | {"verdict": changes.get(row["claim"], row["verdict"])} for row in claims])
    assert "rates stand" not in screen and "Theorem 3 is inconclusive" in screen
    assert "Corollary 42" in screen and "Appendix H.5" not in screen


def test_a_misprint_is_not_called_refuted_on_the_page(claims):
    sections = {part.partition("\n")[0]: part for part in ledger_page(claims).split("\n### ")}
    misprint = sections["The monotone family of Proposition 11"]
    assert "**Misprint**" in misprint and "**Refuted**" not in misprint
    assert "**Refuted**" in sections["The precision of MTB in Proposition 12"]


def test_the_page_tells_coq_from_prose_and_from_simulation(claims):
    rows = {line.split("|")[1].strip(): line for line in ledger_page(claims).splitlines() if line.startswith("| ")}
    assert rows["Theorem 2"].endswith("| simulated | both sides |")
    assert rows["Proposition 11"].endswith("| proven in prose | its rate |")
    assert rows["Proposition 9"].endswith("| simulated | no |")
    checked = {row["claim"]: row["verdict"] for row in claims if row["coq"]}
    assert checked == dict.fromkeys(CHECKED, "confirmed")


def test_the_theorems_rest_on_the_brackets(tables):
    verdicts = pd.DataFrame({"shape": ["any", "concave"], "verdict": ["confirmed", "refuted"], "evidence": "measured"})
    rows = by_label(tables | {"verdicts": verdicts})
    assert (rows["thm:unstr_minmax"]["verdict"], rows["thm:unstr_minmax"]["strength"]) == ("confirmed", "simulated")
    assert rows["thm:con_minmax"]["verdict"] == rows["tab:KV/concave"]["verdict"] == "refuted"
    assert rows["thm:mon_minmax"]["strength"] == "weak"


def test_a_chosen_window_cannot_outvote_the_whole_range(tables):
    chosen = tables["continuous-fits"].query("fit == 'mtb-holder'")
    whole = chosen.assign(fit="best-increasing-holder", algorithm="best-increasing", verdict="refuted")
    rows = by_label(tables | {"continuous-fits": pd.concat([chosen, whole])})
    assert rows["tab:KV1/monotone-holder"]["verdict"] == "refuted"
    assert "chosen after a first look" in rows["tab:KV1/monotone-holder"]["evidence"]


def test_a_released_config_passes_the_check_on_its_own_tables(tables, tmp_path):
    settings = load_settings({"file": str(RELEASED / "full.yaml"), "extends": "nothing"})
    released = {name: tables[name] for name in json.loads((RELEASED / "columns.json").read_text()) if name != "claims"}
    released["continuous-fits"] = released["continuous-fits"][released["continuous-fits"].fit.isin(settings["fits"])]
    claims = judge_all(released)
    assert {row["claim"] for row in claims} > set((RELEASED / "claims.txt").read_text().split())
    write_table(tmp_path / "claims.csv", claims)
    checking_step.run(str(tmp_path / "claims.csv"), settings["recorded"], excused_verdicts(settings))
    assert "rates stand" in first_screen(claims)
    assert "## Everyday sizes" in results_page(released)


def test_a_new_target_appears_on_the_results_page_if_it_was_run(tables, monkeypatch):
    @made_from("novel", caption="Its caption.")
    def novel_figure(tables): ...

    monkeypatch.setitem(targets.OUR_TARGETS, "novel", targets.Target(("novel",), (novel_figure,)))
    assert "novel" not in results_page(tables)
    assert "figures/novel-figure.png)\n\n*Its caption.*" in results_page(tables | {"novel": pd.DataFrame()})


def test_the_tables_of_both_pages_are_narrow(tables, claims):
    for page in (ledger_page(claims), results_page(tables)):
        assert max(line.count("|---") for line in page.splitlines()) <= 7
