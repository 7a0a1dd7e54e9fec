"""The progress bar, and the lines of a job's log that it is read from.

Progress goes through the logs because they can be read from a cluster's nodes too.
"""

import os
import re
import shutil
import sys
import sysconfig
import threading
import time
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from ...engine.sources import PACKAGE

FAILED = "The job failed: "
READ_BYTES = 2**16
MOST_CAUSE_CHARACTERS = 4000
SECONDS_BETWEEN_LINES = (20, 120)  # if there is progress, and if there is none, as in a cluster's queue
TRUST_IN_ESTIMATES = 0.05  # they count as much as this share of the run, once timed


def progress_note(share: float) -> str:
    return f"{share:.1%} done\n"


def describe_error(error: BaseException) -> str:
    """The error, and where a user's own code raised it, if it did."""
    libraries = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"), str(PACKAGE), "<")
    frames = [each for each in traceback.extract_tb(error.__traceback__) if not each.filename.startswith(libraries)]
    message = "\n".join([f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())])
    place = f"\n(raised at {frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    return message[:MOST_CAUSE_CHARACTERS] + place


def failure_note(cause: str) -> str:
    """One paragraph, since other processes may write after it."""
    return "\n".join(["", FAILED + "\n".join(filter(str.strip, cause.splitlines())), "", ""])


def _end_of(log: str) -> str:
    try:
        with Path(log).open("rb") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - READ_BYTES))
            return file.read().decode(errors="replace")
    except OSError:
        return ""


def share_done(log: str) -> float:
    shares = re.findall(r"^(\d+\.\d)% done$", _end_of(log), re.MULTILINE)
    return min(float(shares[-1]) / 100, 1.0) if shares else 0.0


def logged_notices(log: str) -> list[str]:
    return re.findall(r"UncompiledWarning: (.+)", _end_of(log))


def logged_cause(log: str) -> str | None:
    _, found, rest = _end_of(log).rpartition(FAILED)
    return rest.partition("\n\n")[0].strip() if found else None


def last_lines(log: str, count: int = 1) -> str:
    """Empty if the log is, or is not there."""
    return "\n".join([line for line in _end_of(log).splitlines() if line.strip()][-count:])


class JobInfo(NamedTuple):
    name: str
    seconds: float  # estimated
    log: str


def seconds_left(done: float, total: float, elapsed: float, cores: int) -> float:
    """From the pace so far, in estimated seconds of work a second, and at first from the estimates alone."""
    prior = TRUST_IN_ESTIMATES * total
    return (total - done) * (elapsed + prior / cores) / (done + prior)


class Progress:
    def __init__(self, jobs: Mapping[int, JobInfo], cores: int) -> None:
        self.jobs, self.cores, self.total = jobs, cores, sum(info.seconds for info in jobs.values())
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
        self.say(f"Jobs to run: {len(jobs)}")
        self.ticker.start()

    def begin(self, job: int) -> None:
        if log := self.jobs[job].log:  # on a cluster, the last run's would stay while the job queues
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
        for notice in logged_notices(self.jobs[job].log):
            self.say(f"Note: {notice}")

    def _tick(self) -> None:
        while not self.closed.wait(1):
            for job in self.running:
                self._pass_on_notices(job)
            self._show()

    def _show(self) -> None:
        running, now = self.running, time.monotonic()
        shares = {job: share_done(self.jobs[job].log) for job in running} | dict.fromkeys(self.ended, 1)
        done = sum(self.jobs[job].seconds * share for job, share in shares.items())
        # Until a job's first task is in, as while it compiles, take it to be on schedule.
        unseen = sum(min(now - since, self.jobs[job].seconds / 2) for job, since in running.items() if not shares[job])
        left = seconds_left(done + unseen, self.total, now - self.started, self.cores)
        names = [self.jobs[job].name for job in running]
        status = (
            f"{len(self.ended)}/{len(self.jobs)} jobs, {tqdm.format_interval(now - self.started)} gone, "
            f"about {tqdm.format_interval(left + 1)} left: {', '.join(names[:3])}{', ...' * (len(names) > 3)}"
        ).removesuffix(": ")
        moving, still = SECONDS_BETWEEN_LINES
        if not self.bar.disable:
            self.bar.n = min(done, self.total)
            self.bar.set_description_str(status)
        elif now - self.last_line_at >= (moving if done > self.last_done else still):
            self.last_line_at, self.last_done = now, done
            self.say(f"{done / self.total:6.1%}  {status}")
