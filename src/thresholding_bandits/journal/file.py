"""The journal: a locked CSV file with a row for each batch or skip. docs/labelling/journal.md gives the format."""

import csv
import io
import math
import os
import re
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..notices import JournalWarning, warn
from ..problems.levels import Levels
from .spreadsheet import SEPARATORS, as_cell, as_line, as_number, decimal_mark_of, encoding_of, trimmed

FORMAT_VERSION = 1
# The version comes last, so a row that has it is whole.
COLUMNS = ("arm", "level", "n", "mean", "seed", "arms", "format_version")
NEEDED = set(COLUMNS) - {"level"}
SKIPPED = "skipped"
Entry = tuple[int, int, float | None]  # arm, n and mean; a skip has no mean


def _names(cells: Sequence[str]) -> list[str]:
    return [trimmed(cell).lower().replace(" ", "_") for cell in cells]


class Journal:
    """Opening it takes the lock and reads `entries`. A file that is refused is left as it was."""

    def __init__(self, path: Any, levels: Levels, seed: int | None = None) -> None:
        import portalocker  # slow to import, and most searches keep no journal

        self.path, self.levels, self.fingerprint = Path(path), levels, levels.fingerprint()
        self.seed = secrets.randbelow(10**9) if seed is None else seed
        self.entries: list[Entry] = []
        self.columns: Sequence[str] = COLUMNS
        self.encoding, self.separator, self.decimal_mark, self.newline = "utf-8", ",", ".", "\n"
        if self.path.exists() and not self.path.is_file():
            raise ValueError(f"journal {self.path} is not a regular file")
        self.file = self.path.open("a+b", buffering=0)
        try:
            portalocker.lock(self.file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.LockException as error:
            self.file.close()
            busy = isinstance(error, portalocker.AlreadyLocked)
            cause = "is in use by another search" if busy else f"can't be locked: {error}"
            raise ValueError(f"journal {self.path} {cause}") from None
        try:
            self.file.seek(0)
            self._resume(self.file.readall())
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        import portalocker

        if not self.file.closed:
            portalocker.unlock(self.file)  # a forked worker may hold the file open too
            self.file.close()

    def write(self, arm: int, n: int, mean: float | None) -> None:
        values = (arm, self.levels.values[arm], n, SKIPPED if mean is None else mean)
        row = dict(zip(COLUMNS, (*values, self.seed, self.fingerprint, FORMAT_VERSION)))
        cells = [as_cell(row[name], self.decimal_mark) if name in row else "" for name in self.columns]
        self._append(as_line(cells, self.separator, self.newline))

    def _append(self, text: str) -> None:
        size, content = self.file.seek(0, os.SEEK_END), text.encode(self.encoding)
        try:
            while content:
                content = content[self.file.write(content) :]
            os.fsync(self.file.fileno())
        except OSError as error:
            self.file.truncate(size)
            error.add_note(f"This line could not be added to the journal {self.path}: {text.strip()}")
            raise

    def _resume(self, content: bytes) -> None:
        header = as_line(COLUMNS, ",", "\n")
        if header.encode().startswith(content):  # new, or killed while its header was written
            self._append(header[len(content) :])
            return
        self.encoding = encoding_of(content)
        text = content.decode(self.encoding, "surrogateescape" if self.encoding == "utf-8" else "replace")
        lines = io.StringIO(text, newline="").readlines()
        start = self._find_header(lines) + 1
        self.newline = ending[0] if (ending := re.search("\r\n|\r|\n", lines[start - 1])) else "\n"
        ended = text.endswith(("\n", "\r"))
        torn = "" if ended or len(lines) == start or self._is_whole(lines[-1]) else lines.pop()
        self._read_rows(lines, start)
        if torn:
            self.file.truncate(len("".join(lines).encode(self.encoding, "surrogateescape")))
            if torn.strip(SEPARATORS + " \x1a"):
                warn(f"dropped the half-written last line of the journal {self.path}: {torn!r:.200}", JournalWarning)
        elif not ended:
            self._append(self.newline)

    def _split(self, lines: Sequence[str]) -> Any:
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=True)

    def _find_header(self, lines: Sequence[str]) -> int:
        for number, line in enumerate(lines):
            for self.separator in SEPARATORS if "version" in line[:1000].lower() else "":
                names = _names(next(self._split([line[:1000].lstrip("\ufeff")])))
                if set(names) >= NEEDED:
                    self.columns = names
                    return number
        raise ValueError(f"{self.path} is not a journal of format {FORMAT_VERSION}: no row names {', '.join(COLUMNS)}")

    def _is_whole(self, line: str) -> bool:
        """An editor may drop only the last line's ending."""
        row = dict(zip(self.columns, next(self._split([line[-10_000:]]))))
        last = [name for name in self.columns if name in NEEDED][-1]
        return last == "format_version" and trimmed(row.get(last, "")).isdecimal()

    def _read_rows(self, lines: Sequence[str], start: int) -> None:
        reader, rows = self._split(lines[start:]), {}
        try:
            for cells in reader:
                row = {name: trimmed(cell) for name, cell in zip(self.columns, cells) if name in NEEDED}
                if any(row.values()):
                    rows[start + reader.line_num] = row
        except csv.Error as error:
            raise ValueError(f"journal {self.path}, line {start + reader.line_num}: {error}") from None
        mark = decimal_mark_of((row.get("mean", "") for row in rows.values()), self.separator)
        self.decimal_mark = mark or "."
        for number, row in rows.items():
            try:
                self.entries.append(self._entry(row, mark))
            except ValueError as error:
                raise ValueError(f"journal {self.path}, line {number}: {error}") from None

    def _entry(self, row: dict[str, str], mark: str | None) -> Entry:
        def whole(name: str) -> int:
            number = as_number(row[name], mark)
            if number < 0 or number != int(number):
                raise ValueError(f"{name} must be a whole number, not {row[name]!r}")
            return int(number)

        if missing := [name for name in COLUMNS if name in NEEDED and not row.get(name)]:
            raise ValueError(f"it has no {', '.join(missing)}: complete the row, or delete it")
        if whole("format_version") != FORMAT_VERSION:
            raise ValueError(f"its format version is {row['format_version']}, and this release reads {FORMAT_VERSION}")
        if row["arms"].lower() != self.fingerprint or whole("arm") >= self.levels.size:
            raise ValueError("it was made for other arms: give the same arms as then, or a new journal")
        if not self.entries:
            self.seed = whole("seed")
        if row["mean"].lower() == SKIPPED:
            return whole("arm"), 0, None
        mean = float(as_number(row["mean"], mark))
        if not (whole("n") and math.isfinite(mean)):
            raise ValueError("n must be 1 or more, and the mean finite")
        return whole("arm"), whole("n"), mean
