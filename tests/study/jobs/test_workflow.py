"""Where and in what order jobs run, and what an edit reruns."""

import re
import shutil
import subprocess

import pytest
from helpers import ENVIRONMENT, ROOT, run
from workflow_helpers import SHARD, TABLE, arguments, config_file, snakemake

from thresholding_bandits.study.figures.families import hard_families
from thresholding_bandits.study.jobs.plan import seconds_by_experiment
from thresholding_bandits.study.jobs.provenance import experiment_sources, step_code
from thresholding_bandits.study.settings.loading import load_settings


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project that can be edited, and the environment that imports it."""
    for name in ("src", "workflow", "profiles", "data", "figures", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, tmp_path)
    return {"cwd": tmp_path, "env": ENVIRONMENT | {"PYTHONPATH": str(tmp_path / "src")}}


def edit(checkout, file, old, new):
    path = checkout["cwd"] / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_tables_do_not_depend_on_the_number_of_cores(tmp_path, local_table):
    snakemake(tmp_path, "--cores", 2)
    assert (tmp_path / TABLE).read_bytes() == local_table
    snakemake(tmp_path, "--cores", 2, "--config", "seed=1")
    assert (tmp_path / TABLE).read_bytes() != local_table


def test_the_cluster_executor_gives_the_same_tables(tmp_path, local_table):
    submit = tmp_path / "submit"
    submit.write_text('#!/bin/sh\necho "$1 $2 $3" >> submitted\nsh "$4" > /dev/null 2>&1 &\necho $!\n')
    submit.chmod(0o755)
    command = f"{submit} {{threads}} {{resources.mem_mb}} {{resources.runtime}}"
    cluster = ("--executor", "cluster-generic", "--cluster-generic-submit-cmd", command, "--jobs", 2, "--cores", 2)
    output = run("snakemake", *arguments(tmp_path, *cluster, "--seconds-between-status-checks", 1))
    assert (tmp_path / TABLE).read_bytes() == local_table
    assert "Tables:" in output
    requests = [tuple(map(int, line.split())) for line in (tmp_path / "submitted").read_text().splitlines()]
    assert sorted(threads for threads, _, _ in requests) == [1, 2]


def test_the_longest_experiment_starts_first(tmp_path):
    entries = [
        f"  runs-{runs}: {{table: mine, algorithm: bisection, arms: 8, budget: 99, runs: {runs}}}\n"
        for runs in (60, 240, 30, 120)
    ]
    snakemake(tmp_path, config=config_file(tmp_path, "extends: nothing\nexperiments:\n" + "".join(entries)))
    (log,) = (tmp_path / ".snakemake" / "log").iterdir()
    assert re.findall(r"name=runs-(\d+)", log.read_text()) == ["240", "120", "60", "30"]


def test_the_time_to_compile_an_algorithm_is_counted_once():
    sizes = {"long": ("bisection", 400), "short": ("bisection", 200), "other": ("uniform", 100)}
    entries = {name: {"algorithm": algorithm, "runs": runs} for name, (algorithm, runs) in sizes.items()}
    entries = {name: each | {"table": "mine", "arms": 8, "budget": 99} for name, each in entries.items()}
    seconds = seconds_by_experiment(load_settings({"extends": "nothing", "experiments": entries})["experiments"])
    assert seconds["long"] > seconds["other"] > 10 * seconds["short"]


def test_a_fresh_clone_recomputes(tmp_path):
    for name in ("data", "figures", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    plan = snakemake(tmp_path, "--dry-run", config=config_file(tmp_path, "extends: full"))
    assert all(
        f"output: {file}" in plan
        for file in ("results/shards/mtb-arms.json", "data/rates.csv", "figures/four-shapes.png")
    )


def test_the_quick_config_writes_only_under_results(tmp_path):
    plan = snakemake(tmp_path, "--dry-run", config=ROOT / "workflow" / "config" / "quick.yaml")
    outputs = [file for line in plan.splitlines() if line.startswith("    output: ") for file in line[12:].split(", ")]
    assert len(outputs) > 100
    assert all(file.startswith("results/") for file in outputs)


def test_an_edit_reruns_what_depends_on_it_and_no_more(checkout):
    config, package = "workflow/config/miniature.yaml", "src/thresholding_bandits"
    edit(checkout, config, "experiments:", "experiments:\n  members: {table: families, kind: members, arms: 8}")
    command = ("snakemake", "all", "results/miniature/figures/hard-families.png", "--cores", 1, "--configfile", config)

    def rerun():
        plan = run(*command, "--dry-run", **checkout)
        return {name for name in ("bisection-arms", "uniform-budget", "hard-families") if f"={name}\n" in plan}

    run(*command, **checkout)
    sources = (f"{package}/study/figures/style.py", f"{package}/algorithms/rivals/bisection.py")
    for source in (*sources, f"{package}/engine/runner.py"):
        edit(checkout, source, '"""', '# A comment.\n\n"""A longer docstring. ')
    assert rerun() == set()
    for source in sources:
        edit(checkout, source, "\nfrom ", "\nimport os\nfrom ")
    assert rerun() == {"hard-families", "bisection-arms"}


def test_an_edit_during_a_run_stops_the_jobs_that_use_the_file(checkout):
    config, source = "workflow/config/miniature.yaml", "src/thresholding_bandits/algorithms/rivals/bisection.py"
    # After the plan is made, and before any worker has imported it.
    edit(checkout, "Snakefile", "    RUN.start()", f"    RUN.start()\n    shell('echo >> {source}')")
    ended = subprocess.run(["snakemake", "--cores=1", "--configfile", config], capture_output=True, **checkout)
    assert ended.returncode and f"{source} changed during the run" in ended.stderr.decode()
    assert [file.stem for file in (checkout["cwd"] / SHARD).parent.iterdir()] == ["uniform-budget"]


def test_no_simulation_depends_on_a_floor_a_fit_or_a_figure():
    for name, experiment in load_settings({})["experiments"].items():
        files = {"/".join(file.parts[-2:]) for file in experiment_sources(experiment)}
        assert not any(file.startswith(("figures/", "fits/", "ledger/", "pages/")) for file in files), name
        if experiment["kind"] in ("floor", "worst-case", "fixed-gaps", "gap-grid"):
            assert ("theory/floors.py" in files) == (experiment["kind"] == "floor"), name


def test_a_figure_depends_on_its_own_file_and_not_on_the_other_figures():
    files = " ".join(step_code("draw_figure", hard_families.make))
    assert "figures/families.py" in files and "figures/extensions.py" not in files


def test_a_bad_config_is_refused_before_any_job(tmp_path):
    assert "Did you mean 'seed'" in snakemake(tmp_path, "--config", "sead=1", check=False)
    assert "rates needs an experiment" in snakemake(tmp_path, "rates", check=False)
    assert not (tmp_path / "results").exists()
