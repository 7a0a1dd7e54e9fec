"""What users stored with each release opens whole. Never edit the files in the folders here."""

import csv
import json
import os
import pickle
import shutil
import sys
from functools import cache

import pytest
from helpers import ENVIRONMENT, ROOT, noiseless, run
from matplotlib.figure import Figure

import thresholding_bandits as tb

RELEASED = ROOT / "tests" / "released"
RESULTS = {each: json.loads((RELEASED / each / "results.json").read_bytes()) for each in ("4d1e988", "ddd6601")}
CHANGES = json.loads((RELEASED / "ddd6601" / "changes.json").read_bytes())


@cache
def pickled(release):
    return pickle.loads((RELEASED / release / "results.pickle").read_bytes())


def as_opened_and_as_stored_again(opened):
    return opened, pickle.loads(pickle.dumps(opened))


def rows_of(journal):
    with journal.open() as file:
        return [row for row in csv.DictReader(file) if row["n"] != "0"]


def described(result, release):
    """As that release's `results.json` has it."""

    def arms(some):
        return repr(some) if isinstance(some, range) and release == "ddd6601" else list(some)

    facts = {
        "above": arms(result.above),
        "pulls": result.pulls,
        "batches": len(result.samples),
        "last": list(result.samples[-1]),
        "skipped": list(result.skipped),
        "undecided": arms(result.undecided),
    }
    if release == "4d1e988":
        return facts | {"mask": result.mask.tolist()}
    sure = result.certificate()
    facts |= {"threshold": result.threshold, "capped": result.capped, "warnings": list(result.warnings)}
    return facts | {"surely above": arms(sure.above), "surely below": arms(sure.below), "delta": sure.delta}


@pytest.mark.parametrize(("release", "name"), [(release, name) for release in RESULTS for name in RESULTS[release]])
def test_a_pickled_result_opens_whole(release, name):
    stored = dict(RESULTS[release][name])
    verdict = stored.pop("verdict", None)
    for result in as_opened_and_as_stored_again(pickled(release)["results"][name]):
        assert type(result) is tb.Result and f"{stored['pulls']:,} samples" in str(result)
        assert described(result, release) == stored
        assert verdict is None or result.change().verdict == verdict
        result.plot(Figure().subplots())


@pytest.mark.parametrize("name", RESULTS["4d1e988"])
def test_a_result_from_before_the_present_certificate_gets_one(name):
    for result in as_opened_and_as_stored_again(pickled("4d1e988")["results"][name]):
        sure = result.certificate()
        assert sure.delta == (0.1 if name == "sure" else 0.05)
        assert set(sure.above) <= set(result.above) and not set(sure.below) & set(sure.above)
        assert sure.above or sure.below or name == "skipped"


@pytest.mark.parametrize("name", CHANGES)
def test_a_pickled_change_opens_whole(name):
    for change in as_opened_and_as_stored_again(pickled("ddd6601")["changes"][name]):
        assert type(change) is tb.Change and {"repr": repr(change), "sentence": str(change)} == CHANGES[name]


def test_the_other_public_objects_open():
    others = pickled("4d1e988")["others"]
    sure = others["certificate"]
    assert (sure.above, sure.below, sure.regret, sure.approximate) == (range(2, 5), (0, 1, 5, 6), 0, False)
    assert str(sure).startswith("With 95 % confidence") and "delta=0.05" in repr(sure) and sure.warnings == ()
    assert type(others["sample"]) is tb.Sample and type(others["request"]) is tb.Request
    assert type(others["skip"]) is tb.Skip and others["warnings"] == [tb.AssumptionWarning, tb.JournalWarning]
    assert others["continuous"].above == ((0.5, 1.0),)
    assert all(each is getattr(tb, each.__name__) for each in others["functions"])
    assert pickled("ddd6601")["others"]["certificate"].below == (0, 1, 5, 6)
    assert pickled("ddd6601")["others"]["hand-built"] == tb.Result((1,), 2)


@pytest.mark.parametrize("release", RESULTS)
def test_a_pickle_opens_before_the_package_is_imported(release):
    program = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb'))['results']['hedge'])"
    assert "at or above 0.5" in run(sys.executable, "-c", program, RELEASED / release / "results.pickle")


def test_a_journal_opens_whole_and_goes_on(tmp_path):
    levels, original = {f"v{arm}": arm / 11 for arm in range(12)}, RELEASED / "4d1e988" / "journal.csv"
    stored = [(row["level"], int(row["n"]), float(row["mean"])) for row in rows_of(original)]
    settings = {"arms": list(levels), "threshold": 0.5, "shape": "increasing", "budget": 60}
    settings["journal"] = shutil.copy(original, tmp_path)
    result = tb.classify(noiseless(levels), **settings)
    assert result.samples[: len(stored)] == stored and len(stored) > 10
    assert (result.above, result.skipped, result.pulls) == (tuple(levels)[6:], ("v0",), 60)
    assert tb.classify(lambda level, n: 1 / 0, **settings).samples == result.samples


def test_a_journal_of_pairs_goes_on_from_the_middle_of_a_pair(tmp_path):
    original = RELEASED / "ddd6601" / "pairs.csv"
    stored = [(int(row["arm"]), 1, float(row["mean"])) for row in rows_of(original)]
    settings = {"arms": 12, "shape": "increasing", "threshold": 1.15, "baseline": 0, "epsilon": 0.2, "delta": 0.05}
    result = tb.classify(noiseless([1.0] * 7 + [1.3] * 5), journal=shutil.copy(original, tmp_path), **settings)
    assert len(stored) == 41 and result.samples[:41] == stored
    assert [result.samples[40].arm, result.samples[41].arm].count(0) == 1
    assert result.above == range(7, 12) and not result.warnings


def test_a_journal_of_commits_goes_on_to_its_commit(tmp_path):
    """Fixed names and dates give the commits the hashes that the journal has."""
    identity = {"NAME": "test", "EMAIL": "test@example.com", "DATE": "2020-01-01T00:00:00Z"}
    fixed = {f"GIT_{role}_{key}": value for role in ("AUTHOR", "COMMITTER") for key, value in identity.items()}
    there = {"cwd": tmp_path, "env": ENVIRONMENT | fixed | {"GIT_CONFIG_GLOBAL": os.devnull}}
    run("git", "init", "--quiet", **there)
    for number in range(9):
        (tmp_path / "reading").write_text(f"{100 if number < 5 else 130}\n")
        run("git", "add", "reading", **there)
        run("git", "commit", "--quiet", "--allow-empty", "--message", f"Commit {number}", **there)
    original, journal = RELEASED / "ddd6601" / "commits.csv", tmp_path / "commits.csv"
    shutil.copy(original, journal)
    flags = ("--git", "HEAD~8..HEAD", "--journal", journal)
    assert "6eab34dece Commit 5" in run("thresholding-bandits", "find", *flags, "--", "cat", "reading", **there)
    assert journal.read_bytes().startswith(original.read_bytes()) and len(rows_of(journal)) > 70
