"""The unit of a reading. Many tools choose theirs by the size, so that 900 us is followed by 1.3 ms."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

SECONDS = {"ps": 1e-12, "ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600}
PREFIXES = {"ps": "p|pico", "ns": "n|nano", "us": "[uµμ]|micro", "ms": "m|milli", "s": ""}
SPELLINGS = {name: f"(?:{prefix})(?:s|secs?|seconds?)" for name, prefix in PREFIXES.items()}
SPELLINGS |= {"min": "mins?|minutes?", "h": "h|hrs?|hours?"}
TIME = rf"(?:{'|'.join(SPELLINGS.values())})\b"
SIZE = r"[kKMGT]?i?(?:B|[bB]its?|[bB]ytes?)\b"
UNIT = r"(?:[^\W\d_]|%)(?:[^\W\d_]|[/%])*"
HOW_TO_NAME = "Say where the unit is by a group (?P<unit>...) in --extract, or that there is none by (?P<unit>)"


class Quantity(NamedTuple):
    number: float
    unit: str = ""
    heading: str = ""  # a unit of time that the output names elsewhere, which may or may not be this number's


def standard(unit: str) -> str:
    """One spelling for each unit of time, as in "us/op"."""
    word, slash, per = unit.partition("/")
    return next((name for name, spelt in SPELLINGS.items() if re.fullmatch(spelt, word)), word) + slash + per


def _factor(unit: str, wanted: str) -> Decimal | None:
    (word, _, per), (wanted_word, _, wanted_per) = unit.partition("/"), wanted.partition("/")
    if word in SECONDS and wanted_word in SECONDS and (per == wanted_per or not (per and wanted_per)):
        return Decimal(repr(SECONDS[word])) / Decimal(repr(SECONDS[wanted_word]))  # so that 1.3 ms is exactly 1300 us
    is_plural = f"{word}s" == wanted_word or word == f"{wanted_word}s"
    return Decimal(1) if unit == wanted or (is_plural and per == wanted_per and word and wanted_word) else None


def _named(unit: str) -> str:
    return repr(unit) if unit else "no unit"


@dataclass
class Units:
    """Puts all readings in one unit: the threshold's or the journal's, or else the first reading's."""

    unit: str | None = None
    obstacle: str | None = None  # what must be done before a time can be converted
    _heading: str = ""

    def go_on_from(self, kept: str, can_be_kept: bool) -> None:
        """Take the unit that a journal has kept, if any."""
        if kept and self.unit and _factor(kept, self.unit) != 1:
            raise ValueError(f"the journal's readings are in {kept}: give --threshold in {kept}, or a new journal")
        self.unit = kept or self.unit
        if not (kept or can_be_kept):
            self.obstacle = self.obstacle or "Start a new journal, since this one does not say what unit it holds"

    def number_of(self, reading: Quantity) -> float:
        if math.isinf(reading.number):
            return reading.number
        self._heading = self._heading or reading.heading
        if reading.heading not in ("", self._heading):
            raise ValueError(
                f"printed the unit {reading.heading!r} away from its number, "
                f"where an earlier run had {self._heading!r}. {HOW_TO_NAME}"
            )
        self.unit = reading.unit if self.unit is None else self.unit
        factor = _factor(reading.unit, self.unit)
        change = f"printed {reading.number:g} with {_named(reading.unit)}, where the search has {_named(self.unit)}"
        if factor is None:
            raise ValueError(f"{change}. Only units of time are converted: have it print one unit. {HOW_TO_NAME}")
        if factor != 1 and self.obstacle:
            raise ValueError(f"{change}. {self.obstacle}")
        return float(Decimal(repr(reading.number)) * factor)
