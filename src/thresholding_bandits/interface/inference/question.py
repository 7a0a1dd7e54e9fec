"""What is asked about the arms, and what is taken on trust."""

from typing import NamedTuple

MONOTONE = ("increasing", "decreasing")


class Question(NamedTuple):
    arms: int
    threshold: float
    shape: str
    sigma: float | None  # None if it is learnt from the samples
