"""Takes a search's samples from the user, into its log and its journal."""

import numbers
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from .. import checks
from ..algorithms.parts.replay import Replay, Stopped
from ..inference.sample_log import Sample, SampleLog
from ..journal.file import Journal
from .conclusion import Conclusion, concluded
from .search_plan import SearchPlan
from .sentences import counted


class Skip(Exception):
    """Raise this from `pull` for an arm that can't be tested. The search goes on without it."""


def is_mean(given: Any) -> bool:
    # float() alone would also take "0.5", a one-element array and a numpy complex.
    number = hasattr(given, "__float__") and not isinstance(given, str | bytes | np.complexfloating)
    return number and getattr(given, "ndim", 0) == 0 and checks.fits_a_float(given)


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
            for entry in self.journal.entries:
                self.log.add(*entry)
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
        if not is_mean(mean):
            raise ValueError(f"pull({level!r}, {n}) returned {mean!r}; it must return one finite number, the mean")
        recorder.add(arm, n, float(mean))

    try:
        return concluded(plan, recorder.log, plan.run(Replay(recorder.log, request, plan.budget), recorder.rng))
    except BaseException as error:
        _attach_samples(error, recorder.log)
        raise
    finally:
        recorder.close()
