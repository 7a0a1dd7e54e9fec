"""Checks out a worktree's submodules, from the user's copies where it can. `--init` would write to their config."""

import posixpath
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from .console import say
from .git import GitFailed, Repository

GITLINK = "160000"


def _resolved(url: str, remote: str) -> str:
    """A submodule's URL may be relative to its parent's."""
    if not url.startswith(("./", "../")):
        return url
    host, colon, path = remote.rpartition(":")
    return host + colon + posixpath.normpath(f"{path}/{url}")


class Submodules:
    def __init__(self, repository: Repository) -> None:
        self.repository = repository
        self._left_out: set[str] = set()  # by URL, since each try at a dead one may take long

    @cached_property
    def _common(self) -> Path:
        return Path(self.repository.read("rev-parse", "--path-format=absolute", "--git-common-dir"))

    def add_to(self, folder: Path) -> None:
        if (folder / ".gitmodules").is_file():
            remote = self._settings(self._common / "config").get("remote.origin.url") or str(self._common.parent)
            self._add(folder, [self.repository.git_folder, self._common], remote)

    def _settings(self, file: Path) -> dict[str, str]:
        listed = self.repository.read("config", "--null", "--list", "--file", file) if file.is_file() else ""
        return {name: value for name, _, value in (entry.partition("\n") for entry in listed.split("\0"))}

    def _add(self, folder: Path, stores: list[Path], remote: str) -> None:
        listed, users = self._settings(folder / ".gitmodules"), self._settings(stores[-1] / "config")
        for key, path in listed.items():
            if not (key.startswith("submodule.") and key.endswith(".path")):
                continue
            entry = self.repository.read_in(folder, "ls-files", "--stage", "--", path).split()
            section = key.removesuffix(".path")
            url = _resolved((listed | users).get(f"{section}.url", ""), remote)
            if entry[:1] != [GITLINK] or url in self._left_out:
                continue
            copies = [store / "modules" / section.removeprefix("submodule.") for store in stores]
            copy = next((each for each in copies if self._holds(each, entry[1])), None)
            settings = [f"{section}.active=true", f"{section}.url={copy or url}"]
            settings += ["protocol.file.allow=always"] if copy else []
            options = [word for each in settings for word in ("-c", each)]
            try:
                self.repository.change(
                    *options, "--literal-pathspecs", "-C", folder, "submodule", "--quiet", "update", "--", path
                )
            except GitFailed as error:
                is_users = f"{section}.url" in users or any(each.exists() for each in copies)
                if is_users or (folder / path / ".git").exists():  # or it was reached, and lacks only this commit
                    raise
                self._left_out.add(url)
                say(f"leaving out the submodule {path}, which you never initialised, and can't be reached: {error}")
                continue
            self._add(folder / path, copies, url)

    def _holds(self, git_folder: Path, commit: str) -> bool:
        with suppress(GitFailed):
            self.repository.read("--git-dir", git_folder, "--work-tree", ".", "cat-file", "-e", commit)
            return True
        return False
