"""Tasks: the same rows however they are shared, and what a failure, a death or an edit does to them."""

import json
import os
import runpy
import threading
from functools import partial

import numpy as np
import pytest
from helpers import ROOT
from joblib import Parallel, delayed
from workflow_helpers import config_file, snakemake

from thresholding_bandits.problems.profile import unstructured
from thresholding_bandits.study.experiments import tasks
from thresholding_bandits.study.experiments.points import points_of
from thresholding_bandits.study.experiments.shards import run_experiment
from thresholding_bandits.study.experiments.tasks import Task, fan_out
from thresholding_bandits.study.experiments.trials import Trials
from thresholding_bandits.study.jobs.job import Checkpoints, Job, JobFailed, TaskSharer
from thresholding_bandits.study.jobs.pool import WorkerPool
from thresholding_bandits.study.jobs.provenance import SourceWatch
from thresholding_bandits.study.settings.loading import load_settings

# It is taken to be costly, and so divided finely, but spends little of its budget.
DIVIDED = """\
extends: nothing
experiments:
  race: {table: mine, algorithm: apt, arms: 4, budget: 1e6, budget_power: 0.3, family: [hard, hunted], race: true,
         runs: 100, work: 1e9, adversary: 0.2, refinements: 1}
"""


@pytest.fixture
def divided(tmp_path):
    return load_settings({}, [config_file(tmp_path, DIVIDED)])["experiments"]["race"]


@pytest.fixture
def job(tmp_path):
    pool = WorkerPool(2)
    return lambda *sources: Job(pool, str(tmp_path / "log"), SourceWatch().marks(sources))


def test_a_point_that_is_shared_among_workers_has_the_rows_of_one_process(tmp_path, divided):
    snakemake(tmp_path, "--cores", 2, config=tmp_path / "config.yaml")
    assert json.loads((tmp_path / "results/shards/race.json").read_text())["rows"] == run_experiment("race", divided)
    (times,) = (tmp_path / "results" / "times").iterdir()
    assert (
        max(len(job["tasks"]) for job in json.loads(times.read_text())["jobs"].values()) > 20
    )  # and not one for the point
    assert not list((tmp_path / "results" / "tasks").iterdir())


@pytest.mark.parametrize("block_seconds", [1e-9, 1, 1e9])
def test_blocks_are_independent_and_leave_no_run_out(divided, monkeypatch, block_seconds):
    monkeypatch.setattr(tasks, "BLOCK_SECONDS", block_seconds)
    trials = partial(Trials.at, points_of(divided)[0], divided, "test")
    # With gaps this small a label is a coin's toss, so one of four is wrong with chance 15/16.
    problems, gap = [unstructured(np.full(4, level)) for level in (1.0, 0.5, 0.25)], 1e-6
    row = trials(problems[0]).estimate(gap, 400)
    assert row["runs"] == 400 and 350 < row["failures"] < 395
    assert trials().problem_regrets(problems, gap, 400) / gap == pytest.approx([0.94, 0.47, 0.235], rel=0.06)


def test_an_experiment_goes_on_from_its_finished_tasks_if_their_stamp_is_its_own(tmp_path, job):
    def work(number):
        if number == 2 and not (tmp_path / "mended").exists():
            raise OSError("cut short")
        with (tmp_path / "made").open("a") as made:
            made.write(str(number))
        return number

    def in_steps():
        return [fan_out([Task(partial(work, number), 1)])[0] for number in range(4)]

    def run(stamp):
        (tmp_path / "made").write_text("")
        sharing = TaskSharer(job(), Checkpoints(tmp_path / "tasks", stamp))
        assert sharing.follow(lambda: fan_out([Task(in_steps, 100, splits=True)])) == [[0, 1, 2, 3]]
        return (tmp_path / "made").read_text()

    with pytest.raises(JobFailed, match="cut short"):
        run({"seed": 1})
    assert "1.0% done\n" in (tmp_path / "log").read_text()
    (tmp_path / "mended").touch()
    min((tmp_path / "tasks").iterdir()).write_bytes(b"damaged")
    assert run({"seed": 1}) == "023"
    assert run({"seed": 2}) == "0123"


def test_a_workers_death_fails_its_own_job_and_no_other(tmp_path, job):
    def wait_for(name):
        import time

        while not (tmp_path / name).exists():
            time.sleep(0.01)

    def innocent():
        (tmp_path / "started").touch()
        wait_for("over")
        return "finished"

    other = job().submit(innocent)
    try:
        with pytest.raises(JobFailed, match="ended with status 7"):
            job().submit(lambda: wait_for("started") or os._exit(7)).result()
    finally:
        (tmp_path / "over").touch()
    assert other.result() == "finished"


def test_work_that_overlaps_an_edit_is_not_kept_even_if_the_edit_is_taken_back(tmp_path, job):
    source, checkpoint = tmp_path / "source.py", tmp_path / "checkpoint"
    source.write_text("old")
    os.utime(source, (0, 0))
    with pytest.raises(JobFailed, match=r"source\.py changed during the run"):
        job(source).submit(lambda: [source.write_text(text) for text in ("new", "old")], checkpoint=checkpoint).result()
    assert not checkpoint.exists()


def test_the_most_urgent_work_gets_the_next_core():
    pool, started, busy, call = WorkerPool(1), threading.Event(), threading.Event(), []
    pool.in_turn(0, lambda: started.set() or busy.wait())
    started.wait()
    futures = [pool.in_turn(priority, partial(call.append, priority)) for priority in (1, 3, 2)]
    busy.set()
    for future in futures:
        future.result()
    assert call == [3, 2, 1]


@pytest.mark.parametrize(("cores", "seconds"), [(1, 31), (2, 22), (4, 19), (32, 18)])
def test_the_prediction_keeps_to_what_waits_for_what(cores, seconds):
    benchmark = runpy.run_path(str(ROOT / "benchmarks" / "cores.py"))
    compiling, waiting = [[0, 0], 99, 5, "mtb"], [[0, 0], 99, 0, "mtb"]
    # A point with four blocks side by side, and then one more.
    point = [*([[1, 0, 0, block], 9, 3, None] for block in range(4)), [[1, 0, 1, 0], 9, 3, None]]
    jobs = {
        1: {"priority": 9, "needs": [], "tasks": [compiling, *point]},
        2: {"priority": 1, "needs": [], "tasks": [waiting, [[1, 0], 1, 4, None]]},
        3: {"priority": 99, "needs": [1, 2], "tasks": [[[0, 0], 99, 6, None]]},
    }
    assert benchmark["Replay"](benchmark["jobs_of"]({"jobs": jobs}), cores, 1, 0).seconds() == seconds


def test_joblib_still_works_after_a_run_in_the_same_process(tmp_path):
    snakemake(tmp_path)
    assert Parallel(2)(delayed(abs)(each) for each in (-1, -2)) == [1, 2]
