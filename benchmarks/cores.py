"""How the workflow's time falls with the number of cores, predicted from the times that one run left behind.

    python benchmarks/cores.py [results/times/DATE.json]

The run's tasks are played again on a simulated clock, under the workflow's own rules: Snakemake keeps one job open for
each core, by priority, and a free worker takes the most urgent task that is ready. Each task takes the processor time
that it was measured to take. The prediction for the run's own number of cores is set against its wall time, which the
prediction does not use.
"""

import argparse
import heapq
import itertools
import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from thresholding_bandits.study.jobs.job import Timing

CORES = (1, 2, 4, 8, 16, 32, 64)
Then = Callable[[], None]
# What every worker pays once. A run's own times hold it only for the workers that the run had.
WARMING_UP = """
import time, thresholding_bandits as tb
import thresholding_bandits.study.steps.draw_figure, thresholding_bandits.study.experiments.adversary
tb.simulate("uniform", [0, 1], threshold=0.5, budget=2, runs=1)
imported = time.process_time()
tb.simulate("mtb", [0, 1], threshold=0.5, budget=999, runs=1)
print(imported, time.process_time() - imported)
"""


class Job(NamedTuple):
    priority: float
    needs: set[int]
    tasks: list[Timing]


class Replay:
    def __init__(self, jobs: dict[int, Job], cores: int, warm_up: float, seconds_a_handover: float) -> None:
        """The workers first warm up. Snakemake's process hands over one task at a time, on a core like the others."""
        self.waiting, self.finished, self.open = dict(jobs), set[int](), 0
        self.cores, self.idle, self.handover = cores, cores, seconds_a_handover
        self.now, self.director_free, self.order = warm_up, 0.0, itertools.count()
        self.ready: list[tuple[float, int, Timing, Then]] = []
        self.running: list[tuple[float, int, Then]] = []
        # Whichever job comes first compiles a kernel, and any other waits for it.
        self.compiled_at: dict[str, float] = {}
        self.to_compile: dict[str, float] = defaultdict(float)
        for task in (task for job in jobs.values() for task in job.tasks if task.kernel):
            self.to_compile[task.kernel] = max(self.to_compile[task.kernel], task.seconds)

    def seconds(self) -> float:
        while self.waiting or self.open:
            self._open_jobs()
            while self.idle and self.ready:
                self._start(*heapq.heappop(self.ready)[2:])
            if self.running:
                self.now, _, then = heapq.heappop(self.running)
                self.idle += 1
                then()
        return self.now

    def _open_jobs(self) -> None:
        possible = [number for number, job in self.waiting.items() if job.needs <= self.finished]
        for number in sorted(possible, key=lambda number: -self.waiting[number].priority)[: self.cores - self.open]:
            self.open += 1
            self._in_sequence(_split(self.waiting.pop(number).tasks, 0), 0, partial(self._close, number))

    def _close(self, number: int) -> None:
        self.open -= 1
        self.finished.add(number)

    def _in_sequence(self, fan_outs: list[list[Timing]], depth: int, then: Then) -> None:
        if fan_outs:
            self._side_by_side(fan_outs[0], depth + 1, partial(self._in_sequence, fan_outs[1:], depth, then))
        else:
            then()

    def _side_by_side(self, tasks: list[Timing], depth: int, then: Then) -> None:
        branches = _split(tasks, depth)
        left = itertools.count(len(branches) - 1, -1)

        def one_done() -> None:
            if not next(left):
                then()

        for branch in branches:
            if len(branch[0].path) == depth + 1:
                heapq.heappush(self.ready, (-branch[0].priority, next(self.order), branch[0], one_done))
            else:
                self._in_sequence(_split(branch, depth + 1), depth + 1, one_done)

    def _start(self, task: Timing, then: Then) -> None:
        self.director_free = start = max(self.now, self.director_free) + self.handover
        end = start + task.seconds
        if task.kernel:
            end = max(start, self.compiled_at.setdefault(task.kernel, start + self.to_compile[task.kernel]))
        self.idle -= 1
        heapq.heappush(self.running, (end, next(self.order), then))


def _split(tasks: Iterable[Timing], depth: int) -> list[list[Timing]]:
    groups = defaultdict(list)
    for task in tasks:
        groups[task.path[depth]].append(task)
    return [groups[number] for number in sorted(groups)]


def jobs_of(record: dict[str, Any]) -> dict[int, Job]:
    return {
        int(number): Job(job["priority"], set(job["needs"]), [Timing(*task) for task in job["tasks"]])
        for number, job in record["jobs"].items()
    }


def _seconds_to_warm_up(kernels: int) -> float:
    for _ in range(2):  # the first may have to compile
        printed = subprocess.run([sys.executable, "-c", WARMING_UP], capture_output=True, check=True).stdout
    imports, a_kernel = map(float, printed.split())
    return imports + kernels * a_kernel


def _longest_run(files: Sequence[Path]) -> Path:
    if not files:
        sys.exit("No run has left its times in results/times/. Run `make`, or name a file from another output folder.")
    return max(files, key=lambda file: json.loads(file.read_text())["seconds"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("times", nargs="*", type=Path, help="of several, the longest run (default: results/times/*)")
    file = _longest_run(parser.parse_args().times or list(Path("results/times").glob("*.json")))
    record = json.loads(file.read_text())
    jobs = jobs_of(record)
    tasks = [task for job in jobs.values() for task in job.tasks]
    if not tasks:
        sys.exit(f"The run of {file} finished no task.")
    warm_up = _seconds_to_warm_up(len({task.kernel for task in tasks} - {None}))
    handover = record["seconds_to_direct"] / len(tasks)
    predicted = {
        cores: record["seconds_to_plan"] + Replay(jobs, cores, warm_up, handover).seconds()
        for cores in sorted({*CORES, record["cores"]})
    }
    longest, measured, cores = max(task.seconds for task in tasks), record["seconds"], record["cores"]

    print(f"{file}: {len(jobs)} jobs, {len(tasks):,} tasks, {sum(task.seconds for task in tasks):,.0f} s in all.")
    if not record["succeeded"]:
        print("Some of its jobs failed, so work that waited for those is missing.")
    print(f"The longest task took {longest:.1f} s, 1/{predicted[1] / longest:.0f} of the run on one core.")
    print(f"The largest process took {record['megabytes']:.0f} MB.\n")
    print("| Cores | Predicted time | Speed-up |\n|---|---|---|")
    for each, seconds in predicted.items():
        print(f"| {each} | {seconds:,.0f} s | {predicted[1] / seconds:.2f} |")
    print(f"\nOn {cores} cores the run took {measured:,.0f} s, {measured / predicted[cores]:.3f} times the prediction.")
    print(f"Against the prediction for one core, that is a speed-up of {predicted[1] / measured:.2f}.")


if __name__ == "__main__":
    main()
