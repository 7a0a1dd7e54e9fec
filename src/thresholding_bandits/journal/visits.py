"""Format 2, for a search for a change: a row for each visit or skip, so that a visit is written whole or not at all."""

from typing import Any, NamedTuple

from .layout import SKIPPED, UNIT_COLUMN, Cells, Layout

MOST_READINGS = 4
READINGS = tuple(f"reading_{number}" for number in range(1, MOST_READINGS + 1))


class Visit(NamedTuple):
    """One with no readings is a skip."""

    arm: int
    rival: int | None = None  # the arm that the coin passed over, in a duel
    warm_up: float | None = None
    readings: tuple[float, ...] = ()

    @property
    def runs(self) -> tuple[float, ...]:
        return self.readings if self.warm_up is None else (self.warm_up, *self.readings)


class VisitRow(NamedTuple):
    """A visit, with the settings that its bets depend on."""

    number: int  # from 1
    visit: Visit
    kind: str
    least: float
    delta: float


def _entry(cells: Cells) -> VisitRow:
    row = cells.row
    visit = Visit(cells.whole("arm"), cells.whole("rival") if row.get("rival") else None)
    if row[READINGS[0]].lower() != SKIPPED:
        warm_up = cells.number("warm_up") if row.get("warm_up") else None
        visit = Visit(visit.arm, visit.rival, warm_up, tuple(cells.number(name) for name in READINGS if row.get(name)))
    settings = row["kind"].lower(), cells.number("least"), cells.number("delta")
    return VisitRow(cells.whole("visit"), visit, *settings)


def _cells(entry: tuple[Any, ...]) -> dict[str, Any]:
    number, visit, kind, least, delta = entry
    cells = {"visit": number, "arm": visit.arm, "rival": visit.rival, "warm_up": visit.warm_up}
    cells |= dict(zip(READINGS, visit.readings or [SKIPPED]))
    cells |= {"kind": kind, "least": least, "delta": delta}
    return {name: value for name, value in cells.items() if value is not None}


VISITS = Layout(
    version=2,
    purpose="a search for a change",
    own_columns=("visit", "arm", "level", "rival", "warm_up", *READINGS, UNIT_COLUMN, "kind", "least", "delta"),
    optional=frozenset({"rival", "warm_up", *READINGS[1:], UNIT_COLUMN}),
    fractions=("warm_up", *READINGS, "least", "delta"),
    entry_of=_entry,
    cells_of=_cells,
)
