"""Where a level's command runs: its own folder or worktree, once `--setup` has been run for it."""

import os
import shlex
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from ..interface.sampling import Skip
from ..levels import printable
from . import process, scratch
from .console import say
from .git import GitFailed, Repository, short

LEVEL_VARIABLE = "THRESHOLDING_BANDITS_LEVEL"
FOLDER_VARIABLE = "THRESHOLDING_BANDITS_FOLDER"


class Place(NamedTuple):
    folder: Path | None  # the level's own
    start: Path | None  # where commands run; None is where the user is
    environment: dict[str, str]


class Places:
    """A context manager, which removes them all."""

    def __init__(self, setup: str | None, repository: Repository | None) -> None:
        self.setup, self.repository, self.setups = setup, repository, 0
        self._ready: dict[str, Place] = {}
        self._tidying, self._has_warned = ExitStack(), False

    def __enter__(self) -> "Places":
        if self.repository:
            self.repository.remove_abandoned_worktrees()
        if self.repository or self.setup:
            self._scratch = self._tidying.enter_context(scratch.scratch_folder())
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
        if cause := self._make(level, folder) or self._set_up(level, place):
            scratch.check_room()
            self.remove([level])
            raise Skip(cause)
        return place

    def _make(self, level: str, folder: Path) -> str | None:
        if not self.repository:
            folder.mkdir()
            return None
        self.repository.add_worktree(level, folder)
        try:
            self.repository.add_submodules(folder)
        except GitFailed as error:
            return f"a submodule could not be checked out: {error}"
        return None if (folder / self.repository.subfolder).is_dir() else f"it has no {self.repository.subfolder}"

    def _set_up(self, level: str, place: Place) -> str | None:
        if not self.setup:
            return None
        # The shell never reads a level as code, whatever quotes stand around the {}.
        script = self.setup.replace("{}", level if shlex.quote(level) == level else f'"${LEVEL_VARIABLE}"')
        run = process.run(["sh", "-c", script], place.start, place.environment)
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
