"""What a search for a change has shown, as plain values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..levels import Levels
from ..pickles import PickledAsValues
from .search import LIKELY, ChangeSearch
from .summaries import ArmSummary, blind_spot, summary
from .visits import Pair


class Difference(NamedTuple):
    """Two arms, in order, with their typical readings.

    direction: 1 if the readings surely rise from `first` to `last`, -1 if they surely fall, and 0 if neither is sure.
    The readings themselves are estimates.
    """

    first: Any
    last: Any
    before: float
    after: float
    direction: int

    @property
    def ratio(self) -> float:
        """`after` over `before`. It is 1 if they are equal, and infinite after a reading of 0."""
        return 1.0 if self.before == self.after else self.after / self.before if self.before else math.inf


@dataclass(frozen=True)
class Answer(PickledAsValues):
    """The fields of `ChangeResult`, which documents them."""

    verdict: str
    level: Any
    candidates: Sequence[Any]
    step: Difference | None
    whole: Difference | None
    steps: tuple[Difference, ...]
    rest: tuple[Difference, ...]
    undone: bool
    gradual: bool
    within: float | None
    sure_stretch: Difference | None
    likely: Difference | None
    measured: tuple[ArmSummary, ...]
    skipped: tuple[Any, ...]
    pulls: int
    capped: bool
    warnings: tuple[str, ...]
    arms: Sequence[Any]
    shape: str | None
    failures: bool
    least: float
    delta: float


def _main_step(search: ChangeSearch) -> Pair | None:
    """The first that was found, unless it was undone, or skips hide its arm, and that is not so of another."""
    return min(search.wanted_steps(), key=lambda pair: (search.is_undone(pair), pair[1] - pair[0] > 1), default=None)


def _narrowest_difference(search: ChangeSearch) -> Pair | None:
    wanted = [pair for pair, sign in search.differences.sure.items() if sign != -search.settings.direction]
    return min(wanted, key=lambda pair: pair[1] - pair[0], default=None)


def candidates_of(search: ChangeSearch) -> list[range]:
    """The arms that the change is surely among, if there is one."""
    every_arm, ends = (0, search.size - 1), search.ends()
    if not _main_step(search) and ends:
        if search.is_reversed():
            return []
        if search.equivalences.is_quiet(ends):  # only arms beyond the stand-ins for skipped ends are left
            return [run for run in (range(1, ends[0] + 1), range(ends[1] + 1, search.size)) if run]
    first, last = _main_step(search) or _narrowest_difference(search) or every_arm
    return [range(first + 1, last + 1)]


def _verdict(search: ChangeSearch) -> str:
    if step := _main_step(search):
        return "found" if step[1] - step[0] == 1 else "unsure"
    if search.is_reversed():
        return "reversed"
    if search.ends() != (ends := (0, search.size - 1)):
        return "unsure"
    if search.equivalences.is_quiet(ends):
        return "none"
    has_a_sign = search.differences.sure or search.steps.sure or search.likely_gap()
    return "unsure" if has_a_sign or search.equivalences.within(ends) is None else "none"


def _is_gradual(search: ChangeSearch) -> bool:
    """The ends surely differ, and the posterior sees no step that would explain it."""
    ends = search.ends()
    return bool(ends and search.sure_direction(ends) and search.belief(ends).gradual >= LIKELY)


def answer_of(search: ChangeSearch, levels: Levels, capped: bool) -> dict[str, Any]:
    """The fields of an `Answer`."""
    log, settings, values = search.log, search.settings, levels.values

    def difference(pair: Pair | None) -> Difference | None:
        if not pair or any(arm not in log.readings for arm in pair):
            return None
        first, last = pair
        return Difference(
            values[first], values[last], log.typical(first), log.typical(last), search.sure_direction(pair)
        )

    verdict, step, ends = _verdict(search), _main_step(search), search.ends()
    rest = sorted(pair for pair in search.open_ranges() if pair in search.differences.sure) if step else []
    lacks_a_step = verdict == "unsure" and not step
    every_run = [each for visit in log.visits for each in visit.runs]
    warning = None if step or verdict == "reversed" else blind_spot(every_run, settings.failures, settings.least)
    return {
        "verdict": verdict,
        "level": values[step[1]] if step and verdict == "found" else None,
        "candidates": () if verdict == "none" else levels.pick(candidates_of(search), as_range=True) or (),
        "step": difference(step),
        "whole": difference(ends),
        "steps": tuple(map(difference, sorted(search.steps.sure))),
        "rest": tuple(map(difference, rest)),
        "undone": bool(step and search.is_undone(step)),
        "gradual": lacks_a_step and _is_gradual(search),
        "within": search.equivalences.within(ends) if ends else None,
        "sure_stretch": difference(_narrowest_difference(search)) if lacks_a_step else None,
        "likely": difference(search.likely_gap()) if lacks_a_step or step else None,
        "measured": tuple(summary(values[arm], log.readings[arm], settings.failures) for arm in sorted(log.readings)),
        "skipped": tuple(values[arm] for arm in sorted(log.skipped)),
        "pulls": log.runs,
        "capped": capped and (settings.find_all or not step),
        "warnings": (warning,) if warning else (),
        "arms": values,
        "shape": {1: "increasing", -1: "decreasing"}.get(settings.direction),
        "failures": settings.failures,
        "least": settings.least,
        "delta": settings.delta,
    }
