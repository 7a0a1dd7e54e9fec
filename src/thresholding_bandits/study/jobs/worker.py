"""What happens inside one of joblib's worker processes."""

import gc
import importlib
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from . import checkpoints, logs
from .edits import Marks, check_unchanged


class Order(NamedTuple):
    call: Callable[[], Any]
    folder: str
    log: str
    sources: Marks
    checkpoint: Path | None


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


def take_step(step: str, arguments: dict[str, Any]) -> None:
    importlib.import_module(f"..steps.{step}", __package__).run(**arguments)


def carry_out(order: Order) -> Outcome:
    """What the call prints goes to its job's log."""
    started = time.process_time()
    os.chdir(order.folder)
    with Path(order.log).open("ab") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    try:
        try:
            value = order.call()
        finally:  # an edit also explains a failure
            check_unchanged(order.sources)
        if order.checkpoint:
            checkpoints.save(order.checkpoint, value)
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        return Outcome(failure=logs.cause_of(error))
    finally:
        sys.stdout.flush()
    return Outcome(value, time.process_time() - started, megabytes=peak_megabytes())
