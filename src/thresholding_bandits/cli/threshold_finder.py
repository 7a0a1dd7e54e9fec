"""The search of `find` for the levels at which a reading passes a threshold."""

from pathlib import Path
from typing import Any

from .. import checks
from ..changes.sentences import counted
from ..changes.settings import DEFAULT_BUDGET, DEFAULT_DELTA, DEFAULT_LEAST
from ..changes.summaries import blind_spot
from ..interface.result import Result
from ..interface.sampling import Skip
from ..interface.search import Search
from ..stats.assumptions import MONOTONE
from . import advice, answers, flags
from .blame import Blame
from .flags import MIDWAY, SETUP_COST
from .job import EXIT_STATUS, Job, Report
from .levels import level_named
from .sampling import Sampler
from .units import Quantity, Units

GIT_DEFAULTS = {"shape": "increasing", "threshold": MIDWAY, "epsilon": 0.0}
LARGEST_TO_ADD = 1e300


def _settings(job: Job, cause: str) -> dict[str, Any]:
    """The arguments of `Search`, but for the journal."""
    asked = job.asked
    if asked.least is not None or asked.all:
        flag = "--all" if asked.all else "--least"
        raise ValueError(f"{flag} is for the search for a change, but {cause} asks for the search for a threshold")
    names = ("threshold", "shape", "budget", "epsilon", "delta", "sigma", "seed", "quantile", "setup_cost")
    settings = {name: getattr(asked, name) for name in names if getattr(asked, name) is not None}
    if isinstance(asked.threshold, Quantity):
        settings["threshold"] = asked.threshold.number
    if asked.budget is not None:
        settings["budget"] = checks.count("--budget", asked.budget)
    if asked.bounds:
        settings["bounds"] = flags.bounds(asked.bounds)
    if asked.baseline is not None:
        settings["baseline"] = level_named(asked.baseline, job.levels)
    if job.repository:
        settings = GIT_DEFAULTS | {"delta": DEFAULT_DELTA, "budget": DEFAULT_BUDGET} | settings
        if settings["shape"] not in MONOTONE:
            raise ValueError("--git finds one change, so --shape must be increasing or decreasing")
    elif missing := [f"--{name}" for name in ("threshold", "shape") if name not in settings]:
        raise ValueError(f"with {cause}, --levels needs {' and '.join(missing)}")
    if (job.repository or asked.setup) and settings["shape"] in MONOTONE:
        settings.setdefault("setup_cost", SETUP_COST)
    if asked.exit_status:
        if "baseline" in settings:
            raise ValueError("--baseline compares positive readings, so it can't go with --exit-status")
        if settings["threshold"] != MIDWAY and not 0 < settings["threshold"] <= 1:
            raise ValueError("with --exit-status, --threshold is a rate of failure: above 0, and at most 1")
    if not settings.keys() & {"sigma", "bounds", "quantile", "baseline"}:
        if asked.exit_status:
            settings["bounds"] = (0, 1)
        elif job.repository and settings["threshold"] == MIDWAY:
            settings["baseline"] = job.levels[0]
    return settings | {"arms": job.levels}


def _units(job: Job, settings: dict[str, Any]) -> Units:
    """A bare number in a flag is in the unit that the command prints, and so means nothing if that changes."""
    threshold = job.asked.threshold
    if isinstance(threshold, Quantity) and threshold.unit:
        if job.asked.exit_status or "baseline" in settings:
            raise ValueError("with --baseline or --exit-status, --threshold is a ratio or a rate, and takes no unit")
        return Units(threshold.unit)
    if "baseline" in settings or (threshold in (None, MIDWAY) and not settings.keys() & {"sigma", "bounds"}):
        return Units()
    return Units(obstacle="Give --threshold a unit, such as 1.5ms, and the readings are converted to it")


class ThresholdFinder:
    noun = "sample"

    def __init__(self, job: Job, journal: Path, cause: str) -> None:
        self.job, self.settings = job, _settings(job, cause)
        self.takes_raw_readings = bool(self.settings.keys() & {"quantile", "baseline"})
        self.units = _units(job, self.settings)
        self.command = flags.command_of(job.asked, job.words, self.takes_raw_readings, self.units)
        self.sampler = Sampler(job, self.command, self.takes_raw_readings)
        self.search = Search(journal=journal, **self.settings)

    @property
    def pulls(self) -> int:
        return self.search.pulls

    def close(self) -> None:
        self.search.close()

    def sample(self) -> None:
        """Each sample is told on its own, so that an interruption loses none of a batch."""
        search, sampler, journal = self.search, self.sampler, self.search._recorder.journal
        assert journal
        if self.job.asked.extract or self.units.unit or journal.unit:
            self.units.go_on_from(journal.unit, journal.make_room_for_a_unit() and not search.pulls)
        is_monotone = self.settings["shape"] in MONOTONE
        with sampler.showing_progress(search.pulls, self.settings.get("budget"), self.noun):
            while (request := search.ask()) is not None:
                sampler.status = f"looking at {search.candidates:,}, not yet sure" if is_monotone else ""
                level = request.arm
                try:
                    for level in search.pair:  # so that no build comes between a pair's two readings
                        sampler.set_up(level, [self.settings.get("baseline")] if is_monotone else None)
                    reading = sampler.reading(level := request.arm)
                    journal.unit = self.units.unit or ""
                    self._tell(level, reading)
                except Skip as skip:
                    self._skip(level, str(skip))
            sampler.status = ""

    def _tell(self, level: Any, reading: float) -> None:
        at = f"at {self.sampler.name(level)}, the reading {reading:g}"
        if abs(reading) > LARGEST_TO_ADD and not self.takes_raw_readings:
            raise ValueError(f"{at} is too large to average: change its unit")
        if reading <= 0 and "baseline" in self.settings:
            advice = "Without --threshold and --baseline, and with a new journal, the search takes 0 too"
            raise ValueError(f"{at} is not above 0, as it must be for a ratio to the baseline. {advice}")
        self.search.tell(level, 1, reading)

    def _skip(self, level: Any, cause: str) -> None:
        if level == self.settings.get("baseline"):
            name, advice = self.sampler.name(level), "Mend that, or start from one that works"
            raise ValueError(f"{name} is the baseline of every pair, and can't be tested: {cause}\n{advice}")
        self.search.skip(level)
        self.sampler.note_skip(level, cause)

    def _doubts_of_no_change(self, result: Result) -> list[str]:
        blind = blind_spot([sample.mean for sample in result.samples], self.job.asked.exit_status, DEFAULT_LEAST)
        return [*filter(None, (blind, self.job.path_caution))]

    def report(self) -> Report:
        job, result = self.job, self.search.result()
        doubt = self.command.if_all_failed(sample.mean for sample in result.samples) if self.command else None
        if doubt and job.repository:
            raise ValueError(doubt)
        facts = answers.as_object(result, doubt) if job.asked.json else {}
        change = result.change() if job.repository or self.settings["threshold"] == MIDWAY else None
        finds_none = bool(change and change.verdict == "none" and not doubt)
        doubts = self._doubts_of_no_change(result) if finds_none else [doubt] if doubt else []
        facts |= {"change": answers.change_as_object(change)} if change else {}
        title, status = None, 0
        if job.repository:
            blame = Blame(result, self.settings, job.repository, self.command, bool(doubts))
            lines, title, status = list(blame.lines()), blame.headline(), EXIT_STATUS[blame.change.verdict]
            facts |= {"commit": blame.change.level, "candidates": list(blame.change.candidates)}
        elif doubt:
            lines = [title := f"Every run failed, in {counted(result.pulls, self.noun)}, so nothing is sure."]
        else:
            lines = [str(each) for each in (result, result.certificate(), change) if each is not None]
            lines += advice.why_no_change(self.command) if finds_none else ()
        can_go_on = result.capped and (status == EXIT_STATUS["unsure"] or not job.repository)
        return Report(result, title, lines, facts, [*result.warnings, *doubts], status, can_go_on)
