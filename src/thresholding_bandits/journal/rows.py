"""A journal's text: its rows, and the form that they were saved in. docs/labelling/journal.md gives the format."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .batches import BATCHES
from .layout import UNIT_COLUMN, Cells, Layout, Row
from .spreadsheet import SEPARATORS, as_cell, as_line, decimal_mark_of, encoding_of, trimmed
from .visits import VISITS

LAYOUTS = (BATCHES, VISITS)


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

    layout: Layout
    columns: Sequence[str]
    encoding: str = "utf-8"
    separator: str = ","
    decimal_mark: str = "."
    newline: str = "\n"

    def line(self, row: dict[str, Any]) -> str:
        cells = [as_cell(row[name], self.decimal_mark) if name in row else "" for name in self.columns]
        # Where the version doesn't come last, it takes a closing quote to show that a number is whole.
        reordered = [name for name in self.columns if name in self.layout.read_back][-1] != "format_version"
        return as_line(cells, self.separator, self.newline, quoted=reordered)


@dataclass
class Contents:
    form: Form
    entries: list[Any] = field(default_factory=list)
    seed: int | None = None
    unit: str = ""
    torn: str = ""  # a half-written last line
    whole_bytes: int = 0  # before that line
    lacks: str = ""  # what must be added before a new row


def _header(lines: Sequence[str], encoding: str) -> tuple[int, Form] | None:
    for number, line in enumerate(lines, 1):
        for separator in SEPARATORS if "version" in line[:1000].lower() else "":
            cells = next(csv.reader([line[:1000].lstrip("\ufeff")], delimiter=separator, skipinitialspace=True))
            names = [trimmed(cell).lower().replace(" ", "_") for cell in cells]
            for layout in (each for each in LAYOUTS if set(names) >= set(each.read_back)):
                ending = re.search("\r\n|\r|\n", line)
                return number, Form(layout, names, encoding, separator, newline=ending[0] if ending else "\n")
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


def _entry(cells: Cells, layout: Layout, fingerprints: Sequence[str], size: int) -> Any:
    row = cells.row
    if missing := [name for name in layout.needed if not row.get(name)]:
        raise ValueError(f"it has no {', '.join(missing)}: complete the row, or delete it")
    if cells.whole("format_version") != layout.version:
        raise ValueError(f"its format version is {row['format_version']}, and this release reads {layout.version}")
    if row["arms"].lower() not in fingerprints or cells.whole("arm") >= size:
        error = OtherArms("it was made for other arms: give the same arms as then, or a new journal")
        error.row = row
        raise error
    return layout.entry_of(cells)


def _is_torn(record: _Record, form: Form) -> bool:
    """An editor may drop the last line's ending, so that alone is no sign."""
    closed = dict(zip(form.columns, record.cells[:-1] if record.is_open else record.cells))
    is_whole = closed.keys() >= set(form.layout.read_back) and all(trimmed(closed[name]) for name in form.layout.needed)
    return not re.search("[\r\n]", record.text) and not is_whole


def _lines(content: bytes, encoding: str) -> list[str]:
    text = content.decode(encoding, "surrogateescape" if encoding == "utf-8" else "replace")
    return io.StringIO(text, newline="").readlines()


def header_of(columns: Sequence[str]) -> str:
    return as_line(columns, ",", "\n")


def _rest_of_header(content: bytes, layout: Layout) -> str | None:
    """What a file lacks if it is new, or was cut off as its header was written."""
    header = header_of(layout.columns)
    return header[len(content) :] if header.encode().startswith(content) else None


def layout_of(content: bytes) -> Layout | None:
    """The format that a file has begun in, if any."""
    encoding = encoding_of(content)
    if header := _header(_lines(content, encoding), encoding):
        return header[1].layout
    return next((each for each in LAYOUTS if content and _rest_of_header(content, each)), None)


def read(content: bytes, path: object, layout: Layout, fingerprints: Sequence[str], size: int) -> Contents:
    if (lacks := _rest_of_header(content, layout)) is not None:
        return Contents(Form(layout, layout.columns), lacks=lacks)
    encoding, where = encoding_of(content), f"journal {path}, line"
    lines = _lines(content, encoding)
    if not (header := _header(lines, encoding)):
        raise ValueError(
            f"{path} is not a journal of format {layout.version}: no row names {', '.join(layout.columns)}"
        )
    start, form = header
    if form.layout is not layout:
        raise ValueError(
            f"journal {path} was begun by {form.layout.purpose}, and this is {layout.purpose}: "
            "go on with the settings of then, or give a new journal"
        )
    found, rows = Contents(form), {}
    for record in _records(lines, start, form.separator, where):
        if record.line == len(lines) and _is_torn(record, form):
            found.torn, found.whole_bytes = record.text, len("".join(lines[:-1]).encode(encoding, "surrogateescape"))
            break
        long_cells = [cell.lower() for cell in record.cells if "\n" in cell or "\r" in cell]
        if record.is_open or any(each in cell for cell in long_cells for each in fingerprints):
            raise ValueError(f"{where} {record.line}: a quote is left open, and hides the rows after it: close it")
        row = {name: trimmed(cell) for name, cell in zip(form.columns, record.cells)}
        if any(row.get(name) for name in layout.read_back):
            rows[record.line] = row
    found.lacks = "" if found.torn or lines[-1].endswith(("\n", "\r")) else form.newline
    mark = decimal_mark_of((row.get(name, "") for row in rows.values() for name in layout.fractions), form.separator)
    form.decimal_mark = mark or "."
    for number, row in rows.items():
        try:
            found.entries.append(_entry(cells := Cells(row, mark), layout, fingerprints, size))
            seed = cells.whole("seed")
        except ValueError as error:
            error.args = (f"{where} {number}: {error}",)
            raise
        found.seed = seed if found.seed is None else found.seed
        found.unit = row.get(UNIT_COLUMN) or found.unit
    return found
