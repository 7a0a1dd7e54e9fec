"""One job's dealings with the pool: its log, its sources, its times, and its first failure."""

import threading
import traceback
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from . import logs
from .checkpoints import Place
from .edits import Marks
from .pool import Pool
from .worker import Order

URGENT = 1e18  # for what other work waits on


class JobFailed(Exception):
    pass


class Timing(NamedTuple):
    place: Place
    priority: float
    seconds: float
    kernel: str | None  # that it compiled, or waited for
    megabytes: float = 0.0  # the most that its worker had held by then


class Job:
    def __init__(self, pool: Pool, log: str, sources: Marks) -> None:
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
        call: Callable[[], Any],
        priority: float = URGENT,
        place: Place = (0, 0),
        checkpoint: Path | None = None,
        kernel: str | None = None,
    ) -> Future[Any]:
        order = Order(call, self.folder, self.log, self.sources, checkpoint)
        with self._lock:
            if self.failure:
                raise JobFailed(self.failure)
            future = self.pool.in_turn(priority, partial(self._run, order, Timing(place, priority, 0.0, kernel)))
            self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        return future

    def _run(self, order: Order, timing: Timing) -> Any:
        outcome = self.pool.run(order)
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
                    cause = logs.cause_of(cause)
                self.failure = cause
                for future in self._unfinished.copy():
                    future.cancel()
            return JobFailed(self.failure)

    def results(self, futures: Iterable[Future[Any]]) -> list[Any]:
        try:
            return [future.result() for future in futures]
        except (Exception, SystemExit) as error:
            raise self.failed(error) from None
