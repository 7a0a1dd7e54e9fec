"""Kills, runs that overlap, and shards that some other run made."""

import json
import os
import shutil
import signal
import subprocess
import time

import psutil
import pytest
from helpers import ENVIRONMENT
from workflow_helpers import MINIATURE, SHARD, TABLE, arguments, config_file, snakemake

from thresholding_bandits.study.jobs import provenance
from thresholding_bandits.study.jobs.plan import Plan
from thresholding_bandits.study.settings.loading import load_settings

# Its runs would take days, so it is always the job that the kill cuts short.
ENDLESS = "  endless: {table: endless, algorithm: bisection, arms: 8, budget: 99, least_runs: 1e12}\n"


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def state_of(folder):
    return {file: (file.stat().st_mtime_ns, file.read_bytes()) for file in (folder / "results").rglob("*.*")}


def change_stamp(shard, change):
    content = json.loads(shard.read_text())
    change(content["stamp"])
    content["rows"][0]["regret"] = 123.0
    shard.write_text(json.dumps(content))


@pytest.mark.parametrize("backend", ["file", "db"])
def test_after_a_kill_looking_changes_nothing_and_the_same_command_goes_on(folder, backend):
    config = config_file(folder, MINIATURE.read_text() + ENDLESS)
    options, shard = ("--persistence-backend", backend), folder / SHARD.replace("bisection-arms", "endless")
    command = ["snakemake", *arguments(folder, *options, config=config)]
    with subprocess.Popen(command, env=ENVIRONMENT, stderr=subprocess.DEVNULL) as first:
        try:
            while first.poll() is None and not any(folder.glob("results/miniature/tasks/endless/[!.]*")):
                time.sleep(0.05)
            assert "another run is using" in snakemake(folder, *options, config=config, check=False)
            workers = psutil.Process(first.pid).children(recursive=True)
        finally:
            first.send_signal(signal.SIGKILL)
    deadline = time.monotonic() + 60
    while any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in workers):
        assert time.monotonic() < deadline, "a worker outlived its run"
        time.sleep(0.05)

    shard.write_text('{"half": ')
    before = state_of(folder)
    assert "name=endless" in snakemake(folder, *options, "--dry-run", config=config)
    for looking in ("--lint", "--list-rules", "--unlock"):
        snakemake(folder, *options, looking, config=config)
    assert state_of(folder) == before

    config.write_text(config.read_text().replace("1e12", "2"))
    snakemake(folder, *options, config=config)
    assert workers and json.loads(shard.read_text())["rows"]
    assert state_of(folder)[folder / SHARD] == before[folder / SHARD]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda stamp: stamp["settings"].update(seed=1), "other settings (seed)"),
        (lambda stamp: stamp.update(code="0"), "other code"),
        (lambda stamp: stamp["versions"].update(numpy="1.0"), "numpy 1.0"),
    ],
)
def test_a_shard_that_another_run_left_is_made_again(folder, local_table, change, reason):
    change_stamp(folder / SHARD, change)
    os.utime(folder / SHARD, (0, 0))  # its age gives nothing away
    plan = snakemake(folder, "--dry-run")
    assert reason in plan and "name=bisection-arms" in plan and "name=uniform-budget" not in plan
    snakemake(folder)
    assert (folder / TABLE).read_bytes() == local_table
    assert "up to date" in snakemake(folder)


def test_a_table_that_is_restored_over_newer_shards_is_collected_again(folder, local_table):
    (folder / TABLE).write_text("experiment,regret\nan older run,123\n")
    plan = snakemake(folder, "--dry-run")
    assert "collect_table" in plan and "run_experiment" not in plan
    assert "older run" in (folder / TABLE).read_text()
    snakemake(folder)
    assert (folder / TABLE).read_bytes() == local_table


def test_a_shard_of_the_released_version_is_made_again(folder, local_table):
    (folder / SHARD).write_text('[{"experiment": "bisection-arms", "regret": 123}]')
    snakemake(folder)
    assert (folder / TABLE).read_bytes() == local_table


def test_a_shard_that_is_overwritten_during_a_run_is_refused(folder):
    recipe = Plan(load_settings({}, [MINIATURE])).recipe("bisection-arms")
    assert provenance.read_shards([folder / SHARD], [recipe])
    change_stamp(folder / SHARD, lambda stamp: stamp["settings"].update(seed=1))
    with pytest.raises(provenance.ShardRefused, match="other settings"):
        provenance.read_shards([folder / SHARD], [recipe])


def test_the_report_names_the_versions_that_made_the_shards(folder):
    for shard in (folder / SHARD).parent.iterdir():
        change_stamp(shard, lambda stamp: stamp["versions"].update(numpy="1.2.345"))
    snakemake(folder, "--report", folder / "report.html")
    assert "numpy 1.2.345" in (folder / "report.html").read_text()
