"""A config may name a file with a family of problems."""

import pandas as pd
import pytest
from workflow_helpers import config_file, snakemake, users_config

from thresholding_bandits.study.jobs.provenance import recipe_of
from thresholding_bandits.study.settings.files import ConfigError
from thresholding_bandits.study.settings.loading import load_settings

STEPS = "import numpy as np\n\ndef draw(rng, arms):\n    return np.sort(rng.choice([-1, 1], arms))\n"
EXPERIMENT = "{table: mine, algorithm: bisection, family: [Steps.py, ramp], arms: 16, budget: 1000, runs: 50}"


def experiment_with(folder, source):
    (folder / "Steps.py").write_text(source)
    config = config_file(folder, f"extends: nothing\nexperiments:\n  mine: {EXPERIMENT}")
    return load_settings({"file": str(config)})["experiments"]["mine"]


def test_an_experiment_runs_on_it(tmp_path):
    experiment_with(tmp_path, STEPS)
    snakemake(tmp_path, config=tmp_path / "config.yaml")
    table = pd.read_csv(tmp_path / "data" / "mine.csv")
    assert list(table.family) == ["Steps.py", "ramp"] and (table.regret > 0).all()


def test_a_users_algorithm_runs_on_it(tmp_path):
    (tmp_path / "Steps.py").write_text(STEPS)
    config = users_config(tmp_path, "    return range(0)\n")
    config.write_text(config.read_text().replace("runs: 2", "runs: 2, family: Steps.py"))
    snakemake(tmp_path, config=config)
    assert set(pd.read_csv(tmp_path / "results" / "custom" / "points.csv").family) == {"Steps.py"}


def test_its_code_is_part_of_what_made_the_rows(tmp_path):
    settings = experiment_with(tmp_path, STEPS)
    before = recipe_of(settings)["code"]
    (tmp_path / "Steps.py").write_text(STEPS.replace("-1", "-2"))
    assert recipe_of(settings)["code"] != before


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("", "must define draw"),
        ("def draw(:", "could not load"),
        (STEPS.replace("np.sort", ""), "not increasing"),
        (STEPS.replace("np.sort", "np.srot"), "srot"),
    ],
)
def test_a_bad_one_is_named_before_any_job(source, message, tmp_path):
    with pytest.raises(ConfigError, match=f"family Steps.py.*{message}"):
        experiment_with(tmp_path, source)
