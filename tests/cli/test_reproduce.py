"""What `reproduce` asks of Snakemake. test_packaging.py runs it whole."""

import pytest
from snakemake.cli import parse_args, parse_config

from thresholding_bandits.cli import main, reproduce
from thresholding_bandits.study.settings.loading import load_settings

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning")  # Snakemake leaves a profile's file open


@pytest.fixture
def calls(monkeypatch):
    made = []
    monkeypatch.setattr(reproduce, "_snakemake", lambda arguments: made.append(parse_args(arguments)[1]) or 0)
    return made


@pytest.mark.parametrize("passed_on", ["--config seed=3", "-C seed=3", "--config=seed=3", "-C seed=1 -k -C seed=3"])
def test_a_config_that_is_passed_on_is_added_to_ours(tmp_path, calls, passed_on):
    assert main(["reproduce", "--quick", str(tmp_path), "--", *passed_on.split()]) == 0
    assert parse_config(calls[0].config) == {"extends": "quick", "output": ".", "seed": 3}


def test_the_headline_preset_builds_the_four_rates_alone(tmp_path, calls):
    main(["reproduce", "--headline", str(tmp_path)])
    settings = load_settings(parse_config(calls[0].config))
    assert (settings["targets"], settings["output"]) == (["slopes", "brackets"], ".")
    assert "mtb-holder" not in settings["experiments"]


def test_the_report_is_of_the_run_that_was_asked_for(tmp_path, calls):
    main(["reproduce", "--quick", "--report", str(tmp_path), "--", "tails", "--config", "seed=3"])
    run, report = calls
    assert (report.config, list(report.targets)) == (run.config, ["tails"])
    assert report.report == tmp_path / "report.html" and run.report is None


def test_a_dry_run_writes_no_report(tmp_path, calls):
    main(["reproduce", "--report", str(tmp_path), "--", "-n"])
    assert [call.report for call in calls] == [None]


def test_a_file_that_is_passed_on_is_found_from_where_the_user_stands(tmp_path, calls, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.yaml").write_text("extends: quick\nseed: 5")
    main(["reproduce", "out", "--", "--config", "file=mine.yaml"])
    monkeypatch.chdir(tmp_path / "out")
    assert load_settings(parse_config(calls[0].config))["seed"] == 5


def test_a_mistake_that_is_passed_on_is_refused_before_the_folder_is_made(tmp_path, calls, capsys):
    assert main(["reproduce", str(tmp_path / "out"), "--", "--config", "sead=3"]) == 2
    assert "Did you mean 'seed'" in capsys.readouterr().err
    assert not calls and not (tmp_path / "out").exists()
