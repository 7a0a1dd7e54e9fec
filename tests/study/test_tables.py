"""Writing and reading tables."""

import json
import math

import pytest
from helpers import ROOT

from thresholding_bandits.study.storage import write_table
from thresholding_bandits.study.tables import read_named

RELEASED = json.loads((ROOT / "tests" / "released" / "cadcdff" / "columns.json").read_text())


def header_of(path, rows):
    write_table(path, rows)
    return path.read_text().partition("\n")[0]


@pytest.mark.parametrize("table", RELEASED)
def test_released_columns_keep_their_places_whatever_rows_come_first(tmp_path, table):
    some = dict.fromkeys(RELEASED[table].split(",")[::-2], 1)
    assert header_of(tmp_path / f"{table}.csv", [{"new": 1, "unused": None}, some]) == f"{RELEASED[table]},new"


def test_a_table_that_a_user_named_gains_columns_at_its_end_too(tmp_path):
    row = {"sweep": "arms", "experiment": "mine", "new": 1, "gap": 1, "budget": 1, "regret": 1}
    assert header_of(tmp_path / "mine.csv", [row]) == "experiment,sweep,budget,gap,regret,new"


@pytest.mark.parametrize("name", ["null", "nan", "na", "true", "007", "1e3", "inf"])
def test_a_name_is_read_back_as_it_was_written(tmp_path, name):
    write_table(tmp_path / "mine.csv", [{"algorithm": name, "gap": None}, {"algorithm": name, "gap": math.inf}])
    table = read_named([tmp_path / "mine.csv"])["mine"]
    assert table.algorithm.tolist() == [name, name]
    assert math.isnan(table.gap[0]) and table.gap[1] == math.inf
