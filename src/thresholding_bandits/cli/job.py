"""What the two searches of `find` share: the levels, where they are run, and the form of a report."""

import argparse
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..levels import Levels
from . import advice, answers, cautions, flags
from .git import Repository
from .levels import parse_levels
from .places import Places

MOST_LEVELS_IN_JSON = 2**24
EXIT_STATUS = {"found": 0, "none": 1, "reversed": 1, "unsure": 3}


class Report(NamedTuple):
    result: Any  # which can plot itself
    title: str | None
    lines: list[str]
    facts: dict[str, Any]  # for --json
    warnings: list[str]
    status: int
    can_go_on: bool  # with a larger budget


class Job:
    """Making one checks the levels and the command, before a sample is taken."""

    def __init__(self, asked: argparse.Namespace, words: Sequence[str]) -> None:
        self.asked, self.words = asked, words
        self.repository = repository = None if asked.git is None else Repository.here()
        self.levels = repository.commits(asked.git) if repository else parse_levels(asked.levels)
        if asked.json and Levels.given(self.levels).size > MOST_LEVELS_IN_JSON:
            raise ValueError("--json lists the levels, so it takes at most 2^24 of them")
        flags.check_for_command(asked, words)
        self.figure = asked.plot and answers.blank_figure(asked.plot, asked.journal)
        self.places = Places(asked.setup, repository, asked.copy or ())
        self.path_caution = cautions.path_into_checkout(repository, words, asked.setup) if repository else None
        if repository:
            self.cautions = [*cautions.about_names(repository, [*asked.git.split(".."), asked.baseline or ""])]
            asked.baseline = None if asked.baseline is None else repository.commit(asked.baseline)
        else:
            self.cautions = [*cautions.about_levels(self.levels, asked.levels.startswith("@"), asked.shape != "any")]

    def how_to_go_on(self, journal: Path, holds: str, *changes: str) -> str:
        more = [*changes]
        if self.repository:  # the branch may have moved by then
            more.append(f"--git {advice.span(self.levels[0], self.levels[-1])}")
        if not self.asked.journal:
            more.append(f"--journal {shlex.quote(str(journal))}")
        again = " ".join(["again", *["with"] * bool(more), *more])
        return f"{journal} holds the {holds} so far. To go on, run this {again}"
