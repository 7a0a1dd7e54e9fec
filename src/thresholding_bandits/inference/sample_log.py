"""Everything that a search has seen, in order."""

from array import array
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..levels import Levels
from ..stats.tallies import Tallies


class Sample(NamedTuple):
    """One batch: the mean of n samples of an arm, which is given by its level if the arms have levels."""

    arm: Any
    n: int
    mean: float


@dataclass
class SampleLog:
    """Batch i is arms[i], counts[i] and means[i]: columns take a fraction of the memory of rows."""

    levels: Levels
    arms: list[int] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)
    means: "array[float]" = field(default_factory=lambda: array("d"))
    skipped: set[int] = field(default_factory=set)
    skipped_after: dict[int, int] = field(default_factory=dict)  # by arm, the number of batches before its skip
    pulls: int = 0
    _tallies: Tallies = field(default_factory=Tallies)

    def add(self, arm: int, n: int, mean: float | None) -> None:
        """A batch, or with no mean a skip."""
        if mean is None:
            self.skipped.add(arm)
            self.skipped_after.setdefault(arm, len(self.means))
            return
        self.arms.append(arm)
        self.counts.append(n)
        self.means.append(mean)
        self.pulls += n

    @property
    def tallies(self) -> Tallies:
        """Brought up to date only when they are read."""
        for batch in range(self._tallies.batches, len(self.means)):
            self._tallies.add(self.arms[batch], self.counts[batch], self.means[batch])
        return self._tallies

    def skipped_part_way(self) -> set[int]:
        """The arms that gave samples, and were also skipped. An algorithm then takes a neighbour's for theirs."""
        return {arm for arm in self.skipped if arm in self.tallies.by_arm}

    def samples(self) -> list[Sample]:
        return [Sample(self.levels.values[arm], n, mean) for arm, n, mean in zip(self.arms, self.counts, self.means)]

    def copy(self) -> "SampleLog":
        columns: dict[str, Any] = {"arms": self.arms[:], "counts": self.counts[:], "means": self.means[:]}
        columns |= {"skipped": set(self.skipped), "skipped_after": dict(self.skipped_after)}
        return replace(self, **columns, _tallies=self._tallies.copy())
