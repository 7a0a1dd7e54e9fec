"""`make verify` passes on the code that made the tables, and fails if a constant or a table is changed."""

import shutil

import pandas as pd
import pytest
from helpers import ROOT

from thresholding_bandits.study.verification.__main__ import main
from thresholding_bandits.study.verification.comparison import changed_subjects, difference

ROW = {"algorithm": "mtb", "log2_arms": 8.0, "gap": 0.25, "regret": 0.1, "stderr": 0.001, "runs": 1000}
OTHER = ROW | {"log2_arms": 16.0, "regret": 0.2}


def changed(*computed):
    differences = [difference("mtb-in-k", "mtb", [row], [ROW, OTHER]) for row in computed]
    return list(changed_subjects([each for each in differences if each]))


def test_rounding_in_the_last_digits_is_no_difference():
    assert difference("mtb-in-k", "mtb", [ROW | {"regret": 0.1000001}], [OTHER, ROW]) is None


def test_one_point_that_moved_within_its_error_is_put_down_to_rounding():
    assert changed(ROW | {"regret": 0.102}, OTHER) == []


def test_two_such_points_are_a_change():
    assert changed(ROW | {"regret": 0.102}, OTHER | {"regret": 0.199}) == ["mtb"]


def test_one_point_that_moved_further_is_a_change():
    assert changed(ROW | {"regret": 0.11}, OTHER) == ["mtb"]


def test_a_difference_names_the_point_and_both_values():
    found = difference("mtb-in-k", "mtb", [OTHER | {"regret": 0.3}], [ROW, OTHER])
    assert found.text == "log2_arms 16.0: regret is 0.3, not 0.2"


def test_rows_that_are_missing_from_the_table_are_a_change():
    assert list(changed_subjects([difference("mtb-in-k", "mtb", [ROW], [])])) == ["mtb"]


def test_the_committed_rows_of_an_algorithm_pass(capsys):
    assert main(["mtb", "--cores", "1", "--effort", "0.2"]) == 0
    assert "and 0 differ" in capsys.readouterr().out


def test_an_unknown_algorithm_is_named(capsys):
    with pytest.raises(SystemExit):
        main(["mbt"])
    assert "mbt" in capsys.readouterr().err


def test_an_edited_table_fails(tmp_path, capsys):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    table = pd.read_csv(tmp_path / "data" / "rates.csv", dtype=str)
    ours = table.algorithm == "mtb"
    table.loc[ours, "regret"] = (table.regret[ours].astype(float) * 1.001).astype(str)
    table.to_csv(tmp_path / "data" / "rates.csv", index=False)
    (tmp_path / "mine.yaml").write_text(f"output: {tmp_path}\n")
    assert main(["mtb", "--cores", "1", "--effort", "0.2", "--config", str(tmp_path / "mine.yaml")]) == 1
    assert "DIFFERS: mtb" in capsys.readouterr().out
