"""The search of `find` for the commit or level at which a reading changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..changes.answer import candidates_of
from ..changes.sentences import counted
from ..changes.session import Session
from ..changes.settings import DEFAULT_BUDGET, DEFAULT_DELTA, DIRECTIONS, Settings
from ..interface.sampling import Skip
from ..levels import Levels, length
from . import flags
from .change_json import as_object
from .change_words import CommitWording, LevelWording
from .job import EXIT_STATUS, Job, Report
from .sampling import Sampler
from .units import Units

UNDONE = "the step that was found was later undone, wholly or in part"


def _settings(job: Job) -> Settings:
    asked = job.asked
    if asked.shape not in (None, *DIRECTIONS):
        other = "" if job.repository else f", unless you give --threshold, which --shape {asked.shape} needs"
        raise ValueError(f"this finds one change, so --shape must be increasing or decreasing{other}")
    return Settings.checked(
        failures=asked.exit_status,
        least=asked.least,
        delta=DEFAULT_DELTA if asked.delta is None else asked.delta,
        budget=DEFAULT_BUDGET if asked.budget is None else asked.budget,
        shape=asked.shape or ("increasing" if job.repository else None),
        find_all=asked.all,
    )


class ChangeFinder:
    noun = "run"

    def __init__(self, job: Job, journal: Path) -> None:
        self.job, self.units = job, Units()
        self.command = flags.command_of(job.asked, job.words, True, self.units)
        self.sampler = Sampler(job, self.command, True)
        self.session = Session(Levels.given(job.levels), _settings(job), job.asked.seed, journal)

    @property
    def pulls(self) -> int:
        return self.session.pulls

    def close(self) -> None:
        self.session.close()

    def _status(self) -> str:
        """The count is of those that are not surely ruled out, as in the answer."""
        search = self.session.search
        left, gap = sum(map(length, candidates_of(search))), None if search.steps.sure else search.likely_gap()
        return f"{counted(left, 'candidate')} left" + (f", looking at {gap[1] - gap[0]:,}" if gap else "")

    def _noting_skips(self, action: Callable[[Any], Any], level: Any) -> Any:
        try:
            return action(level)
        except Skip as skip:
            self.sampler.note_skip(level, str(skip))
            raise

    def _reading(self, level: Any) -> float:
        if (reading := self.sampler.reading(level)) < 0:
            raise ValueError(
                f"at {self.sampler.name(level)}, the reading {reading:g} is under 0, and this search compares ratios. "
                "For such readings give --threshold, with a new journal"
            )
        assert self.session.journal
        self.session.journal.unit = self.units.unit or ""
        return reading

    def sample(self) -> None:
        session, sampler = self.session, self.sampler
        assert session.journal
        self.units.go_on_from(session.journal.unit, can_be_kept=True)
        with sampler.showing_progress(session.pulls, session.settings.budget, self.noun):
            while arms := session.next_arms():
                sampler.status = self._status()
                needed = [self.job.levels[arm] for arm in (*arms, *(session.search.ends() or ()))]
                set_up = partial(sampler.set_up, needed=needed)
                session.visit(arms, partial(self._noting_skips, self._reading), partial(self._noting_skips, set_up))
            sampler.status = self._status()
        if session.capped and not session.pulls:
            raise ValueError(f"--budget must be at least {sum(session.search.log.next_length())}, for a first reading")

    def report(self) -> Report:
        job, result = self.job, self.session.result()
        every_run = (run for visit in self.session.search.log.visits for run in visit.runs)
        if self.command and (doubt := self.command.if_all_failed(every_run)):
            raise ValueError(doubt)
        if job.path_caution and not result.step:
            result = replace(result, warnings=(*result.warnings, job.path_caution))
        unit = self.units.unit or ""
        wording = (
            CommitWording(result, self.command, unit, job.repository)
            if job.repository
            else LevelWording(result, self.command, unit)
        )
        facts = as_object(result, unit, "commit" if job.repository else "level") if job.asked.json else {}
        warnings, status = [*result.warnings, *[UNDONE] * result.undone], EXIT_STATUS[result.verdict]
        return Report(result, wording.headline(), list(wording.lines()), facts, warnings, status, result.capped)
