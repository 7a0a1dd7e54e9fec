"""`thresholding-bandits find`: the commit, or the levels, at which a command's reading passes a threshold."""

import argparse
import shlex
import shutil
import tempfile
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from ..interface.result import Result
from ..interface.search import Search
from ..interface.sentences import counted
from ..journal.rows import OtherArms
from ..levels import Levels
from . import answers, flags
from .blame import EXIT_STATUS, Blame
from .console import answer, say
from .git import Repository, short
from .levels import parse_levels
from .places import Places
from .readings import Command
from .sampling import Sampler

MOST_LEVELS_IN_JSON = 2**24


class Finding:
    """Making one checks all that can be checked before a sample is taken."""

    def __init__(self, asked: argparse.Namespace, words: Sequence[str]) -> None:
        self.asked, self.repository = asked, None if asked.git is None else Repository.here()
        self.levels = self.repository.commits(asked.git) if self.repository else parse_levels(asked.levels)
        if self.repository and asked.baseline is not None:
            asked.baseline = self.repository.commit(asked.baseline)
        if asked.json and Levels.given(self.levels).size > MOST_LEVELS_IN_JSON:
            raise ValueError("--json lists the levels, so it takes at most 2^24 of them")
        flags.check_for_command(asked, words)
        self.settings = flags.settings_of(asked, self.levels)
        self.command: Command | None = flags.command_of(asked, words, self.settings)
        self.figure = asked.plot and answers.blank_figure(asked.plot, asked.journal)
        self.places = Places(asked.setup, self.repository)

    def search(self, journal: Path) -> Search:
        try:
            with warnings.catch_warnings(record=True, action="always") as notices:
                search = Search(journal=journal, **self.settings)
        except OtherArms as error:
            if self.repository and (span := self.repository.span_of(error.row, self.levels)):
                advice = f"To go on with it, use --git {span}. To search {self.asked.git}, start a new journal"
                raise ValueError(f"the journal {journal} was made for another range of commits. {advice}") from None
            raise
        for notice in notices:
            say(notice.message)
        if search.pulls:
            say(f"going on from the {counted(search.pulls)} in {journal}")
        return search

    def how_to_go_on(self, journal: Path, pulls: int, *changes: str) -> str:
        more = [*changes]
        if self.repository:  # the branch may have moved by then
            more.append(f"--git {short(self.levels[0])}..{short(self.levels[-1])}")
        if not self.asked.journal:
            more.append(f"--journal {shlex.quote(str(journal))}")
        again = " ".join(["again", *["with"] * bool(more), *more])
        return f"{journal} holds the {counted(pulls)} so far. To go on, run this {again}"

    def _if_every_run_failed(self, result: Result) -> str | None:
        if not self.command or any(sample.mean != self.command.failed_reading for sample in result.samples):
            return None
        last = f" The last one, {self.command.last_failure}" if self.command.last_failure else ""
        return f"every run failed, so the command itself may be at fault.{last}"

    def report(self, result: Result) -> int:
        if not result.pulls:
            raise ValueError("every level that was tried was skipped")
        doubt = self._if_every_run_failed(result)
        if doubt and self.repository:
            raise ValueError(doubt)
        facts = answers.as_object(result, self.places.setups, doubt) if self.asked.json else {}
        title, status = None, 0
        if self.repository:
            blame = Blame(result, self.settings, self.repository, self.command)
            lines, title, status = list(blame.lines()), blame.headline(), EXIT_STATUS[blame.change.verdict]
            facts |= {"commit": blame.change.level, "candidates": list(blame.change.candidates)}
        elif doubt:
            lines = [title := f"Every run failed, in {counted(result.pulls)}, so nothing is sure."]
        else:
            lines = [str(result), str(result.certificate())]
            lines += [str(result.change())] if self.settings["threshold"] == flags.MIDWAY else []
        if self.repository or self.settings["threshold"] == flags.MIDWAY:
            facts["change"] = answers.change_as_object(result.change())
        for piece in answers.json_pieces(facts) if self.asked.json else ["\n".join(lines)]:
            answer(piece, end="")
        answer("")
        for warning in filter(None, (*result.warnings, doubt)):
            say(f"warning: {warning}")
        if self.figure:
            answers.draw(result, self.figure, self.asked.plot, title, "commit" if self.repository else None)
        return status


def run(asked: argparse.Namespace, words: Sequence[str]) -> int:
    finding = Finding(asked, words)
    with ExitStack() as tidying:
        journal = asked.journal
        if journal is None:  # a spare one, which is kept only if there is more to do
            journal = Path(tempfile.mkdtemp(prefix="thresholding-bandits-")) / "journal.csv"
            tidying.callback(shutil.rmtree, journal.parent)
        search = finding.search(journal)
        try:
            with search, finding.places:
                Sampler(search, finding.settings, finding.command, finding.places).run()
            with warnings.catch_warnings(action="ignore"):  # the result holds them too
                status = finding.report(result := search.result())
        except BaseException as error:
            if search.pulls:
                tidying.pop_all()
                error.add_note(finding.how_to_go_on(journal, search.pulls))
            raise
        if result.capped and (status == EXIT_STATUS["unsure"] or not finding.repository):
            tidying.pop_all()
            say(f"the cap was reached. {finding.how_to_go_on(journal, result.pulls, f'--budget {2 * result.pulls}')}")
    return status
