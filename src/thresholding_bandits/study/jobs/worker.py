"""A process that runs one step after another, so that imports and compiled code are paid for once."""

import faulthandler
import gc
import importlib
import json
import os
import signal
import sys
import sysconfig
import threading
import time
import traceback
from pathlib import Path
from typing import Any

from joblib import parallel_config

from ...engine.sources import PACKAGE
from .logs import failure_note

MOST_CAUSE_CHARACTERS = 4000


def end_with(parent: int) -> None:
    """Leave no process behind after a kill, and let Ctrl-C stop compiled code too."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def _cause(error: BaseException) -> str:
    """The error, and where a user's own code raised it, if it did."""
    libraries = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"), str(PACKAGE), "<")
    frames = [each for each in traceback.extract_tb(error.__traceback__) if not each.filename.startswith(libraries)]
    message = "\n".join([f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())])
    place = f"\n(raised at {frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    return message[:MOST_CAUSE_CHARACTERS] + place


def _succeeds(step: str, folder: str, log: str, arguments: dict[str, Any]) -> bool:
    os.chdir(folder)
    with Path(log).open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    try:
        with parallel_config("loky", initializer=end_with, initargs=(os.getpid(),)):
            importlib.import_module(f"..steps.{step}", __package__).run(**arguments)
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        print(failure_note(_cause(error)))
        return False
    finally:
        sys.stdout.flush()
    return True


def serve(parent: int) -> None:
    """Read a job from each line of the input, and answer on the output. What a step prints goes to its log."""
    end_with(parent)
    faulthandler.enable()
    gc.set_threshold(50_000)  # importing and compiling make many objects, and little garbage
    with os.fdopen(os.dup(0)) as jobs, os.fdopen(os.dup(1), "w") as answers, Path(os.devnull).open() as nothing:
        os.dup2(nothing.fileno(), 0)
        for line in jobs:
            print("done" if _succeeds(**json.loads(line)) else "failed", file=answers, flush=True)
