"""The worker processes that all jobs share, which take the most urgent task first, and what each one does."""

import gc
import itertools
import os
import pickle
import re
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from queue import PriorityQueue
from typing import Any, NamedTuple

import psutil
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from ..storage import write_whole
from .progress import describe_error
from .provenance import Marks, check_unchanged

# Sums that a library splits among threads would depend on the number of cores.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
ENVIRONMENT = ONE_THREAD | {"PYTHONIOENCODING": "utf-8", "PYTHONSAFEPATH": "1"}


class WorkerCall(NamedTuple):
    """All that is sent to a worker."""

    function: Callable[[], Any]
    folder: str  # to work in
    log: str
    sources: Marks  # the call fails if one of these has changed
    checkpoint: Path | None  # where the value is saved, so that a killed run need not compute it again


class Outcome(NamedTuple):
    value: Any = None
    seconds: float = 0.0  # of processor time
    failure: str | None = None
    megabytes: float = 0.0


def prepare(parent: int) -> None:
    """Leave no process behind after a kill, and let Ctrl-C stop compiled code too."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if os.name == "posix":
        threading.Thread(target=end_with_parent, daemon=True).start()
    gc.set_threshold(50_000)  # importing and compiling make many objects, and little garbage


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def carry_out(call: WorkerCall) -> Outcome:
    """What the call prints goes to its job's log."""
    started = time.process_time()
    os.chdir(call.folder)
    with Path(call.log).open("ab") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    try:
        try:
            value = call.function()
        finally:  # an edit also explains a failure
            check_unchanged(call.sources)
        if call.checkpoint:
            with suppress(OSError):  # the run can do without
                write_whole(call.checkpoint, pickle.dumps(value))
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        return Outcome(failure=describe_error(error))
    finally:
        sys.stdout.flush()
    return Outcome(value, time.process_time() - started, megabytes=peak_megabytes())


INTERRUPTED = Outcome(failure="its process was ended by SIGINT")


def _death(error: BrokenProcessPool) -> Outcome:
    if not (ending := re.search(r"\{(\w+)\((-?\d+)\)", str(error))):
        return Outcome(failure=f"its process failed: {error}")
    name, status = ending.groups()
    how = f"ended with status {status}" if name == "EXIT" else f"was ended by {name}"
    return Outcome(failure=f"its process {how}" + ". It may have run out of memory." * (name == "SIGKILL"))


def _new_executor(cores: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(cores, initializer=prepare, initargs=(os.getpid(),), env=ENVIRONMENT, timeout=None)


# Runs in one process share their workers. loky's own reusable executor is left to `joblib.Parallel`, which owns it.
_shared_executor = lru_cache(maxsize=1)(_new_executor)


class WorkerPool:
    def __init__(self, cores: int) -> None:
        self.cores, self.interrupted = cores, False
        self._lock = threading.Lock()
        self._waiting: PriorityQueue[tuple[float, int, Future[Any], Callable[[], Any]]] = PriorityQueue()
        self._arrivals = itertools.count()
        self._turns = ThreadPoolExecutor(cores)
        # joblib replaces a worker whose memory has grown, which suits us.
        warnings.filterwarnings("ignore", "A worker stopped while some jobs")

    def in_turn(self, priority: float, call: Callable[[], Any]) -> Future[Any]:
        """Make the call, which may pass a `WorkerCall` to `run`, once a core is free and nothing more urgent waits."""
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

    def _run_on(self, executor: Any, call: WorkerCall) -> Outcome:
        try:
            return executor.submit(carry_out, call).result()
        except BrokenProcessPool as error:
            self.interrupted |= "SIGINT" in str(error)
            raise

    def run(self, call: WorkerCall) -> Outcome:
        if self.interrupted:
            return INTERRUPTED
        with self._lock:
            executor = _shared_executor(self.cores)
        try:
            return self._run_on(executor, call)
        except RuntimeError:  # it broke, perhaps just before this call reached it
            with self._lock:
                if _shared_executor(self.cores) is executor:
                    _shared_executor.cache_clear()
            return INTERRUPTED if self.interrupted else self._run_alone(call)

    def _run_alone(self, call: WorkerCall) -> Outcome:
        """One worker's death ends all the others. A second try, apart, shows whose fault it was."""
        with _new_executor(1) as alone:
            try:
                return self._run_on(alone, call)
            except BrokenProcessPool as error:
                return _death(error)
