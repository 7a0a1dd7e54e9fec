"""One reading of a level: from a command, or from the person at the terminal."""

import math
import re
import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..interface.sampling import Skip
from . import numbers, process, scratch
from .console import ASIDE, as_text
from .places import Places

SKIP_STATUS = 125  # as in git bisect
NOT_RUN = (126, 127)  # a shell's, for a program that it could not run


class NoReading(ValueError):
    """A run timed out, failed or gave no number."""


class NotStarted(NoReading):
    """Which is never taken for a hang or a crash."""


@dataclass
class Command:
    words: Sequence[str]
    by_exit_status: bool
    by_time: bool
    pattern: re.Pattern[str] | None
    may_be_infinite: bool
    timeout: float | None
    retries: int
    on_failure: str
    failures: dict[str, str] = field(default_factory=dict)  # by level, and latest last: those that were readings

    def _once(self, level: str, places: Places) -> float:
        words, place = [word.replace("{}", level) for word in self.words], places.of(level)
        what = f"at {places.named(level)}, `{shlex.join(words)}`"
        try:
            run = process.run(words, place.start, place.environment, self.timeout)
        except OSError as error:
            hint = ". It runs in a worktree: give a file that the commit lacks by its full path" if place.start else ""
            raise NotStarted(f"{what} could not be started: {error.strerror}{hint}") from None
        if run.status == SKIP_STATUS:
            raise Skip(f"the command asked for that, with exit status {SKIP_STATUS}{run.last_words()}")
        if run.status == 0:
            try:
                return self._number(run)
            except ValueError as error:
                kind = NoReading if isinstance(error, numbers.NoNumber) else ValueError
                raise kind(f"{what} {error}{run.last_words()}") from None
        scratch.check_room()
        limit = f": it was still running after --timeout {self.timeout:g} seconds" if run.status is None else ""
        failure = f"{what} {run.ending()}{limit}{run.last_words()}"
        if run.status in NOT_RUN:
            raise NotStarted(failure)
        if run.status is None or not self.by_exit_status:
            raise NoReading(failure)
        return self._failed(level, failure)

    def _number(self, run: process.Run) -> float:
        if self.by_exit_status or self.by_time:
            return run.seconds if self.by_time else 0.0
        if self.pattern:
            return numbers.extracted(run, self.pattern, self.may_be_infinite)
        return numbers.on_last_line(run, self.may_be_infinite)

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
