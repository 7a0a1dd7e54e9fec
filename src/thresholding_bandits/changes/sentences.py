"""The answer of a search for a change, in words."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..levels import Levels, length, runs_of
from .answer import Answer, Difference
from .summaries import ArmSummary

MOST_LISTED = 8
WAYS = {1: "rise", -1: "fall"}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def table(
    measured: Sequence[ArmSummary], levels: Levels, noun: str, failures: bool, reading: Callable[[float], str]
) -> Iterator[str]:
    """A line for each arm: its typical reading, or its failures out of its runs."""
    yield f"The {'failures' if failures else 'typical reading'} of each {noun} that was run:"
    names = [levels.name(levels.arm_of(each.level)) for each in measured]
    cells = [
        f"{round(each.typical * each.readings):,} of {counted(each.readings, 'run')} failed"
        if failures
        else reading(each.typical)
        for each in measured
    ]
    for name, cell, each in zip(names, cells, measured):
        count = "" if failures else f"  ({counted(each.readings, 'reading')})"
        yield f"  {name:{max(map(len, names))}}  {cell:>{max(map(len, cells))}}{count}"


class Wording:
    """A subclass may give the arms other names, and add advice."""

    unit = ""

    def __init__(self, answer: Answer) -> None:
        self.answer, self.levels = answer, Levels.given(answer.arms)
        self.noun = self.levels.noun
        self._more_digits = min(max(0, math.ceil(-math.log10(100 * answer.least))), 12)  # for `least` to show
        self.confidence = f"{100 * (1 - answer.delta):.12g} % confidence"

    def name(self, level: Any) -> str:
        return self.levels.name(self.levels.arm_of(level))

    def title(self, level: Any) -> str:
        return f"{self.noun} {self.name(level)}"

    def span(self, first: Any, last: Any) -> str:
        return f"{self.noun}s {self.name(first)} to {self.name(last)}"

    def number(self, reading: float) -> str:
        if reading == math.inf:
            return "a hang or failure"
        digits = 4 + self._more_digits
        text = f"{reading:,.0f}" if 10 ** (digits - 1) <= reading < 1e15 else f"{reading:,.{digits}g}"
        return f"{text} {self.unit}".rstrip()

    def about(self, level: Any) -> Iterator[str]:
        """Lines under the headline that names this arm."""
        yield from ()

    def advice(self) -> Iterator[str]:
        yield from ()

    def _amount(self, share: float) -> str:
        return f"{100 * share:.3g} {'points' if self.answer.failures else '%'}"

    def _move(self, difference: Difference) -> str:
        before, after, ratio = difference.before, difference.after, difference.ratio
        if self.answer.failures:
            return f"{100 * before:.3g} % to {100 * after:.3g} % of runs fail"
        size = f" ({ratio:,.3g} times)" if ratio >= 2 else f" ({100 * (ratio - 1):+.{1 + self._more_digits}f} %)"
        return f"{self.number(before)} to {self.number(after)}{size * (0 < ratio < math.inf)}"

    def _width(self, difference: Difference) -> int:
        return self.levels.arm_of(difference.last) - self.levels.arm_of(difference.first)

    def _place(self, difference: Difference) -> str:
        if self._width(difference) == 1:
            return f"at {self.title(difference.last)}"
        return f"over {self.span(difference.first, difference.last)}"

    def headline(self) -> str:
        answer, span = self.answer, self.span(self.answer.arms[0], self.answer.arms[-1])
        if answer.verdict == "found":
            return f"The change is at {self.title(answer.level)}"
        if answer.verdict == "reversed" and answer.whole:
            return f"The readings {WAYS[answer.whole.direction]} over {span}, which is not the way that was asked."
        if answer.verdict == "none":
            return f"No change found in {span}."
        return f"No one {self.noun} is sure in {span}{': the change seems gradual' * answer.gradual}."

    def _sizes(self) -> Iterator[str]:
        if step := self.answer.step:
            yield f"  step:   {self._move(step)}"
        if whole := self.answer.whole:
            yield f"  whole:  {self._move(whole)}, from {self.name(whole.first)} to {self.name(whole.last)}"

    def _step(self, step: Difference) -> Iterator[str]:
        answer = self.answer
        if answer.verdict == "found":
            readings = "rate of failure" if answer.failures else "readings"
            way = WAYS[step.direction] + "s" * answer.failures
            yield f"With {self.confidence}, the {readings} {way} at this {self.noun}. The sizes are estimates."
        else:
            yield from self._among(step.first, step.last)
            yield f"Skipped {self.noun}s hide it."
        if answer.undone:
            yield "That step was later undone, wholly or in part, so it may not be the change that lasted."
        elif undoing := self._likely_undoing(step):
            yield f"It may have been undone later, wholly or in part, {self._place(undoing)}"
        elif any(other.direction == step.direction for other in answer.rest):
            yield "That is only a part of the whole change."

    def _likely_undoing(self, step: Difference) -> Difference | None:
        """A later move the other way, which the runs suggest and do not prove."""
        likely = self.answer.likely
        is_later = likely and self.levels.arm_of(likely.first) >= self.levels.arm_of(step.last)
        return likely if likely and is_later and (likely.after - likely.before) * step.direction < 0 else None

    def _among(self, first: Any, last: Any) -> Iterator[str]:
        arms = range(self.levels.arm_of(first) + 1, self.levels.arm_of(last) + 1)
        among = f"among the {counted(length(arms), self.noun)} after {self.name(first)}, up to {self.name(last)}"
        yield f"With {self.confidence}, the readings change {among}."
        skipped = set(map(self.levels.arm_of, self.answer.skipped))
        for arm in arms if length(arms) <= MOST_LISTED else ():
            yield f"  {self.title(self.levels.values[arm])}{' (skipped)' * (arm in skipped)}"

    def _closeness(self) -> Iterator[str]:
        answer, whole = self.answer, self.answer.whole
        if not whole or answer.within is None:
            return
        first, last, margin = self.name(whole.first), self.name(whole.last), self._amount(answer.within)
        what = "rate of failure" if answer.failures else "typical run"
        claim = f"the {what} of {last} is within {margin} of that of {first}"
        yield f"As measured, {claim}, but see the warning." if answer.warnings else f"With {self.confidence}, {claim}."
        unseen = "" if answer.failures else "one under the readings' last digit, rare slow runs, "
        yield f"That says nothing of a smaller change, {unseen}or a change between the two that was undone."

    def _unsure(self) -> Iterator[str]:
        answer, whole = self.answer, self.answer.whole
        if answer.sure_stretch:
            yield from self._among(answer.sure_stretch.first, answer.sure_stretch.last)
        elif whole and answer.within is not None:
            yield from self._closeness()
        else:
            yield f"No two {self.noun}s surely differ, and no change is ruled out."
        if not whole or (whole.first, whole.last) != (answer.arms[0], answer.arms[-1]):
            yield f"An end {'was skipped or ' * bool(answer.skipped)}has no readings, so a change may lie beside it."
        if answer.gradual:
            yield "No one step stands out. The readings below show how the change builds up."
        elif answer.likely:
            yield f"The best guess, which is not sure, is a step {self._place(answer.likely)}"

    def _others(self) -> Iterator[str]:
        """The steps and stretches beside the main step."""
        others = [each for each in (*self.answer.steps, *self.answer.rest) if each != self.answer.step]
        for other in sorted(others, key=lambda each: self.levels.arm_of(each.first)):
            yield f"The readings also surely {WAYS[other.direction]}, from {self._move(other)}, {self._place(other)}"

    def _cost(self) -> Iterator[str]:
        answer = self.answer
        if answer.skipped:
            skipped = runs_of(map(self.levels.arm_of, answer.skipped))
            yield f"Skipped: {self.levels.phrase(skipped).replace(self.levels.noun, self.noun, 1)}."
        tested = f"{len(answer.measured):,} of the {counted(self.levels.size, self.noun)}"
        yield f"It took {counted(answer.pulls, 'run')} of {tested}{', and reached the cap' * answer.capped}."

    def lines(self) -> Iterator[str]:
        answer = self.answer
        yield self.headline()
        yield from self.about(answer.level) if answer.verdict == "found" else ()
        yield from self._sizes()
        if answer.step:
            yield from self._step(answer.step)
        elif answer.verdict == "reversed":
            yield f"That holds with {self.confidence}."
        else:
            yield from self._closeness() if answer.verdict == "none" else self._unsure()
        yield from self._others()
        yield from self.advice()
        if answer.measured:
            yield from table(answer.measured, self.levels, self.noun, answer.failures, self.number)
        yield from self._cost()
