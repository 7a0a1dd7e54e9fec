"""A search for a change goes on from its journal as if it had never stopped."""

import numpy as np
import pytest

import thresholding_bandits as tb

SETTINGS = {"arms": 16, "budget": 200}


def machine(failures, step=True):
    rng = np.random.default_rng(0)

    def measure(arm):
        if arm == 7:
            raise tb.Skip
        changed = step and arm >= 10
        return rng.random() < 0.05 + 0.6 * changed if failures else (1 + 0.08 * changed) * rng.lognormal(0, 0.03)

    return measure


def recorded(journal, **settings):
    """The result, and each reading in turn."""
    tape, measure = [], machine(settings.get("failures"))
    result = tb.find_change(lambda arm: tape.append(measure(arm)) or tape[-1], journal=journal, **SETTINGS | settings)
    return result, tape


@pytest.mark.parametrize("failures", [False, True])
def test_kills_within_visits_and_larger_budgets_give_the_same_journal(tmp_path, failures):
    whole, tape = recorded(tmp_path / "whole.csv", failures=failures, seed=3)
    settings = SETTINGS | {"failures": failures, "journal": tmp_path / "cut.csv", "seed": 3}

    def go_on(runs, budget):
        done = tb.find_change(machine(failures), **settings | {"budget": 1}).pulls
        readings = iter(tape[done : done + runs])
        return tb.find_change(
            lambda arm: machine(failures)(7) if arm == 7 else next(readings), **settings | {"budget": budget}
        )

    kills = 0
    for budget in (30, 200):
        while True:
            try:
                result = go_on(7, budget)
                break
            except StopIteration:
                kills += 1
    assert kills > 3 and result == whole and whole.level == 10 and whole.skipped == (7,)
    assert (tmp_path / "cut.csv").read_bytes() == (tmp_path / "whole.csv").read_bytes()


def test_a_finished_journal_needs_no_run_and_no_seed_even_from_a_spreadsheet(tmp_path):
    whole, _ = recorded(journal := tmp_path / "run.csv")
    header, *rows = journal.read_text().replace(",", ";").replace(".", ",").splitlines()
    journal.write_text("\r\n".join([header, *reversed(rows)]), "utf-16")
    assert tb.find_change(lambda arm: 1 / 0, journal=journal, **SETTINGS) == whole


def test_a_half_written_visit_is_taken_again_with_the_same_coin(tmp_path):
    recorded(journal := tmp_path / "run.csv", seed=3)
    *rows, last = journal.read_text().splitlines()
    journal.write_text("\n".join([*rows, last[:25]]))
    with pytest.warns(tb.JournalWarning, match="half-written"):
        tb.find_change(machine(False), journal=journal, **SETTINGS)
    assert journal.read_text().splitlines()[len(rows)].split(",")[:4] == last.split(",")[:4]


@pytest.mark.parametrize("other", [{"seed": 4}, {"delta": 0.2}, {"least": 0.05}, {"failures": True}, {"arms": 17}])
def test_other_settings_are_refused_and_the_journal_is_left_as_it_was(tmp_path, other):
    recorded(journal := tmp_path / "run.csv", seed=3, budget=20)
    before = journal.read_bytes()
    with pytest.raises(ValueError, match="was made"):
        tb.find_change(machine(False), journal=journal, **SETTINGS | other)
    assert journal.read_bytes() == before


def test_a_deleted_visit_or_another_coin_is_refused(tmp_path):
    recorded(journal := tmp_path / "run.csv", seed=3)
    lines = journal.read_text().splitlines(keepends=True)
    for changed, cause in (
        (lines[:5] + lines[6:], "visit 5 should"),
        ([each.replace(",3,set", ",4,set") for each in lines], "coin"),
    ):
        journal.write_text("".join(changed))
        with pytest.raises(ValueError, match=cause):
            tb.find_change(machine(False), journal=journal, **SETTINGS)


def test_each_search_refuses_the_others_journal(tmp_path):
    threshold = {"arms": 16, "threshold": 1, "shape": "increasing", "budget": 20}
    recorded(tmp_path / "change.csv", budget=20)
    tb.classify(lambda arm, n: arm, journal=tmp_path / "threshold.csv", **threshold)
    with pytest.raises(ValueError, match="begun by a search for a change"):
        tb.classify(lambda arm, n: arm, journal=tmp_path / "change.csv", **threshold)
    with pytest.raises(ValueError, match="begun by a search for a threshold"):
        recorded(tmp_path / "threshold.csv")


def test_a_skip_in_a_duel_is_kept_with_its_rival(tmp_path):
    runs, settings = [], SETTINGS | {"journal": tmp_path / "run.csv", "seed": 3}

    def breaks_late(arm):
        runs.append(arm)
        if runs.count(10) > 3 and arm == 10:
            raise tb.Skip
        return 1 + (arm >= 10)

    result = tb.find_change(breaks_late, **settings)
    assert result.skipped == (10,) and ",10,10,9,,skipped," in settings["journal"].read_text()
    assert tb.find_change(lambda arm: 1 / 0, **settings) == result
