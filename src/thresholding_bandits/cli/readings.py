"""One sample of a level: from a command, or from the person at the terminal."""

import math
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import IO

from ..interface.sampling import Skip
from ..journal.spreadsheet import trimmed

SKIP_STATUS = 125  # as in git bisect
NOT_RUN = (126, 127)  # a shell's, for a program that it could not run
TAIL_BYTES = 4096
TAIL_LINES = 10


class NoReading(ValueError):
    """The search can't go on."""


def _number(text: str) -> float | None:
    try:
        number = float(trimmed(text))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _last_lines(output: IO[bytes]) -> list[str]:
    size = output.seek(0, os.SEEK_END)
    output.seek(max(0, size - TAIL_BYTES))
    lines = output.read().decode(errors="replace").rstrip().splitlines()
    return lines[size > TAIL_BYTES :][-TAIL_LINES:]  # the first may have lost its start


@dataclass(frozen=True)
class Command:
    words: Sequence[str]
    by_exit_status: bool
    timeout: float | None

    def _status(self, words: list[str], output: IO[bytes], errors: IO[bytes]) -> int:
        # In a group of its own, its children can be ended with it. Without a timeout it keeps the terminal.
        grouped = self.timeout is not None and os.name == "posix"
        process = subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, start_new_session=grouped
        )
        try:
            return process.wait(self.timeout)
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL) if grouped else process.kill()
            process.wait()
            raise

    def __call__(self, level: str) -> float:
        words = [word.replace("{}", level) for word in self.words]
        # Files, since a pipe stays open for as long as anything that the command left running.
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:

            def failure(cause: str) -> NoReading:
                said = "".join(f"\n  | {line}" for line in _last_lines(errors) or _last_lines(output))
                return NoReading(f"at level {level}, `{shlex.join(words)}` {cause}{said}")

            try:
                status = self._status(words, output, errors)
            except subprocess.TimeoutExpired:
                raise failure(f"timed out: it was still running after --timeout {self.timeout:g} seconds") from None
            except OSError as error:
                raise failure(f"could not be started: {error.strerror}") from None
            if status == SKIP_STATUS:
                raise Skip
            if status == -signal.SIGINT:
                raise KeyboardInterrupt
            if self.by_exit_status and status not in NOT_RUN:
                return float(status != 0)
            if status:
                raise failure(f"failed with exit status {status}" if status > 0 else f"was ended by signal {-status}")
            last = "".join(_last_lines(output)[-1:])
            if (number := _number(last)) is None:
                raise failure(f"printed no number: its last line must be one finite number, and was {last!r}")
            return number


def ask_person(level: str, progress: str) -> float:
    while True:
        print(f"[{progress}] Reading at level {level} (or skip): ", end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.readline()):
            print(file=sys.stderr)
            raise NoReading("the input ended before the search did")
        if line.strip().lower() in ("s", "skip"):
            raise Skip
        if (number := _number(line)) is not None:
            return number
        print(f"{line.strip()!r} is not a number such as 0.25.", file=sys.stderr)
