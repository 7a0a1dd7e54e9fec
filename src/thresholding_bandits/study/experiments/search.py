"""The search for the worst gap. It knows nothing of any rate, only that regret is never above `reach` gaps."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

STEPS_AN_OCTAVE = 64
MOST_OCTAVES = 80
EDGE_STEPS = 8  # noise can put the top of a rising curve just short of the edge
SURE_ERRORS = 3
MOST_PASSES = 4
FINEST = 6  # halvings of an octave
ON_A_CLIFF = 0.9  # a regret of this share of the gap follows the gap upwards, and then falls at once
Measure = Callable[[Sequence[float]], Iterable[float]]


class Found(NamedTuple):
    gap: float
    regret: float  # biased upwards: estimate it again on fresh runs
    on_edge: bool


def gap_at(step: int, largest: float) -> float:
    return largest * 2 ** (-step / STEPS_AN_OCTAVE)


def unrounded(gap: float, largest: float) -> float:
    """The very gap that a search chose, from the rounded one in a table."""
    return gap_at(round(STEPS_AN_OCTAVE * math.log2(largest / gap)), largest)


class Ladder:
    """Noisy looks at the regret. Step s is the gap s/64 octaves below the largest."""

    def __init__(self, measure: Measure, largest: float, caution: float, reach: float) -> None:
        self.measure, self.largest, self.caution, self.reach = measure, largest, caution, reach
        self.totals: dict[int, float] = {}
        self.looks: Counter[int] = Counter()
        self.lowest_rung = 0
        self.look([0])

    def gap(self, step: int) -> float:
        return gap_at(step, self.largest)

    def mean(self, step: int) -> float:
        return self.totals[step] / self.looks[step]

    def relative_error(self, step: int) -> float:
        """That of the mean, if each run loses the whole gap or nothing. It is 0 without `caution`."""
        regret = self.mean(step)
        return regret and math.sqrt(self.caution * max(0.0, self.gap(step) / regret - 1) / self.looks[step])

    def score(self, step: int) -> float:
        return self.mean(step) / (1 + self.relative_error(step))

    def is_on_edge(self, best: int) -> bool:
        """Whether the maximum may lie beyond the largest gap. A flat top that merely reaches that gap does not."""
        inside = max((step for step in self.totals if step > EDGE_STEPS), key=self.mean, default=best)
        error = math.hypot(*(self.mean(step) * self.relative_error(step) for step in (best, inside)))
        is_tied = self.caution > 0 and inside != best and self.mean(best) - self.mean(inside) < SURE_ERRORS * error
        return best <= EDGE_STEPS and not is_tied

    def leaders(self, count: int) -> list[int]:
        return sorted(self.totals, key=self.score, reverse=True)[:count]

    def look(self, steps: Iterable[int]) -> None:
        chosen = sorted({step for step in steps if step >= 0})
        for step, regret in zip(chosen, self.measure([self.gap(step) for step in chosen])):
            self.totals[step] = self.totals.get(step, 0.0) + float(regret)
            self.looks[step] += 1

    def descend(self) -> None:
        """Halve the gap until no mean is as far from the threshold as the worst regret seen."""
        bottom = MOST_OCTAVES * STEPS_AN_OCTAVE
        while self.reach * self.gap(self.lowest_rung) > self.mean(self.leaders(1)[0]) and self.lowest_rung < bottom:
            self.lowest_rung += STEPS_AN_OCTAVE
            self.look([self.lowest_rung])

    def refine(self, refinements: int) -> int:
        """Look ever more closely around the leaders, and at them again, so that a lucky one falls back."""
        for refinement in range(1, FINEST + 1):
            (leader,) = self.leaders(1)
            if refinement > refinements and (leader == 0 or self.mean(leader) < ON_A_CLIFF * self.gap(leader)):
                break
            spacing = STEPS_AN_OCTAVE >> refinement
            centres = self.leaders(2 if refinement <= 2 else 1)  # a second hump may hide the maximum
            self.look([*self.leaders(2), *(centre + side * spacing for centre in centres for side in (-1, 1))])
        self.look(finalists := self.leaders(3))
        return max(finalists, key=self.score)


def worst_gap(measure: Measure, largest: float, refinements: int, caution: float = 0.0, reach: float = 1.0) -> Found:
    """The gap with the largest regret, to within 2^-refinements octaves, or more finely at a cliff.

    With `caution`, one over the runs behind a measurement, a gap is ranked about a standard error below its mean.
    Of gaps that tie, that picks the smallest, whose regret varies least. No mean is more than `reach` gaps from the
    threshold.
    """
    ladder = Ladder(measure, largest, caution, reach)
    ladder.descend()
    for _ in range(MOST_PASSES):
        best = ladder.refine(refinements)
        # One rare, large loss can end the descent early, and draw the refinement to the wrong place. It has
        # been diluted by now, so go on down, and start again if the leader was never looked at closely.
        ladder.descend()
        (leader,) = ladder.leaders(1)
        close = 2 * (STEPS_AN_OCTAVE >> refinements)
        refined = any(0 < abs(step - leader) <= close for step in ladder.totals)
        if refined and ladder.mean(leader) <= 2 * ladder.mean(best):
            break
    return Found(ladder.gap(best), ladder.mean(best), ladder.is_on_edge(best) or ladder.mean(best) == 0)
