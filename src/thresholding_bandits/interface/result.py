"""What a search returns: the answer, and what lies behind it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import old_pickles
from ..inference.change import step_of
from ..inference.sample_log import Sample
from ..levels import runs_of
from ..pickles import PickledAsValues
from ..stats.assumptions import MONOTONE
from . import sentences, stored_search
from .conclusion import Conclusion

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Certificate(PickledAsValues):
    """What the samples prove. With chance at least 1 − `delta`, all of these hold together.

    above, below: the arms whose means are surely at least the threshold, and surely under it.
    regret: no arm that the answer mislabels is further than this from the threshold. It may be infinite.
    approximate: true if σ was learnt. The chance is then measured, and not proven.
    warnings: what the samples contradict. If there is any, no arm is sure, and the regret is infinite.
    """

    above: Sequence[Any]
    below: Sequence[Any]
    regret: float
    delta: float
    approximate: bool
    _sentence: str = field(repr=False, compare=False)
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self._sentence


@dataclass(frozen=True)
class Change(PickledAsValues):
    """Where monotone readings cross the threshold. `candidates`, `size` and `rest` each hold with chance 1 − `delta`.

    verdict: "found", "unsure", "none" if no change was found, or "reversed" if the ends differ the other way.
    level: the first arm past the threshold, if that was found, and else None.
    candidates: the arms that may be the first past it.
    size: bounds on the last arm's reading less the first's or, with `baseline`, over it.
    before, after: the typical readings just outside the candidates, or else at the ends. None if there are none.
    rest: pairs of arms between which the readings surely change too.
    """

    verdict: str
    level: Any
    candidates: Sequence[Any]
    size: tuple[float, float]
    before: float | None
    after: float | None
    rest: tuple[tuple[Any, Any], ...]
    delta: float
    _sentence: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self._sentence


class _Pair(NamedTuple):
    above: Any
    pulls: int


class Result(PickledAsValues, _Pair):
    """A tuple of two: `above`, the arms whose means are put at or above the threshold, and `pulls`, the samples spent.

    `above` is in order. It is a range if there is a shape and `arms` was a count or a range, and else a tuple.
    Printing a result gives a sentence. The other attributes are there only on a result that a search returned.
    """

    _conclusion: Conclusion | None = None

    @classmethod
    def _of(cls, conclusion: Conclusion) -> "Result":
        counted = conclusion.plan.levels.noun == "arm"
        result = cls(conclusion.above if counted else conclusion.pick(runs_of(conclusion.above)), conclusion.log.pulls)
        result._conclusion = conclusion
        return result

    def _to_values(self) -> dict[str, Any]:
        values = super()._to_values()
        if conclusion := values.pop("_conclusion", None):
            values["_search"] = stored_search.to_values(conclusion)
        return values

    @classmethod
    def _from_values(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        if version == 1 and "_basis" in values:
            values["_search"] = old_pickles.search_values(values.pop("_basis"))
        if search := values.pop("_search", None):
            values["_conclusion"] = stored_search.from_values(search)
        return values

    def _known(self) -> Conclusion:
        if self._conclusion is None:
            raise AttributeError("this Result was built by hand, so it has only `above` and `pulls`")
        return self._conclusion

    @property
    def mask(self) -> NDArray[np.bool_]:
        """A boolean for each arm, true if it is above. Use this to index an array."""
        conclusion = self._known()
        if conclusion.plan.levels.size > 2**32:
            raise ValueError("a mask needs at most 2^32 arms: test `arm in result.above` instead")
        mask, above = np.zeros(conclusion.plan.levels.size, bool), conclusion.above
        mask[slice(above.start, above.stop) if isinstance(above, range) else list(above)] = True
        return mask

    @property
    def samples(self) -> list[Sample]:
        """Each batch that was seen, in order, as (arm, n, mean)."""
        return self._known().log.samples()

    @property
    def skipped(self) -> tuple[Any, ...]:
        """The arms that could not be tested."""
        conclusion = self._known()
        return tuple(conclusion.plan.levels.values[arm] for arm in sorted(conclusion.log.skipped))

    @property
    def undecided(self) -> Sequence[Any]:
        """The arms whose labels the skips leave open. They are not in `above`."""
        return self._known().pick(self._known().undecided) or ()

    @property
    def threshold(self) -> float | None:
        """The one that was used. It is None if "midway" found no change."""
        return self._known().evidence().threshold

    @property
    def capped(self) -> bool:
        """Whether the budget ran out before the search was as sure as `epsilon` and `delta` asked."""
        return self._known().capped

    @property
    def warnings(self) -> tuple[str, ...]:
        """The text of each `AssumptionWarning` that came with this answer."""
        return self._known().warnings

    def certificate(self, delta: float | None = None) -> Certificate:
        """Which arms are surely above and below, and a bound on this answer's regret.

        delta: the chance that any of it is wrong. By default it is the search's own, or else 0.05.

        It trusts the shape, and σ if that was given. It is valid however and whenever the search stopped.
        """
        conclusion = self._known()
        proof = conclusion.proof(delta)
        above, below, learnt = (
            conclusion.pick(proof.above),
            conclusion.pick(proof.below),
            proof.evidence.assumed.sigma is None,
        )
        sentence = sentences.certificate(conclusion, proof)
        return Certificate(above, below, proof.regret, proof.delta, learnt, sentence, conclusion.warnings)

    def change(self, delta: float | None = None) -> Change:
        """For a monotone shape: the first arm past the threshold, or the arms that it is surely among.

        delta: as for `certificate`.
        """
        conclusion = self._known()
        if conclusion.plan.algorithm.shape not in MONOTONE:
            raise ValueError("change needs increasing or decreasing means, which cross the threshold once")
        (evidence, delta, *sure, _), values = conclusion.proof(delta), conclusion.plan.levels.values
        step = step_of(
            evidence, conclusion.above, conclusion.undecided, (sure[0], sure[1]), delta, not conclusion.warnings
        )
        level = values[step.candidates[0]] if step.verdict == "found" else None
        rest, candidates = (
            tuple((values[first], values[last]) for first, last in step.rest),
            conclusion.pick([step.candidates]),
        )
        readings = (step.size, step.before, step.after, rest)
        return Change(
            step.verdict, level, candidates or (), *readings, delta, sentences.change(conclusion, step, delta)
        )

    def plot(self, ax: "Axes | None" = None, delta: float | None = None) -> "Axes":
        """Draw the readings, the threshold, the answer and what is still unsure. It needs the `plot` extra.

        ax: the matplotlib Axes to draw on. By default, those of a new pyplot figure.
        delta: as for `certificate`.
        """
        from .plot import draw

        return draw(self._known(), ax, delta)

    def __str__(self) -> str:
        return repr(self) if self._conclusion is None else sentences.answer(self._conclusion)
