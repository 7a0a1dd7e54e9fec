"""What a search returns: the answer, and what lies behind it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import checks
from . import sentences
from .inference.bounds import Above, Bounds, bounds
from .inference.guess import best_guess
from .job import Job
from .levels import runs_of
from .notices import AssumptionWarning, warn
from .record import Record, Sample

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DEFAULT_DELTA = 0.05


@dataclass(frozen=True)
class Certificate:
    """What the samples prove. With chance at least 1 − `delta`, all of these hold together.

    above, below: the arms whose means are surely at least the threshold, and surely under it.
    regret: no arm that the answer mislabels is further than this from the threshold. It may be infinite.
    approximate: true if σ was learnt. The chance is then measured, and not proven.
    """

    above: Sequence[Any]
    below: Sequence[Any]
    regret: float
    delta: float
    approximate: bool
    _sentence: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self._sentence


class Basis(NamedTuple):
    """A result's arms by number, and its samples."""

    job: Job
    record: Record
    above: Above
    undecided: list[range]

    def bounds(self, delta: Any) -> tuple[float, Bounds]:
        if delta is None:
            delta = self.job.promise.delta if self.job.promise else DEFAULT_DELTA
        delta = checks.chance("delta", delta)
        return delta, bounds(self.job.question, self.record.tallies, delta, self.above)

    def pick(self, runs: Sequence[range]) -> Sequence[Any]:
        return self.job.levels.pick(runs, as_range=self.job.algorithm.shape != "any")

    def result(self) -> "Result":
        counted = self.job.levels.noun == "arm"
        result = Result(self.above if counted else self.pick(runs_of(self.above)), self.record.pulls)
        result._basis = self
        return result


class _Pair(NamedTuple):
    above: Any
    pulls: int


class Result(_Pair):
    """A tuple of two: `above`, the arms whose means are put at or above the threshold, and `pulls`, the samples spent.

    `above` is in order. It is a range if there is a shape and `arms` was a count or a range, and else a tuple.
    Printing a result gives a sentence. The other attributes are there only on a result that a search returned.
    """

    _basis: Basis | None = None

    def _known(self) -> Basis:
        if self._basis is None:
            raise AttributeError("this Result was built by hand, so it has only `above` and `pulls`")
        return self._basis

    @property
    def mask(self) -> NDArray[np.bool_]:
        """A boolean for each arm, true if it is above. Use this to index an array."""
        basis = self._known()
        if basis.job.levels.size > 2**32:
            raise ValueError("a mask needs at most 2^32 arms: test `arm in result.above` instead")
        mask, above = np.zeros(basis.job.levels.size, bool), basis.above
        mask[slice(above.start, above.stop) if isinstance(above, range) else list(above)] = True
        return mask

    @property
    def samples(self) -> list[Sample]:
        """Each batch that was seen, in order, as (arm, n, mean)."""
        return self._known().record.samples()

    @property
    def skipped(self) -> tuple[Any, ...]:
        """The arms that could not be tested."""
        basis = self._known()
        return tuple(basis.job.levels.values[arm] for arm in sorted(basis.record.skipped))

    @property
    def undecided(self) -> Sequence[Any]:
        """The arms whose labels the skips leave open. They are not in `above`."""
        return self._known().pick(self._known().undecided) or ()

    def certificate(self, delta: float | None = None) -> Certificate:
        """Which arms are surely above and below, and a bound on this answer's regret.

        delta: the chance that any of it is wrong. By default it is the search's own, or else 0.05.

        It trusts the shape, and σ if that was given. It is valid however and whenever the search stopped.
        """
        basis = self._known()
        delta, known = basis.bounds(delta)
        above, below, regret = known.runs(known.lower >= 0), known.runs(known.upper < 0), known.regret(basis.above)
        sentence = sentences.certificate(basis.job, above, below, regret, delta)
        return Certificate(basis.pick(above), basis.pick(below), regret, delta, not basis.job.told_sigma, sentence)

    def plot(self, ax: "Axes | None" = None, delta: float | None = None) -> "Axes":
        """Draw the readings, the threshold, the answer and what is still unsure. It needs the `plot` extra.

        ax: the matplotlib Axes to draw on. By default, those of a new pyplot figure.
        delta: as for `certificate`.
        """
        from .plot import draw

        return draw(self._known(), ax, delta)

    def __str__(self) -> str:
        return repr(self) if self._basis is None else sentences.answer(*self._basis)


def _tested(record: Record, above: Above, known: Bounds) -> list[int]:
    """The sampled arms. One that was skipped part-way counts only if the samples prove its label."""
    tested = record.tallies.by_arm.keys() - record.skipped
    for arm in record.skipped_part_way():
        cell = bisect_right(known.edges, arm) - 1
        if known.lower[cell] >= 0 if arm in above else known.upper[cell] < 0:
            tested.add(arm)
    return sorted(tested)


def _undecided(job: Job, record: Record, above: Above, known: Bounds) -> list[range]:
    """The untested arms beside a crossing, if one of them was skipped. With no shape, the skipped arms."""
    tested, shape, size = _tested(record, above, known), job.algorithm.shape, job.levels.size
    if not tested:
        return [range(size)]
    untested = sorted(record.skipped.difference(tested))
    if not isinstance(above, range):
        return runs_of(untested)
    start, stop = (above.start, above.stop) if above else (size, 0)
    cuts = [start] if shape == "increasing" else [stop] if shape == "decreasing" else [start, stop]
    if not above and shape in ("unimodal", "concave"):  # a peak may hide beside any skipped arm
        cuts = untested
    fences = [-1, *tested, size]
    stretches = dict.fromkeys(
        range(fences[at - 1] + 1, fences[at]) for at in (bisect_left(fences, cut) for cut in cuts)
    )
    return [run for run in stretches if bisect_left(untested, run.start) < bisect_left(untested, run.stop)]


def _without(above: Above, undecided: list[range]) -> Above:
    if not isinstance(above, range):
        left_out = {arm for run in undecided for arm in run}
        return tuple(arm for arm in above if arm not in left_out)
    for run in undecided:
        if above and above[0] in run:
            above = range(min(run.stop, above.stop), above.stop)
        if above and above[-1] in run:
            above = range(above.start, run.start)
    return above


def _despite_skips(basis: Basis) -> Basis:
    job, record, above, _ = basis
    _, known = basis.bounds(None)
    # Stand-ins can lead an algorithm to an answer that the samples disprove.
    if known.least_regret(above) > (job.promise.epsilon if job.promise else 0):
        above = best_guess(job.question, record.tallies)
    undecided = _undecided(job, record, above, known)
    above = _without(above, undecided)
    if job.algorithm.shape != "any":  # the shape may put some of them surely below
        pairs = product(undecided, known.runs(known.upper >= 0))
        undecided = [both for one, two in pairs if (both := range(max(one.start, two.start), min(one.stop, two.stop)))]
    return Basis(job, record, above, undecided)


def concluded(job: Job, record: Record, above: Above) -> Basis:
    """An answer without what the skips leave open, and with a warning if the samples contradict what was assumed."""
    for doubt in sentences.doubts(job, record):
        warn(doubt, AssumptionWarning)
    basis = Basis(job, record, above, [])
    return _despite_skips(basis) if record.skipped else basis
