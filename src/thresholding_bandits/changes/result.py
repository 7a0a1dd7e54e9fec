"""What `find_change` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .answer import Answer
from .sentences import Wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class ChangeResult(Answer):
    """Where the readings change. Printing it gives the answer in words, with each measured arm's readings.

    verdict: "found", "unsure", "none" if no change was found, or "reversed" if the ends differ against `shape`.
    level: the arm whose readings surely differ from those of the arm before it, if one was found, and else None.
    candidates: the arms that the change is surely among, if there is one.
    step, whole: the `Difference` at that change, and between the ends. Each may be None.
    steps: every sure step, in the arms' order. If its arms are not neighbours, skips hide those between.
    rest: stretches beside the steps over which the readings surely change too.
    undone: whether the readings surely go back again, wholly or in part, after `step`.
    gradual: whether the change seems to be spread over many arms. This is a description, and is not sure.
    within: the ends' typical readings are surely within this much of each other, in the units of `least`; or None.
    sure_stretch: if no step is sure, the narrowest stretch whose ends surely differ, or None.
    likely: the best guess at a stretch that holds a step which is not yet sure, or None.
    measured: an `ArmSummary` of each arm that has readings.
    skipped, pulls, capped: the arms that could not be tested; the runs, with warm-ups; whether the budget ended it.
    warnings: the text of each `AssumptionWarning` that came with this answer.
    arms, shape, failures, least, delta: the search's settings.
    """

    def __str__(self) -> str:
        return "\n".join(Wording(self).lines())

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each measured arm's readings, and where they change. It needs the `plot` extra.

        ax: the matplotlib Axes to draw on. By default, those of a new pyplot figure.
        """
        from .plot import draw

        return draw(self, ax)
