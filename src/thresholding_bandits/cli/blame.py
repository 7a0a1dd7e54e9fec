"""The answer of `find --git`, for the search for a threshold."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..changes.sentences import table
from ..changes.summaries import ArmSummary, summary
from ..interface.result import Result
from ..interface.sentences import counted
from ..levels import Levels, printable
from . import advice
from .git import Repository, short
from .readings import Command

MOST_SUBJECTS = 8


@dataclass
class Blame:
    result: Result
    settings: dict[str, Any]
    repository: Repository
    command: Command | None
    is_doubted: bool  # a warning says why the readings might not show a change

    def __post_init__(self) -> None:
        self.change, self.commits = self.result.change(), self.settings["arms"]
        self.by_exit_status = bool(self.command and self.command.by_exit_status)
        self.rises = self.settings["shape"] == "increasing"

    def _titled(self, commit: str) -> str:
        return f"{short(commit)} {printable(self.repository.subject(commit))}"

    def _before(self, commit: str) -> str:
        return str(self.commits[max(0, self.commits.index(commit) - 1)])

    @property
    def _confidence(self) -> str:
        about = "about " * self.result.certificate().approximate
        return f"{about}{100 * (1 - self.change.delta):.12g} % confidence"

    def _reading(self, value: float) -> str:
        if self.by_exit_status:
            return f"{100 * value:.3g} % of runs fail"
        if "baseline" in self.settings:
            if not math.isfinite(value):
                return "most runs fail or hang"
            return f"{value:.3f} times the reading of {short(self.settings['baseline'])}"
        return self._raw(value)

    def _raw(self, value: float) -> str:
        return self.command.in_words(value) if self.command else f"{value:.4g}"

    def _sides(self, first: str, second: str) -> Iterator[str]:
        for side, value in ((first, self.change.before), (second, self.change.after)):
            if value is not None:
                yield f"  {side + ':':8}{self._reading(value)}"

    def _size(self) -> str | None:
        """The bounds on the whole change."""
        least, most = self.change.size
        if "baseline" in self.settings:
            bounds, unit = [100 * (least - 1) if least > 0 else -math.inf, 100 * (most - 1)], " %"
        elif self.by_exit_status:
            bounds, unit = [100 * least, 100 * most], " points in the rate of failure"
        else:
            bounds, unit = [least, most], ""
        bound = bounds[1] if self.rises else -bounds[0]
        way = "rise" if self.rises else "fall"
        return f"a {way} of more than {max(0, bound):.3g}{unit}" if math.isfinite(bound) else None

    def headline(self) -> str:
        span, verdict = f"{short(self.commits[0])}..{short(self.commits[-1])}", self.change.verdict
        if verdict == "found":
            return f"The change is at {self._titled(self.change.level)}"
        if verdict == "unsure":
            return f"No one commit is sure in {span}."
        if verdict == "reversed":
            return f"The readings {'fall' if self.rises else 'rise'} over {span}, which is not the way that was asked."
        return f"No change found in {span}."

    def _found(self) -> Iterator[str]:
        commit = self.change.level
        yield f"  commit: {commit}"
        yield from self._sides("before", "after")
        yield f"That holds with {self._confidence}."
        yield from advice.inside_a_merge(self.repository, commit, self._before(commit))
        yield from advice.last_failure(self.command, commit)

    def _first_changed(self) -> str:
        above = set(self.result.above)
        return str(next((commit for commit in self.commits if (commit in above) == self.rises), ""))

    def _unsure(self) -> Iterator[str]:
        left, skipped = self.change.candidates, set(self.result.skipped)
        if self.result.warnings:
            yield "The readings don't behave as the search assumes: see the warning."
            return
        span = f"{short(self._before(left[0]))}..{short(left[-1])}"
        yield f"With {self._confidence}, the change is at one of the {len(left):,} commits in {span}."
        for commit in left if len(left) <= MOST_SUBJECTS else ():
            yield f"  {self._titled(commit)}{' (skipped)' * (commit in skipped)}"
        if not skipped.intersection(left) and (likeliest := self._first_changed()) in left:
            yield f"The best guess, which is not sure, is {self._titled(likeliest)}"
        yield from self._sides("before", "after")
        if skipped.intersection(left):
            yield f"Skipped commits hide it. Make them work, perhaps by a patch in --setup, and use --git {span}"
        elif not self.result.capped:
            yield "To go on, run this again with --epsilon 0."

    def _none(self) -> Iterator[str]:
        yield from self._sides("oldest", "newest")
        if isinstance(threshold := self.settings["threshold"], float):
            yield f"Every commit seems to be {'at or above' if self.result.above else 'below'} {threshold:g}."
        if self.is_doubted:
            yield "These readings may be unable to show a change: see the warning."
        elif size := self._size():
            yield f"Between the ends' typical runs, {size} is ruled out with {self._confidence}. A smaller one is not."
        else:
            yield "These readings rule out no change, however large."
        yield from advice.why_no_change(self.command)

    def _reversed(self) -> Iterator[str]:
        yield from self._sides("oldest", "newest")
        yield f"To find that change, use --shape {'decreasing' if self.rises else 'increasing'}."
        yield from advice.last_failure(self.command, self.commits[0 if self.rises else -1])

    def _measured(self) -> list[ArmSummary]:
        readings: dict[str, list[float]] = defaultdict(list)
        for commit, n, mean in self.result.samples:
            readings[commit] += [mean] * n
        return [summary(each, readings[each], self.by_exit_status) for each in self.commits if each in readings]

    def lines(self) -> Iterator[str]:
        yield self.headline()
        parts = {"found": self._found, "unsure": self._unsure, "none": self._none, "reversed": self._reversed}
        yield from parts[self.change.verdict]()
        for first, last in self.change.rest:
            yield f"That is only a part of the whole change. For more of it, use --git {short(first)}..{short(last)}"
        tested = len(measured := self._measured())
        yield from table(measured, Levels.given(self.commits), "commit", self.by_exit_status, self._raw)
        skipped = f", and skipped {len(self.result.skipped):,}" if self.result.skipped else ""
        yield f"It took {counted(self.result.pulls)} of {tested:,} of the {len(self.commits):,} commits{skipped}."
