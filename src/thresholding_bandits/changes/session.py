"""Takes a search's visits from the user's functions, into the search and its journal."""

import numbers
from collections.abc import Callable
from typing import Any

from ..interface.sampling import Skip, is_number, journal_path
from ..journal.file import Journal, drawn_seed, is_same
from ..journal.visits import VISITS, Visit, VisitRow
from ..levels import Levels
from .answer import answer_of
from .result import ChangeResult
from .search import ChangeSearch
from .settings import Settings
from .visits import coin


def fault_of(reading: Any, failures: bool) -> str | None:
    """What a reading must be, if this one is not."""
    if failures:
        return None if is_number(reading) and reading in (0, 1) else "0 or False for a pass, or 1 or True for a failure"
    return None if is_number(reading) and reading >= 0 else "one number from 0 to infinity"


class Session:
    """It holds its journal until it is closed."""

    def __init__(self, levels: Levels, settings: Settings, seed: Any, journal: Any) -> None:
        if levels.size < 2:
            raise ValueError(f"a change needs at least two {levels.noun}s")
        if seed is not None and (isinstance(seed, bool) or not isinstance(seed, numbers.Integral) or seed < 0):
            raise ValueError(f"seed must be None or a whole number, 0 or more, not {seed!r}")
        self.levels, self.settings, self.search = levels, settings, ChangeSearch(levels.size, settings)
        self.seed, self.capped = drawn_seed() if seed is None else int(seed), False
        self.journal = None if journal is None else Journal(journal_path(journal), levels, self.seed, VISITS)
        self._written = 0
        try:
            if self.journal:
                self._replay(self.journal, seed)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self.journal:
            self.journal.close()

    @property
    def pulls(self) -> int:
        return self.search.log.runs

    def _kept_settings(self) -> dict[str, Any]:
        settings = self.settings
        return {
            "kind": "failures" if settings.failures else "numbers",
            "least": settings.least,
            "delta": settings.delta,
        }

    def _replay(self, journal: Journal, seed: Any) -> None:
        """The rows say what was run, so rounding on another machine can't send a resumed search another way."""
        self.seed = journal.seed
        for row in sorted(journal.entries, key=lambda row: row.number):
            kept, given = row._asdict() | {"seed": journal.seed}, self._kept_settings() | {"seed": seed}
            for name, value in given.items():
                if value is not None and not is_same(value, kept[name]):
                    raise ValueError(
                        f"journal {journal.path} was made with {name} {kept[name]}, and not {value}: "
                        "go on with the same, or give a new journal, since other settings are another test"
                    )
            if fault := self._fault_of_row(row):
                raise ValueError(f"journal {journal.path}, visit {row.number}: {fault}. Were its rows changed?")
            self.search.record(row.visit)
        self._written = len(journal.entries)

    def _fault_of_row(self, row: VisitRow) -> str | None:
        log, (arm, rival, *_) = self.search.log, row.visit
        if row.number != len(log.visits) + 1:
            return f"visit {len(log.visits) + 1} should come next"
        for reading in row.visit.runs:
            if fault := fault_of(reading, self.settings.failures):
                return f"a reading must be {fault}, not {reading!r}"
        if rival is None:
            return None
        if rival == arm or not {arm, rival} <= log.readings.keys() - log.skipped:
            return "a duel must be between two arms that were measured, and not skipped"
        return None if arm == sorted((arm, rival))[coin(self.seed, len(log.visits))] else "the coin chose its rival"

    def next_arms(self) -> tuple[int, ...]:
        """The arms that the next visit needs, or none if the search is over or that visit would pass the budget."""
        arms = self.search.next_arms()
        self.capped = bool(arms) and self.pulls + sum(self.search.log.next_length()) > self.settings.budget
        return () if self.capped else arms

    def visit(self, arms: tuple[int, ...], measure: Callable[[Any], Any], set_up: Callable[[Any], object]) -> Visit:
        """Set up every arm first, so that nothing but the warm-up and the readings comes after the coin."""
        log, arm, rival = self.search.log, arms[0], None
        warm_ups, readings = log.next_length()
        try:
            for arm in arms:
                set_up(self.levels.values[arm])
            arm = arms[coin(self.seed, len(log.visits)) % len(arms)]
            rival = next((each for each in arms if each != arm), None)
            runs = [self._reading(measure, self.levels.values[arm]) for _ in range(warm_ups + readings)]
            visit = Visit(arm, rival, runs[0] if warm_ups else None, tuple(runs[warm_ups:]))
        except Skip:
            visit = Visit(arm, rival)
        self._record(visit)
        return visit

    def _reading(self, measure: Callable[[Any], Any], level: Any) -> float:
        if fault := fault_of(reading := measure(level), self.settings.failures):
            raise ValueError(f"measure({level!r}) returned {reading!r}; it must return {fault}")
        return float(reading)

    def _record(self, visit: Visit) -> None:
        """Skips wait for the first reading: before that, the set-up itself may be at fault, and may yet be mended."""
        if self.journal and (visit.readings or self.pulls):
            for waiting in [*self.search.log.visits[self._written :], visit]:
                self.journal.write(self._written + 1, waiting, *self._kept_settings().values())
                self._written += 1
        self.search.record(visit)

    def result(self) -> ChangeResult:
        return ChangeResult(**answer_of(self.search, self.levels, self.capped))
