"""What a search returns: the answer, and what lies behind it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..inference.sample_log import Sample
from ..problems.levels import runs_of
from . import sentences
from .conclusion import Conclusion

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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


class _Pair(NamedTuple):
    above: Any
    pulls: int


class Result(_Pair):
    """A tuple of two: `above`, the arms whose means are put at or above the threshold, and `pulls`, the samples spent.

    `above` is in order. It is a range if there is a shape and `arms` was a count or a range, and else a tuple.
    Printing a result gives a sentence. The other attributes are there only on a result that a search returned.
    """

    _basis: Conclusion | None = None

    @classmethod
    def _of(cls, basis: Conclusion) -> "Result":
        counted = basis.plan.levels.noun == "arm"
        result = cls(basis.above if counted else basis.pick(runs_of(basis.above)), basis.log.pulls)
        result._basis = basis
        return result

    def _known(self) -> Conclusion:
        if self._basis is None:
            raise AttributeError("this Result was built by hand, so it has only `above` and `pulls`")
        return self._basis

    @property
    def mask(self) -> NDArray[np.bool_]:
        """A boolean for each arm, true if it is above. Use this to index an array."""
        basis = self._known()
        if basis.plan.levels.size > 2**32:
            raise ValueError("a mask needs at most 2^32 arms: test `arm in result.above` instead")
        mask, above = np.zeros(basis.plan.levels.size, bool), basis.above
        mask[slice(above.start, above.stop) if isinstance(above, range) else list(above)] = True
        return mask

    @property
    def samples(self) -> list[Sample]:
        """Each batch that was seen, in order, as (arm, n, mean)."""
        return self._known().log.samples()

    @property
    def skipped(self) -> tuple[Any, ...]:
        """The arms that could not be tested."""
        basis = self._known()
        return tuple(basis.plan.levels.values[arm] for arm in sorted(basis.log.skipped))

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
        sentence = sentences.certificate(basis.plan, above, below, regret, delta)
        return Certificate(basis.pick(above), basis.pick(below), regret, delta, not basis.plan.told_sigma, sentence)

    def plot(self, ax: "Axes | None" = None, delta: float | None = None) -> "Axes":
        """Draw the readings, the threshold, the answer and what is still unsure. It needs the `plot` extra.

        ax: the matplotlib Axes to draw on. By default, those of a new pyplot figure.
        delta: as for `certificate`.
        """
        from .plot import draw

        return draw(self._known(), ax, delta)

    def __str__(self) -> str:
        return repr(self) if self._basis is None else sentences.answer(*self._basis)
