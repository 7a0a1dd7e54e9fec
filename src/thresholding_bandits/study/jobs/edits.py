"""Notices a source file that changes during a run. Workers import late, so their work could be of either version."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ...engine.sources import OURS

Mark = tuple[int, int] | None  # a file's time and size, so that even an edit that is taken back shows
Marks = Mapping[str, Mark]


class SourceEdited(Exception):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what} changed during the run. Run the same command again.")


def _mark(file: str | Path) -> Mark:
    with suppress(OSError):
        status = Path(file).stat()
        return status.st_mtime_ns, status.st_size
    return None


def _mark_if_as_imported(file: Path) -> Mark:
    with suppress(OSError):
        if (mark := _mark(file)) and file.read_bytes() == OURS[file]:
            return mark
    return (0, -1)


_AT_IMPORT = {str(file): _mark_if_as_imported(file) for file in OURS}


class Watch:
    """The marks of one run: ours as this process imported them, and other files as a job first found them."""

    def __init__(self) -> None:
        self.known = dict(_AT_IMPORT)

    def marks(self, files: Iterable[str | Path]) -> Marks:
        return {file: self.known.get(file) or self.known.setdefault(file, _mark(file)) for file in map(str, files)}


def check_unchanged(marks: Marks) -> None:
    for file, mark in marks.items():
        if _mark(file) != mark:
            raise SourceEdited(file)
