"""What the formats of a journal have in common. docs/labelling/journal.md describes them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .spreadsheet import as_number

# The version comes last, so a row that has it is whole.
LAST_COLUMNS = ("seed", "arms", "format_version")
UNIT_COLUMN = "reading_unit"  # optional, and the same in every row that has it
SKIPPED = "skipped"
INFINITE = {"inf": math.inf, "-inf": -math.inf}
Row = dict[str, str]


@dataclass(frozen=True)
class Cells:
    """A row, read with its file's decimal mark."""

    row: Row
    decimal_mark: str | None

    def number(self, name: str) -> float:
        if (word := self.row[name].lower()) in INFINITE:
            return INFINITE[word]
        if not math.isfinite(number := float(as_number(self.row[name], self.decimal_mark))):
            raise ValueError(f"{name} must be finite, not {self.row[name]!r}")
        return number

    def whole(self, name: str) -> int:
        number = as_number(self.row[name], self.decimal_mark)
        if number < 0 or number != int(number):
            raise ValueError(f"{name} must be a whole number, not {self.row[name]!r}")
        return int(number)


@dataclass(frozen=True)
class Layout:
    """A format's own columns, and how a row's cells and its entry give each other."""

    version: int
    purpose: str
    own_columns: tuple[str, ...]
    optional: frozenset[str]  # columns whose cells may be empty
    fractions: tuple[str, ...]  # columns that may show a decimal mark
    entry_of: Callable[[Cells], Any]
    cells_of: Callable[[Any], dict[str, Any]]

    @property
    def columns(self) -> tuple[str, ...]:
        return self.own_columns + LAST_COLUMNS

    @property
    def read_back(self) -> list[str]:
        """The level is for people alone."""
        return [name for name in self.columns if name != "level"]

    @property
    def needed(self) -> list[str]:
        return [name for name in self.read_back if name not in self.optional]
