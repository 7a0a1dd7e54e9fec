"""What version 0.2.0 made public keeps working. That version wrote `released/0.2.0/`: never edit it."""

import csv
import inspect
import json
import pickle
import shutil
import sys

import pytest
from helpers import ROOT, noiseless, run

import thresholding_bandits as tb
from thresholding_bandits.study.settings.loading import load_settings

RELEASED = ROOT / "tests" / "released" / "0.2.0"
COLUMNS = json.loads((RELEASED / "columns.json").read_text())
RESULTS = json.loads((RELEASED / "results.json").read_text())
LEVELS = {f"v{place}": place / 11 for place in range(12)}
SEARCH = "arms threshold budget algorithm shape sigma seed epsilon delta journal options"
KEYWORDS = {
    tb.classify: f"pull {SEARCH}",
    tb.classify_anytime: "pull arms threshold stop algorithm shape sigma seed journal options",
    tb.Search: SEARCH,
    tb.Search.tell: "self arm n mean",
    tb.Search.skip: "self arm",
    tb.Result.certificate: "self delta",
    tb.Result.plot: "self ax delta",
}
FIND_FLAGS = "levels threshold shape budget epsilon delta exit-status sigma seed timeout journal plot json"


@pytest.fixture(scope="module")
def pickled():
    return pickle.loads((RELEASED / "results.pickle").read_bytes())


@pytest.mark.parametrize("function", KEYWORDS)
def test_a_call_keeps_its_arguments(function):
    parameters, released = inspect.signature(function).parameters, KEYWORDS[function].split()
    assert set(released) <= set(parameters)
    assert all(each.default is not each.empty for name, each in parameters.items() if name not in released)


@pytest.mark.parametrize("name", RESULTS)
def test_a_pickled_result_opens_whole(pickled, name):
    opened, stored = pickled["results"][name], RESULTS[name]
    for result in (opened, pickle.loads(pickle.dumps(opened))):
        assert type(result) is tb.Result and f"{stored['pulls']:,} samples" in str(result)
        assert stored == {
            "above": list(result.above),
            "pulls": result.pulls,
            "batches": len(result.samples),
            "last": list(result.samples[-1]),
            "skipped": list(result.skipped),
            "undecided": list(result.undecided),
            "mask": result.mask.tolist(),
        }
        sure = result.certificate()
        assert sure.delta == (0.1 if name == "sure" else 0.05)
        assert set(sure.above) <= set(result.above) and not set(sure.below) & set(sure.above)
        assert sure.above or sure.below or name == "skipped"
        result.plot(pytest.importorskip("matplotlib.figure").Figure().subplots())


def test_the_other_public_objects_open(pickled):
    others = pickled["others"]
    sure = others["certificate"]
    assert (sure.above, sure.below, sure.regret, sure.approximate) == (range(2, 5), (0, 1, 5, 6), 0, False)
    assert str(sure).startswith("With 95 % confidence") and "delta=0.05" in repr(sure)
    assert type(others["sample"]) is tb.Sample and type(others["request"]) is tb.Request
    assert type(others["skip"]) is tb.Skip and others["warnings"] == [tb.AssumptionWarning, tb.JournalWarning]
    assert others["continuous"].above == ((0.5, 1.0),)
    assert all(each is getattr(tb, each.__name__) for each in others["functions"])


def test_a_pickle_opens_before_the_package_is_imported():
    program = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb'))['results']['hedge'])"
    assert "at or above 0.5" in run(sys.executable, "-c", program, RELEASED / "results.pickle")


def test_a_journal_opens_whole_and_goes_on(tmp_path):
    journal = shutil.copy(RELEASED / "journal.csv", tmp_path)
    with (RELEASED / "journal.csv").open() as file:
        stored = [(row["level"], int(row["n"]), float(row["mean"])) for row in csv.DictReader(file) if row["n"] != "0"]
    settings = {"arms": list(LEVELS), "threshold": 0.5, "shape": "increasing", "budget": 60, "journal": journal}
    result = tb.classify(noiseless(LEVELS), **settings)
    assert result.samples[: len(stored)] == stored and len(stored) > 10
    assert (result.above, result.skipped, result.pulls) == (tuple(LEVELS)[6:], ("v0",), 60)
    assert tb.classify(lambda level, n: 1 / 0, **settings).samples == result.samples


def test_ask_and_tell_keep_their_form():
    with tb.Search(arms=[10, 20, 50, 100], threshold=0.25, shape="increasing", budget=40) as search:
        while (request := search.ask()) is not None:
            arm, n = request
            search.tell(arm, n, request.arm / 100)
    assert search.result() == ((50, 100), search.pulls) and tb.Sample._fields == ("arm", "n", "mean")


def test_find_keeps_its_flags_and_its_json():
    usage = run("thresholding-bandits", "find", "--help")
    assert all(f"--{flag}" in usage for flag in FIND_FLAGS.split())
    flags = ("--levels", "1:8:1", "--threshold", "4.5", "--shape", "increasing", "--budget", "30", "--json")
    printed = run("thresholding-bandits", "find", *flags, "--", "echo", "{}")
    (answer,) = (json.loads(line) for line in printed.splitlines() if line.startswith("{"))
    assert (answer["above"], answer["pulls"]) == ([5, 6, 7, 8], 30)
    assert answer["skipped"] == answer["undecided"] == answer["warnings"] == []
    assert {"above", "below", "regret", "delta", "approximate"} <= answer["certificate"].keys()


@pytest.mark.parametrize("config", ["full.yaml", "quick.yaml", "headline.yaml"])
def test_a_config_still_plans_its_targets(config, tmp_path):
    assert "best-concave-budget" in load_settings({"file": str(RELEASED / config)})["experiments"]
    plan = run("snakemake", "-s", ROOT / "Snakefile", "-d", tmp_path, "--dry-run", "--configfile", RELEASED / config)
    assert "data/verdicts.csv" in plan


@pytest.mark.parametrize("table", COLUMNS)
def test_a_table_gains_columns_only_at_its_end(table):
    header = (ROOT / "data" / f"{table}.csv").read_text(encoding="utf-8").partition("\n")[0]
    assert f"{header},".startswith(f"{COLUMNS[table]},")


def test_the_ledger_keeps_its_rows():
    with (ROOT / "data" / "claims.csv").open(encoding="utf-8") as table:
        assert set((RELEASED / "claims.txt").read_text().split()) <= {row["claim"] for row in csv.DictReader(table)}
