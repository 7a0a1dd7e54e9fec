"""Where a level's command runs: its own folder or worktree, once `--setup` has been run for it."""

import os
import shutil
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from ..interface.sampling import Skip
from ..levels import printable
from . import process, scratch
from .console import say
from .git import GitFailed, Repository, short
from .quoting import LEVEL_VARIABLE, with_level
from .room import RoomWatch
from .submodules import Submodules

FOLDER_VARIABLE = "THRESHOLDING_BANDITS_FOLDER"


class Place(NamedTuple):
    folder: Path | None  # the level's own
    start: Path | None  # where commands run; None is where the user is
    environment: dict[str, str]


def _in_checkout(path: Path, repository: Repository | None) -> Path:
    """Its place, from the top of the checkout."""
    whole, checkout = path.absolute().parent.resolve() / path.name, repository and repository.checkout
    if not path.exists():
        raise ValueError(f"--copy {path}: there is no such file or folder")
    if not checkout or checkout not in whole.parents or {"..", ".git"} & set(whole.relative_to(checkout).parts):
        raise ValueError(f"--copy {path} must be a file or folder within your checkout, and not the whole of it")
    return whole.relative_to(checkout)


def _copy(relative: Path, source: Path, target: Path) -> None:
    """In place of what is there. A commit's symbolic link could otherwise lead the copy out of its worktree."""
    for each in (*reversed(relative.parents[:-1]), relative):
        if (target / each).is_symlink() or (target / each).is_file():
            (target / each).unlink()
    scratch.remove(target / relative)
    (target / relative).parent.mkdir(parents=True, exist_ok=True)
    (shutil.copytree if (source / relative).is_dir() else shutil.copy)(source / relative, target / relative)


class Places:
    """A context manager, which removes them all."""

    def __init__(self, setup: str | None, repository: Repository | None, copied: Sequence[Path]) -> None:
        self.setup, self.repository, self.setups = setup, repository, 0
        self._copied = [_in_checkout(path, repository) for path in copied]
        self._submodules = Submodules(repository) if repository else None
        self._ready: dict[str, Place] = {}
        self._tidying, self._has_warned = ExitStack(), False

    def __enter__(self) -> "Places":
        if self.repository:
            self.repository.remove_abandoned_worktrees()
        if self.repository or self.setup:
            self._scratch = self._tidying.enter_context(scratch.scratch_folder())
        if self.repository and self.repository.checkout:
            for relative in self._copied:  # once, so that an edit during the search can't pass for a change
                _copy(relative, self.repository.checkout, self._scratch / "copied")
        return self

    def __exit__(self, *failure: object) -> None:
        with self._tidying:
            self.remove(list(self._ready))

    def named(self, level: str) -> str:
        return f"commit {short(level)}" if self.repository else f"level {printable(level)}"

    def is_ready(self, level: str) -> bool:
        return level in self._ready or not (self.repository or self.setup)

    def of(self, level: str) -> Place:
        """Raises Skip, with the cause, if the level can't be set up."""
        environment = (self.repository.environment if self.repository else dict(os.environ)) | {LEVEL_VARIABLE: level}
        if self.is_ready(level):
            return self._ready.get(level, Place(None, None, environment))
        self.setups += 1
        folder = self._scratch / f"{self.setups:06}"  # all of one length, since that can sway a timing
        start = folder / self.repository.subfolder if self.repository else None
        place = self._ready[level] = Place(folder, start, environment | {FOLDER_VARIABLE: str(folder)})
        with RoomWatch() as room:
            cause = self._make(level, folder) or self._set_up(level, place)
        if cause:
            room.check(cause)
            self.remove([level])
            raise Skip(cause)
        return place

    def _make(self, level: str, folder: Path) -> str | None:
        if not (self.repository and self._submodules):
            folder.mkdir()
            return None
        try:
            self.repository.add_worktree(level, folder)
        except GitFailed as error:
            return f"it could not be checked out: {error}"
        try:
            self._submodules.add_to(folder)
        except GitFailed as error:
            return f"a submodule could not be checked out: {error}"
        for relative in self._copied:
            _copy(relative, self._scratch / "copied", folder)
        return None if (folder / self.repository.subfolder).is_dir() else f"it has no {self.repository.subfolder}"

    def _set_up(self, level: str, place: Place) -> str | None:
        if not self.setup:
            return None
        run = process.run(["sh", "-c", with_level(self.setup, level)], place.start, place.environment)
        if run.status:
            return f"--setup {run.ending()}{run.last_words()}"
        if not (self._has_warned or (place.folder and any(place.folder.glob("*")))):
            self._has_warned = True
            say(f"--setup left ${FOLDER_VARIABLE} empty. Build there, or one level's build will replace another's")
        return None

    def remove(self, levels: Iterable[str]) -> None:
        for level in self._ready.keys() & levels:
            if folder := self._ready[level].folder:
                self.repository.remove_worktree(folder) if self.repository else scratch.remove(folder)
            del self._ready[level]
