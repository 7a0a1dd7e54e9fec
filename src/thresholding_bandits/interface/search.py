"""Ask and tell, for samples that are taken by hand or on another machine."""

import queue
import threading
import weakref
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from os import PathLike
from typing import Any, NamedTuple

from .. import checks
from ..base import Above
from ..inference.change import candidates_left
from ..inference.evidence import Evidence
from .arguments import planned, until
from .conclusion import concluded
from .result import Result
from .sampling import Recorder, fault_of, journal_path

_by_journal: "weakref.WeakValueDictionary[str, Search]" = weakref.WeakValueDictionary()


class Request(NamedTuple):
    """Take n fresh samples of this arm, which is given by its level if the arms have levels."""

    arm: Any
    n: int


class _Closed(BaseException):
    pass


class _Paused:
    """An algorithm calls `pull`, so it waits for its samples on a thread.

    Each turn has a ticket, which comes back when it is over. So Ctrl-C during one can't put the two out of step.
    """

    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.turns: queue.SimpleQueue[object] = queue.SimpleQueue()  # None ends the thread
        self.over: queue.SimpleQueue[object] = queue.SimpleQueue()  # None says that it has ended
        self.wanted: tuple[int, int] | None = None
        self.pair: tuple[int, ...] = ()
        self.ended = False
        self.answer: Above | None = None
        self.failure: Exception | None = None
        threading.Thread(target=self._work, name="thresholding-bandits search", daemon=True).start()

    def _await_turn(self) -> None:
        self.ticket = self.turns.get()
        if self.ticket is None:
            raise _Closed

    def _request(self, arm: int, n: int) -> None:
        self.wanted = arm, n
        self.over.put(self.ticket)
        self._await_turn()

    def _work(self) -> None:
        plan, log = self.recorder.plan, self.recorder.log
        try:
            with suppress(_Closed):
                self._await_turn()
                self.answer = plan.run(log, self._request, self.recorder.rng, partial(setattr, self, "pair"))
                self.ended = True
        except Exception as error:
            self.failure = error
        self.over.put(None)

    def advance(self) -> None:
        """Run until a sample is wanted that the log lacks, or to the end."""
        if not self.ended and self.failure is None:
            self.turns.put(ticket := object())
            while self.over.get() not in (ticket, None):
                pass
        if self.failure:
            raise self.failure

    def close(self) -> None:
        self.turns.put(None)
        self.recorder.close()


class Search:
    """`classify`, turned inside out: it asks for samples, and you tell it their means when you have them.

    It takes the arguments of `classify`, but for `pull`. With `journal`, the program may end between any two
    calls, and the same `Search(...)` later goes on from there. It is a context manager, which closes it.

    >>> search = Search(arms=[10, 20, 50, 100], threshold=0.25, shape="increasing", budget=40)
    >>> while (request := search.ask()) is not None:
    ...     search.tell(request.arm, request.n, request.arm / 100)
    >>> search.result().above
    (50, 100)
    """

    def __init__(
        self,
        *,
        arms: int | Iterable[Any],
        threshold: float | str,
        budget: int | None = None,
        algorithm: str | None = None,
        shape: str | None = None,
        sigma: float | None = None,
        seed: int | None = None,
        epsilon: float | None = None,
        delta: float | None = None,
        journal: str | PathLike[str] | None = None,
        bounds: tuple[float, float] | None = None,
        quantile: float | None = None,
        baseline: Any = None,
        setup_cost: float = 0,
        **options: float,
    ) -> None:
        plan = planned(arms, threshold, algorithm, shape, sigma, options, bounds, quantile, baseline, setup_cost)
        self._plan = until(plan, budget, epsilon, delta)
        # In a notebook, `search = Search(...)` runs again while the old one still holds the journal.
        if journal is not None and (earlier := _by_journal.get(journal_path(journal))):
            earlier.close()
        self._recorder = Recorder(self._plan, seed, journal)
        self._paused, self._evidence = _Paused(self._recorder), Evidence(self._plan.question, self._recorder.log)
        self._finalizer = weakref.finalize(self, self._paused.close)
        self._told = True
        if journal is not None:
            _by_journal[journal_path(journal)] = self

    def _catch_up(self) -> None:
        if self._told and self._finalizer.alive:
            self._paused.advance()
            self._told = False
            if self._paused.ended:
                self.close()

    def _add(self, arm: Any, n: int, mean: float | None) -> None:
        if not self._finalizer.alive:
            raise ValueError("this search has ended, or was closed: start a new one, on the same journal if it had one")
        self._recorder.add(self._plan.levels.arm_of(arm), n, mean)
        self._told = True

    @property
    def pulls(self) -> int:
        """The number of samples so far, with those of the journal."""
        return self._recorder.log.pulls

    @property
    def pair(self) -> tuple[Any, ...]:
        """The arms to have ready for the next request: its own and, with `baseline`, the other half of its pair."""
        if (request := self.ask()) is None:
            return ()
        return tuple(self._plan.levels.values[arm] for arm in self._paused.pair) or (request.arm,)

    @property
    def candidates(self) -> int:
        """To show progress: how many arms lie between the sampled ones around a monotone crossing. No promise."""
        self._evidence.update()
        return candidates_left(self._evidence)

    def ask(self) -> Request | None:
        """The samples to take next, or None once the search has ended. It is the same until they are told."""
        self._catch_up()
        if self._paused.ended:
            return None
        if not (self._finalizer.alive and (wanted := self._paused.wanted)):
            raise ValueError("this search was closed, or a newer one has taken over its journal")
        return Request(self._plan.levels.values[wanted[0]], wanted[1])

    def tell(self, arm: Any, n: int, mean: float) -> None:
        """Record the mean of n fresh samples of an arm. It need not be the arm, or the n, that was asked for."""
        if fault := fault_of(self._plan, n := checks.count("n", n), mean):
            raise ValueError(f"mean must be {fault}, not {mean!r}")
        self._add(arm, n, float(mean))

    def skip(self, arm: Any) -> None:
        """Record that an arm can't be tested. It is not asked for again."""
        self._add(arm, 0, None)

    def result(self) -> Result:
        """The answer from the samples so far. Later samples leave it as it is."""
        self._catch_up()
        return Result._of(concluded(self._plan, self._recorder.log.copy(), self._paused.answer, self._paused.ended))

    def close(self) -> None:
        """Let go of the journal. A search does so by itself when it ends. `result` still works."""
        self._finalizer()

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()
