"""Feeds a search with readings, and shows how far it has come."""

import sys
from bisect import bisect
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ..interface.sampling import Skip
from ..interface.search import Search
from ..levels import Levels, text_of
from ..stats.assumptions import MONOTONE
from .console import ASIDE, say
from .flags import takes_raw_readings
from .places import Places
from .readings import Command, ask_person

SUSPICIOUS_RUNS = 20  # that all failed
SUSPICIOUS_SETUPS = 5
LARGEST_TO_ADD = 1e300
KEPT_ON_EACH_SIDE = 3


@dataclass
class Sampler:
    search: Search
    settings: dict[str, Any]
    command: Command | None
    places: Places
    successes: int = 0
    skips: int = 0
    built: set[Any] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.levels: Sequence[Any] = self.settings["arms"]
        self.known, self.is_monotone = Levels.given(self.levels), self.settings["shape"] in MONOTONE

    def run(self) -> None:
        """Each sample is told on its own, so that an interruption loses none of a batch."""
        from tqdm import tqdm

        shown = {"file": ASIDE, "disable": not self.command, "mininterval": 0.1 if sys.stderr.isatty() else 10}
        with tqdm(total=self.settings.get("budget"), initial=self.search.pulls, unit=" samples", **shown) as self.bar:
            while (request := self.search.ask()) is not None:
                level = request.arm
                try:
                    for level in self.search.pair:  # so that no build comes between a pair's two readings
                        self._set_up(level)
                    level = request.arm
                    self._sample(level)
                except Skip as skip:
                    self._skip(level, str(skip))

    def _name(self, level: Any) -> str:
        return self.places.named(text_of(level))

    def _show(self, doing: str, at_once: bool = False) -> None:
        count = self.search.candidates if self.is_monotone else None
        left = f", {count:,} candidate{'' if count == 1 else 's'} left" if count else ""
        self.bar.set_postfix_str(doing + left, refresh=at_once)

    def _set_up(self, level: Any) -> None:
        if not self.places.is_ready(text_of(level)):
            if self.is_monotone:
                self._remove_spent_builds(level)
            self._show(f"setting up {self._name(level)}", at_once=True)
            self.places.of(text_of(level))
            self.built.add(level)

    def _remove_spent_builds(self, level: Any) -> None:
        """A monotone search closes in, and goes back only to the nearest levels on each side of a new one."""
        built = sorted(self.built - {self.settings.get("baseline")}, key=self.known.arm_of)
        place = bisect(built, self.known.arm_of(level), key=self.known.arm_of)
        spent = built[: max(0, place - KEPT_ON_EACH_SIDE)] + built[place + KEPT_ON_EACH_SIDE :]
        self.places.remove(map(text_of, spent))
        self.built.difference_update(spent)

    def _tell(self, level: Any, reading: float) -> None:
        if abs(reading) > LARGEST_TO_ADD and not takes_raw_readings(self.settings):
            raise ValueError(
                f"at {self._name(level)}, the reading {reading:g} is too large to average: change its unit"
            )
        self.search.tell(level, 1, reading)

    def _sample(self, level: Any) -> None:
        if not self.command:
            count = "/".join(str(each) for each in (self.search.pulls + 1, self.settings.get("budget")) if each)
            self._tell(level, ask_person(self._name(level), count, takes_raw_readings(self.settings)))
            return
        self._show(self._name(level))
        reading = self.command(text_of(level), self.places)
        self._tell(level, reading)
        self.bar.update()
        self.successes += reading != self.command.failed_reading
        if not self.successes and self.search.pulls == SUSPICIOUS_RUNS and self.command.last_failure:
            say(f"every run so far has failed. Is the command right? The last one, {self.command.last_failure}")

    def _skip(self, level: Any, cause: str) -> None:
        name, self.skips = self._name(level), self.skips + 1
        if level == self.settings.get("baseline"):
            advice = "Mend that, or start from one that works"
            raise ValueError(f"{name} is the baseline of every pair, and can't be tested: {cause}\n{advice}")
        if cause:
            say(f"skipping {name}: {cause}")
        self.search.skip(level)
        if self.skips == SUSPICIOUS_SETUPS and not self.search.pulls and not self._can_set_up_any():
            raise ValueError(
                "no level could be set up, not even the first, the middle or the last. "
                "Mend --setup, and start a new journal, since a journal remembers skips"
            )

    def _can_set_up_any(self) -> bool:
        """Or a misspelt --setup would be tried on every level."""
        for arm in (-1, self.known.size // 2, 0):
            with suppress(Skip):
                return bool(self.places.of(text_of(self.levels[arm])))
        return False
