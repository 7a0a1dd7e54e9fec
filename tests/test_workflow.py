"""The workflow from outside, on miniature configs."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from helpers import ENVIRONMENT, ROOT, run

MINIATURE = ROOT / "workflow" / "config" / "miniature.yaml"
TABLE = "results/miniature/data/miniature.csv"


def snakemake(folder, *arguments, config=MINIATURE):
    return ["snakemake", "--snakefile", ROOT / "Snakefile", "--directory", folder, "--configfile", config, *arguments]


@pytest.fixture(scope="module")
def local_table(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a folder with spaces")
    run(*snakemake(folder, "--cores", 1))
    return (folder / TABLE).read_bytes()


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project that can be edited, and the environment that imports it."""
    for name in ("src", "workflow", "data", "figures", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, tmp_path)
    return {"cwd": tmp_path, "env": ENVIRONMENT | {"PYTHONPATH": str(tmp_path / "src")}}


def edit(checkout, file, old, new):
    path = checkout["cwd"] / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_tables_do_not_depend_on_the_number_of_cores(tmp_path, local_table):
    run(*snakemake(tmp_path, "--cores", 2))
    assert (tmp_path / TABLE).read_bytes() == local_table
    run(*snakemake(tmp_path, "--cores", 2, "--config", "seed=1"))
    assert (tmp_path / TABLE).read_bytes() != local_table


def test_the_cluster_executor_gives_the_same_tables(tmp_path, local_table):
    submit = tmp_path / "submit"
    submit.write_text('#!/bin/sh\necho "$1 $2 $3" >> submitted\nsh "$4" > /dev/null 2>&1 &\necho $!\n')
    submit.chmod(0o755)
    command = f"{submit} {{threads}} {{resources.mem_mb}} {{resources.runtime}}"
    run(
        *snakemake(
            tmp_path,
            "--executor",
            "cluster-generic",
            "--cluster-generic-submit-cmd",
            command,
            "--jobs",
            2,
            "--seconds-between-status-checks",
            1,
        )
    )
    assert (tmp_path / TABLE).read_bytes() == local_table
    requests = [tuple(map(int, line.split())) for line in (tmp_path / "submitted").read_text().splitlines()]
    assert sorted(threads for threads, _, _ in requests) == [1, 1, 2]


def test_a_killed_run_resumes_with_the_same_command(tmp_path, local_table):
    command = [str(part) for part in snakemake(tmp_path, "--cores", 1)]
    shards = tmp_path / "results" / "miniature" / "shards"
    logs = tmp_path / "results" / "miniature" / "logs" / "run_experiment"
    with subprocess.Popen(
        command, env=ENVIRONMENT, start_new_session=True, stderr=subprocess.DEVNULL, stdout=subprocess.DEVNULL
    ) as first:
        while len(list(logs.glob("*.log"))) < 2:
            assert first.poll() is None
            time.sleep(0.005)
        os.killpg(first.pid, signal.SIGKILL)
    finished, killed = (shards / f"{log.stem}.json" for log in sorted(logs.glob("*.log"), key=os.path.getmtime))
    written = finished.stat().st_mtime_ns
    killed.write_text('[{"half": ')
    run(*command)
    assert finished.stat().st_mtime_ns == written
    assert (tmp_path / TABLE).read_bytes() == local_table


def test_a_fresh_clone_recomputes(checkout):
    plan = run("snakemake", "--dry-run", "--cores", 1, **checkout)
    assert all(
        output in plan
        for output in ("shards/mtb-arms.json", "output: data/rates.csv", "output: figures/four-shapes.png")
    )


def test_the_quick_config_writes_only_under_results(tmp_path):
    plan = run(*snakemake(tmp_path, "--dry-run", "--cores", 1, config=ROOT / "workflow" / "config" / "quick.yaml"))
    outputs = [file for line in plan.splitlines() if line.startswith("    output: ") for file in line[12:].split(", ")]
    assert len(outputs) > 100
    assert all(file.startswith("results/") for file in outputs)


def test_an_edit_reruns_what_depends_on_it_and_no_more(checkout):
    edit(
        checkout,
        "workflow/config/miniature.yaml",
        "experiments:",
        "experiments:\n  members: {table: families, kind: members, arms: 8}",
    )
    command = (
        "snakemake",
        "all",
        "results/miniature/figures/hard-families.png",
        "--cores",
        2,
        "--configfile",
        "workflow/config/miniature.yaml",
    )

    def rerun():
        plan = run(*command, "--dry-run", **checkout)
        return {name for name in ("bisection-arms", "uniform-budget", "hard-families") if f"={name}\n" in plan}

    run(*command, **checkout)
    assert rerun() == set()
    edit(checkout, "src/thresholding_bandits/study/figures/style.py", "7.2", "7.3")
    assert rerun() == {"hard-families"}
    edit(checkout, "src/thresholding_bandits/algorithms/rivals/bisection.py", ">= threshold", "> threshold")
    assert rerun() == {"hard-families", "bisection-arms"}
    edit(checkout, "workflow/config/miniature.yaml", "[1e4, 1e6]", "[1e4, 1e7]")
    assert rerun() == {"hard-families", "bisection-arms", "uniform-budget"}


def test_a_bad_config_is_refused_before_any_job(tmp_path):
    assert "Did you mean 'seed'" in run(*snakemake(tmp_path, "--cores", 1, "--config", "sead=1"), check=False)
    assert not (tmp_path / "results").exists()


def test_the_wheel_runs_its_workflow_from_a_read_only_folder(tmp_path, local_table):
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--target", site, ROOT)
    assert (site / "thresholding_bandits" / "py.typed").exists()
    outside = {"cwd": tmp_path, "env": ENVIRONMENT | {"PYTHONPATH": str(site)}}
    command = site / "bin" / "thresholding-bandits"
    installed = sorted(site.rglob("*"))
    run("chmod", "-R", "a-w", site)
    try:
        assert run(command, "--version", **outside).startswith("thresholding-bandits 0.")
        assert "--quick" in run(command, "reproduce", "--help", **outside)
        config = tmp_path / "my config #1.yaml"
        config.write_text(MINIATURE.read_text(), encoding="utf-16")
        output = run(command, "reproduce", "--cores", 2, "--config", config, "--report", "my results", **outside)
    finally:
        run("chmod", "-R", "u+w", site)
    assert str(site) in output
    assert sorted(site.rglob("*")) == installed  # root may write anywhere, so look as well
    assert (tmp_path / "my results" / TABLE).read_bytes() == local_table
    assert (tmp_path / "my results" / "report.html").stat().st_size > 100_000
