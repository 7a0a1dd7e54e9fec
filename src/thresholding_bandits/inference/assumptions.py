"""What is asked about the arms, and what is taken on trust."""

from typing import NamedTuple

MONOTONE = ("increasing", "decreasing")


class Assumptions(NamedTuple):
    arms: int
    threshold: float
    shape: str
    sigma: float | None  # None if it is learnt from the samples

    def gap(self, mean: float) -> float:
        """The mean less the threshold. Averaging readings that are all at the threshold may round away from it."""
        return mean - self.threshold if abs(mean - self.threshold) > 2.0**-50 * abs(self.threshold) else 0.0
