"""Takes a search's samples from the user, into its log and its journal."""

import math
import numbers
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

import numpy as np

from .. import checks
from ..inference.sample_log import Sample, SampleLog
from ..journal.file import Journal
from ..stats.tallies import ROUNDING
from .conclusion import Conclusion, concluded
from .replay import Stopped
from .search_plan import SearchPlan
from .sentences import counted


class Skip(Exception):
    """Raise this from `pull` for an arm that can't be tested. The search goes on without it."""


def is_number(given: Any) -> bool:
    # float() alone would also take "0.5", a one-element array and a numpy complex.
    number = hasattr(given, "__float__") and not isinstance(given, str | bytes | np.complexfloating)
    return number and getattr(given, "ndim", 0) == 0 and (checks.fits_a_float(given) or given in (math.inf, -math.inf))


def fault_of(plan: SearchPlan, n: int, mean: Any) -> str | None:
    """What the mean of a batch must be, if this one is not."""
    if not (is_number(mean) and (plan.takes_readings or math.isfinite(mean))):
        return "one number, the reading" if plan.takes_readings else "one finite number, the mean"
    if plan.takes_readings and n != 1:
        return "a single reading, with n = 1, as quantile and baseline need each one"
    if plan.baseline is not None and mean <= 0:
        return "a reading above 0, as baseline compares ratios"
    if plan.bounds:
        (least, most), rounding = plan.bounds, ROUNDING * max(map(abs, plan.bounds))
        if not least - rounding <= mean <= most + rounding:
            return f"a number within bounds, from {least:g} to {most:g}"
    return None


def journal_path(given: Any) -> str:
    if not isinstance(given, str | os.PathLike) or not os.fspath(given):
        raise ValueError(f"journal must be the path of a file, not {given!r}")
    return os.path.realpath(os.path.expanduser(given))  # noqa: PTH111


class Recorder:
    def __init__(self, plan: SearchPlan, seed: Any, journal: Any) -> None:
        self.plan, self.log, self.rng = plan, SampleLog(plan.levels), checks.generator(seed)
        self.journal = None
        if journal is not None:
            whole = int(seed) if isinstance(seed, numbers.Integral) else None
            self.journal = Journal(journal_path(journal), plan.levels, whole)
            for arm, n, mean in self.journal.entries:
                if mean is not None and (fault := fault_of(plan, n, mean)):
                    self.close()
                    level = f"{plan.levels.noun} {plan.levels.name(arm)}"
                    raise ValueError(f"journal {journal} has {mean!r} with n = {n} for {level}; it must be {fault}")
                self.log.add(arm, n, mean)
            self.journal.entries.clear()
            if seed is None:
                self.rng = checks.generator(self.journal.seed)

    def add(self, arm: int, n: int, mean: float | None) -> None:
        if self.journal:
            self.journal.write(arm, n, mean)
        self.log.add(arm, n, mean)

    def close(self) -> None:
        if self.journal:
            self.journal.close()

    def __getstate__(self) -> NoReturn:
        raise TypeError("a Search can't be pickled or deep-copied: give it a journal, or keep its result()")


def _attach_samples(error: BaseException, log: SampleLog) -> None:
    earlier = getattr(error, "samples", [])
    if isinstance(earlier, list) and all(isinstance(each, Sample) for each in earlier):  # or it is the user's own
        with suppress(AttributeError):  # a frozen exception
            error.samples = log.samples()  # type: ignore[attr-defined]
            if log.pulls:
                error.add_note(f"This exception's `samples` holds the {counted(log.pulls)} so far.")


def run_with(
    pull: Any, plan: SearchPlan, seed: Any, journal: Any, stop: Callable[[int], bool] | None = None
) -> Conclusion:
    """Run a search to its end on a user's `pull`."""
    if not callable(pull):
        raise ValueError(f"pull must be a function that returns the mean of n samples of an arm, not {pull!r}")
    recorder = Recorder(plan, seed, journal)

    def request(arm: int, n: int) -> None:
        if stop and stop(recorder.log.pulls + n):
            raise Stopped
        level = plan.levels.values[arm]
        try:
            mean = pull(level, n)
        except Skip:
            recorder.add(arm, 0, None)
            return
        if fault := fault_of(plan, n, mean):
            raise ValueError(f"pull({level!r}, {n}) returned {mean!r}; it must return {fault}")
        recorder.add(arm, n, float(mean))

    try:
        return concluded(plan, recorder.log, plan.run(recorder.log, request, recorder.rng))
    except BaseException as error:
        _attach_samples(error, recorder.log)
        raise
    finally:
        recorder.close()
