"""joblib's worker processes, which all the jobs of a run share, the most urgent work first.

`joblib.Parallel` serves one list of calls, in order. Here calls keep coming from many jobs, so they go straight to the
executor behind it.
"""

import itertools
import os
import re
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from queue import PriorityQueue
from typing import Any

from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor, get_reusable_executor

from .worker import Order, Outcome, carry_out, prepare

# Sums that a library splits among threads would depend on the number of cores.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
ENVIRONMENT = ONE_THREAD | {"PYTHONIOENCODING": "utf-8", "PYTHONSAFEPATH": "1"}
INTERRUPTED = Outcome(failure="its process was ended by SIGINT")


def _death(error: BrokenProcessPool) -> Outcome:
    if not (ending := re.search(r"\{(\w+)\((-?\d+)\)", str(error))):
        return Outcome(failure=f"its process failed: {error}")
    name, status = ending.groups()
    how = f"ended with status {status}" if name == "EXIT" else f"was ended by {name}"
    return Outcome(failure=f"its process {how}" + ". It may have run out of memory." * (name == "SIGKILL"))


class Pool:
    def __init__(self, cores: int) -> None:
        self.cores, self.interrupted = cores, False
        self._options = {"initializer": prepare, "initargs": (os.getpid(),), "env": ENVIRONMENT, "timeout": None}
        self._waiting: PriorityQueue[tuple[float, int, Future[Any], Callable[[], Any]]] = PriorityQueue()
        self._arrivals = itertools.count()
        self._turns = ThreadPoolExecutor(cores)
        # joblib replaces a worker whose memory has grown, which suits us.
        warnings.filterwarnings("ignore", "A worker stopped while some jobs")

    def in_turn(self, priority: float, call: Callable[[], Any]) -> Future[Any]:
        """Make the call, which may `run` an order, once a core is free and nothing more urgent waits."""
        future: Future[Any] = Future()
        self._waiting.put((-priority, next(self._arrivals), future, call))
        self._turns.submit(self._take_turn)
        return future

    def _take_turn(self) -> None:
        _, _, future, call = self._waiting.get()
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(call())
            except BaseException as error:
                future.set_exception(error)

    def _run_on(self, executor: Any, order: Order) -> Outcome:
        try:
            return executor.submit(carry_out, order).result()
        except BrokenProcessPool as error:
            self.interrupted |= "SIGINT" in str(error)
            raise

    def run(self, order: Order) -> Outcome:
        if self.interrupted:
            return INTERRUPTED
        try:
            return self._run_on(get_reusable_executor(self.cores, **self._options), order)
        except RuntimeError:  # it broke, or was shut down just now by a thread that found it broken
            return INTERRUPTED if self.interrupted else self._run_alone(order)

    def _run_alone(self, order: Order) -> Outcome:
        """One worker's death ends all the others. A second try, apart, shows whose fault it was."""
        with ProcessPoolExecutor(1, **self._options) as alone:
            try:
                return self._run_on(alone, order)
            except BrokenProcessPool as error:
                return _death(error)
