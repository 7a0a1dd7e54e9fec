"""The answer of the search for a change, in the words of the command, and with what to do next."""

from collections.abc import Iterator
from typing import Any

from ..changes.answer import Answer, Difference
from ..changes.sentences import Wording
from ..levels import printable, text_of
from . import advice
from .git import Repository
from .readings import Command

NEAR_LEAST = 1.5  # times the least change: up to here, a verdict either way takes very many runs


class LevelWording(Wording):
    def __init__(self, answer: Answer, command: Command | None, unit: str) -> None:
        super().__init__(answer)
        self.command, self.unit, self.noun = command, unit, "level"

    def _after_a_step(self, step: Difference) -> Iterator[str]:
        if self.answer.undone or self._likely_undoing(step):
            yield "To find the change that lasted, add --all."
        elif self.answer.rest:
            yield "To find the other steps, add --all."
        yield from advice.last_failure(self.command, text_of(step.last if step.direction > 0 else step.first))

    def _is_near_least(self, whole: Difference) -> bool:
        change = whole.after - whole.before if self.answer.failures else whole.ratio - 1
        return abs(change) < NEAR_LEAST * self.answer.least

    def advice(self) -> Iterator[str]:
        answer, whole = self.answer, self.answer.whole
        if answer.step:
            yield from self._after_a_step(answer.step)
        elif answer.verdict == "reversed" and whole:
            yield f"To find that change, use --shape {'increasing' if whole.direction > 0 else 'decreasing'}."
            yield from advice.last_failure(self.command, text_of(whole.last if whole.direction > 0 else whole.first))
        elif answer.verdict == "none":
            yield from advice.why_no_change(self.command)
        elif answer.gradual:
            yield "To look for smaller steps in it, add --all."
        elif whole and whole.direction and self._is_near_least(whole):
            yield "The change is about the least that was asked for. To place it, lower --least, with a new journal."


class CommitWording(LevelWording):
    def __init__(self, answer: Answer, command: Command | None, unit: str, repository: Repository) -> None:
        super().__init__(answer, command, unit)
        self.repository, self.noun = repository, "commit"

    def title(self, level: Any) -> str:
        return f"{self.name(level)} {printable(self.repository.subject(level))}"

    def span(self, first: Any, last: Any) -> str:
        return advice.span(first, last)

    def about(self, level: Any) -> Iterator[str]:
        yield f"  commit: {level}"

    def _after_a_step(self, step: Difference) -> Iterator[str]:
        if self.answer.verdict == "found":
            yield from advice.inside_a_merge(self.repository, step.last, step.first)
        else:
            yield f"Make them work, perhaps by a patch in --setup, and use --git {self.span(step.first, step.last)}"
        for rest in (each for each in self.answer.rest if each.direction == step.direction):
            yield f"For more of the change, use --git {self.span(rest.first, rest.last)}"
        yield from super()._after_a_step(step)
