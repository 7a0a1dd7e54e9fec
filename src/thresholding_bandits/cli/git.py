"""A range of commits as levels, and a worktree for each. The user's checkout, index and HEAD are only read."""

import os
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..journal.fingerprint import fingerprints_of_starts
from ..journal.layout import Row
from ..journal.spreadsheet import trimmed
from ..levels import FULL_HASH, SHORT_HASH
from . import process, scratch

NO_HOOKS = ("-c", f"core.hooksPath={os.devnull}")
DEEPEN = "This clone is shallow: run `git fetch --unshallow --tags`, and try again"
NAMESPACES = ("tags", "heads", "remotes")  # in the order in which git tries them


class GitFailed(ValueError):
    pass


def _read(*words: str | Path, environment: dict[str, str] | None = None) -> str:
    try:
        done = subprocess.run(["git", *words], stdin=subprocess.DEVNULL, capture_output=True, env=environment)
    except FileNotFoundError:
        raise ValueError("--git needs git, which is not on the PATH") from None
    if done.returncode:
        raise GitFailed(f"git failed: {os.fsdecode(done.stderr).strip()}")
    return os.fsdecode(done.stdout).removesuffix("\n")


def short(commit: str) -> str:
    return commit[:SHORT_HASH]


@dataclass(frozen=True)
class Repository:
    git_folder: Path
    checkout: Path | None  # the user's own, unless the repository is bare
    subfolder: str  # where the user is
    environment: dict[str, str]  # without GIT_DIR and the like, which would lead back to the user's checkout

    @classmethod
    def here(cls) -> "Repository":
        try:
            folder = Path(_read("rev-parse", "--absolute-git-dir"))
        except GitFailed as error:
            raise ValueError(f"--git must be run inside a repository, and {error}") from None
        local = {name for name in _read("rev-parse", "--local-env-vars").split() if not name.startswith("GIT_CONFIG_")}
        environment = {name: value for name, value in os.environ.items() if name not in local}
        has_one = _read("rev-parse", "--is-inside-work-tree") == "true"
        checkout = Path(_read("rev-parse", "--show-toplevel")).resolve() if has_one else None
        return cls(folder, checkout, _read("rev-parse", "--show-prefix"), environment)

    def read(self, *words: str | Path) -> str:
        return _read("--git-dir", self.git_folder, *words, environment=self.environment)

    def read_in(self, folder: Path, *words: str | Path) -> str:
        return _read("--literal-pathspecs", "-C", folder, *words, environment=self.environment)

    def _refusal(self, cause: str, advice: str) -> ValueError:
        shallow = self.read("rev-parse", "--is-shallow-repository") == "true"
        return ValueError(f"--git: {cause}. {DEEPEN if shallow else advice}")

    def commit(self, name: str) -> str:
        try:
            named = self.read("rev-parse", "--verify", "--end-of-options", name)
            return self.read("rev-parse", "--verify", f"{named}^{{commit}}")
        except GitFailed:
            raise self._refusal(f"there is no commit {name!r}", "Check its spelling, or fetch it") from None

    def meanings(self, name: str) -> dict[str, str]:
        """The commit of each tag and branch that has this name."""
        found = {}
        for ref in (f"refs/{each}/{name}" for each in NAMESPACES if name):
            with suppress(GitFailed):
                found[ref] = self.read("rev-parse", "--verify", f"{ref}^{{commit}}")
        return found

    def tracks(self, file: Path) -> bool:
        if not (self.checkout and (whole := file.resolve()).is_relative_to(self.checkout)):
            return False
        return bool(self.read_in(self.checkout, "ls-files", "--", whole))

    def _line(self, old: str, new: str) -> list[str]:
        """The first-parent commits that descend from `old`. If that is on a merged branch, they start at the merge."""
        descendants = set(self.read("rev-list", "--ancestry-path", f"{old}..{new}", "--").split())
        line = self.read("rev-list", "--first-parent", "--reverse", f"{old}..{new}", "--").split()
        return [commit for commit in line if commit in descendants]

    def commits(self, span: str) -> list[str]:
        old_name, dots, new_name = span.partition("..")
        if not (old_name and dots) or new_name.startswith("."):
            raise ValueError(f"--git must be OLD..NEW, with two dots, such as v1.0..HEAD, not {span!r}")
        new_name = new_name or "HEAD"
        old, new = self.commit(old_name), self.commit(new_name)
        if old == new:
            raise ValueError(f"--git {span} is empty, as both ends are {short(old)}: give an older commit first")
        if line := self._line(old, new):
            return [old, *line]
        if self._line(new, old):
            raise ValueError(f"--git {span} is reversed: give the older commit first, as {new_name}..{old_name}")
        advice = "They share no history: give an older commit of the same branch"
        if start := self.parting(old, new):
            advice = f"Start from where they part: --git {short(start)}..{new_name}"
        raise self._refusal(f"{old_name} is not an ancestor of {new_name}", advice)

    def parting(self, one: str, other: str) -> str | None:
        with suppress(GitFailed):
            return self.read("merge-base", one, other)
        return None

    def subject(self, commit: str) -> str:
        return self.read("rev-list", "--max-count=1", "--format=%s", commit, "--").partition("\n")[2]

    def parents(self, commit: str) -> list[str]:
        return self.read("rev-parse", f"{commit}^@").split()

    def merged_branches(self, merge: str, before: str) -> list[tuple[str, str]]:
        """A range for each parent that brings commits which `before` lacks, from where its first-parent line forks.

        The merge base would not do: if the branch merged the main line back in, that is later than its own commits.
        """
        ranges = []
        for parent in self.parents(merge):
            if own := self.read("rev-list", "--first-parent", f"{before}..{parent}", "--").split():
                ranges.append(([*self.parents(own[-1]), own[-1]][0], parent))
        return ranges

    def span_of(self, row: Row, commits: Sequence[str]) -> str | None:
        """The range that a journal was made for, from one of its rows, if the branch has only grown since."""
        if FULL_HASH.fullmatch(level := trimmed(row.get("level", ""))) and row["arm"].isdecimal():
            for old in (commits[0], f"{level}~{row['arm']}"):
                with suppress(ValueError):
                    line = self.commits(f"{old}..{commits[-1]}")
                    last = list(fingerprints_of_starts(line)).index(row["arms"].lower())
                    return f"{short(line[0])}..{short(line[last])}"
        return None

    def change(self, *words: str | Path) -> None:
        """These may take long, and so must end when the search does."""
        run = process.run(["git", *NO_HOOKS, *map(str, words)], None, self.environment)
        if run.status:
            raise GitFailed(f"git {run.ending()}{run.last_words()}")

    def add_worktree(self, commit: str, folder: Path) -> None:
        self.change("--git-dir", self.git_folder, "worktree", "add", "--quiet", "--detach", folder, commit)

    def remove_worktree(self, folder: Path) -> None:
        scratch.remove(folder)
        with suppress(GitFailed):  # it was never added
            self.read("worktree", "remove", "--force", "--force", folder)

    def remove_abandoned_worktrees(self) -> None:
        """`git worktree prune` would also forget the user's own, on a disk that is not mounted."""
        for line in self.read("worktree", "list", "--porcelain").split("\n"):
            if line.startswith("worktree ") and scratch.is_abandoned((folder := Path(line.partition(" ")[2])).parent):
                self.remove_worktree(folder)
