"""A journal's text: its rows, and the form that they were saved in. docs/labelling/journal.md gives the format."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .spreadsheet import SEPARATORS, as_cell, as_line, as_number, decimal_mark_of, encoding_of, trimmed

FORMAT_VERSION = 1
# The version comes last, so a row that has it is whole.
COLUMNS = ("arm", "level", "n", "mean", "seed", "arms", "format_version")
NEEDED = set(COLUMNS) - {"level"}
HEADER = as_line(COLUMNS, ",", "\n")
SKIPPED = "skipped"
INFINITE = {"inf": math.inf, "-inf": -math.inf}
Entry = tuple[int, int, float | None]  # arm, n and mean; a skip has no mean
Row = dict[str, str]


class OtherArms(ValueError):
    """The journal was made for other levels. `row` is its first that says so."""

    row: Row


class _Record(NamedTuple):
    line: int  # the first, from 1
    text: str
    cells: list[str]
    is_open: bool  # its last cell's quote is never closed


@dataclass
class Form:
    """How a file was saved, and so how to add to it."""

    columns: Sequence[str] = COLUMNS
    encoding: str = "utf-8"
    separator: str = ","
    decimal_mark: str = "."
    newline: str = "\n"

    def line(self, values: Sequence[Any]) -> str:
        row = dict(zip(COLUMNS, (*values, FORMAT_VERSION)))
        cells = [as_cell(row[name], self.decimal_mark) if name in row else "" for name in self.columns]
        # Where the version doesn't come last, it takes a closing quote to show that a number is whole.
        reordered = [name for name in self.columns if name in NEEDED][-1] != COLUMNS[-1]
        return as_line(cells, self.separator, self.newline, quoted=reordered)


@dataclass
class Contents:
    form: Form
    entries: list[Entry] = field(default_factory=list)
    seed: int | None = None
    torn: str = ""  # a half-written last line
    whole_bytes: int = 0  # before that line
    lacks: str = ""  # what must be added before a new row


def _header(lines: Sequence[str], encoding: str) -> tuple[int, Form] | None:
    for number, line in enumerate(lines, 1):
        for separator in SEPARATORS if "version" in line[:1000].lower() else "":
            cells = next(csv.reader([line[:1000].lstrip("\ufeff")], delimiter=separator, skipinitialspace=True))
            names = [trimmed(cell).lower().replace(" ", "_") for cell in cells]
            if set(names) >= NEEDED:
                ending = re.search("\r\n|\r|\n", line)
                return number, Form(names, encoding, separator, newline=ending[0] if ending else "\n")
    return None


def _records(lines: list[str], start: int, separator: str, where: str) -> Iterator[_Record]:
    # Only a cell whose quote is still open reads on into the empty line that is added here.
    reader, done = csv.reader([*lines[start:], ""], delimiter=separator, skipinitialspace=True), start
    try:
        for cells in reader:
            first, done = done, start + reader.line_num
            if first < len(lines):
                yield _Record(first + 1, "".join(lines[first:done]), cells, done > len(lines))
    except csv.Error as error:
        raise ValueError(f"{where} {done + 1}: {error}. Is a quote left open?") from None


def _entry(row: Row, mark: str | None, fingerprints: Sequence[str], size: int) -> tuple[Entry, int]:
    def whole(name: str) -> int:
        number = as_number(row[name], mark)
        if number < 0 or number != int(number):
            raise ValueError(f"{name} must be a whole number, not {row[name]!r}")
        return int(number)

    if missing := [name for name in COLUMNS if name in NEEDED and not row.get(name)]:
        raise ValueError(f"it has no {', '.join(missing)}: complete the row, or delete it")
    if whole("format_version") != FORMAT_VERSION:
        raise ValueError(f"its format version is {row['format_version']}, and this release reads {FORMAT_VERSION}")
    if row["arms"].lower() not in fingerprints or whole("arm") >= size:
        error = OtherArms("it was made for other arms: give the same arms as then, or a new journal")
        error.row = row
        raise error
    if (word := row["mean"].lower()) == SKIPPED:
        return (whole("arm"), 0, None), whole("seed")
    mean = INFINITE.get(word) or float(as_number(row["mean"], mark))
    if not (whole("n") and (math.isfinite(mean) or (word in INFINITE and whole("n") == 1))):
        raise ValueError("n must be 1 or more, and the mean finite")
    return (whole("arm"), whole("n"), mean), whole("seed")


def _is_torn(record: _Record, columns: Sequence[str]) -> bool:
    """An editor may drop the last line's ending, so that alone is no sign."""
    closed = dict(zip(columns, record.cells[:-1] if record.is_open else record.cells))
    return not re.search("[\r\n]", record.text) and not all(trimmed(closed.get(name, "")) for name in NEEDED)


def read(content: bytes, path: object, fingerprints: Sequence[str], size: int) -> Contents:
    if HEADER.encode().startswith(content):  # new, or killed while its header was written
        return Contents(Form(), lacks=HEADER[len(content) :])
    encoding, where = encoding_of(content), f"journal {path}, line"
    text = content.decode(encoding, "surrogateescape" if encoding == "utf-8" else "replace")
    lines = io.StringIO(text, newline="").readlines()
    if not (header := _header(lines, encoding)):
        raise ValueError(f"{path} is not a journal of format {FORMAT_VERSION}: no row names {', '.join(COLUMNS)}")
    start, form = header
    found, rows = Contents(form), {}
    for record in _records(lines, start, form.separator, where):
        if record.line == len(lines) and _is_torn(record, form.columns):
            found.torn, found.whole_bytes = record.text, len("".join(lines[:-1]).encode(encoding, "surrogateescape"))
            break
        long_cells = [cell.lower() for cell in record.cells if "\n" in cell or "\r" in cell]
        if record.is_open or any(each in cell for cell in long_cells for each in fingerprints):
            raise ValueError(f"{where} {record.line}: a quote is left open, and hides the rows after it: close it")
        row = {name: trimmed(cell) for name, cell in zip(form.columns, record.cells)}
        if any(row.get(name) for name in NEEDED):
            rows[record.line] = row
    found.lacks = "" if found.torn or text.endswith(("\n", "\r")) else form.newline
    mark = decimal_mark_of((row.get("mean", "") for row in rows.values()), form.separator)
    form.decimal_mark = mark or "."
    for number, row in rows.items():
        try:
            entry, seed = _entry(row, mark, fingerprints, size)
        except ValueError as error:
            error.args = (f"{where} {number}: {error}",)
            raise
        found.entries.append(entry)
        found.seed = seed if found.seed is None else found.seed
    return found
