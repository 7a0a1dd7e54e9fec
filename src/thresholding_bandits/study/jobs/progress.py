"""One progress display with the time left: a bar on a terminal, and otherwise a line now and then."""

import shutil
import sys
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from . import logs

SECONDS_BETWEEN_LINES = (20, 120)  # if there is progress, and if there is none, as in a cluster's queue
TRUST_IN_ESTIMATES = 0.05  # they count as much as this share of the run, once timed


class Task(NamedTuple):
    name: str
    seconds: float  # estimated
    log: str


def seconds_left(done: float, total: float, elapsed: float, cores: int) -> float:
    """From the pace so far, in estimated seconds of work a second, and at first from the estimates alone."""
    prior = TRUST_IN_ESTIMATES * total
    return (total - done) * (elapsed + prior / cores) / (done + prior)


class Progress:
    def __init__(self, tasks: Mapping[int, Task], cores: int) -> None:
        self.tasks, self.cores, self.total = tasks, cores, sum(task.seconds for task in tasks.values())
        self.running: dict[int, float] = {}  # and since when
        self.ended: set[int] = set()
        self.said: set[str] = set()
        self.started = self.last_line_at = time.monotonic()
        self.last_done = 0.0
        layout = "{percentage:5.1f}% |{bar:12}| {desc}"
        columns, rows = shutil.get_terminal_size()  # tqdm's own answer hides the bar on a terminal that has no size
        self.bar = tqdm(total=self.total, bar_format=layout, disable=None, leave=False, ncols=columns - 1, nrows=rows)
        self.closed = threading.Event()
        self.ticker = threading.Thread(target=self._tick, daemon=True)
        self.say(f"Jobs to run: {len(tasks)}")
        self.ticker.start()

    def begin(self, job: int) -> None:
        if log := self.tasks[job].log:  # on a cluster, the last run's would stay while the job queues
            Path(log).unlink(missing_ok=True)
        # Replaced and never changed, as the ticker is reading them.
        self.running, self.ended = self.running | {job: time.monotonic()}, self.ended - {job}

    def end(self, job: int) -> None:
        self.running = {other: since for other, since in self.running.items() if other != job}
        self.ended = self.ended | {job}
        self._pass_on_notices(job)

    def say(self, text: str) -> None:
        if text not in self.said:
            self.said.add(text)
            tqdm.write(text, file=sys.stderr)

    def close(self) -> None:
        self.closed.set()
        self.ticker.join()
        self.bar.close()

    def _pass_on_notices(self, job: int) -> None:
        for notice in logs.notices(self.tasks[job].log):
            self.say(f"Note: {notice}")

    def _tick(self) -> None:
        while not self.closed.wait(1):
            for job in self.running:
                self._pass_on_notices(job)
            self._show()

    def _show(self) -> None:
        running, now = self.running, time.monotonic()
        shares = {job: logs.share_done(self.tasks[job].log) for job in running} | dict.fromkeys(self.ended, 1)
        done = sum(self.tasks[job].seconds * share for job, share in shares.items())
        # Until a job's first piece is in, as while it compiles, take it to be on schedule.
        unseen = sum(min(now - since, self.tasks[job].seconds / 2) for job, since in running.items() if not shares[job])
        left = seconds_left(done + unseen, self.total, now - self.started, self.cores)
        names = [self.tasks[job].name for job in running]
        status = (
            f"{len(self.ended)}/{len(self.tasks)} jobs, {tqdm.format_interval(now - self.started)} gone, "
            f"about {tqdm.format_interval(left + 1)} left: {', '.join(names[:3])}{', ...' * (len(names) > 3)}"
        ).removesuffix(": ")
        moving, still = SECONDS_BETWEEN_LINES
        if not self.bar.disable:
            self.bar.n = min(done, self.total)
            self.bar.set_description_str(status)
        elif now - self.last_line_at >= (moving if done > self.last_done else still):
            self.last_line_at, self.last_done = now, done
            self.say(f"{done / self.total:6.1%}  {status}")
