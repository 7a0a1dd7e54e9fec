"""What a run prints."""

import io
import logging
import sys
from types import SimpleNamespace

import pytest
from snakemake_interface_logger_plugins.common import LogEvent
from workflow_helpers import MINIATURE, config_file, snakemake, users_config

from thresholding_bandits.study.jobs import progress
from thresholding_bandits.study.jobs.display import Display, summary
from thresholding_bandits.study.jobs.plan import Plan
from thresholding_bandits.study.storage import write_table

RATES = """\
extends: nothing
resamples: 100
experiments:
  sweep: {table: anytime, sweep: budget, algorithm: bisection, arms: 8, budget: [1e3, 1e5, 1e7, 1e9], runs: 400}
fits:
  right: &fit {experiment: sweep, factor: T, expected: -0.5}
  control: {<<: *fit, expected: -1, recorded: refuted}
  aside: {<<: *fit, recorded: any}
"""


def test_a_run_prints_a_few_lines_and_leaves_the_details_in_its_log(tmp_path):
    output = snakemake(tmp_path)
    assert len(output.splitlines()) < 20 and "jobid" not in output
    assert f"Tables:  {tmp_path}/results/miniature/data/miniature.csv" in output
    assert "wildcards: name=bisection-arms" in next((tmp_path / ".snakemake" / "log").iterdir()).read_text()
    assert "100.0% done" in (tmp_path / "results/miniature/logs/run_experiment/bisection-arms.log").read_text()


def test_a_run_ends_with_its_verdicts_even_with_nothing_to_do(tmp_path):
    config = config_file(tmp_path, RATES)
    for _ in range(2):
        output = snakemake(tmp_path, "data/anytime-fits.csv", config=config)
        assert "Fits: 1 confirmed, 1 refuted as expected; 1 more reported" in output
    assert "Everything is up to date" in output


def test_the_summary_gives_the_rates_and_counts_each_claim_once(tmp_path):
    plan = Plan({"output": str(tmp_path), "experiments": {}, "fits": {}, "figures": {"formats": ["png"]}})
    verdicts = [("confirmed", True), ("confirmed", True), ("refuted", True), ("refuted", False)]
    write_table(plan.table("claims"), [{"verdict": verdict, "counted": counted} for verdict, counted in verdicts])
    write_table(plan.table("verdicts"), [{"shape": "concave", "rate": "log log K", "verdict": "inconclusive"}])
    figure = plan.figure("brackets", "png")
    said = summary(plan, {plan.table("claims"), plan.table("verdicts"), figure})
    assert all(words in said for words in ("log log K", "inconclusive", "claims: 2 confirmed, 1 refuted", figure))
    assert "claims:" not in summary(plan, {plan.table("verdicts")})  # a table that this run did not build


@pytest.mark.parametrize(
    ("asked", "answer"),
    [("--dry-run", "Job stats"), ("--list-rules", "collect_table"), ("--dag", "digraph"), ("--verbose", "jobid")],
)
def test_snakemake_still_prints_what_it_is_asked_for(tmp_path, asked, answer):
    assert answer in snakemake(tmp_path, asked, config=MINIATURE)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("    import json\n    raise KeyError('no such dose')\n", "KeyError: 'no such dose'"),
        ("    import json\n    raise SystemExit\n", "mine.py, line 3"),
        # Planning tries the algorithm on σ = 1 and a threshold of 0, in Snakemake's own process.
        ("    import os\n    threshold and os.kill(os.getpid(), 9)\n", "ended by SIGKILL"),
    ],
)
def test_a_failure_shows_its_cause_once_in_the_last_lines(tmp_path, body, cause):
    last = "\n".join(snakemake(tmp_path, config=users_config(tmp_path, body), check=False).splitlines()[-14:])
    failure = last[last.index("FAILED: mine.") :]
    assert failure.count(cause) == 1 and "and 1 more" in failure and "logs/run_experiment/mine." in failure


def test_a_job_that_fails_before_its_step_points_to_the_clusters_log_and_not_to_an_empty_one(tmp_path):
    ours, theirs = tmp_path / "sweep.log", tmp_path / "slurm_logs" / "17.log"
    theirs.parent.mkdir()
    theirs.write_text("host: node3\nModuleNotFoundError: No module named 'numba'\n")
    ours.touch()
    display = Display(SimpleNamespace(is_main_process=False, output_settings=None), None)
    display.hiding, display.progress = True, progress.Progress({4: progress.JobInfo("sweep", 1, str(ours))}, 1)
    display.progress.close()
    event = {"event": LogEvent.JOB_ERROR, "jobid": 4, "rule_msg": "job 17 failed", "log": [str(ours), str(theirs)]}
    display.filter(logging.makeLogRecord(event))
    said = display._failures(display.progress)
    assert "No module named 'numba'" in said and f"Log: {theirs}" in said and str(ours) not in said


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_follows_a_running_job_and_gives_the_time_left(tmp_path, monkeypatch, terminal):
    screen, log = io.StringIO(), tmp_path / "long.log"
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", (0, 1000))
    shown = progress.Progress({0: progress.JobInfo("long", 90, str(log)), 1: progress.JobInfo("short", 10, "")}, 1)
    shown.close()  # we turn the clock by hand
    shown.bar.disable = not terminal
    shown.begin(0)
    log.write_text("10.0% done\n50.0% done\n")
    for _ in range(3):
        shown._show()
    assert "45.0%" in screen.getvalue() and "left: long" in screen.getvalue()
    assert screen.getvalue().count("\n") == (1 if terminal else 2)
    assert ("\r" in screen.getvalue()) == terminal


def test_the_time_left_starts_from_the_estimates_and_then_follows_the_pace():
    assert progress.seconds_left(done=0, total=1000, elapsed=0, cores=2) == 500
    assert progress.seconds_left(done=500, total=1000, elapsed=1000, cores=2) == pytest.approx(1000, rel=0.1)
