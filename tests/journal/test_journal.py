"""Nothing is lost: resuming from a journal, and the forms in which it comes back from a spreadsheet."""

import csv
import io
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import run

import thresholding_bandits as tb
from thresholding_bandits.problems.shapes import SHAPES

MEANS = {
    "any": [0.9, 0.1, 0.6, 0.2, 0.4, 0.8],
    "increasing": [0.1, 0.2, 0.4, 0.6, 0.8, 0.9],
    "decreasing": [0.9, 0.8, 0.6, 0.4, 0.2, 0.1],
    "unimodal": [0.1, 0.1, 0.6, 0.9, 0.4, 0.2],
    "concave": [0.1, 0.6, 0.9, 0.8, 0.6, 0.2],
}
PLAIN = {"arms": 6, "threshold": 0.5, "shape": "increasing", "budget": 120}


class Rig:
    """It remembers its batches, and breaks down once, before batch number `fails_at`."""

    def __init__(self, shape="increasing", fails_at=None):
        self.means, self.fails_at, self.taken, self.rng = MEANS[shape], fails_at, [], np.random.default_rng(0)

    def __call__(self, arm, n):
        if len(self.taken) == self.fails_at:
            self.fails_at = None
            raise OSError("the rig is down")
        self.taken.append((arm, n, self.rng.normal(self.means[arm], 0.2 / n**0.5)))
        return self.taken[-1][2]


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "run.csv"


def mean_last(text):
    rows = [line.split(",") for line in text.splitlines()]
    return "".join(",".join([*row[:3], *row[4:], row[3]]) + "\n" for row in rows)


def interrupted(journal, fails_at=7, **settings):
    rig = Rig(settings.get("shape", "increasing"), fails_at)
    with pytest.raises(OSError, match="rig"):
        tb.classify(rig, journal=journal, **PLAIN | settings)
    return rig


@pytest.mark.parametrize("until", [{"budget": 120}, {"budget": None, "epsilon": 0.05, "delta": 0.05}])
@pytest.mark.parametrize("shape", SHAPES)
def test_with_no_seed_the_same_call_goes_on_as_if_nothing_had_happened(journal, shape, until):
    settings = PLAIN | until | {"shape": shape}
    rig = interrupted(journal, **settings)
    resumed = tb.classify(rig, journal=journal, **settings)
    seed = int(next(csv.DictReader(io.StringIO(journal.read_text())))["seed"])
    unbroken = tb.classify(Rig(shape), seed=seed, **settings)
    assert resumed == unbroken and resumed.samples == unbroken.samples == rig.taken
    assert tb.classify(lambda arm, n: 1 / 0, journal=journal, **settings) == resumed


@pytest.mark.parametrize("choice", [{"shape": "increasing"}, {"shape": "any"}, {"algorithm": "mtb"}])
def test_an_anytime_run_goes_on_from_its_journal(journal, choice):
    rig, settings = Rig(), {"arms": 6, "threshold": 0.5, "seed": 0} | choice
    tb.classify_anytime(rig, stop=lambda pulls: pulls > 150, journal=journal, **settings)
    resumed = tb.classify_anytime(rig, stop=lambda pulls: pulls > 400, journal=journal, **settings)
    assert resumed.samples == tb.classify_anytime(Rig(), stop=lambda pulls: pulls > 400, **settings).samples


def test_another_algorithm_with_a_larger_budget_uses_the_samples(journal):
    rig = Rig()
    tb.classify(rig, journal=journal, **PLAIN | {"shape": None, "algorithm": "uniform"})
    result = tb.classify(rig, journal=journal, **PLAIN | {"budget": 200})
    assert result.samples == rig.taken and 120 < result.pulls <= 200 and result.above == range(3, 6)


def test_samples_that_are_already_enough_to_be_sure_are_not_added_to(journal):
    earlier = tb.classify(Rig(), journal=journal, sigma=0.2, **PLAIN)
    promise = {"budget": None, "sigma": 0.2, "epsilon": earlier.certificate().regret + 0.01, "delta": 0.05}
    assert tb.classify(lambda arm, n: 1 / 0, journal=journal, **PLAIN | promise) == earlier


def test_a_killed_process_loses_nothing_and_holds_the_journal_only_while_it_lives(journal):
    script = f"""
import sys, thresholding_bandits as tb
means = iter([0.5] * 5)
tb.classify(lambda arm, n: next(means, None) or print("waiting", flush=True) or input(), journal=sys.argv[1], **{PLAIN})
"""
    with subprocess.Popen(
        [sys.executable, "-c", script, journal], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        try:
            assert other.stdout.readline().strip() == b"waiting"
            before = journal.read_bytes()
            with pytest.raises(ValueError, match="in use"):
                tb.Search(journal=journal, **PLAIN)
            assert journal.read_bytes() == before
        finally:
            other.kill()
    with tb.Search(journal=journal, **PLAIN) as search:
        assert [sample.mean for sample in search.result().samples] == [0.5] * 5


def test_a_search_made_again_takes_the_journal_over_with_its_skips(journal):
    first = tb.Search(journal=journal, **PLAIN)
    first.skip(skipped := first.ask().arm)
    first.tell(*first.ask(), 0.25)
    request = first.ask()
    with tb.Search(journal=journal, **PLAIN) as second:
        assert second.ask() == request and second.result().skipped == (skipped,)
    with pytest.raises(ValueError, match="taken over"):
        first.ask()


@pytest.mark.parametrize("order", [str, mean_last])
def test_a_line_cut_anywhere_is_dropped_with_a_notice(journal, order):
    journal.write_text(order("arm,level,n,mean,seed,arms,format_version\n"))
    rig = interrupted(journal)
    whole = journal.read_bytes()
    for size in range(whole.rindex(b"\n", 0, -1) + 2, len(whole) - 1):
        journal.write_bytes(whole[:size])
        with pytest.warns(tb.JournalWarning, match="half-written"), tb.Search(journal=journal, **PLAIN) as search:
            assert search.result().samples == rig.taken[:-1]
            search.tell(*rig.taken[-1])
        assert journal.read_bytes() == whole


def with_decimal_commas(text, separator):
    return text.replace(",", separator).replace(".", ",")


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 and tabs": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "semicolons": lambda text: text.replace(",", ";").encode(),
    "decimal commas": lambda text: with_decimal_commas(text, ";").encode(),
    "empty rows": lambda text: text.replace("\n", "\n,,,,,,\n\n").encode(),
    "title in a code page": lambda text: f'"Messreihe für Mai, Version 2",,\n\n{text}'.encode("cp1252"),
    "no last newline": lambda text: text.rstrip().encode(),
    "a column of notes": lambda text: text.replace("\n", ",note\n").encode(),
    "a last note of two lines": lambda text: (text.replace("\n", ",note\n", 1).rstrip() + ',"one\ntwo"').encode(),
    "a quote inside a note": lambda text: text.replace("\n", ',"a" 5" disk\n').encode(),
    "the mean last, and no last newline": lambda text: mean_last(text).rstrip().encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_journal_goes_on_as_a_spreadsheet_saved_it(journal, form):
    rig = interrupted(journal)
    journal.write_bytes(saved := FORMS[form](journal.read_text()))
    assert tb.classify(rig, journal=journal, **PLAIN).samples == rig.taken
    assert journal.read_bytes().startswith(saved)
    assert tb.classify(lambda arm, n: 1 / 0, journal=journal, **PLAIN).samples == rig.taken


@pytest.mark.parametrize(
    ("spoil", "arms", "cause"),
    [
        (str, 7, "other arms"),
        (str, list("abcdef"), "other arms"),
        (lambda text: text + "2,2,", 7, "other arms"),
        (lambda text: text.replace(",1\n", ",2\n"), 6, "format version is 2"),
        (lambda text: text.replace("0.", "o.", 1), 6, "line 2: 'o.*not a number"),
        (lambda text: text + "2,2,5\n", 6, "line 9: it has no mean"),
        (lambda text: text.replace(",1\n", ',1,"note\n', 1), 6, "line 2: a quote is left open"),
        (lambda text: text.replace(",1\n", ',1,"note\n', 2), 6, "line 2: a quote is left open"),
        (lambda text: text.rstrip() + ',"note', 6, "line 8: a quote is left open"),
        (lambda text: "load,latency\n1,2", 6, "not a journal"),
    ],
)
def test_a_journal_that_is_not_this_one_is_refused_untouched(journal, spoil, arms, cause):
    interrupted(journal)
    journal.write_text(spoilt := spoil(journal.read_text()))
    with pytest.raises(ValueError, match=cause):
        tb.Search(journal=journal, **PLAIN | {"arms": arms})
    assert journal.read_text() == spoilt


def test_a_number_that_reads_two_ways_is_refused(journal):
    tb.classify(lambda arm, n: 1234.0, arms=1, threshold=0.5, algorithm="uniform", budget=1, journal=journal)
    journal.write_text(journal.read_text().replace(",", "\t").replace("1234.0", "1,234"))
    with pytest.raises(ValueError, match="line 2: '1,234' may have"):
        tb.Search(arms=1, threshold=0.5, algorithm="uniform", budget=1, journal=journal)


def test_levels_stay_text(journal):
    levels = ["=1+1", "@x", "-2+3", "1.10", "1.1", "007", "SEPT2", "TRUE", 'a,"b"\nc', "x;=1", "naïve", 2**70]
    settings = {"arms": levels, "threshold": 0.5, "algorithm": "uniform", "budget": 12, "journal": journal}
    result = tb.classify(lambda level, n: 1, **settings)
    cells = [row["level"] for row in csv.DictReader(io.StringIO(journal.read_text("utf-8")))]
    assert cells == [*(f"'{level}" for level in levels[:8]), 'a,"b"\\nc', "x;=1", "naïve", f"'{2**70}"]
    assert tb.classify(lambda level, n: 1 / 0, **settings) == result


@pytest.mark.parametrize(
    ("first", "second"),
    [(6, list(range(6))), (np.arange(6.0), range(6)), (2**20000, 2**20000)],
    ids=["count", "array", "huge"],
)
def test_the_same_arms_may_be_given_another_way(journal, first, second):
    settings = {"threshold": 0.5, "algorithm": "bisection", "budget": 10**5, "journal": journal}
    with tb.Search(arms=first, **settings) as search:
        search.tell(*search.ask(), 0.25)
        request = search.ask()
    with tb.Search(arms=second, **settings) as search:
        assert search.ask() == request


@pytest.mark.parametrize(
    ("level", "other"),
    [(np.array([0.1, 1.0]), np.array([0.1, 1.0 + 1e-10])), (np.zeros(2000), np.eye(1, 2000, 1000)[0])],
)
@pytest.mark.parametrize("kind", [np.array, pd.Series, pd.Index, pd.DataFrame])
def test_arrays_that_print_alike_are_different_levels(tmp_path, kind, level, other):
    level, other = kind(level), kind(other)
    call = {"threshold": 0.5, "shape": "any", "budget": 20}
    assert list(tb.classify(lambda x, n: float(x is other), arms=[level, other], **call).mask) == [False, True]
    call["journal"] = tmp_path / "run.csv"
    tb.classify(lambda x, n: 1.0, arms=[level], **call)
    with pytest.raises(ValueError, match="other arms"):
        tb.classify(lambda x, n: 1.0, arms=[other], **call)


def test_levels_may_be_numpy_durations(journal):
    call = PLAIN | {"arms": np.arange(6).astype("timedelta64[s]"), "journal": journal}
    first = tb.classify(lambda level, n: level / np.timedelta64(5, "s"), **call)
    assert first.mask.sum() == 3 and tb.classify(lambda level, n: 1 / 0, **call) == first


def test_a_journal_knows_its_levels_however_they_print(tmp_path):
    call = {"threshold": 0.5, "shape": "any", "budget": 20, "journal": tmp_path / "run.csv"}
    assert str({0, 8}) != str({8, 0})  # as sets of strings differ from one process to the next
    first = tb.classify(lambda x, n: 1.0, arms=[np.array([1 / 3]), ("flags", {0, 8})], **call)
    with np.printoptions(precision=2, sign="+"):
        again = tb.classify(lambda x, n: 1 / 0, arms=[np.array([1 / 3]), ("flags", {8, 0})], **call)
    assert again.pulls == first.pulls


class Dose:
    def __init__(self, amount):
        self.amount, self.itself = amount, self


class Rounded(Dose):
    def __repr__(self):
        return "a small dose"


@pytest.mark.parametrize("kind", [Dose, Rounded, lambda amount: lambda: amount, lambda amount: [Dose(amount)]])
def test_objects_that_print_alike_do_not_share_a_journal(journal, kind):
    call = PLAIN | {"journal": journal, "budget": 10}
    first = tb.classify(lambda level, n: 1.0, **call | {"arms": [kind(1), kind(2)]})
    assert tb.classify(lambda level, n: 1 / 0, **call | {"arms": [kind(1), kind(2)]}).pulls == first.pulls
    with pytest.raises(ValueError, match="other arms"):
        tb.Search(**call | {"arms": [kind(2), kind(1)]})


def test_a_released_journal_of_objects_that_print_alike_goes_on(journal):
    journal.write_text("arm,level,n,mean,seed,arms,format_version\n1,a small dose,2,0.75,7,set-373c0ba422a5,1\n")
    result = tb.classify(lambda level, n: 1.0, **PLAIN | {"arms": [Rounded(1), Rounded(2)], "journal": journal})
    assert result.samples[0][1:] == (2, 0.75) and result.pulls > 2
    with pytest.raises(ValueError, match=r"line 3.*other arms"):
        tb.Search(**PLAIN | {"arms": [Rounded(2), Rounded(1)], "journal": journal})


@pytest.mark.parametrize("missing", [pd.NaT, np.datetime64("NaT", "D"), np.timedelta64("NaT", "s")])
def test_a_missing_time_is_no_level(missing):
    with pytest.raises(ValueError, match="NaT, but level number 1"):
        tb.Search(**PLAIN | {"arms": [pd.Timestamp(0), missing]})


def test_no_number_is_written_with_three_decimals(journal):
    means = [0.507, -0.125, 1.234, 1234.567, 1.234e-20]
    call = {"arms": means, "threshold": 0.5, "algorithm": "uniform", "budget": 5, "journal": journal}
    tb.classify(lambda level, n: level, **call)
    assert not re.search(r"\.\d{3}\D", journal.read_text())
    assert [sample.mean for sample in tb.classify(lambda level, n: 1 / 0, **call).samples] == means


def renamed_over(journal, content):
    journal.with_suffix(".new").write_bytes(content)
    journal.with_suffix(".new").replace(journal)


@pytest.mark.parametrize("save", [renamed_over, None, lambda journal, content: journal.write_bytes(content)])
def test_samples_reach_a_journal_that_is_saved_or_deleted_during_a_search(journal, save):
    with tb.Search(journal=journal, **PLAIN) as search:
        search.tell(1, 1, 0.25)
        opened = journal.read_text()
        search.tell(2, 1, 0.5)
        journal.unlink() if save is None else save(journal, FORMS["utf-16 and tabs"](opened))
        search.tell(3, 1, 0.75)
    with tb.Search(journal=journal, **PLAIN) as search:
        assert search.result().samples == [(1, 1, 0.25), (2, 1, 0.5), (3, 1, 0.75)]


def test_a_search_stops_if_its_journal_is_replaced_by_other_rows(journal):
    with tb.Search(journal=journal, **PLAIN) as search:
        search.tell(1, 1, 0.25)
        renamed_over(journal, changed := journal.read_bytes().replace(b"0.25", b"0.75"))
        for _ in range(2):
            with pytest.raises(ValueError, match="changed while the search was running"):
                search.tell(2, 1, 0.5)
    assert journal.read_bytes() == changed


def test_a_forked_child_that_exits_leaves_the_lock_alone(journal):
    script = f"""
import os, sys, portalocker, thresholding_bandits as tb
search = tb.Search(journal=sys.argv[1], **{PLAIN})
if os.fork() == 0:
    sys.exit()
os.wait()
portalocker.lock(open(sys.argv[1]), portalocker.LOCK_EX | portalocker.LOCK_NB)
"""
    assert "AlreadyLocked" in run(sys.executable, "-c", script, journal, check=False)
