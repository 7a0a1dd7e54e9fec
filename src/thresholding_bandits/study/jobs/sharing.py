"""Shares an experiment's pieces among the pool's workers.

A small piece goes to a worker whole. A large one that splits is followed on a thread here, and its own pieces are
shared in the same way. After a kill it is followed again from its start, and finds the finished ones on disk.
"""

import itertools
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import Any

from ..experiments.pieces import Piece, dispatcher
from . import logs
from .checkpoints import Checkpoints, Place
from .job import Job

MOST_SECONDS_WHOLE = 3.0
MOST_FOLLOWED = 64  # at once, of one `fan_out`
MOST_SHARE_UNFINISHED = 0.95  # that a piece shows, if it takes longer than its estimate


class Sharing:
    def __init__(self, job: Job, checkpoints: Checkpoints) -> None:
        self.job, self.checkpoints = job, checkpoints
        self._outermost: Sequence[Piece] = []
        self._seconds_done: defaultdict[int, float] = defaultdict(float)
        self._lock = threading.Lock()
        self._noted = ""

    def follow(self, call: Callable[[], Any], place: Place = (), first: int = 0) -> Any:
        """Make the call on this thread, with each `fan_out` in it going to the pool, numbered from `first`."""

        def shared() -> Any:
            dispatcher.set(partial(self._fan_out, place, itertools.count(first)))
            return call()

        try:
            return copy_context().run(shared)
        except (Exception, SystemExit) as error:
            raise self.job.failed(error) from None

    def _fan_out(self, parent: Place, numbers: Iterator[int], pieces: Sequence[Piece]) -> list[Any]:
        number = next(numbers)
        if not parent:
            self._outermost = pieces
        futures = {}
        with ThreadPoolExecutor(MOST_FOLLOWED) as threads:
            for index, piece in sorted(enumerate(pieces), key=lambda each: -each[1].seconds):
                place = (*parent, number, index)
                followed = piece.splits and piece.seconds > MOST_SECONDS_WHOLE
                futures[index] = (
                    threads.submit(self.follow, piece.call, place) if followed else self._send(piece, place)
                )
                futures[index].add_done_callback(partial(self._note_progress, place, 0 if followed else piece.seconds))
            return self.job.results(futures[index] for index in range(len(pieces)))

    def _send(self, piece: Piece, place: Place) -> Future[Any]:
        try:
            value = self.checkpoints.load(place)
        except KeyError:
            # All the work of a long point goes first, so that no run ends by waiting for one.
            priority = self._outermost[place[1]].seconds
            return self.job.submit(piece.call, priority, place, self.checkpoints.file(place))
        found: Future[Any] = Future()
        found.set_result(value)
        return found

    def _note_progress(self, place: Place, seconds: float, future: Future[Any]) -> None:
        if future.cancelled() or future.exception():
            return
        index, whole = place[1], self._outermost[place[1]].seconds
        with self._lock:
            done = self._seconds_done
            done[index] = whole if len(place) == 2 else min(done[index] + seconds, MOST_SHARE_UNFINISHED * whole)
            total = sum(piece.seconds for piece in self._outermost)
            if (note := logs.progress_note(sum(done.values()) / total if total else 1)) != self._noted:
                self._noted = note
                self.job.write(note)
