"""One job's tasks: sends them to the workers, keeps each finished one, and stops them all if one fails."""

import hashlib
import itertools
import json
import pickle
import shutil
import threading
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..experiments.tasks import Task, dispatcher
from .pool import WorkerCall, WorkerPool
from .progress import describe_error, progress_note
from .provenance import Marks

TaskPath = tuple[int, ...]  # of a task: which `fan_out` it is in, and where in that, then the same for each level below
URGENT = 1e18  # for what other work waits on
MOST_SECONDS_WHOLE = 3.0
MOST_FOLLOWED = 64  # at once, of one `fan_out`
MOST_SHARE_UNFINISHED = 0.95  # that a task shows, if it takes longer than its estimate


class Checkpoints:
    """The finished tasks of an unfinished experiment, a file each, so that a kill loses only those under way."""

    def __init__(self, folder: str, stamp: Mapping[str, Any]) -> None:
        """Only tasks that were made under the same stamp are taken up."""
        self.folder = Path(folder)
        self.prefix = hashlib.sha256(json.dumps(stamp, sort_keys=True).encode()).hexdigest()[:16]
        self.found = set(self.folder.glob(f"{self.prefix}-*"))

    def file(self, path: TaskPath) -> Path:
        return self.folder / "-".join([self.prefix, *map(str, path)])

    def load(self, path: TaskPath) -> Any:
        """Raises `KeyError` if the task has to be run."""
        if (file := self.file(path)) in self.found:
            with suppress(Exception):  # whatever is wrong with it, running the task mends it
                return pickle.loads(file.read_bytes())
        raise KeyError(path)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


class JobFailed(Exception):
    pass


class Timing(NamedTuple):
    path: TaskPath
    priority: float
    seconds: float
    kernel: str | None  # that it compiled, or waited for
    megabytes: float = 0.0  # the most that its worker had held by then


class Job:
    """The calls that one of Snakemake's jobs has sent to the pool, with its log and its first failure."""

    def __init__(self, pool: WorkerPool, log: str, sources: Marks) -> None:
        self.pool, self.log, self.sources, self.folder = pool, log, sources, str(Path.cwd())
        self.timings: list[Timing] = []
        self.failure: str | None = None
        self._unfinished: set[Future[Any]] = set()
        self._lock = threading.RLock()

    def write(self, text: str) -> None:
        with Path(self.log).open("a", encoding="utf-8") as log:
            log.write(text)

    def submit(
        self,
        function: Callable[[], Any],
        priority: float = URGENT,
        path: TaskPath = (0, 0),
        checkpoint: Path | None = None,
        kernel: str | None = None,
    ) -> Future[Any]:
        call = WorkerCall(function, self.folder, self.log, self.sources, checkpoint)
        with self._lock:
            if self.failure:
                raise JobFailed(self.failure)
            future = self.pool.in_turn(priority, partial(self._run, call, Timing(path, priority, 0.0, kernel)))
            self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        return future

    def _run(self, call: WorkerCall, timing: Timing) -> Any:
        outcome = self.pool.run(call)
        if outcome.failure:
            raise self.failed(outcome.failure)
        self.timings.append(timing._replace(seconds=outcome.seconds, megabytes=outcome.megabytes))
        return outcome.value

    def failed(self, cause: str | BaseException) -> JobFailed:
        """Drop the work that still waits. The first cause is the one that is kept."""
        with self._lock:
            if not self.failure:
                if isinstance(cause, BaseException):
                    self.write("".join(traceback.format_exception(cause)))
                    cause = describe_error(cause)
                self.failure = cause
                for future in self._unfinished.copy():
                    future.cancel()
            return JobFailed(self.failure)

    def results(self, futures: Iterable[Future[Any]]) -> list[Any]:
        try:
            return [future.result() for future in futures]
        except (Exception, SystemExit) as error:
            raise self.failed(error) from None


class TaskSharer:
    """Sends the tasks of an experiment's `fan_out` calls to the pool, unless a checkpoint holds their value."""

    def __init__(self, job: Job, checkpoints: Checkpoints) -> None:
        self.job, self.checkpoints = job, checkpoints
        self._outermost: Sequence[Task] = []
        self._seconds_done: defaultdict[int, float] = defaultdict(float)
        self._lock = threading.Lock()
        self._noted = ""

    def follow(self, call: Callable[[], Any], path: TaskPath = (), first: int = 0) -> Any:
        """Make the call on this thread, with each `fan_out` in it going to the pool, numbered from `first`."""

        def shared() -> Any:
            dispatcher.set(partial(self._fan_out, path, itertools.count(first)))
            return call()

        try:
            return copy_context().run(shared)
        except (Exception, SystemExit) as error:
            raise self.job.failed(error) from None

    def _fan_out(self, parent: TaskPath, numbers: Iterator[int], tasks: Sequence[Task]) -> list[Any]:
        number = next(numbers)
        if not parent:
            self._outermost = tasks
        futures = {}
        with ThreadPoolExecutor(MOST_FOLLOWED) as threads:
            for index, task in sorted(enumerate(tasks), key=lambda each: -each[1].seconds):
                path = (*parent, number, index)
                followed = task.splits and task.seconds > MOST_SECONDS_WHOLE
                futures[index] = threads.submit(self.follow, task.call, path) if followed else self._send(task, path)
                futures[index].add_done_callback(partial(self._note_progress, path, 0 if followed else task.seconds))
            return self.job.results(futures[index] for index in range(len(tasks)))

    def _send(self, task: Task, path: TaskPath) -> Future[Any]:
        try:
            value = self.checkpoints.load(path)
        except KeyError:
            # All the work of a long point goes first, so that no run ends by waiting for one.
            priority = self._outermost[path[1]].seconds
            return self.job.submit(task.call, priority, path, self.checkpoints.file(path))
        found: Future[Any] = Future()
        found.set_result(value)
        return found

    def _note_progress(self, path: TaskPath, seconds: float, future: Future[Any]) -> None:
        if future.cancelled() or future.exception():
            return
        index, whole = path[1], self._outermost[path[1]].seconds
        with self._lock:
            done = self._seconds_done
            done[index] = whole if len(path) == 2 else min(done[index] + seconds, MOST_SHARE_UNFINISHED * whole)
            total = sum(task.seconds for task in self._outermost)
            if (note := progress_note(sum(done.values()) / total if total else 1)) != self._noted:
                self._noted = note
                self.job.write(note)
