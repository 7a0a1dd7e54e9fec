"""The journal: a locked CSV file with a row for each batch, visit or skip."""

import math
import os
import secrets
from pathlib import Path
from typing import Any

from ..levels import Levels
from ..notices import JournalWarning, warn
from .batches import BATCHES
from .fingerprint import fingerprints
from .layout import LAST_COLUMNS, UNIT_COLUMN, Layout
from .rows import Contents, header_of, read
from .spreadsheet import SEPARATORS

SPREADSHEET_ROUNDING = 1e-5


def drawn_seed() -> int:
    return secrets.randbelow(10**9)


def is_same(one: Any, other: Any) -> bool:
    """Whether two entries, or parts of them, are equal but for a spreadsheet's rounding."""
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(is_same, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=SPREADSHEET_ROUNDING)
    return bool(one == other)


class Journal:
    """Opening it takes the lock and reads `entries`. A file that is refused is left as it was."""

    def __init__(self, path: Any, levels: Levels, seed: int | None = None, layout: Layout = BATCHES) -> None:
        self.layout = layout
        self.path, self.levels, self.fingerprints = Path(path), levels, fingerprints(levels)
        found = self._open()
        self.seed = next(each for each in (found.seed, seed, drawn_seed()) if each is not None)
        self.entries, self._all, self.unit = found.entries, list(found.entries), found.unit

    def _open(self) -> Contents:
        import portalocker  # slow to import, and most searches keep no journal

        if self.path.exists() and not self.path.is_file():
            raise ValueError(f"journal {self.path} is not a regular file")
        self.file, self._owner = self.path.open("a+b", buffering=0), os.getpid()
        try:
            portalocker.lock(self.file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.LockException as error:
            self.file.close()
            busy = isinstance(error, portalocker.AlreadyLocked)
            cause = "is in use by another search" if busy else f"can't be locked: {error}"
            raise ValueError(f"journal {self.path} {cause}") from None
        try:
            self.file.seek(0)
            found = read(self.file.readall(), self.path, self.layout, self.fingerprints, self.levels.size)
            self._form = found.form
            if found.torn:
                self.file.truncate(found.whole_bytes)
            if found.torn.strip(SEPARATORS + " \x1a"):
                quoted = f"{found.torn!r:.200}"
                warn(f"dropped the half-written last line of the journal {self.path}: {quoted}", JournalWarning)
            self._append(found.lacks)
        except BaseException:
            self.close()
            raise
        return found

    def close(self) -> None:
        import portalocker

        if not self.file.closed:
            if os.getpid() == self._owner:  # forked processes share the lock, so only its owner may end it
                portalocker.unlock(self.file)
            self.file.close()

    def make_room_for_a_unit(self) -> bool:
        """Whether new rows will keep `unit`. A file that holds nothing but the usual header gains the column."""
        self.file.seek(0)
        if UNIT_COLUMN not in self._form.columns and self.file.readall() == header_of(self.layout.columns).encode():
            self._form.columns = (*self.layout.own_columns, UNIT_COLUMN, *LAST_COLUMNS)
            self.file.truncate(0)
            self._append(header_of(self._form.columns))
        return UNIT_COLUMN in self._form.columns

    def write(self, *entry: Any) -> None:
        """Add a row, given the fields of its layout's entry."""
        self._follow_the_name()
        self._add(entry)
        self._all.append(entry)
        self._follow_the_name()

    def _add(self, entry: Any) -> None:
        row = self.layout.cells_of(entry)
        common = {"seed": self.seed, "arms": self.fingerprints[0], "format_version": self.layout.version}
        common |= {UNIT_COLUMN: self.unit} if self.unit else {}
        self._append(self._form.line(row | common | {"level": self.levels.values[row["arm"]]}))

    def _append(self, text: str) -> None:
        size, content = self.file.seek(0, os.SEEK_END), text.encode(self._form.encoding)
        try:
            while content:
                content = content[self.file.write(content) :]
            if text:
                os.fsync(self.file.fileno())
        except OSError as error:
            self.file.truncate(size)
            error.add_note(f"This line could not be added to the journal {self.path}: {text.strip()}")
            raise
        self._left_as = os.fstat(self.file.fileno())

    def _is_as_left(self) -> bool:
        try:
            now = self.path.stat()
        except FileNotFoundError:
            return False
        return not self.file.closed and os.path.samestat(now, self._left_as) and now.st_size == self._left_as.st_size

    def _follow_the_name(self) -> None:
        """An editor saves a new file under the old name, perhaps in another form, and without the latest rows."""
        if self._is_as_left():
            return
        self.close()
        held = self._open().entries
        if len(held) > len(self._all) or not all(map(is_same, held, self._all)):
            self.close()
            raise ValueError(f"the rows of the journal {self.path} were changed while the search was running")
        for entry in self._all[len(held) :]:
            self._add(entry)
