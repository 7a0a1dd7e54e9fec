"""Builds levels and takes their readings for a search, and shows how far it has come."""

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ..interface.sampling import Skip
from ..levels import Levels, text_of
from .console import ASIDE, say
from .job import Job
from .readings import Command, ask_person

SUSPICIOUS_RUNS = 20  # that all failed
SUSPICIOUS_SETUPS = 5
KEPT_BUILDS = 9


class Sampler:
    def __init__(self, job: Job, command: Command | None, may_be_infinite: bool) -> None:
        self.command, self.places, self.may_be_infinite = command, job.places, may_be_infinite
        self.levels = Levels.given(job.levels)
        self.status = ""  # what the search has shown so far
        self._successes = self._skips = 0
        self._built: list[Any] = []  # the last used comes last
        self._last_reading = ""

    @contextmanager
    def showing_progress(self, runs: int, budget: int | None, noun: str) -> Iterator[None]:
        from tqdm import tqdm

        self._runs, self._budget = runs, budget
        shown = {"file": ASIDE, "disable": not self.command, "mininterval": 0.1 if sys.stderr.isatty() else 10}
        with tqdm(total=budget, initial=runs, unit=f" {noun}s", **shown) as self._bar:
            yield
            self._show("done")

    def name(self, level: Any) -> str:
        return self.places.named(text_of(level))

    def _show(self, doing: str, at_once: bool = False) -> None:
        self._bar.set_postfix_str(", ".join(filter(None, (doing, self.status, self._last_reading))), refresh=at_once)

    def set_up(self, level: Any, needed: Collection[Any] | None) -> None:
        """`needed` are levels whose builds must be kept, beside those last used. None keeps them all."""
        if not self.places.is_ready(text_of(level)):
            if needed is not None:
                self._remove_spent_builds(needed)
            self._show(f"setting up {self.name(level)}", at_once=True)
            self.places.of(text_of(level))
        elif level in self._built:
            self._built.remove(level)
        else:  # there is nothing to build
            return
        self._built.append(level)

    def _remove_spent_builds(self, needed: Collection[Any]) -> None:
        """A bisection closes in, and seldom goes back to a level that it has long left."""
        spent = [each for each in self._built if each not in needed][:-KEPT_BUILDS]
        self.places.remove(map(text_of, spent))
        self._built = [each for each in self._built if each not in spent]

    def reading(self, level: Any) -> float:
        if self.command:
            return self._run(self.command, level)
        count = "/".join(str(each) for each in (self._runs + 1, self._budget) if each)
        reading = ask_person(self.name(level), count, self.may_be_infinite)
        self._runs += 1
        return reading

    def _run(self, command: Command, level: Any) -> float:
        self._show(self.name(level))
        reading = command(text_of(level), self.places)
        self._runs += 1
        self._successes += reading != command.failed_reading
        self._last_reading = f"last run: {command.in_words(reading)}"
        self._bar.update()
        if not self._successes and self._runs == SUSPICIOUS_RUNS and command.last_failure:
            say(f"every run so far has failed. Is the command right? The last one, {command.last_failure}")
        return reading

    def note_skip(self, level: Any, cause: str) -> None:
        self._skips += 1
        if cause:
            say(f"skipping {self.name(level)}: {cause}")
        if self._skips == SUSPICIOUS_SETUPS and not self._runs and not self._can_set_up_any():
            raise ValueError(
                f"no level could be set up, not even the first, the middle or the last: {cause}\n"
                "Mend that, and start a new journal, since a journal remembers skips"
            )

    def _can_set_up_any(self) -> bool:
        """Or a misspelt --setup would be tried on every level."""
        for arm in (-1, self.levels.size // 2, 0):
            with suppress(Skip):
                return bool(self.places.of(text_of(self.levels.values[arm])))
        return False
