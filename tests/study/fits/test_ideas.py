"""The check that each of the paper's ideas cuts the regret."""

import pandas as pd
import pytest
from helpers import ROOT

from thresholding_bandits.study.fits.check import CheckFailed, check_verdicts
from thresholding_bandits.study.fits.ideas import IDEAS, ideas
from thresholding_bandits.study.storage import write_table
from thresholding_bandits.study.tables import read_named


@pytest.fixture
def measured():
    return read_named([ROOT / "data" / "ablations.csv"])["ablations"]


def check(measured, folder):
    write_table(folder / "ideas.csv", ideas.make({"ablations": measured}).to_dict("records"))
    check_verdicts(folder / "ideas.csv", {})


def test_the_committed_measurements_pass(measured, tmp_path):
    check(measured, tmp_path)


@pytest.mark.parametrize("idea", IDEAS, ids=lambda idea: idea.algorithm)
def test_an_algorithm_that_does_as_badly_as_its_ablation_fails_for_that_reason(measured, idea, tmp_path):
    broken = measured[measured.algorithm == idea.ablation].assign(algorithm=idea.algorithm)
    with pytest.raises(CheckFailed, match=f"{idea.name} should cut the regret") as failure:
        check(pd.concat([measured[measured.algorithm != idea.algorithm], broken], ignore_index=True), tmp_path)
    assert str(failure.value).count("should cut") == 1


def test_an_algorithm_with_no_ablation_beside_it_fails(measured, tmp_path):
    with pytest.raises(CheckFailed, match="no K in common"):
        check(measured[measured.algorithm != "ctb-linear-sets"], tmp_path)
