"""The adversarial search, and the race between families."""

import pytest

from thresholding_bandits.study.experiments.measurements import MEASUREMENTS
from thresholding_bandits.study.experiments.points import points_of
from thresholding_bandits.study.settings.loading import load_settings


def worst_cases(**experiment):
    experiment = {"table": "t", "arms": 16, "max_gap": 8, "refinements": 2, "budget": 10**4} | experiment
    settings = load_settings({"extends": "nothing", "experiments": {"e": experiment}})["experiments"]["e"]
    return [
        point.columns() | row for point in points_of(settings) for row in MEASUREMENTS["worst-case"](point, settings)
    ]


@pytest.mark.parametrize("budget", [10**4, 10**8])
@pytest.mark.parametrize("algorithm", ["best-unimodal", "best-concave", "bisection"])
def test_the_search_comes_near_the_worst_family_without_being_told_of_it(algorithm, budget):
    rows = worst_cases(algorithm=algorithm, budget=budget, family="all", runs=2000, search_share=0.05)
    *families, found = rows
    assert found["family"] == "hunted"
    assert found["regret"] > 0.88 * max(row["regret"] for row in families)


def test_in_a_race_the_worst_family_gets_all_the_runs_and_a_mild_one_few():
    rows = worst_cases(
        algorithm="best-unimodal", family=["flat", "wide-box", "spike-on-shelf"], arms=256, race=True, runs=1600
    )
    assert [row["family"] for row in rows] == ["flat", "wide-box", "spike-on-shelf"]
    assert max(rows, key=lambda row: row["regret"])["runs"] == 1600
    assert rows[0]["runs"] == 200
