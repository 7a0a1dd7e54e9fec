"""`thresholding-bandits find`: where a command's reading changes, or passes a threshold, along commits or levels."""

import argparse
import shutil
import tempfile
import warnings
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path

from ..changes.sentences import counted
from ..journal.batches import BATCHES
from ..journal.rows import OtherArms, layout_of
from . import answers, flags
from .change_finder import ChangeFinder
from .console import answer, say
from .job import Job, Report
from .threshold_finder import ThresholdFinder


def _finder(job: Job, journal: Path) -> ChangeFinder | ThresholdFinder:
    """A journal goes on with the search that began it."""
    cause = flags.threshold_flag(job.asked)
    if not cause and journal.expanduser().is_file() and layout_of(journal.expanduser().read_bytes()) is BATCHES:
        cause = f"the journal {journal}"
    try:
        with warnings.catch_warnings(record=True, action="always") as notices:
            finder = ThresholdFinder(job, journal, cause) if cause else ChangeFinder(job, journal)
    except OtherArms as error:
        if job.repository and (span := job.repository.span_of(error.row, job.levels)):
            advice = f"To go on with it, use --git {span}. To search {job.asked.git}, start a new journal"
            raise ValueError(f"the journal {journal} was made for another range of commits. {advice}") from None
        raise
    for notice in notices:
        say(notice.message)
    return finder


def _give(job: Job, report: Report) -> None:
    every_warning = [*report.warnings, *job.cautions]  # again, since the first sight of them has scrolled away
    facts = report.facts | {"warnings": every_warning, "setups": job.places.setups}
    for piece in answers.json_pieces(facts) if job.asked.json else ["\n".join(report.lines)]:
        answer(piece, end="")
    answer("")
    for warning in every_warning:
        say(f"warning: {warning}")
    if job.figure:
        answers.draw(report.result, job.figure, job.asked.plot, report.title, "commit" if job.repository else None)


def run(asked: argparse.Namespace, words: Sequence[str]) -> int:
    job = Job(asked, words)
    with ExitStack() as tidying:
        journal = asked.journal
        if journal is None:  # a spare one, which is kept only if there is more to do
            journal = Path(tempfile.mkdtemp(prefix="thresholding-bandits-")) / "journal.csv"
            tidying.callback(shutil.rmtree, journal.parent)
        finder = _finder(job, journal)
        try:
            with closing(finder), job.places:
                for caution in filter(None, (*job.cautions, job.path_caution)):
                    say(f"warning: {caution}")
                if finder.pulls:
                    say(f"going on from the {counted(finder.pulls, finder.noun)} in {journal}")
                finder.sample()
            if not finder.pulls:
                raise ValueError("every level that was tried was skipped")
            with warnings.catch_warnings(action="ignore"):  # the report holds them too
                _give(job, report := finder.report())
        except BaseException as error:
            if finder.pulls:
                tidying.pop_all()
                error.add_note(job.how_to_go_on(journal, counted(finder.pulls, finder.noun)))
            raise
        if report.can_go_on:
            tidying.pop_all()
            larger = f"--budget {2 * max(finder.pulls, int(asked.budget or 0))}"
            say(f"the cap was reached. {job.how_to_go_on(journal, counted(finder.pulls, finder.noun), larger)}")
    return report.status
