"""One reading of a level: from a command, or from the person at the terminal."""

import math
import re
import shlex
import sys
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ..interface.sampling import Skip
from . import numbers, process
from .console import ASIDE, as_text, say
from .places import Place, Places
from .room import RoomWatch
from .units import Quantity, Units

SKIP_STATUS = 125  # as in git bisect
NOT_RUN = (126, 127)  # a shell's, for a program that it could not run
LONG_RUN_SECONDS, LONG_RUN_FACTOR = 60, 10  # a run that passes both may be a hang


class NoReading(ValueError):
    """A run timed out, failed or gave no number."""

    def __init__(self, cause: str, way_on: str) -> None:
        super().__init__(cause)
        self.add_note(f"{way_on}--on-failure skip passes over such levels, and --retries N tries a run again.")


class NotStarted(NoReading):
    """Which is never taken for a hang or a crash."""


@dataclass
class Command:
    words: Sequence[str]
    by_exit_status: bool
    by_time: bool
    pattern: re.Pattern[str] | None
    may_be_infinite: bool
    decimal_mark: str | None
    units: Units
    accepted: frozenset[int]  # exit statuses
    timeout: float | None
    retries: int
    on_failure: str
    failures: dict[str, str] = field(default_factory=dict)  # by level, and latest last: those that were readings
    last_output: str = ""
    _longest: float = 0

    def _run(self, words: Sequence[str], place: Place, what: str) -> process.Run:
        patience = max(LONG_RUN_SECONDS, LONG_RUN_FACTOR * self._longest)
        way_on = "If it hangs, press Ctrl-C, and go on with --timeout SECONDS --on-failure above"
        notice = threading.Timer(patience, say, [f"{what} has been running for {patience:.0f} seconds. {way_on}"])
        try:
            if self.timeout is None:
                notice.start()
            run = process.run(words, place.start, place.environment, self.timeout)
        except OSError as error:
            hint = "It runs in a worktree: give a file that the commit lacks with --copy. " if place.start else ""
            raise NotStarted(f"{what} could not be started: {error.strerror}", hint) from None
        finally:
            notice.cancel()
        self._longest = max(self._longest, run.seconds)
        self.last_output = f"{what}, printed{':' + run.last_words() if run.last_words() else ' nothing.'}"
        return run

    def _once(self, level: str, places: Places) -> float:
        words, place = [word.replace("{}", level) for word in self.words], places.of(level)
        what = f"at {places.named(level)}, `{shlex.join(words)}`"
        with RoomWatch() as room:
            run = self._run(words, place, what)
        if run.status in self.accepted:
            try:
                return self._number(run)
            except numbers.NoNumber as error:
                room.check(run.output + run.errors)
                raise NoReading(f"{what} {error}{run.last_words()}", "") from None
            except ValueError as error:
                raise ValueError(f"{what} {error}{run.last_words()}") from None
        room.check(run.output + run.errors)
        if run.status == SKIP_STATUS:
            raise Skip(f"the command asked for that, with exit status {SKIP_STATUS}{run.last_words()}")
        limit = f": it was still running after --timeout {self.timeout:g} seconds" if run.status is None else ""
        failure = f"{what} {run.ending()}{limit}{run.last_words()}"
        if run.status in NOT_RUN:
            raise NotStarted(failure, "Give a file that the commit lacks with --copy. " if place.start else "")
        if run.status is not None and self.by_exit_status:
            return self._failed(level, failure)
        accept = f"If the run is good all the same, give --accept-status {run.status}. " * ((run.status or 0) > 0)
        raise NoReading(failure, f"{accept}--on-failure above counts such a run as above any other, ")

    def _number(self, run: process.Run) -> float:
        if self.by_exit_status:
            return 0.0
        if self.by_time:
            reading = Quantity(run.seconds, "s")
        elif self.pattern:
            reading = numbers.extracted(run, self.pattern, self.may_be_infinite, self.decimal_mark)
        else:
            reading = numbers.on_last_line(run, self.may_be_infinite, self.decimal_mark)
        return self.units.number_of(reading)

    def in_words(self, reading: float) -> str:
        if reading == self.failed_reading or self.by_exit_status:
            return "failed" if reading else "passed"
        return f"{reading:.4g} {self.units.unit or ''}".rstrip()

    def if_all_failed(self, readings: Iterable[float]) -> str | None:
        if any(reading != self.failed_reading for reading in readings):
            return None
        last = f" The last one, {self.last_failure}" if self.last_failure else ""
        return f"every run failed, so the command itself may be at fault.{last}"

    @property
    def failed_reading(self) -> float:
        return 1.0 if self.by_exit_status else math.inf

    @property
    def last_failure(self) -> str | None:
        return next(reversed(self.failures.values()), None)

    def _failed(self, level: str, failure: str) -> float:
        self.failures.pop(level, None)
        self.failures[level] = failure
        return self.failed_reading

    def __call__(self, level: str, places: Places) -> float:
        for _ in range(1 + self.retries):
            try:
                return self._once(level, places)
            except NoReading as error:
                failure = error
        if self.on_failure == "skip":
            raise Skip(str(failure))
        if self.on_failure == "above" and not isinstance(failure, NotStarted):
            return self._failed(level, str(failure))
        if self.retries:
            failure.add_note(f"That was the last of {1 + self.retries} tries.")
        raise failure


def ask_person(level: str, progress: str, may_be_infinite: bool) -> float:
    while True:
        ASIDE.write(as_text(f"[{progress}] Reading at {level} (or skip): "))
        if not (line := sys.stdin.readline()):
            ASIDE.write("\n")
            raise ValueError("the input ended before the search did")
        if line.strip().lower() in ("s", "skip"):
            raise Skip
        if (number := numbers.number_in(line, may_be_infinite)) is not None:
            return number
        ASIDE.write(f"{line.strip()!r} is not a number such as 0.25.\n")
