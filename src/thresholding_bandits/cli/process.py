"""Runs a program once, and ends it with all that it started if it must be stopped."""

import os
import re
import secrets
import signal
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

RUN_VARIABLE = "THRESHOLDING_BANDITS_RUN"  # marks a run's processes, even once their parents have gone
GRACE_SECONDS = 5
KEPT_BYTES = 2**24
QUOTED_LINES = 10
QUOTED_WIDTH = 400
TERMINAL_CODES = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(\x07|\x1b\\)|[()][0-9A-B])")


class Run(NamedTuple):
    status: int | None  # None if it timed out, and negative for a signal
    seconds: float
    output: str
    errors: str

    def ending(self) -> str:
        if self.status is None:
            return "timed out"
        return f"failed with exit status {self.status}" if self.status > 0 else f"was ended by signal {-self.status}"

    def last_words(self) -> str:
        lines = [line for text in (self.output, self.errors) for line in text.rstrip().splitlines()[-QUOTED_LINES:]]
        return "".join(f"\n  | {line[:QUOTED_WIDTH].expandtabs()}" for line in lines)


class _Capture:
    """A pipe, since a file may fill the disk, and has a second offset if it is opened again as /dev/stdout.

    What the program left running keeps a pipe open, so a mark that is written after its exit ends the text.
    """

    def __init__(self) -> None:
        source, self.inlet = os.pipe()
        self._mark, self._kept, self._complete = secrets.token_bytes(16), bytearray(), threading.Event()
        threading.Thread(target=self._read, args=(source,), daemon=True).start()

    def _read(self, source: int) -> None:
        while chunk := os.read(source, 2**16):
            if not self._complete.is_set():
                self._kept += chunk
                if (end := self._kept.find(self._mark, -len(chunk) - len(self._mark))) >= 0:
                    del self._kept[end:]
                    self._complete.set()
                elif len(self._kept) > KEPT_BYTES:  # with the line that this cuts
                    del self._kept[: self._kept.find(b"\n", KEPT_BYTES // 2) + 1 or KEPT_BYTES // 2]
        os.close(source)

    def finish(self) -> str:
        while True:
            with suppress(BlockingIOError):  # the program may have made the pipe non-blocking
                os.write(self.inlet, self._mark)
                break
        self._complete.wait()
        os.close(self.inlet)
        return TERMINAL_CODES.sub("", self._kept.decode(errors="replace"))


class _Family:
    """A program and its offspring. They stay in this process group, and so keep the terminal and its Ctrl-C."""

    def __init__(self, mark: str) -> None:
        self.mark, self.members = mark, set[psutil.Process]()

    def add(self, pid: int) -> None:
        with suppress(psutil.Error):
            self.members.add(psutil.Process(pid))

    def living(self) -> list[psutil.Process]:
        for pid in psutil.pids() if os.name == "posix" else ():
            with suppress(psutil.Error, OSError):
                if os.getpgid(pid) == os.getpgrp() and psutil.Process(pid).environ().get(RUN_VARIABLE) == self.mark:
                    self.members.add(psutil.Process(pid))
        for member in list(self.members):
            with suppress(psutil.Error):
                self.members.update(member.children(recursive=True))
        return sorted(filter(_lives, self.members), key=lambda each: (each.create_time(), each.pid))

    def _wait(self) -> None:
        deadline = time.monotonic() + GRACE_SECONDS
        while self.living() and time.monotonic() < deadline:
            time.sleep(0.02)

    def end(self) -> None:
        """Parents first, so that one with a trap hears of it before its children go."""
        try:
            for member in self.living():
                with suppress(psutil.Error):
                    member.terminate()
            self._wait()
        finally:
            for member in self.living():
                with suppress(psutil.Error):
                    member.kill()


def _lives(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False


def _wait(process: subprocess.Popen[bytes], family: _Family, timeout: float | None) -> tuple[int | None, float]:
    """The status, and when it came. `Popen.wait` with a timeout would poll, which blurs the time."""
    overdue = threading.Event()

    def expire() -> None:
        overdue.set()
        family.end()

    timer = threading.Timer(min(timeout or threading.TIMEOUT_MAX, threading.TIMEOUT_MAX), expire)
    timer.daemon = True
    try:
        timer.start()
        status, end = process.wait(), time.perf_counter()
        if status == -signal.SIGINT:
            raise KeyboardInterrupt
    finally:
        timer.cancel()
    timer.join()
    return None if overdue.is_set() else status, end


def _abandon(process: subprocess.Popen[bytes] | None, family: _Family, was_interrupted: bool) -> None:
    try:
        if process and was_interrupted:  # it has had the same Ctrl-C, and may be cleaning up
            family.living()
            with suppress(subprocess.TimeoutExpired):
                process.wait(GRACE_SECONDS)
    finally:
        family.end()
        if process:
            process.poll()


def run(words: Sequence[str], folder: Path | None, environment: Mapping[str, str], timeout: float | None = None) -> Run:
    """With no shell and no input. OSError means that it could not be started."""
    mark, output, errors = secrets.token_hex(8), _Capture(), _Capture()
    environment = {**environment, RUN_VARIABLE: mark} | ({"PWD": str(folder)} if folder else {})
    process, family = None, _Family(mark)
    try:
        start = time.perf_counter()
        process = subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=output.inlet, stderr=errors.inlet, cwd=folder, env=environment
        )
        family.add(process.pid)
        status, end = _wait(process, family, timeout)
    except BaseException as error:  # a signal may come even before Popen returns
        _abandon(process, family, isinstance(error, KeyboardInterrupt))
        raise
    finally:
        texts = output.finish(), errors.finish()
    return Run(status, end - start, *texts)
