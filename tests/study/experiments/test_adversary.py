"""The adversarial search, and the race between families."""

import pytest

from thresholding_bandits.study.experiments.measurements import MEASUREMENTS
from thresholding_bandits.study.experiments.points import points_of
from thresholding_bandits.study.experiments.search import worst_gap
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.theory.floors import floor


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


def test_the_search_puts_arms_at_the_threshold_without_being_told_to():
    hard, found = worst_cases(algorithm="best-any", arms=1024, budget=2**15, family=["hard", "hunted"], runs=400)
    groups = [tuple(map(float, group.split("×"))) for group in found["problem"].split()]
    assert sum(count for count, gap in groups if gap < found["gap"] / 2) > 200
    assert found["regret"] > floor("any", 1024).regret / 2**7.5 > hard["regret"]


def test_the_search_finds_a_problem_for_more_arms_than_a_kernel_takes():
    hard, found = worst_cases(algorithm="bisection", arms=2**100, family=["hard", "hunted"], runs=300)
    assert found["regret"] > 0.88 * hard["regret"] and f" {2**100 - 1}:" in found["problem"]


def test_the_search_for_a_gap_goes_right_up_to_a_cliff():
    found = worst_gap(lambda gaps: [gap * (gap < 0.317) for gap in gaps], 8, refinements=2)
    assert 0.31 < found.gap < 0.317
